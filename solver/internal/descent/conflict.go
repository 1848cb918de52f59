package descent

import (
	"math"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver/internal/meter"
)

// conflict keeps a complete coloring and a weight on each edge. It takes a random conflicting edge,
// makes the best move of either end that is not tabu, and now and then adds 1 to each edge that
// the move puts in conflict. Weights never decay.
type conflict struct {
	aim
	colors    graph.Coloring
	extras    []int32 // each arc's weight less one, row after row
	backs     []int32 // for each arc, the place of its tail in the row of its head
	starts    []int
	loads     []int32      // at (color+1)·n + v, the weight of v's edges to that color, which may be none
	conflicts []graph.Edge // all of them, among some that are over
	chosen    int          // the next to work on
	bans      []ban        // by vertex
	moves     int64
}

// ban keeps a vertex from going back to the color that it last left.
type ban struct {
	color int32
	until int64 // the move from which it may
}

// heaviestEdge keeps loads within their type. One that overflows even so only misleads a move.
const heaviestEdge = 1 << 16

// At first every move adds weight. That becomes rarer by one after each slowingMoves, down to one move in
// rarestWeighing: quickly rising weights suit the easy numbers of colors, and steady ones the hardest.
const slowingMoves, rarestWeighing = 1 << 20, 16

// Conflict returns conflict weighting. An iteration is a move or a start.
func Conflict(env Env) Search {
	return &conflict{aim: aim{Env: env}, extras: make([]int32, env.Graph.Arcs), starts: env.Graph.Starts(), bans: make([]ban, env.Graph.Vertices())}
}

// LoadBytes returns the size of the table of loads that [Conflict] or [Anneal] keeps.
func LoadBytes(vertices, k int) int64 { return 4 * int64(vertices) * int64(k+1) }

func (s *conflict) Run(best Incumbent, m *meter.Meter) graph.Coloring {
	if s.beginSlice(best) {
		if !s.begin(best) {
			return nil
		}
		m.Count(2 * s.Graph.Pass())
	}
	for len(s.conflicts) > 0 {
		s.note((len(s.conflicts) + 1) / 2)
		if !m.Open() {
			return nil
		}
		if s.k == 1 { // there is no move
			m.Count(meter.Slice / 16)
			continue
		}
		e := s.conflicts[s.chosen]
		v, color := s.bestMove(e.U, e.V)
		s.moves++
		s.bans[v] = ban{s.colors[v], s.moves + int64(s.Rand.IntN(10)+len(s.conflicts))}
		s.move(v, color, s.Rand.Int64N(min(1+s.moves/slowingMoves, rarestWeighing)) == 0)
		s.choose()
		m.Count(int64(100+3*len(s.Graph.Rows[v]))*s.Graph.ArcCost() + int64(4*s.k))
	}
	return s.colors.Canonical()
}

func (s *conflict) row(color int32) []int32 {
	n := len(s.colors)
	return s.loads[int(color+1)*n:][:n]
}

// begin reports false if it was stopped. Weights last from one number of colors to the next.
func (s *conflict) begin(best Incumbent) bool {
	start := s.squeeze(best.Coloring, s.k)
	s.colors = start
	s.loads = make([]int32, (s.k+1)*len(start))
	s.conflicts = s.conflicts[:0]
	if s.backs == nil && !s.findBacks() {
		return false
	}
	for v, color := range start {
		if s.Stop.At(v) {
			return false
		}
		for i, u := range s.Graph.Rows[v] {
			s.row(color)[u] += 1 + s.extras[s.starts[v]+i]
		}
	}
	for v := range int32(len(start)) {
		if start[v] < 0 {
			_, color := s.bestMove(v)
			s.move(v, color, true)
		}
	}
	s.choose()
	return true
}

// findBacks reports false if it was stopped.
func (s *conflict) findBacks() bool {
	met := make([]int32, s.Graph.Vertices())
	s.backs = make([]int32, 0, s.Graph.Arcs)
	for v, neighbors := range s.Graph.Rows {
		if s.Stop.At(v) {
			return false
		}
		for _, u := range neighbors {
			s.backs = append(s.backs, met[u])
			met[u]++
		}
	}
	return true
}

// choose draws a conflict, and forgets those that it finds to be over.
func (s *conflict) choose() {
	for len(s.conflicts) > 0 {
		last := len(s.conflicts) - 1
		s.chosen = s.Rand.IntN(last + 1)
		if e := s.conflicts[s.chosen]; s.colors[e.U] == s.colors[e.V] {
			return
		}
		s.conflicts[s.chosen], s.conflicts = s.conflicts[last], s.conflicts[:last]
	}
}

func (s *conflict) bestMove(vertices ...int32) (mover, to int32) {
	least, ties, n := int32(math.MaxInt32), 0, len(s.colors)
	for _, v := range vertices {
		own := s.colors[v]
		now, banned := s.row(own)[v], own
		if s.bans[v].until > s.moves && s.k > 2 {
			banned = s.bans[v].color
		}
		for color, at := int32(0), n+int(v); at < len(s.loads); color, at = color+1, at+n {
			if change := s.loads[at] - now; change <= least && color != own && color != banned {
				if change < least {
					least, ties = change, 0
				}
				ties++
				if ties == 1 || s.Rand.IntN(ties) == 0 {
					mover, to = v, color
				}
			}
		}
	}
	return mover, to
}

func (s *conflict) move(v, color int32, weigh bool) {
	neighbors, colors, to := s.Graph.Rows[v], s.colors, s.row(color)
	from := s.row(colors[v])[:len(to)]
	extras := s.extras[s.starts[v]:][:len(neighbors)]
	for i, u := range neighbors {
		weight := 1 + extras[i]
		to[u] += weight
		from[u] -= weight
		if colors[u] != color {
			continue
		}
		s.conflicts = append(s.conflicts, graph.Edge{U: v, V: u})
		if weigh && weight < heaviestEdge {
			extras[i]++
			s.extras[s.starts[u]+int(s.backs[s.starts[v]+i])]++
			to[u]++
			to[v]++
		}
	}
	colors[v] = color
}
