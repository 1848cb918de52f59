package bound

import (
	"fmt"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/internal/linalg"
)

func never() bool { return false }

// FromWeights returns the bound that edge weights prove, by Hoffman's
// inequality. The largest eigenvalue is bounded by a Rayleigh quotient and the
// smallest by a Cholesky factorization, each with a margin for rounding error.
//
// At most 8,000 vertices may have an edge of positive weight. Time is cubic in
// their number.
func FromWeights(g *graph.Graph, weights []float64) (Bound, error) {
	w, err := linalg.NewWeights(g, weights, never)
	if err != nil {
		return Bound{}, err
	}
	return Bound{Colors: linalg.Colors(w.ProvenRatio()), Weights: weights}, nil
}

func verifyWeights(g *graph.Graph, weights []float64, colors int) error {
	w, err := linalg.NewWeights(g, weights, never)
	if err != nil {
		return err
	}
	if !w.Proves(float64(colors) - 1) {
		return fmt.Errorf("the weights prove %d colors, not %d", linalg.Colors(w.ProvenRatio()), colors)
	}
	return nil
}
