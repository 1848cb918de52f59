// Package local holds the local searches.
//
// Each but Symmetry begins with the warm start, or with DSATUR, and searches at one color
// fewer than the run's best; whenever it succeeds it goes on to one fewer again.
// Given the parameter k, where it has one, it searches at that number alone, ends when it succeeds,
// and otherwise gives [solver.Result.Shortfall]. Each thread runs a search of its
// own, and all move on when one succeeds.
//
// TabuCol, PartialCol and HEAD reserve tables of 15 bytes for each vertex, color
// and thread. They use AVX2 or AVX-512 where the processor has it, and make the
// same moves where it does not.
package local

import (
	"sync"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/internal/descent"
	"github.com/colorbase/colorbase/solver/internal/extract"
	"github.com/colorbase/colorbase/solver/internal/preprocess"
	"github.com/colorbase/colorbase/solver/internal/symmetry"
	"github.com/colorbase/colorbase/solver/internal/tabu"
)

// TabuCol returns tabucol, from Hertz and de Werra, "Using tabu search
// techniques for graph coloring" (1987), in the form of Galinier and Hao (1999).
// It makes the best move of a conflicting vertex that is not tabu or would set a
// record, and bars the way back for 0 to 9 moves plus 0.6 for each conflicting
// vertex. Unless k is fixed, it restarts at growing intervals.
func TabuCol() solver.Algorithm {
	return solver.Algorithm{
		Name:      "tabucol",
		Summary:   "Tabu search that removes the conflicts of a complete coloring",
		Version:   "1",
		Iteration: "move",
		Params:    []solver.Param{fixedK()},
		Run:       func(s *solver.Search) error { return driveTabu(s, descent.TabuCol) },
	}
}

// PartialCol returns partialcol, from Blöchliger and Zufferey, "A graph coloring
// heuristic using partial solutions and a reactive tabu scheme" (2008). It
// colors the uncolored vertex that uncolors the fewest others.
//
// The paper has a dynamic tenure and a reactive one; this adds the two. Unless k
// is fixed, it restarts at growing intervals.
func PartialCol() solver.Algorithm {
	return solver.Algorithm{
		Name:      "partialcol",
		Summary:   "Reactive tabu search that completes a proper partial coloring",
		Version:   "1",
		Iteration: "move",
		Params:    []solver.Param{fixedK()},
		Run:       func(s *solver.Search) error { return driveTabu(s, descent.PartialCol) },
	}
}

// HEAD returns head, from Moalic and Gondran, "Variations on memetic algorithms
// for graph coloring problems" (2018). Two parents have two children by greedy
// partition crossover, TabuCol improves those, and they replace the parents. The
// best of each cycle of generations returns a cycle later.
//
// The paper sets the moves for each child graph by graph, and ends when the
// parents have become alike. This starts again then, and unless depth is given
// it sets the moves by how soon that happened.
func HEAD() solver.Algorithm {
	return solver.Algorithm{
		Name:      "head",
		Summary:   "Memetic search with two parents, partition crossover and TabuCol",
		Version:   "1",
		Iteration: "move",
		Params: []solver.Param{
			fixedK(),
			{Name: "depth", Help: "TabuCol moves for each child; 0 adapts them to the graph", Max: 1e12, Integer: true},
			{Name: "cycle", Help: "generations from one elite to the next", Default: descent.DefaultCycle, Min: 1, Max: 1e9, Integer: true},
		},
		Run: func(s *solver.Search) error {
			return driveTabu(s, func(env descent.Env) descent.Search {
				return descent.HEAD(env, int64(s.Param("depth")), int(s.Param("cycle")))
			})
		},
	}
}

// Weighting returns weighting. It gives a random uncolored vertex the color
// whose neighbors weigh least, uncolors those, and adds 1 to their weights, so
// that the vertices that are hard to color come to stay put. Weights last from
// one number of colors to the next. With the parameter edges, the weights are on
// the edges along which vertices were uncolored. With noise, each color's weight is multiplied
// by a random factor, as by Crombez and others (2022). Memory is linear in the graph.
func Weighting() solver.Algorithm {
	return solver.Algorithm{
		Name:      "weighting",
		Summary:   "Completes a partial coloring by evicting the vertices that have been evicted least",
		Version:   "1",
		Iteration: "move",
		Params: []solver.Param{
			{Name: "edges", Help: "1 puts the weights on edges, 0 on vertices", Max: 1, Integer: true},
			{Name: "noise", Help: "1 adds noise to the weights of vertices, which suits large intersection graphs", Max: 1, Integer: true},
		},
		Run: func(s *solver.Search) error {
			switch {
			case s.Param("edges") == 1:
				return descent.Drive(s, descent.Plan{New: descent.EdgeWeighting})
			case s.Param("noise") == 1:
				return descent.Drive(s, descent.Plan{New: descent.NoisyWeighting})
			}
			return descent.Drive(s, descent.Plan{New: descent.VertexWeighting})
		},
	}
}

