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
	Coloring graph.Coloring // nil for none
	Cost     int
}

type head struct {
	aim
	search    tabu.Search
	depth     int64 // moves for each child
	adaptive  bool
	completed bool // a generation
	cycle     int

	population
}

// population exports what lasts from one run to the next.
type population struct {
	Colors          int
	Parents         [2]individual
	Elite, OldElite individual // the best of this cycle and of the one before
	Generation      int
	Record          int // the cost of the best child
	Idle, Close     int // generations since that: all, and those with close parents

	children [2]individual
	born     int
	left     int64 // moves that the present child has yet to make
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
	s.beginSlice(best)
	if s.Colors != s.k {
		s.population = population{Colors: s.k, Parents: [2]individual{{Coloring: best.Coloring}}}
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
	switch first, second := s.Parents[s.born].Coloring, s.Parents[1-s.born].Coloring; {
	case s.Generation > 0:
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
	if s.Elite.Coloring == nil || child.Cost <= s.Elite.Cost {
		s.Elite = child
	}
	if s.Record == 0 || child.Cost < s.Record {
		s.Record, s.Idle, s.Close = child.Cost, 0, 0
	}
	s.born = 1 - s.born
	if s.born == 1 {
		return
	}
	s.Parents, s.completed = s.children, true
	s.Generation++
	s.Idle++
	apart := s.apart(s.Parents[0], s.Parents[1])
	if apart <= 0.1 {
		s.Close++
	}
	if s.Generation%s.cycle == 0 || apart <= 0.01 {
		s.recallElite()
	}
	switch {
	case s.Close > closeGenerations:
		s.startOver(s.depth + s.depth/2)
	case s.adaptive && s.Idle > idleGenerations:
		s.startOver(s.depth - s.depth/3)
	}
}

// recallElite ends a cycle: the best of the one before takes a parent's place.
func (s *head) recallElite() {
	if s.OldElite.Coloring != nil {
		leaver := s.Rand.IntN(2)
		if s.apart(s.OldElite, s.Parents[1-leaver]) <= 0.01 {
			leaver = 1 - leaver
		}
		s.Parents[leaver] = s.OldElite
	}
	s.Elite, s.OldElite = individual{}, s.Elite
}

func (s *head) startOver(depth int64) {
	s.population = population{Colors: s.k}
	if s.adaptive {
		s.depth = depth
	}
}

// apart returns the fraction of the vertices in which two individuals differ.
func (s *head) apart(a, b individual) float64 {
	return float64(distance(a.Coloring, b.Coloring, s.k)) / float64(len(a.Coloring))
}
