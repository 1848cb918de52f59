// Package auto holds the algorithm to choose when nothing is known of a graph.
package auto

import (
	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/internal/adjacency"
	"github.com/colorbase/colorbase/solver/internal/clique"
	"github.com/colorbase/colorbase/solver/internal/construct"
	"github.com/colorbase/colorbase/solver/internal/descent"
	"github.com/colorbase/colorbase/solver/internal/meter"
)

// Portfolio returns auto. It colors the graph greedily, finds a clique, peels
// off the vertices that the clique's number of colors will always have room for,
// and splits the rest into components. It then shares its threads among
// DSATUR, iterated greedy, vertex and edge weighting, TabuCol, PartialCol, HEAD, 2SDP, a
// search for hidden colorings and a search for larger cliques, giving most to
// those that come nearest to the next coloring or have lately found one.
//
// It ends when its coloring meets its bound. Shares follow counted work, never
// the clock, so a run on one thread can be repeated. It leaves out the members
// whose tables are too large, and so needs only linear memory.
func Portfolio() solver.Algorithm {
	return solver.Algorithm{
		Name:      "auto",
		Summary:   "Reduces the graph, bounds it by a clique, and shares the time among the other algorithms",
		Version:   "1",
		Iteration: "step of any member",
		Run:       run,
	}
}

func run(s *solver.Search) error {
	p := open(s)
	if p == nil {
		return nil
	}
	defer p.dismiss()
	s.Parallel(func(int) error { return p.work() })
	return nil
}

// open takes the first steps, each of which is an iteration and gives a result
// in little more than a pass over the graph. It returns nil if the run ends in
// the course of them.
func open(s *solver.Search) *portfolio {
	g := adjacency.Of(s.Graph())
	n := g.Vertices()
	greedy := func(order []int32, stop meter.Stop) bool {
		c := construct.FirstFit(g, construct.Blank(n), order, stop)
		if c != nil {
			s.Offer(c, solver.Origin{Member: "greedy"})
		}
		return c != nil
	}

	natural := construct.Ascending(n)
	if !greedy(natural, descent.FirstStop(s)) {
		return nil
	}
	offerClique(s, clique.Greedy(g, natural))
	if !s.Advance(1) {
		return nil
	}

	order := construct.Peel(g, s.Stopped)
	if order == nil {
		return nil
	}
	cliques := clique.New(g, order, s.Rand(0), s.Stopped)
	if cliques == nil || !greedy(order.Order, s.Stopped) {
		return nil
	}
	offerClique(s, cliques.Best())
	if !s.Advance(1) {
		return nil
	}

	// The larger the clique, the more can be peeled.
	for work := int64(0); work < 2*g.Pass()+4*meter.Slice && !cliques.Done(); {
		m := descent.NextSlice(s)
		if cliques.Run(m) {
			offerClique(s, cliques.Best())
		}
		if work += m.Work; !s.Advance(m.Iterations) {
			return nil
		}
	}
	reduced := reduce(g, order, len(cliques.Best()), s.Stopped)
	if reduced == nil {
		return nil
	}
	return newPortfolio(s, reduced, cliques)
}

func offerClique(s *solver.Search, vertices []int32) { s.OfferBound(bound.FromClique(vertices)) }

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
