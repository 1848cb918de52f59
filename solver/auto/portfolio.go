package auto

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/colorbase/colorbase/solver/internal/meter"

	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/internal/construct"
	"github.com/colorbase/colorbase/solver/internal/descent"
	"github.com/colorbase/colorbase/solver/internal/preprocess"
	"github.com/colorbase/colorbase/solver/internal/symmetry"
)

// portfolio hands out turns to the run's threads. All of them work on one part,
// the focus, which is the first that has as many colors as the run's best. Once
// no part has, the parts' colorings make a new best.
type portfolio struct {
	search   *solver.Search
	reduced  *reduction
	prepared *preprocess.Prepared
	shape    shape // of the whole
	// generators is nil until the search for automorphisms has ended.
	generators atomic.Pointer[symmetry.Generators]
	sought     atomic.Bool // it has begun

	mu        sync.Mutex // guards what follows, the members, and the parts' best
	level     int        // the colors of the run's best
	cursor    int        // the parts before it have fewer colors than level
	focus     *part
	whole     roster  // the members that outlast a focus
	members   roster  // those, and the members for the focus
	clock     float64 // the due of the latest turn
	improved  float64 // the clock when the best last fell
	finder    string  // the member that last improved a part
	leader    string  // the member that last lowered the best
	assembled int     // the colors of the last best that the parts have given
	streams   int     // of random numbers, handed out so far
}

func newPortfolio(s *solver.Search, reduced *reduction, prepared *preprocess.Prepared) *portfolio {
	_, colors := s.Best()
	p := &portfolio{search: s, reduced: reduced, prepared: prepared, shape: shapeOf(prepared.Graph, colors), finder: "greedy"}
	p.whole = p.enlist(p.shape, false)
	return p
}

// enlist returns the members that search a part of some shape, or those that work on the whole.
func (p *portfolio) enlist(g shape, onPart bool) (members roster) {
	for i := range methods {
		row, copies := &methods[i], 1
		if (row.search != nil) != onPart || p.search.IsOff(row.name) || row.applies != nil && !row.applies(g) {
			continue
		} else if row.colors {
			copies = min(2, p.search.Threads())
		}
		for range copies {
			prior, _ := row.prior(situation{shape: g, gap: math.Inf(1)})
			m := &member{method: row, due: p.clock + float64(row.wait*p.prepared.Pass())/prior}
			if row.task != nil { // on a small graph it goes before the others, and often ends the run
				m.due -= meter.Slice / 8
			}
			if !onPart {
				m.seeds = p.nextRand()
			}
			members = append(members, m)
		}
	}
	return members
}

func (p *portfolio) nextRand() *rand.Rand {
	p.streams++
	return p.search.Rand(p.streams)
}

// work takes turns until the run ends.
func (p *portfolio) work() error {
	for {
		turn := p.nextTurn()
		if turn == nil {
			return nil
		}
		if err := turn(); err != nil {
			return err
		}
	}
}

// nextTurn returns what the calling thread is to do next, or nil at the end.
func (p *portfolio) nextTurn() func() error {
	p.mu.Lock()
	defer p.mu.Unlock()
	for p.refocus() {
		m := p.members.next()
		if m == nil {
			break
		}
		p.clock = max(p.clock, m.due)
		if m.search == nil {
			m.running++
			return func() error { return p.runAlone(m) }
		}
		if s := p.idleSearch(m); s != nil {
			m.running++
			s.busy = true
			on, best := p.focus, p.focus.best
			return func() error {
				p.runSearch(m, s, on, best)
				return nil
			}
		}
	}
	return nil
}

// refocus finds the focus, and reports whether the run goes on. Putting the
// parts together is an iteration.
func (p *portfolio) refocus() bool {
	for !p.search.Stopped() {
		if _, colors := p.search.Best(); colors != p.level {
			p.level, p.cursor, p.improved = colors, 0, p.clock
			p.revive()
		}
		if p.cursor == len(p.reduced.parts) {
			if c := p.reduced.assemble(p.search.Stopped); c != nil {
				if p.search.Offer(c, solver.Origin{Member: p.finder}) {
					p.leader, p.assembled = p.finder, c.Colors()
				}
				p.search.Advance(1)
			}
			continue
		}
		next := p.reduced.parts[p.cursor]
		if next.best.Coloring == nil || next.best.Colors > p.level {
			best, _ := p.search.Best()
			next.best = descent.Restrict(best, next.vertices)
		}
		if next.best.Colors < p.level {
			p.cursor++
			continue
		}
		if next != p.focus {
			p.dismiss()
			next.shape = shapeOf(next.Graph, next.best.Colors)
			p.focus, p.members = next, append(p.enlist(next.shape, true), p.whole...)
		}
		p.follow()
		return true
	}
	return false
}

// dismiss gives back the memory of the members for the focus. A search that is
// running gives back its own, when its turn ends.
func (p *portfolio) dismiss() {
	for _, m := range p.members {
		for _, s := range m.searches {
			if !s.busy {
				s.release()
			}
		}
		m.searches = nil
	}
}

func (p *portfolio) close() {
	for _, m := range p.whole {
		if m.paused != nil {
			m.paused.Close()
		}
	}
	p.keep()
	p.dismiss()
}

// idleSearch returns a search of m that no thread is running, starting one if
// need be. If there is no memory for it, it returns nil and m steps back.
func (p *portfolio) idleSearch(m *member) *search {
	if i := slices.IndexFunc(m.searches, func(s *search) bool { return !s.busy }); i >= 0 {
		return m.searches[i]
	}
	release := func() {}
	if m.bytes != nil {
		var err error
		if release, err = p.search.Reserve(m.bytes(p.focus.shape)); err != nil {
			m.retired = len(m.searches) == 0
			p.members.charge(m, crowding)
			return nil
		}
	}
	s := &search{Search: m.search(p, descent.Env{Graph: p.focus.Graph, Rand: p.nextRand(), Stop: p.search.Stopped}), release: release}
	m.searches, m.memories = append(m.searches, s), m.memories.Teach(s.Search)
	return s
}

func (p *portfolio) runSearch(m *member, s *search, on *part, best descent.Incumbent) {
	slice := descent.NextSlice(p.search)
	found := s.Run(best, slice)
	p.search.Advance(slice.Iterations)

	p.mu.Lock()
	defer p.mu.Unlock()
	m.running--
	m.retired, s.busy = m.once, false
	if !slices.Contains(m.searches, s) {
		s.release()
		return
	}
	if gap := s.Miss(); gap > 0 && best.Colors == on.best.Colors {
		m.missed(gap)
	}
	p.members.charge(m, slice.Work)
	m.stale += slice.Work
	if colors := construct.Count(found); found != nil && colors < on.best.Colors {
		on.best, p.finder, m.stale = descent.Incumbent{Coloring: found, Colors: colors}, m.name, 0
		p.members.reward(m)
	}
}

func (p *portfolio) runAlone(m *member) error {
	floor, clique := p.search.Floor(), len(p.prepared.Clique())
	_, colors := p.search.Best()
	work, done, err := p.turn(m)

	p.mu.Lock()
	defer p.mu.Unlock()
	m.running--
	p.members.charge(m, work)
	m.retired, m.exhausted, m.stale = done, done && !p.search.Stopped(), m.stale+work
	if p.search.Floor() > floor || len(p.prepared.Clique()) > clique || m.exhausted {
		m.stale, m.needs = 0, 0
	}
	if _, now := p.search.Best(); now < colors && now != p.assembled && m.colors {
		p.leader = m.name
	}
	p.revive()
	return err
}
