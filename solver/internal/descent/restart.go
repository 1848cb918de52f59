package descent

import (
	"math"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver/internal/meter"
	"github.com/colorbase/colorbase/solver/internal/tabu"
)

// restarting runs a tabu search from the incumbent less its smallest class. If
// that leads nowhere it starts again, by turns from nothing and from the
// incumbent, each time for half as long again. At a fixed k it never does.
type restarting struct {
	aim
	search         tabu.Search
	tries          int
	tryMoves, left int64
}

// TabuCol returns the search of [tabu.NewTabuCol]. An iteration is a move or a start.
func TabuCol(env Env) Search {
	return &restarting{aim: aim{Env: env}, search: tabu.NewTabuCol(env.Graph, env.Rand.Uint64())}
}

// PartialCol returns the search of [tabu.NewPartialCol]. An iteration is a move or
// a start.
func PartialCol(env Env) Search {
	return &restarting{aim: aim{Env: env}, search: tabu.NewPartialCol(env.Graph, env.Rand.Uint64())}
}

func (s *restarting) Run(best Incumbent, m *meter.Meter) graph.Coloring {
	if s.beginSlice(best) {
		s.tries, s.left = 0, 0
		s.tryMoves = max(s.tryMoves/2, 200*int64(s.Graph.Vertices()))
	}
	for m.Open() {
		if s.left > 0 {
			s.left -= s.search.Run(m, s.left)
		} else if !s.begin(best, m) {
			return nil
		}
		s.note(s.search.Low())
		if found, cost := s.search.Best(); cost == 0 {
			return found.Canonical()
		}
	}
	return nil
}

func (s *restarting) begin(best Incumbent, m *meter.Meter) bool {
	var start graph.Coloring
	if s.tries%2 == 0 {
		start = s.squeeze(best.Coloring, s.k)
	} else {
		start = s.fresh(s.k)
		m.Work += s.Graph.Pass()
	}
	if start == nil || !s.search.Load(start, s.k, s.Stop) {
		return false
	}
	m.Count(s.search.LoadWork())
	s.tries++
	if s.tries > 1 {
		s.tryMoves += s.tryMoves / 2
	}
	s.left = s.tryMoves
	if s.K > 0 {
		s.left = math.MaxInt64
	}
	return true
}
