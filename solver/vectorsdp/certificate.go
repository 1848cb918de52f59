package vectorsdp

import (
	"errors"
	"math"
	"slices"

	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/internal/base/linalg"
	"github.com/colorbase/colorbase/solver"
)

// offerTrivialBound offers an edge as a clique, or failing that a vertex. It
// reports whether there is an edge, and so an SDP to solve.
func offerTrivialBound(s *solver.Search) bool {
	for u, v := range s.Graph().AllEdges() {
		s.SetVectorChromatic(2)
		s.OfferBound(bound.FromClique([]int32{u, v}))
		return true
	}
	if s.Graph().Vertices() > 0 {
		s.SetVectorChromatic(1)
		s.OfferBound(bound.FromClique([]int32{0}))
	}
	return false
}

// loads returns the multiplier of each vertex's unit length. At the optimum the
// weights, with the loads on the diagonal, are positive semidefinite.
func (l *lagrangian) loads() []float64 {
	loads := make([]float64, l.graph.Vertices())
	l.eachVertex(1, func(v int32) {
		pull, total := 0.0, 0.0
		for _, e := range l.edgesAt(v) {
			pull -= l.weights[e] * l.products[e]
			total += l.weights[e]
		}
		// Far from the optimum the pull can have the wrong sign.
		loads[v] = max(pull, total*max(-l.level/2, 1e-4))
	})
	return loads
}

// certificate returns the weights scaled so that the loads become 1, which is
// the form that Hoffman's inequality takes.
//
// The weights at a lightly loaded vertex are mostly noise, which that scaling
// would blow up, so every load is first raised by damping times the mean load.
// Only as many vertices as there is room for are kept, the most loaded first.
func (l *lagrangian) certificate(loads []float64, damping float64, room int) []float64 {
	cutoff := lightestKept(loads, room)
	total, kept, above := 0.0, 0, 0
	for _, load := range loads {
		if load >= cutoff {
			total += load
			kept++
		}
		if load > cutoff {
			above++
		}
	}
	raise := damping * total / float64(kept)
	ties := room - above // places left for loads that equal the cutoff
	scales := make([]float64, len(loads))
	for v, load := range loads {
		if load == cutoff {
			ties--
		}
		if load > cutoff || load == cutoff && ties >= 0 {
			scales[v] = 1 / math.Sqrt(load+raise)
		}
	}
	scaled := make([]float64, len(l.weights))
	l.eachVertex(1, func(u int32) {
		edges := l.edgesAt(u)
		for i, v := range l.graph.Neighbors(u) {
			if v > u && scales[u] > 0 {
				scaled[edges[i]] = l.weights[edges[i]] * scales[u] * scales[v]
			}
		}
	})
	return scaled
}

// lightestKept returns the least load among the heaviest that there is room for.
func lightestKept(loads []float64, room int) float64 {
	cutoff := math.SmallestNonzeroFloat64
	heavy := make([]float64, 0, min(len(loads), 2*room))
	for v, load := range loads {
		if load > cutoff {
			heavy = append(heavy, load)
		}
		if len(heavy) > room && (len(heavy) == cap(heavy) || v == len(loads)-1) {
			slices.Sort(heavy)
			heavy = slices.Delete(heavy, 0, len(heavy)-room)
			cutoff = heavy[0]
		}
	}
	return cutoff
}

// A proof is a certificate with the value that it has been checked to prove.
type proof struct {
	weights []float64
	value   float64
}

// prove makes a certificate of the current weights, and returns an estimate of
// its value. It is checked, and the proof is not empty, only if that beats the
// best so far by a fair part of the gap.
func (r *relaxation) prove(d *descent, loads []float64) (p proof, estimate float64, err error) {
	weights := d.certificate(loads, 0.3*r.gap(), int(r.search.Param(support.Name)))
	if d.stopped() {
		return proof{}, 2, nil
	}
	matrix, err := linalg.NewWeights(d.graph, weights, d.stopped)
	if errors.Is(err, linalg.ErrNoWeight) {
		return proof{}, 2, nil // no edge joins two of the vertices kept
	}
	if err != nil {
		return proof{}, 0, err
	}
	estimate = matrix.EstimateRatio()
	if estimate < r.proven*(1+r.gap()/50) {
		return proof{}, estimate, nil
	}
	release, err := r.search.Reserve(matrix.ProofBytes())
	if err != nil {
		return proof{}, 0, err
	}
	defer release()
	return proof{weights, matrix.ProvenRatio()}, estimate, nil
}

// offer hands in a proof if it is the best so far.
func (r *relaxation) offer(p proof) {
	if p.value > r.proven {
		r.proven = p.value
		r.search.SetVectorChromatic(p.value)
		r.search.OfferBound(bound.Bound{Colors: linalg.Colors(p.value), Weights: p.weights})
	}
}
