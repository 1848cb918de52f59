package descent

import (
	"slices"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver/internal/construct"
	"github.com/colorbase/colorbase/solver/internal/meter"
	"github.com/colorbase/colorbase/solver/internal/tabu"
)

// DefaultCycle is the number of generations between elites in the HEAD paper.
const DefaultCycle = 10

// How a population ends, short of success.
const (
	// It is spent once its parents have been close for this many generations
	// since its best child. Children then need more depth to get away from them.
	closeGenerations = 60
	// It is adrift if it has had no best child for this many generations without
	// being spent. Children then need less depth to keep what they inherit.
	idleGenerations = 4000
)

type individual struct {
	coloring graph.Coloring // nil for none
	cost     int
}

type head struct {
	aim
	search   tabu.Search
	depth    int64 // moves for each child
	adaptive bool
	cycle    int

	population
}

type population struct {
	parents, children [2]individual
	elite, oldElite   individual // the best of this cycle and of the one before
	generation, born  int
	left              int64 // moves that the present child has yet to make

	record      int // the cost of the best child
	idle, close int // generations since that: all, and those with close parents
}

// HEAD returns the hybrid evolutionary algorithm in duet. An iteration is a move
// or a crossover. With a depth of 0 it finds the moves for each child by itself.
func HEAD(env Env, depth int64, cycle int) Search {
	s := &head{aim: aim{Env: env}, search: tabu.NewTabuCol(env.Graph, env.Rand.Uint64()), depth: depth, cycle: cycle}
	if depth == 0 {
		s.depth, s.adaptive = 4*int64(env.Graph.Vertices()), true
	}
	return s
}

func (s *head) Run(best Incumbent, m *meter.Meter) graph.Coloring {
	if s.beginSlice(best) {
		s.population = population{parents: [2]individual{{coloring: best.Coloring}}}
	}
	for m.Open() {
		if s.left > 0 {
			s.left -= s.search.Run(m, s.left)
		} else if !s.conceive(m) {
			return nil
		}
		s.note(s.search.Low())
		child, cost := s.search.Best()
		if cost == 0 {
			return child.Canonical()
		}
		if s.left == 0 {
			s.raise(individual{slices.Clone(child), cost})
		}
	}
	return nil
}

// conceive loads the next child, and reports false if it was stopped.
func (s *head) conceive(m *meter.Meter) bool {
	var child graph.Coloring
	n := s.Graph.Vertices()
	switch first, second := s.parents[s.born].coloring, s.parents[1-s.born].coloring; {
	case s.generation > 0:
		child = crossover([2]graph.Coloring{first, second}, s.k, s.Rand)
	case first != nil:
		child = s.squeeze(first, s.k)
	default:
		child = construct.Blank(n)
	}
	if !s.search.Load(child, s.k, s.Stop) {
		return false
	}
	m.Count(s.search.LoadWork() + int64(20*n+s.k*s.k))
	s.left = s.depth
	return true
}

// raise takes in a child whose search has ended.
func (s *head) raise(child individual) {
	s.children[s.born] = child
	if s.elite.coloring == nil || child.cost <= s.elite.cost {
		s.elite = child
	}
	if s.record == 0 || child.cost < s.record {
		s.record, s.idle, s.close = child.cost, 0, 0
	}
	if s.born = 1 - s.born; s.born == 1 {
		return
	}
	s.parents = s.children
	s.generation++
	s.idle++
	apart := s.apart(s.parents[0], s.parents[1])
	if apart <= 0.1 {
		s.close++
	}
	if s.generation%s.cycle == 0 || apart <= 0.01 {
		s.recallElite()
	}
	switch {
	case s.close > closeGenerations:
		s.startOver(s.depth + s.depth/2)
	case s.adaptive && s.idle > idleGenerations:
		s.startOver(s.depth - s.depth/3)
	}
}

// recallElite ends a cycle: the best of the one before takes a parent's place.
func (s *head) recallElite() {
	if s.oldElite.coloring != nil {
		leaver := s.Rand.IntN(2)
		if s.apart(s.oldElite, s.parents[1-leaver]) <= 0.01 {
			leaver = 1 - leaver
		}
		s.parents[leaver] = s.oldElite
	}
	s.elite, s.oldElite = individual{}, s.elite
}

func (s *head) startOver(depth int64) {
	s.population = population{}
	if s.adaptive {
		s.depth = depth
	}
}

// apart returns the fraction of the vertices in which two individuals differ.
func (s *head) apart(a, b individual) float64 {
	return float64(distance(a.coloring, b.coloring, s.k)) / float64(len(a.coloring))
}
