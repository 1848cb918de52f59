// Package auto holds the algorithm to choose when nothing is known of a graph.
package auto

import (
	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/internal/construct"
	"github.com/colorbase/colorbase/solver/internal/descent"
	"github.com/colorbase/colorbase/solver/internal/opening"
)

// Portfolio returns auto. It colors the graph greedily, finds a clique, peels
// off the vertices that the clique's number of colors will always have room for,
// and splits the rest into components. It then shares its threads among
// DSATUR, iterated greedy, vertex and conflict weighting, TabuCol, PartialCol, HEAD,
// annealing, 2SDP and the searches for hidden colorings, symmetric ones and larger cliques, giving most to
// those that come nearest to the next coloring or have lately found one. The
// searches for proofs take part too, the more the nearer the bound is.
//
// It ends when its coloring meets its bound. Shares follow counted work, never
// the clock, so a run on one thread can be repeated. It leaves out the members
// whose tables are too large, and so needs only linear memory.
func Portfolio() solver.Algorithm {
	return solver.Algorithm{
		Name:      "auto",
		Summary:   "Reduces the graph, and shares the time among the other algorithms until a coloring meets a bound",
		Version:   "3",
		Iteration: "step of any member",
		Run:       run,
	}
}

func run(s *solver.Search) error {
	ground := opening.Open(s)
	if ground == nil {
		return nil
	}
	states := solver.Recall[state](s)
	for _, earlier := range states {
		ground.Recall(s, earlier.Clique)
	}
	reduced := reduce(ground.Graph, ground.Degeneracy, max(len(ground.Clique()), s.Floor()), s.Stopped)
	if reduced == nil {
		return nil
	}
	p := newPortfolio(s, reduced, ground)
	defer p.close()
	if p.refocus() {
		p.recall(states)
	}
	s.Parallel(func(int) error { return p.work() })
	return nil
}

// incumbent returns the run's best coloring, cut down to the given vertices.
func incumbent(s *solver.Search, vertices []int32) descent.Incumbent {
	best, _ := s.Best()
	c := make(graph.Coloring, len(vertices))
	for i, v := range vertices {
		c[i] = best[v]
	}
	c = c.Canonical()
	return descent.Incumbent{Coloring: c, Colors: construct.Count(c)}
}
