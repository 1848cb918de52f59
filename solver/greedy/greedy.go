// Package greedy holds the algorithms that color one vertex after another, each
// with the least color it can take. Their memory is linear in the graph.
package greedy

import (
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/internal/adjacency"
	"github.com/colorbase/colorbase/solver/internal/construct"
	"github.com/colorbase/colorbase/solver/internal/descent"
)

// DSATUR returns dsatur, from Brélaz, "New methods to color the vertices of a
// graph" (1979). It colors next the vertex with the most distinct colors around
// it. It makes one pass on one thread, and is exact on bipartite graphs. A warm
// start stands unless the pass beats it.
//
// Brélaz breaks ties by the number of uncolored neighbors, and the parameter
// degree selects that rule. By default they are broken at random, which is what
// reproduces the baseline in Table 2 of the 2SDP paper.
func DSATUR() solver.Algorithm {
	return solver.Algorithm{
		Name:      "dsatur",
		Summary:   "One greedy pass, most saturated vertex first",
		Version:   "1",
		Iteration: "pass",
		Params: []solver.Param{{
			Name: "degree", Help: "1 breaks ties by the most uncolored neighbors, 0 at random", Max: 1, Integer: true,
		}},
		Run: func(s *solver.Search) error {
			ties := construct.Ties(s.Param("degree"))
			if c := construct.DSATUR(adjacency.Of(s.Graph()), ties, s.Rand(0), descent.FirstStop(s)); c != nil {
				s.Offer(c, solver.Origin{})
				s.Advance(1)
			}
			return nil
		},
	}
}

// Iterated returns ig, from Culberson and Luo, "Exploring the k-colorable
// landscape with iterated greedy" (1996). Each pass colors the graph again class
// by class, in a new order of the classes, which never adds a color.
//
// It starts from DSATUR, and runs until it is stopped rather than until it has
// gone a number of passes without gain. Threads share their best coloring.
func Iterated() solver.Algorithm {
	return solver.Algorithm{
		Name:      "ig",
		Summary:   "Iterated greedy: recolors class by class in ever new orders",
		Version:   "1",
		Iteration: "pass",
		Run:       func(s *solver.Search) error { return descent.Drive(s, descent.Plan{New: descent.Iterated}) },
	}
}
