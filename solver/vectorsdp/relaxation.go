package vectorsdp

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/internal/base/linalg"
	"github.com/colorbase/colorbase/solver"
)

const (
	// stepsPerRound is far too few to minimise the Lagrangian, but frequent new
	// multipliers are worth more than exact ones.
	stepsPerRound = 20
	// idleRounds is the number of rounds in which the gap must shrink by 5%.
	idleRounds = 200
)

// relaxation solves the SDP in rounds: some steps of descent, a certificate, and
// new multipliers.
//
// An iteration offers its results only once all of them are computed, and then
// counts. So a run stopped by the clock has offered just what a run limited to
// its iteration count does.
type relaxation struct {
	search  *solver.Search
	rng     *rand.Rand
	vectors field
	release func() // gives back the memory reserved
	// The vector chromatic number lies between these.
	proven, attained float64
	// rounder, if set, turns the vectors into a coloring after each round.
	rounder *rounder
}

func runBound(s *solver.Search) error {
	// The first result is the first iteration, so that every run has one.
	if hasEdges := offerTrivialBound(s); !s.Advance(1) || !hasEdges {
		return nil
	}
	r, err := newRelaxation(s, s.Stopped)
	if err != nil {
		return err
	}
	defer func() { r.release() }()
	return r.solve()
}

// newRelaxation starts from random vectors.
func newRelaxation(s *solver.Search, stopped halt) (*relaxation, error) {
	r := &relaxation{search: s, rng: s.Rand(0), release: func() {}, proven: 2, attained: math.Inf(1)}
	if err := r.reserve(rankUnit); err != nil {
		return nil, err
	}
	r.vectors = widen(field{}, s.Graph().Vertices(), rankUnit, r.rng, stopped)
	return r, nil
}

// gap returns how far apart the two values are, as a fraction of at most 1.
func (r *relaxation) gap() float64 { return max(0, min(1, r.attained/r.proven-1)) }

// solve works on a graph with an edge until the gap closes or stalls, or the run
// stops.
func (r *relaxation) solve() error {
	if r.search.Stopped() {
		return nil
	}
	d := newDescent(newLagrangian(r.search), r.vectors)
	wanted, mark := r.search.Param(tolerance.Name), math.Inf(1)
	for idle := 0; idle < idleRounds && !r.search.Stopped(); idle++ {
		loads, err := r.round(d)
		if err != nil || r.search.Stopped() || r.gap() <= wanted {
			return err
		}
		if r.gap() < 0.95*mark {
			mark, idle = r.gap(), 0
		}
		copy(d.multipliers, d.weights)
		rank := d.nextRank(loads)
		if rank == r.vectors.rank || r.search.Stopped() {
			d.refresh()
			continue
		}
		if err := r.reserve(rank); err != nil {
			return err
		}
		r.vectors = widen(r.vectors, d.graph.Vertices(), rank, r.rng, d.stopped)
		d = newDescent(d.lagrangian, r.vectors)
	}
	return nil
}

// round descends, offers what that leads to, and adjusts the penalty. It returns
// the loads, unless the run has stopped.
func (r *relaxation) round(d *descent) ([]float64, error) {
	for step := 1; d.step() && step < stepsPerRound; step++ {
		if d.stopped() || !r.search.Advance(1) {
			return nil, nil
		}
	}
	if d.stopped() {
		return nil, nil
	}
	r.vectors = d.vectors
	worst, mean := floats.Max(d.products), linalg.Dot(d.weights, d.products)
	if worst < 0 {
		r.attained = min(r.attained, 1-1/worst)
	}
	loads := d.loads()
	p, estimate, err := r.prove(d, loads)
	var coloring graph.Coloring
	if r.rounder != nil {
		coloring = r.rounder.round(r.vectors, max(r.proven, p.value), d.stopped)
	}
	if err != nil || d.stopped() {
		return nil, err
	}
	if coloring != nil {
		r.search.Offer(coloring, solver.Origin{})
	}
	r.offer(p)
	r.search.Advance(1)

	// The mean is the best guess at α. A higher penalty brings the vectors to it
	// sooner, and the certificate later.
	switch primalError, dualError := worst-mean, mean+1/(estimate-1); {
	case primalError > 1.5*dualError:
		d.penalty = min(d.penalty*1.5, 1e6)
	case dualError > 6*primalError:
		d.penalty = max(d.penalty/1.5, 1/float64(len(d.weights)))
	}
	return loads, nil
}
