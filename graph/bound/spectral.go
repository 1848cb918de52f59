package bound

import (
	"fmt"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/internal/base/linalg"
)

func never() bool { return false }

// verifyWeights applies Hoffman's inequality. The largest eigenvalue is bounded
// by a Rayleigh quotient and the smallest by a Cholesky factorization, each with
// a margin for rounding error.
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
