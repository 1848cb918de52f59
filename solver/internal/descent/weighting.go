package descent

import (
	"math"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver/internal/meter"
)

type weighting struct {
	aim
	vertices  []weighted
	uncolored []int32
	costs     []uint64 // for each class, the weight of its vertices next to the mover
	ties      []uint32
}

type weighted struct {
	class  uint32 // the color plus one, or 0
	weight uint32
}

// Weighting returns vertex weighting. An iteration is a move or a start. It
// keeps no table, so memory is linear.
func Weighting(env Env) Search {
	s := &weighting{aim: aim{Env: env}, vertices: make([]weighted, env.Graph.Vertices())}
	for v := range s.vertices {
		s.vertices[v].weight = 1
	}
	return s
}

func (s *weighting) Run(best Incumbent, m *meter.Meter) graph.Coloring {
	if s.beginSlice(best) {
		s.begin(best)
		m.Count(10 * int64(len(s.vertices)))
	}
	arcCost := s.Graph.ArcCost()
	for len(s.uncolored) > 0 {
		if s.note(len(s.uncolored)); !m.Open() {
			return nil
		}
		m.Count((40+2*int64(s.move()))*arcCost + int64(s.k))
	}
	found := make(graph.Coloring, len(s.vertices))
	for v, state := range s.vertices {
		found[v] = int32(state.class) - 1
	}
	return found.Canonical()
}

func (s *weighting) begin(best Incumbent) {
	s.costs, s.uncolored = make([]uint64, s.k+1), s.uncolored[:0]
	for v, c := range s.squeeze(best.Coloring, s.k) {
		if s.vertices[v].class = uint32(c + 1); c < 0 {
			s.uncolored = append(s.uncolored, int32(v))
		}
	}
}

// move gives a random uncolored vertex the color whose neighbors weigh least,
// and uncolors those and makes them heavier. It returns the vertex's degree.
func (s *weighting) move() int {
	at, last := s.Rand.IntN(len(s.uncolored)), len(s.uncolored)-1
	v := s.uncolored[at]
	s.uncolored[at] = s.uncolored[last]
	s.uncolored = s.uncolored[:last]

	neighbors, vertices, costs := s.Graph.Rows[v], s.vertices, s.costs
	clear(costs)
	for _, u := range neighbors {
		costs[vertices[u].class] += uint64(vertices[u].weight)
	}
	class := s.lightest()
	vertices[v].class = class
	for i, left := 0, costs[class]; left > 0; i++ {
		if u := &vertices[neighbors[i]]; u.class == class {
			left -= uint64(u.weight)
			*u = weighted{weight: min(u.weight, math.MaxUint32-1) + 1}
			s.uncolored = append(s.uncolored, neighbors[i])
		}
	}
	return len(neighbors)
}

// lightest returns a class of the least cost, at random.
func (s *weighting) lightest() uint32 {
	least, ties := uint64(math.MaxUint64), s.ties[:0]
	for _, cost := range s.costs[1:] {
		least = min(least, cost)
	}
	for c, cost := range s.costs[1:] {
		if cost == least {
			ties = append(ties, uint32(c+1))
		}
	}
	if s.ties = ties; len(ties) == 1 {
		return ties[0]
	}
	return ties[s.Rand.IntN(len(ties))]
}