// Conflict returns conflict, which keeps a complete coloring. It makes the best move of
// either end of a random conflicting edge, by weighted conflicts, and adds 1 to the
// weight of each edge that the move puts in conflict.
//
// As in TabuEdges (Grelier, Goudet and Hao 2025), a vertex may not go back to its last color for 0 to 9 moves
// and more for each conflict. Unlike that, it looks at only one edge, and adds weight ever more rarely.
func Conflict() solver.Algorithm {
	return solver.Algorithm{
		Name:      "conflict",
		Summary:   "Removes the conflicts of a complete coloring by weighting the edges that keep them",
		Version:   "2",
		Iteration: "move",
		Params:    []solver.Param{fixedK()},
		Run: func(s *solver.Search) error {
			bytes := func(vertices, k int) int64 { return 16*int64(s.Graph().Edges()) + descent.LoadBytes(vertices, k) }
			return descent.Drive(s, descent.Plan{New: descent.Conflict, K: int(s.Param("k")), Bytes: bytes})
		},
	}
}

// Anneal returns anneal, from Morgenstern, "Distributed coloration neighborhood search"
// (1996). It colors a random uncolored vertex at random and uncolors the neighbors in its
// way, if the Metropolis rule accepts the change in the degrees of the uncolored.
//
// The paper sets a temperature for each graph. This reheats its best coloring in rounds,
// sets the temperature by how they end, and raises degrees to the power 9/8.
func Anneal() solver.Algorithm {
	return solver.Algorithm{
		Name:      "anneal",
		Summary:   "Simulated annealing of a partial coloring, which leaves the vertices of low degree for last",
		Version:   "1",
		Iteration: "move, or 64 refused ones",
		Params:    []solver.Param{fixedK()},
		Run: func(s *solver.Search) error {
			return descent.Drive(s, descent.Plan{New: descent.Anneal, K: int(s.Param("k")), Bytes: descent.LoadBytes})
		},
	}
}

// Extract returns extract, from Wu and Hao, "Coloring large graphs based on independent set extraction"
// (2012). All threads collect large independent sets, the best cover by them is taken out, and HEAD colors
// the rest, at last with some sets given back. Each round has more work than the one before.
// A graph that is sparse or has over 32,768 vertices is left to vertex weighting.
func Extract() solver.Algorithm {
	return solver.Algorithm{
		Name:      "extract",
		Summary:   "Takes large independent sets out of a large dense graph, and colors the rest by HEAD",
		Version:   "1",
		Iteration: "move, or 256 trials of a set",
		Run: func(s *solver.Search) error {
			var job *extract.Job
			var once sync.Once
			return descent.Drive(s, descent.Plan{Bytes: func(int, int) int64 { return extract.Bytes }, New: func(env descent.Env) descent.Search {
				if !extract.Fits(env.Graph) {
					return descent.VertexWeighting(env)
				}
				once.Do(func() { job = extract.New(env.Graph) })
				return job.Search(env)
			}})
		},
	}
}

// Symmetry returns symmetry. It finds automorphisms, draws small groups of them, and
// looks for a coloring whose classes such a group permutes: by a memetic search on the
// orbits, and near the bound also by a complete search. It begins as auto does, and ends
// there on a graph without symmetry or with more than 4,096 vertices.
func Symmetry() solver.Algorithm {
	return solver.Algorithm{
		Name:      "symmetry",
		Summary:   "Searches the colorings that some of the graph's automorphisms preserve",
		Version:   "2",
		Iteration: "65,536 units of work",
		Run: func(s *solver.Search) error {
			g := preprocess.Run(s)
			if g == nil {
				return nil
			}
			generators, leads := symmetry.Find(s, g), make([][]symmetry.Lead, s.Threads())
			if states := solver.Recall[[][]symmetry.Lead](s); states != nil {
				copy(leads, states[0])
			}
			s.Parallel(func(thread int) (err error) {
				leads[thread], err = generators.Search(s, g, s.Rand(1+thread), leads[thread], new(int))
				return err
			})
			solver.Keep(s, leads, 0)
			return nil
		},
	}
}

func fixedK() solver.Param {
	return solver.Param{
		Name: "k", Help: "search at this number of colors only; 0 descends",
		Max: graph.MaxVertices, Integer: true,
	}
}

func driveTabu(s *solver.Search, search func(descent.Env) descent.Search) error {
	return descent.Drive(s, descent.Plan{New: search, K: int(s.Param("k")), Bytes: tabu.Bytes})
}
