package descent

import (
	"math"
	"slices"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver/internal/meter"
)

// weighting gives a random uncolored vertex the color that costs least, uncolors
// the neighbors of that color, and makes it cost more to do so again.
type weighting struct {
	aim
	vertices []weighted
	// In edge weighting, the weights along the row of v begin at arcs[starts[v]].
	// They are kept less one, so that a large graph need not be filled with ones.
	arcs   []uint32
	starts []int

	uncolored []int32
	noisy     bool
	costs     []uint64 // for each class, the weight of uncoloring the mover's neighbors in it
	ties      []uint32
}

type weighted struct {
	class  uint32 // the color plus one, or 0
	weight uint32
}

// VertexWeighting returns the search in which a vertex weighs one more for each
// time it has been uncolored. An iteration is a move or a start.
func VertexWeighting(env Env) Search { return weighVertices(env, false) }

// NoisyWeighting is [VertexWeighting] that multiplies the cost of each color by a random factor from 1 to 2.
// It goes much further on intersection graphs of segments, and less far on dense unit disk graphs.
func NoisyWeighting(env Env) Search { return weighVertices(env, true) }

func weighVertices(env Env, noisy bool) Search {
	return &weighting{aim: aim{Env: env}, noisy: noisy, vertices: slices.Repeat([]weighted{{weight: 1}}, env.Graph.Vertices())}
}

// EdgeWeighting returns the search in which an edge weighs one more for each time
// one of its ends has uncolored the other. An iteration is a move or a start.
func EdgeWeighting(env Env) Search {
	g := env.Graph
	return &weighting{aim: aim{Env: env}, vertices: make([]weighted, g.Vertices()), arcs: make([]uint32, g.Arcs), starts: g.Starts()}
}

func (s *weighting) Run(best Incumbent, m *meter.Meter) graph.Coloring {
	if s.beginSlice(best) {
		s.begin(best)
		m.Count(10 * int64(len(s.vertices)))
	}
	arcCost := s.Graph.ArcCost()
	for len(s.uncolored) > 0 {
		s.note(len(s.uncolored))
		if !m.Open() {
			return nil
		}
		v := s.takeUncolored()
		work := 40 + 2*len(s.Graph.Rows[v])
		clear(s.costs)
		if s.starts == nil {
			s.moveByVertices(v)
		} else {
			s.moveByEdges(v)
			work += 80
		}
		m.Count(int64(work)*arcCost + int64(s.k))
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
		s.vertices[v].class = uint32(c + 1)
		if c < 0 {
			s.uncolored = append(s.uncolored, int32(v))
		}
	}
}

func (s *weighting) takeUncolored() int32 {
	at, last := s.Rand.IntN(len(s.uncolored)), len(s.uncolored)-1
	v := s.uncolored[at]
	s.uncolored[at] = s.uncolored[last]
	s.uncolored = s.uncolored[:last]
	return v
}

func (s *weighting) moveByVertices(v int32) {
	neighbors, vertices, costs := s.Graph.Rows[v], s.vertices, s.costs
	for _, u := range neighbors {
		costs[vertices[u].class] += uint64(vertices[u].weight)
	}
	class := s.lightest()
	vertices[v].class = class
	for i, left := 0, costs[class]; left > 0; i++ {
		if u := &vertices[neighbors[i]]; u.class == class {
			left -= uint64(u.weight)
			*u = weighted{weight: heavier(u.weight)}
			s.uncolored = append(s.uncolored, neighbors[i])
		}
	}
}

func (s *weighting) moveByEdges(v int32) {
	neighbors, vertices, costs := s.Graph.Rows[v], s.vertices, s.costs
	weights := s.arcs[s.starts[v]:][:len(neighbors)]
	for i, u := range neighbors {
		costs[vertices[u].class] += uint64(weights[i]) + 1
	}
	class := s.lightest()
	vertices[v].class = class
	for i, left := 0, costs[class]; left > 0; i++ {
		if u := neighbors[i]; vertices[u].class == class {
			left -= uint64(weights[i]) + 1
			back, _ := slices.BinarySearch(s.Graph.Rows[u], v)
			weights[i] = heavier(weights[i])
			s.arcs[s.starts[u]+back] = weights[i]
			vertices[u].class = 0
			s.uncolored = append(s.uncolored, u)
		}
	}
}

func heavier(weight uint32) uint32 { return min(weight, math.MaxUint32-1) + 1 }

// lightestWithNoise draws a factor only for the classes that one could make the lightest.
func (s *weighting) lightestWithNoise(least uint64) (class uint32) {
	const one = 1024
	lightest := uint64(math.MaxUint64)
	for c, cost := range s.costs[1:] {
		if cost >= 2*least {
			continue
		}
		if noisy := cost * (one + s.Rand.Uint64N(one)); noisy < lightest {
			class, lightest = uint32(c+1), noisy
		}
	}
	return class
}

// lightest returns a class of the least cost, at random.
func (s *weighting) lightest() uint32 {
	least, ties := slices.Min(s.costs[1:]), s.ties[:0]
	if s.noisy && least > 0 {
		return s.lightestWithNoise(least)
	}
	for c, cost := range s.costs[1:] {
		if cost == least {
			ties = append(ties, uint32(c+1))
		}
	}
	s.ties = ties
	if len(ties) == 1 {
		return ties[0]
	}
	return ties[s.Rand.IntN(len(ties))]
}
