package auto

import (
	"errors"
	"math"

	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/internal/fractional"
	"github.com/colorbase/colorbase/solver/internal/meter"
	"github.com/colorbase/colorbase/solver/internal/opening"
	"github.com/colorbase/colorbase/solver/internal/refute"
	"github.com/colorbase/colorbase/solver/internal/symmetry"
	"github.com/colorbase/colorbase/solver/internal/tower"
	"github.com/colorbase/colorbase/solver/vectorsdp"
)

const (
	// towerPatience finds the towers that there are to find, as a rule many times over.
	towerPatience = 24 * meter.Slice
	// largestSDP is the most edges at which the SDP is solved in minutes.
	largestSDP = 1 << 19
)

// prover is the state of a member that runs as a [solver.Task]: a search for a lower
// bound, or for a symmetric coloring.
type prover struct {
	algorithm solver.Algorithm
	cost      int64 // the work of an iteration
	// prior gives the member's, by the colors between the bound and the best, and by
	// its work since the bound last rose.
	prior  func(gap, stale float64) float64
	renews bool // it starts again for each better coloring

	task    *solver.Task
	seed    int64
	level   int // the best's colors at its start
	stale   int64
	cramped bool // this run has no room for it
	// tried is the work of its task, and needs is what a task must be able to pass
	// to get further than those of earlier runs.
	tried, needs int64
	leads        []symmetry.Lead
}

// provers returns those members, cheapest first.
func (p *portfolio) provers() (members []*member) {
	seeds := p.nextRand()
	add := func(name string, wait int64, pr *prover, search func(*solver.Search, *opening.Ground) error) {
		if pr.seed = seeds.Int64(); search != nil {
			pr.algorithm, pr.cost = solver.Algorithm{Name: name, Run: func(s *solver.Search) error { return search(s, p.ground) }}, bound.Stride
		}
		// On a small graph a prover goes before the others, and often ends the run.
		m := &member{name: name, prior: 1, prover: pr, due: float64(wait*p.ground.Pass() - meter.Slice/8)}
		m.alone = func() (int64, bool, error) { return pr.turn(p.search) }
		members = append(members, m)
	}
	steady := func(prior float64) func(gap, stale float64) float64 {
		return func(_, _ float64) float64 { return prior }
	}

	add("tower", 8, &prover{prior: steady(1)}, func(s *solver.Search, g *opening.Ground) error { return tower.Search(s, g, towerPatience) })
	// Each color takes many times as long to refute as the one before, so it pays
	// only at first, or where the next one closes the gap.
	add("sat", 16, &prover{prior: func(gap, stale float64) float64 {
		return 3/(gap*gap)/(1+stale/(1<<36)) + 1/(1+stale/(64*meter.Slice))
	}}, refute.Close)
	// Nearly always a few moves show that the classes prove nothing. If not, they close the gap.
	add("classes", 64, &prover{prior: func(_, stale float64) float64 { return min(8, 0.1+stale/(64*meter.Slice)) }, renews: true}, fractional.Classes)
	add("fractional", 64, &prover{prior: func(_, stale float64) float64 { return 1 / (1 + stale/(1<<35)) }}, fractional.Generate)
	for range min(2, p.search.Threads()) {
		var covers int
		pr := &prover{renews: true, prior: func(gap, stale float64) float64 {
			switch {
			case covers > 0:
				return 1 + 15/(1+stale/(1<<38))
			case p.symmetryLeads: // the others seldom catch up
				return 4 + gap
			}
			return 1
		}}
		add("symmetry", 256, pr, func(s *solver.Search, g *opening.Ground) (err error) {
			if !p.sought.Swap(true) {
				p.generators.Store(new(symmetry.Find(s, g)))
			}
			if found := p.generators.Load(); found != nil {
				pr.leads, err = found.Search(s, g, s.Rand(0), pr.leads, &covers)
			} else {
				pr.level = math.MaxInt // to come back once they are known
			}
			return err
		})
	}
	if p.ground.Arcs/2 <= largestSDP {
		sdp := vectorsdp.Bound()
		add(sdp.Name, 1<<14, &prover{algorithm: sdp, cost: 50 * p.ground.Pass(), prior: steady(0.1)}, nil)
	}
	return members
}

// turn leaves out a prover that has no room for its tables.
func (pr *prover) turn(s *solver.Search) (work int64, done bool, err error) {
	if pr.task == nil {
		_, pr.level = s.Best()
		pr.task = s.Start(pr.algorithm, pr.seed)
	}
	made, done, err := pr.task.Run(max(1, meter.Slice/pr.cost))
	if _, tooLarge := errors.AsType[*solver.MemoryError](err); tooLarge {
		err, pr.cramped = nil, true
	}
	work = max(1, made) * pr.cost
	if pr.stale, pr.tried = pr.stale+work, pr.tried+work; done && !s.Stopped() {
		pr.task, pr.stale = nil, 0
	}
	return work, done, err
}

// review sets a prover's prior after a turn that began at some bound and best.
func (p *portfolio) review(m *member, floor, colors int) {
	if _, now := p.search.Best(); now < colors && now != p.assembled && m.name == "symmetry" {
		p.symmetryLeads = true
	}
	now := p.search.Floor()
	if now > floor {
		m.prover.stale, m.prover.needs = 0, 0
	}
	m.prior = m.prover.prior(float64(max(1, p.level-now)), float64(m.prover.stale))
	p.revive()
}

// revive brings back the provers that have not seen the best coloring.
func (p *portfolio) revive() {
	for _, m := range p.whole {
		if m.retired && m.prover != nil && m.prover.renews && m.prover.level > p.level {
			m.retired, m.exhausted, m.due = false, false, max(m.due, p.clock)
		}
	}
}
