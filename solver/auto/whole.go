package auto

import (
	"cmp"
	"errors"
	"math"

	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/internal/meter"
	"github.com/colorbase/colorbase/solver/internal/symmetry"
	"github.com/colorbase/colorbase/solver/twosdp"
)

// task is the state of a member that runs as a [solver.Task].
type task struct {
	paused  *solver.Task
	level   int  // the best's colors at its start
	cramped bool // this run has no room for it
	// tried is its work, and needs is what it must be able to pass to get further than in earlier runs.
	tried, needs int64
	leads        []symmetry.Lead
	covers       int
}

// turn leaves out a task that has no room for its tables.
func (p *portfolio) turn(m *member) (work int64, done bool, err error) {
	if m.alone != nil {
		return m.alone(p, m)
	}
	if m.paused == nil {
		_, m.level = p.search.Best()
		m.paused = p.search.Start(solver.Algorithm{Name: m.name, Params: m.params, Run: func(s *solver.Search) error { return m.method.task(p, m, s) }}, m.seeds.Int64())
	}
	cost := cmp.Or(m.passes*p.prepared.Pass(), bound.Stride)
	made, done, err := m.paused.Run(max(1, meter.Slice/cost))
	if _, tooLarge := errors.AsType[*solver.MemoryError](err); tooLarge {
		err, m.cramped = nil, true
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
		if m.retired && m.renews && m.level > p.level {
			m.retired, m.exhausted, m.due = false, false, max(m.due, p.clock)
		}
	}
}

func seekClique(p *portfolio, _ *member) (work int64, done bool, err error) {
	work, done = p.prepared.SeekClique(p.search)
	return work, done, nil
}

// A turn of 2SDP has enough sweeps to lay its classes around the circle a few times.
const (
	sdpSweeps = 24
	sdpPasses = 3 * sdpSweeps
)

// layClasses works on the whole graph, since the angles describe the one that they were found on.
func layClasses(p *portfolio, m *member) (work int64, done bool, err error) {
	return sdpPasses * p.prepared.Pass(), false, p.search.Delegate(twosdp.Laying(), m.seeds.Int64(), sdpSweeps)
}

func searchSymmetry(p *portfolio, m *member, s *solver.Search) (err error) {
	if !p.sought.Swap(true) {
		p.generators.Store(new(symmetry.Find(s, p.prepared)))
	}
	if found := p.generators.Load(); found != nil {
		m.leads, err = found.Search(s, p.prepared, s.Rand(0), m.leads, &m.covers)
	} else {
		m.level = math.MaxInt // to come back once they are known
	}
	return err
}
