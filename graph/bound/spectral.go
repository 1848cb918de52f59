package bound

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/colorbase/colorbase/graph"
)

// maxSpectralVertices caps the dense matrix that a check needs at 512 MB.
const maxSpectralVertices = 8000

// FromWeights returns the bound that edge weights prove, by Hoffman's
// inequality. Both eigenvalues are first moved against the bound by more than
// their rounding error.
func FromWeights(g *graph.Graph, weights []float64) (Bound, error) {
	n := g.Vertices()
	if len(weights) != g.Edges() {
		return Bound{}, fmt.Errorf("%d weights for %d edges", len(weights), g.Edges())
	}
	if n > maxSpectralVertices {
		return Bound{}, fmt.Errorf("edge weights can be checked on up to %d vertices, not %d", maxSpectralVertices, n)
	}
	if slices.ContainsFunc(weights, func(w float64) bool { return !(w >= 0) || math.IsInf(w, 0) }) {
		return Bound{}, errors.New("a weight is negative or not finite")
	}
	if len(weights) == 0 || slices.Max(weights) == 0 {
		return Bound{}, errors.New("no weight is positive")
	}
	w, scale, i := mat.NewSymDense(n, nil), slices.Max(weights), 0
	for u, v := range g.AllEdges() {
		w.SetSym(int(u), int(v), weights[i]/scale)
		i++
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(w, false) {
		return Bound{}, errors.New("the eigenvalues of the weights did not converge")
	}
	values := eigen.Values(nil)
	least, most := values[0], values[n-1]
	margin := 64 * float64(n) * 0x1p-52 * most
	return Bound{Colors: int(math.Ceil(1 + (most-margin)/(margin-least))), Weights: weights}, nil
}
