// Package proof holds the searches for lower bounds beyond a clique, which
// docs/proofs.md describes. Each begins as auto does, with a greedy coloring and a
// clique, works on one thread, and ends when it has nothing left to try.
package proof

import (
	"math"

	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/internal/fractional"
	"github.com/colorbase/colorbase/solver/internal/preprocess"
	"github.com/colorbase/colorbase/solver/internal/refute"
	"github.com/colorbase/colorbase/solver/internal/tower"
)

const iteration = "65,536 units of work"

func preprocessed(search func(*solver.Search, *preprocess.Prepared) error) func(*solver.Search) error {
	return func(s *solver.Search) error {
		if g := preprocess.Run(s); g != nil {
			return search(s, g)
		}
		return nil
	}
}

// Tower returns tower, which looks for a generalized Mycielski graph within the graph.
func Tower() solver.Algorithm {
	return solver.Algorithm{
		Name:      "tower",
		Summary:   "Lower bound from a generalized Mycielski graph",
		Version:   "1",
		Iteration: iteration,
		Run:       preprocessed(func(s *solver.Search, g *preprocess.Prepared) error { return tower.Search(s, g, math.MaxInt64/2) }),
	}
}

// SAT returns sat, which is complete: it refutes one number of colors after another
// until it finds a coloring. With the parameter k it decides that number alone.
func SAT() solver.Algorithm {
	return solver.Algorithm{
		Name:      "sat",
		Summary:   "Clause learning: refutes too few colors with a proof, and finds a coloring with enough",
		Version:   "1",
		Iteration: iteration,
		Params: []solver.Param{{
			Name: "k", Help: "decide only whether this many colors are enough; 0 works up from the bound",
			Max: math.MaxInt32, Integer: true,
		}},
		Run: preprocessed(func(s *solver.Search, g *preprocess.Prepared) error {
			if k := int(s.Param("k")); k > 0 {
				return refute.Decide(s, g, k)
			}
			return refute.Close(s, g)
		}),
	}
}

// Fractional returns fractional, which bounds the fractional chromatic number from
// below. It tries the classes of the best coloring, which may be a warm start, and
// then column generation (Mehrotra and Trick 1996).
func Fractional() solver.Algorithm {
	return solver.Algorithm{
		Name:      "fractional",
		Summary:   "Lower bound from vertex weights under which every independent set is light",
		Version:   "2",
		Iteration: iteration,
		Run: preprocessed(func(s *solver.Search, g *preprocess.Prepared) error {
			if err := fractional.Classes(s, g); err != nil || s.Stopped() {
				return err
			}
			return fractional.Generate(s, g)
		}),
	}
}
