// Package vectorsdp solves the full-rank semidefinite relaxation of coloring
// (Karger, Motwani and Sudan 1998): unit vectors for the vertices that minimise
// α, the largest inner product across an edge. The vector chromatic number,
// 1 - 1/α at the optimum, is a lower bound on the chromatic number.
//
// The method is that of Burer and Monteiro (2003): an augmented Lagrangian over
// vectors of low dimension, which grows until it no longer binds. The vectors
// prove nothing, so every value reported comes from the multipliers instead, as
// edge weights that package bound can check.
//
// Results do not depend on the number of threads.
package vectorsdp

import (
	"github.com/colorbase/colorbase/internal/base/linalg"
	"github.com/colorbase/colorbase/solver"
)

var tolerance = solver.Param{
	Name: "tolerance", Help: "relative gap between the vectors' value and the certified one at which the SDP is solved",
	Default: 2e-4, Min: 1e-5, Max: 0.5,
}

// Checking a certificate takes time cubic in its vertices, and the check of an
// offered bound cannot be interrupted. The default keeps that under 100 ms.
var support = solver.Param{
	Name: "support", Help: "most vertices in a certificate; more can raise the bound on a larger graph, and delay a stop",
	Default: 1500, Min: 2, Max: linalg.MaxWeighted, Integer: true,
}

// Bound returns vector-sdp, which certifies the vector chromatic number and
// offers its ceiling as a lower bound. It finds no coloring, and ends by itself
// when the gap has closed or has long stopped shrinking.
func Bound() solver.Algorithm {
	return solver.Algorithm{
		Name:      "vector-sdp",
		Summary:   "Vector chromatic number: a lower bound with a dual certificate, and no coloring",
		Version:   "1",
		Iteration: "quasi-Newton step",
		Params:    []solver.Param{tolerance, support},
		Run:       runBound,
	}
}

// KMS returns kms, which solves the same SDP and rounds its vectors to colorings
// as Karger, Motwani and Sudan do: once at the start, once after each update of
// the multipliers, and "roundings" times at the end. It offers the bound too.
//
// Two things depart from the published rounding, which is tuned for its proof.
// Of two neighbors that choose the same random vector, one keeps that color
// rather than neither. And for the O(Δ^(1-2/k)) random vectors, Δ is the mean
// degree and each rounding draws its own constant.
func KMS() solver.Algorithm {
	return solver.Algorithm{
		Name:      "kms",
		Summary:   "Full-rank SDP with the Karger–Motwani–Sudan rounding",
		Version:   "1",
		Iteration: "quasi-Newton step or rounding",
		Params: []solver.Param{tolerance, support, {
			Name: "roundings", Help: "roundings of the solved SDP",
			Default: 500, Min: 1, Max: 1e12, Integer: true,
		}},
		Run: runKMS,
	}
}
