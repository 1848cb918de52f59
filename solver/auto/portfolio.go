package auto

import (
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/internal/construct"
	"github.com/colorbase/colorbase/solver/internal/descent"
	"github.com/colorbase/colorbase/solver/internal/opening"
	"github.com/colorbase/colorbase/solver/internal/symmetry"
)

// portfolio hands out turns to the run's threads. All of them work on one part,
// the focus, which is the first that has as many colors as the run's best. Once
// no part has, the parts' colorings make a new best.
type portfolio struct {
	search  *solver.Search
	reduced *reduction
	ground  *opening.Ground
	// generators is nil until the search for automorphisms has ended.
	generators atomic.Pointer[symmetry.Generators]
	sought     atomic.Bool // it has begun

	mu            sync.Mutex // guards what follows, the members, and the parts' best
	level         int        // the colors of the run's best
	cursor        int        // the parts before it have fewer colors than level
	focus         *part
	whole         roster  // the members that outlast a focus
	members       roster  // those, and the members for the focus
	clock         float64 // the due of the latest turn
	improved      float64 // the clock when the best last fell
	finder        string  // the member that last improved a part
	symmetryLeads bool    // it has lowered the best since the parts last did
	assembled     int     // the colors of the last best that the parts have given
	streams       int     // of random numbers, handed out so far
}

func newPortfolio(s *solver.Search, reduced *reduction, ground *opening.Ground) *portfolio {
	p := &portfolio{search: s, reduced: reduced, ground: ground, finder: "greedy"}
	p.whole = append(p.wholeMembers(), p.provers()...)
	return p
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
		p.clock = max(p.clock, m.due)
		if m.alone != nil {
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
					p.symmetryLeads, p.assembled = false, c.Colors()
				}
				p.search.Advance(1)
			}
			continue
		}
		next := p.reduced.parts[p.cursor]
		if next.best.Coloring == nil || next.best.Colors > p.level {
			next.best = incumbent(p.search, next.vertices)
		}
		if next.best.Colors < p.level {
			p.cursor++
			continue
		}
		if next != p.focus {
			p.dismiss()
			p.focus, p.members = next, p.partMembers(next)
			for _, m := range p.members {
				m.due += p.clock
			}
			p.members = append(p.members, p.whole...)
		}
		p.members.follow(p.phase())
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
		if m.prover != nil && m.prover.task != nil {
			m.prover.task.Close()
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
	if m.bytes > 0 {
		var err error
		if release, err = p.search.Reserve(m.bytes); err != nil {
			m.retired = len(m.searches) == 0
			p.members.charge(m, crowding)
			return nil
		}
	}
	s := &search{Search: m.start(descent.Env{Graph: p.focus.Graph, Rand: p.nextRand(), Stop: p.search.Stopped}), release: release}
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
	if gap := s.Gap(); gap > 0 && best.Colors == on.best.Colors {
		m.missed(gap)
	}
	p.members.charge(m, slice.Work)
	if colors := construct.Count(found); found != nil && colors < on.best.Colors {
		on.best, p.finder = descent.Incumbent{Coloring: found, Colors: colors}, m.name
		p.members.reward(m)
	}
}

func (p *portfolio) runAlone(m *member) error {
	floor := p.search.Floor()
	_, colors := p.search.Best()
	work, done, err := m.alone()

	p.mu.Lock()
	defer p.mu.Unlock()
	m.running--
	p.members.charge(m, work)
	if m.retired, m.exhausted = done, done && !p.search.Stopped(); m.prover != nil {
		p.review(m, floor, colors)
	}
	return err
}
