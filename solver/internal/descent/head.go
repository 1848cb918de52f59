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

type individual struct {
	coloring graph.Coloring // nil for none
	cost     int
}

type head struct {
	aim
	search   *tabu.TabuCol
	depth    int64 // moves for each child
	adaptive bool
	cycle    int

	parents, children [2]individual
	elite, oldElite   individual // the best of this cycle and of the one before
	generation, born  int
	left              int64 // moves that the present child has yet to make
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
	if s.moveTo(best) {
		s.restart()
	}
	for m.Open() {
		if s.left > 0 {
			s.left -= s.search.Run(m, s.left)
		} else if !s.conceive(m) {
			return nil
		}
		child, cost := s.search.Best()
		if s.note(cost); cost == 0 {
			return child.Canonical()
		}
		if s.left == 0 {
			s.raise(individual{slices.Clone(child), cost})
		}
	}
	return nil
}

func (s *head) restart() {
	s.parents, s.elite, s.oldElite = [2]individual{}, individual{}, individual{}
	s.generation, s.born, s.left = 0, 0, 0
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
	if s.born = 1 - s.born; s.born == 1 {
		return
	}
	s.parents = s.children
	s.generation++
	if s.generation%s.cycle != 0 && !s.alike(s.parents[0], s.parents[1]) {
		return
	}
	if s.oldElite.coloring != nil {
		leaver := s.Rand.IntN(2)
		if s.alike(s.oldElite, s.parents[1-leaver]) {
			leaver = 1 - leaver
		}
		s.parents[leaver] = s.oldElite
	}
	s.elite, s.oldElite = individual{}, s.elite
	if s.alike(s.parents[0], s.parents[1]) {
		if s.adaptive {
			s.depth += s.depth / 2
		}
		s.restart()
	}
}

// alike reports whether two individuals differ in at most 1% of the vertices.
func (s *head) alike(a, b individual) bool {
	return 100*distance(a.coloring, b.coloring, s.k) <= len(a.coloring)
}
