package vectorsdp

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/internal/base/linalg"
	"github.com/colorbase/colorbase/solver"
)

func runKMS(s *solver.Search) error {
	// The first coloring is owed whatever the budget.
	cancelled := func() bool { return s.Context().Err() != nil }
	r, err := newRelaxation(s, cancelled)
	if err != nil {
		return err
	}
	defer func() { r.release() }()
	r.rounder = newRounder(s.Graph(), s.Rand(1))
	roundOnce := func(stopped halt) bool {
		coloring := r.rounder.round(r.vectors, r.proven, stopped)
		if stopped() {
			return false
		}
		s.Offer(coloring, solver.Origin{})
		return s.Advance(1)
	}
	hasEdges := offerTrivialBound(s)
	if !roundOnce(cancelled) || !hasEdges {
		return nil
	}
	if err := r.solve(); err != nil {
		return err
	}
	for range int64(s.Param("roundings")) {
		if !roundOnce(s.Stopped) {
			break
		}
	}
	return nil
}

// rounder is the rounding of Karger, Motwani and Sudan. Each vertex chooses the
// nearest of some random vectors, each of which stands for a new color, and those
// that clash with a neighbor try again with other vectors.
type rounder struct {
	graph    *graph.Graph
	rng      *rand.Rand
	coloring graph.Coloring // for a waiting vertex, its choice or clashed
	waiting  []int32
	ends     int // of edges between waiting vertices
	settled  []bool
}

const clashed = -1

func newRounder(g *graph.Graph, rng *rand.Rand) *rounder {
	n := g.Vertices()
	return &rounder{graph: g, rng: rng, coloring: make(graph.Coloring, n), waiting: make([]int32, n), settled: make([]bool, n)}
}

// round returns a proper coloring, valid until the next call, from a vector
// k-coloring. Any other unit vectors give a proper coloring too.
func (r *rounder) round(vectors field, k float64, stopped halt) graph.Coloring {
	if stopped() {
		return nil
	}
	r.waiting, r.ends = r.waiting[:len(r.coloring)], 2*r.graph.Edges()
	for v := range r.waiting {
		r.waiting[v] = int32(v)
	}
	clear(r.settled)
	constant := math.Exp2(1 - 5*r.rng.Float64())
	for used := 0; len(r.waiting) > 0 && !stopped(); {
		colors := 1
		if r.ends > 0 {
			degree := float64(r.ends) / float64(len(r.waiting))
			colors = min(len(r.waiting), max(2, int(math.Ceil(constant*math.Pow(degree, 1-2/k)))))
		}
		r.choose(vectors, widen(field{}, colors, vectors.rank, r.rng, stopped), used, stopped)
		r.settle(stopped)
		used += colors
	}
	return r.coloring
}

// choose gives each waiting vertex the color, counted from first, of its nearest
// probe.
func (r *rounder) choose(vectors, probes field, first int, stopped halt) {
	for _, v := range r.waiting {
		nearest := math.Inf(-1)
		for probe := range int32(len(probes.entries) / probes.rank) {
			if product := linalg.Dot(vectors.at(v), probes.at(probe)); product > nearest {
				nearest, r.coloring[v] = product, int32(first)+probe
			}
		}
		if stopped() {
			return
		}
	}
}

// settle lets each waiting vertex keep its choice unless a neighbor already has.
func (r *rounder) settle(stopped halt) {
	for _, v := range r.waiting {
		if r.coloring[v] == clashed {
			continue
		}
		r.settled[v] = true
		for _, u := range r.graph.Neighbors(v) {
			if r.settled[u] {
				continue
			}
			r.ends -= 2
			if r.coloring[u] == r.coloring[v] {
				r.coloring[u] = clashed
			}
		}
		if stopped() {
			return
		}
	}
	r.waiting = slices.DeleteFunc(r.waiting, func(v int32) bool { return r.settled[v] })
}
