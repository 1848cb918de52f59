package auto

import (
	"cmp"
	"errors"
	"math"

	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/internal/meter"
	"github.com/colorbase/colorbase/solver/internal/symmetry"
)

// task is the state of a member that works on the whole graph.
type task struct {
	paused      *solver.Task
	startColors int // of the best coloring when it started
	outOfMemory bool
	// tried is its work, and needs is what it must be able to pass to get further than in earlier runs.
	tried, needs int64
	leads        []symmetry.Lead
	covers       int
}

func (p *portfolio) runTask(m *member) (err error) {
	lowerBound, clique := p.search.Floor(), len(p.prepared.Clique())
	var work int64
	var done bool
	p.unlocked(m, func() { work, done, err = p.resume(m) })
	p.members.charge(m, work)
	m.retired, m.exhausted = done, done && !p.search.Stopped()
	m.sinceGain += work
	if p.search.Floor() > lowerBound || len(p.prepared.Clique()) > clique || m.exhausted {
		m.sinceGain, m.needs = 0, 0
	}
	p.revive()
	return err
}

// resume runs a task for a slice. One that has no room for its tables ends without an error.
func (p *portfolio) resume(m *member) (work int64, done bool, err error) {
	if m.slice != nil {
		work, done = m.slice(p.prepared, p.search)
		return work, done, nil
	}
	if m.paused == nil {
		_, m.startColors = p.search.Best()
		run := func(s *solver.Search) error { return m.method.task(p, m, s) }
		m.paused = p.search.Start(solver.Algorithm{Name: m.name, Params: m.params, Run: run}, m.seeds.Int64())
	}
	cost := cmp.Or(m.passes*p.prepared.Pass(), bound.Stride)
	made, done, err := m.paused.Run(max(1, meter.Slice/cost))
	if _, tooLarge := errors.AsType[*solver.MemoryError](err); tooLarge {
		err, m.outOfMemory = nil, true
	}
	work = max(1, made) * cost
	m.tried += work
	if done && !p.search.Stopped() {
		m.paused = nil
	}
	return work, done, err
}

// revive brings back the tasks that have not seen the best coloring.
func (p *portfolio) revive() {
	for _, m := range p.whole {
		if m.retired && m.renews && m.startColors > p.colors {
			m.retired, m.exhausted, m.due = false, false, max(m.due, p.clock)
		}
	}
}

func searchSymmetry(p *portfolio, m *member, s *solver.Search) (err error) {
	if !p.sought.Swap(true) {
		p.generators.Store(new(symmetry.Find(s, p.prepared)))
	}
	if found := p.generators.Load(); found != nil {
		m.leads, err = found.Search(s, p.prepared, s.Rand(0), m.leads, &m.covers)
	} else {
		m.startColors = math.MaxInt // to come back once they are known
	}
	return err
}
