// Package auto holds the algorithm to choose when nothing is known of a graph.
package auto

import (
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/internal/preprocess"
)

// Portfolio returns auto. It colors the graph greedily, finds a clique, peels
// off the vertices that the clique's number of colors will always have room for,
// and splits the rest into components. It then shares its threads among its members,
// which search for colorings and for bounds, giving most to those that come nearest to
// the next coloring or have lately found one. Each has a parameter that leaves it out.
//
// It ends when its coloring meets its bound. Shares follow counted work, never
// the clock, so a run on one thread can be repeated. It leaves out the members
// whose tables are too large, and so needs only linear memory.
func Portfolio() solver.Algorithm {
	var params []solver.Param
	for _, m := range methods {
		params = append(params, solver.Param{Name: m.name, Help: "0 leaves out this member (" + m.source + ")", Default: 1, Max: 1, Integer: true})
	}
	return solver.Algorithm{
		Name:      "auto",
		Summary:   "Reduces the graph, and shares the time among many searches until a coloring meets a bound",
		Version:   version,
		Iteration: "step of any member",
		Params:    params,
		Run:       run,
	}
}

func run(s *solver.Search) error {
	prepared := preprocess.Run(s)
	if prepared == nil {
		return nil
	}
	states := solver.Recall[state](s)
	for _, earlier := range states {
		prepared.Recall(s, earlier.Clique)
	}
	reduced := reduce(prepared.Graph, prepared.Degeneracy, max(len(prepared.Clique()), s.Floor()), s.Stopped)
	if reduced == nil {
		return nil
	}
	_, colors := s.Best()
	p := &portfolio{search: s, reduced: reduced, prepared: prepared, shape: shapeOf(prepared.Graph, colors), finder: "greedy"}
	p.whole = p.enlist(p.shape, false)
	defer p.close()
	if p.refocus() {
		p.recall(states)
	}
	s.Parallel(func(int) error { return p.work() })
	return nil
}
