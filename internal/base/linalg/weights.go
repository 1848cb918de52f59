package linalg

import (
	"errors"
	"fmt"
	"math"

	"github.com/colorbase/colorbase/graph"
)

// MaxWeighted is the most vertices that may have an edge of positive weight. It
// caps the dense matrix of a proof at 256 MB.
const MaxWeighted = 8000

// ErrNoWeight says that all the weights are zero.
var ErrNoWeight = errors.New("no weight is positive")

const epsilon = 0x1p-52

type entry struct {
	row, column int32 // row > column
	value       float64
}

// Weights is a symmetric matrix W ≥ 0 that is zero off the edges of a graph.
// Hoffman's inequality says that the graph's vector chromatic number, and so its
// chromatic number, is at least the ratio 1 + λmax(W)/|λmin(W)|.
type Weights struct {
	order   int // counting only the vertices that have a positive weight
	entries []entry
	largest float64 // at most λmax
	stopped func() bool
}

// NewWeights returns the matrix of the weights of g's edges, given in canonical
// order. The error says why they cannot be a certificate.
func NewWeights(g *graph.Graph, weights []float64, stopped func() bool) (*Weights, error) {
	if len(weights) != g.Edges() {
		return nil, fmt.Errorf("%d weights for %d edges", len(weights), g.Edges())
	}
	heaviest := 0.0
	for i, weight := range weights {
		if !(weight >= 0 && weight <= math.MaxFloat64) {
			return nil, fmt.Errorf("weight %d is %g; a weight is finite and not negative", i+1, weight)
		}
		if weight > heaviest {
			heaviest = weight
		}
	}
	if heaviest == 0 {
		return nil, ErrNoWeight
	}
	w := &Weights{stopped: stopped}
	index := make([]int32, g.Vertices()) // counted from 1
	indexOf := func(v int32) int32 {
		if index[v] == 0 {
			w.order++
			index[v] = int32(w.order)
		}
		return index[v] - 1
	}
	edge := 0
	for u, v := range g.AllEdges() {
		// Rounding here does no harm: the inequality holds for any weights.
		if weight := weights[edge]; weight > 0 {
			i, j := indexOf(u), indexOf(v)
			w.entries = append(w.entries, entry{max(i, j), min(i, j), weight / heaviest})
		}
		edge++
		if edge%(1<<16) == 0 && w.order > 0 && stopped() {
			break
		}
	}
	if w.order > MaxWeighted {
		return nil, fmt.Errorf("edge weights can be checked on up to %d vertices, not %d", MaxWeighted, w.order)
	}
	w.largest = w.largestFromBelow()
	return w, nil
}

// ProofBytes returns the memory that Proves and ProvenRatio take.
func (w *Weights) ProofBytes() int64 { return TriangleBytes(w.order) }

// addProduct adds W·x to dst.
func (w *Weights) addProduct(dst, x []float64) {
	for _, e := range w.entries {
		dst[e.row] += e.value * x[e.column]
		dst[e.column] += e.value * x[e.row]
	}
}

// EstimateRatio returns the ratio approximately, without proof.
func (w *Weights) EstimateRatio() float64 {
	// The heaviest edge alone has the eigenvalue -1.
	return 1 + w.largest/max(1, -w.estimateSmallest())
}

// Proves reports whether the ratio is certain to be above the given value. It
// costs one Cholesky factorization.
func (w *Weights) Proves(ratio float64) bool {
	if ratio < 2 {
		return true // λmax ≥ |λmin| in any matrix ≥ 0
	}
	// W + shift·I having a factor shows that |λmin| is under shift·(1 + margin).
	margin := 4 * float64(w.order) * float64(w.order+1) * epsilon
	shift := w.largest / (ratio - 1) * (1 - 2*margin)
	if w.stopped() {
		return false
	}
	t := NewTriangle(w.order)
	for i, row := range t {
		row[i] = shift
	}
	for _, e := range w.entries {
		t[e.row][e.column] = e.value
	}
	return t.Factor(w.stopped)
}

// ProvenRatio returns a value that the ratio is certain to reach, as a rule
// within a few millionths of it.
func (w *Weights) ProvenRatio() float64 {
	estimate := w.EstimateRatio()
	for discount := 1e-6; !w.stopped(); discount *= 4 {
		ratio := estimate * (1 - discount)
		if ratio <= 2 {
			break
		}
		if w.Proves(ratio) {
			return ratio
		}
	}
	return 2
}

// Colors returns the number of colors that a proven ratio calls for. A ratio
// only a hair above a whole number counts as that number, so that the bound
// still checks on a machine that rounds differently.
func Colors(ratio float64) int { return int(math.Ceil(ratio * (1 - 1e-7))) }
