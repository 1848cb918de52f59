package auto

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/internal/construct"
	"github.com/colorbase/colorbase/solver/internal/descent"
	"github.com/colorbase/colorbase/solver/internal/meter"
	"github.com/colorbase/colorbase/solver/internal/preprocess"
	"github.com/colorbase/colorbase/solver/internal/symmetry"
)

// portfolio hands out slices of work to the run's threads. All of them work on one part,
// the focus, which is the first that has as many colors as the run's best. Once
// no part has, the parts' colorings make a new best.
type portfolio struct {
	search     *solver.Search
	reduced    *reduction
	prepared   *preprocess.Prepared
	shape      shape                               // of the whole
	generators atomic.Pointer[symmetry.Generators] // nil until the search for automorphisms has ended
	sought     atomic.Bool                         // that search has begun

	mu       sync.Mutex // guards what follows, the members, and the parts' best
	colors   int        // of the run's best
	cursor   int        // the parts before it have fewer colors than that
	focus    *part
	whole    roster  // the members that outlast a focus
	members  roster  // those, and the members for the focus
	clock    float64 // when the latest slice was due
	improved float64 // the clock when the best last fell
	finder   string  // the member that last improved a part
	leader   string  // the member that found the best, in this run or an earlier one
	streams  int     // of random numbers, handed out so far
}

// enlist returns the members that search a part of some shape, or those that work on the whole.
func (p *portfolio) enlist(g shape, onPart bool) (members roster) {
	for i := range methods {
		row := &methods[i]
		if (row.search != nil) != onPart || p.search.IsOff(row.name) || row.applies != nil && !row.applies(g) {
			continue
		}
		for range min(max(1, row.copies), p.search.Threads()) {
			prior, _ := row.prior(situation{shape: g, gap: math.Inf(1)})
			m := &member{method: row, seeds: p.nextRand(), due: p.clock + float64(row.wait*p.prepared.Pass())/prior}
			if row.task != nil { // on a small graph it goes before the others, and often ends the run
				m.due -= meter.Slice / 8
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

// work runs slices until the run ends. It holds the lock, except while a member works.
func (p *portfolio) work() error {
	p.mu.Lock()
	defer p.mu.Unlock()
	for p.refocus() {
		m := p.members.next()
		if m == nil {
			break
		}
		p.clock = max(p.clock, m.due)
		if m.search != nil {
			p.runSearch(m)
		} else if err := p.runTask(m); err != nil {
			return err
		}
	}
	return nil
}

// unlocked does some of a member's work, while other threads take theirs.
func (p *portfolio) unlocked(m *member, work func()) {
	m.running++
	p.mu.Unlock()
	defer func() {
		p.mu.Lock()
		m.running--
	}()
	work()
}

// refocus finds the focus, and reports whether the run goes on. Putting the
// parts together is an iteration.
func (p *portfolio) refocus() bool {
	for !p.search.Stopped() {
		if _, colors := p.search.Best(); colors != p.colors {
			p.colors, p.cursor, p.improved = colors, 0, p.clock
			p.leader = cmp.Or(p.search.BestMember(), p.leader)
			p.revive()
		}
		if p.cursor == len(p.reduced.parts) {
			if c := p.reduced.assemble(p.search.Stopped); c != nil {
				p.search.Offer(c, solver.Origin{Member: p.finder})
				p.search.Advance(1)
			}
			continue
		}
		next := p.reduced.parts[p.cursor]
		if next.best.Coloring == nil || next.best.Colors > p.colors {
			best, _ := p.search.Best()
			next.best = descent.Restrict(best, next.vertices)
		}
		if next.best.Colors < p.colors {
			p.cursor++
			continue
		}
		if next != p.focus {
			p.dismiss()
			p.focus, p.members = next, append(p.enlist(shapeOf(next.Graph, next.best.Colors), true), p.whole...)
		}
		p.setPriors()
		return true
	}
	return false
}

// dismiss gives back the memory of the members for the focus. A search that is
// running gives back its own, when its slice ends.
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
		if release, err = p.search.Reserve(m.bytes(shapeOf(p.focus.Graph, p.focus.best.Colors))); err != nil {
			m.retired = len(m.searches) == 0
			p.members.charge(m, crowding)
			return nil
		}
	}
	s := &search{Search: m.search(p, descent.Env{Graph: p.focus.Graph, Rand: p.nextRand(), Stop: p.search.Stopped}), release: release}
	m.searches = append(m.searches, s)
	m.memories = m.memories.Teach(s.Search)
	return s
}

func (p *portfolio) runSearch(m *member) {
	s := p.idleSearch(m)
	if s == nil {
		return
	}
	on, best, slice := p.focus, p.focus.best, descent.NextSlice(p.search)
	var found graph.Coloring
	s.busy = true
	p.unlocked(m, func() { found = s.Run(best, slice) })
	s.busy = false
	p.search.Advance(slice.Iterations)
	m.retired = m.once
	if !slices.Contains(m.searches, s) { // the focus has moved on
		s.release()
		return
	}
	if miss := s.Miss(); miss > 0 && best.Colors == on.best.Colors {
		m.missed(miss)
	}
	p.members.charge(m, slice.Work)
	m.sinceGain += slice.Work
	if colors := construct.Count(found); found != nil && colors < on.best.Colors {
		on.best = descent.Incumbent{Coloring: found, Colors: colors}
		p.finder, m.sinceGain = m.name, 0
		p.members.reward(m)
	}
}
