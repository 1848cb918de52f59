// Package clique looks for large cliques, in slices and in linear memory.
//
// Every clique has a last vertex in the degeneracy order, and lies among that
// vertex's earlier neighbors, of which there are at most its core number. The
// search solves those small subgraphs one by one, by branch and bound. It gives
// each little work at first, and comes back with more to those left open. A
// tabu search and, in a dense graph, a search of large neighborhoods get as much
// work again, to find the cliques sooner.
package clique

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver/internal/adjacency"
	"github.com/colorbase/colorbase/solver/internal/construct"
	"github.com/colorbase/colorbase/solver/internal/meter"
)

// In the first round a subgraph may take as much work as setting it up did, or
// firstEffort if that is more. It may take four times as much in each round after.
const (
	firstEffort = 1 << 12
	rounds      = 6
)

// Search is a search for a maximum clique. It is not safe for concurrent use.
// It names vertices by rank, which is their place in the degeneracy order.
type Search struct {
	order   *construct.Degeneracy
	stop    meter.Stop
	arcCost int64
	earlier [][]int32 // for each rank, its neighbors of lower rank
	best    []int32

	pending, open []int32 // the subgraphs left in this round, and for the next
	round         int
	local         []int32 // each rank's number in the present subgraph, plus one
	subgraph      subgraph
	members       []member     // the vertices of the present subgraph
	edges         []graph.Edge // its edges, by the members' first numbers

	walk     walk
	regrowth regrowth
	lead     int64 // the work by which the regrowth is ahead of the walk
	owed     int64 // the work that the walk is behind by
}

type member struct{ rank, degree, first int32 }

// New returns a search whose best is a greedy clique, or nil if it was stopped.
// The graph has at least one vertex.
func New(g *adjacency.Graph, order *construct.Degeneracy, rng *rand.Rand, stop meter.Stop) *Search {
	n := g.Vertices()
	s := &Search{
		order: order, stop: stop, arcCost: g.ArcCost(), round: 1,
		earlier: make([][]int32, n), local: make([]int32, n),
		walk: walk{g: g, rng: rng, vertices: make([]walker, n)},
	}
	s.best = Greedy(g, order.Order)
	if g.Bulky() { // it has no room for the subgraphs, and would not get through them
		s.pending, s.owed = []int32{0}, math.MaxInt64
		return s
	}
	rank := make([]int32, n)
	for r, v := range order.Order {
		rank[v] = int32(r)
	}
	room := make([]int32, 0, g.Arcs/2)
	for v, neighbors := range g.Rows {
		if stop.At(v) {
			return nil
		}
		for _, u := range neighbors {
			if rank[u] < rank[v] {
				room = append(room, rank[u])
			}
		}
		s.earlier[rank[v]], room = slices.Clip(room), room[len(room):]
	}

	// The largest subgraphs go first: a large clique rules out the small ones.
	sizes := make([]int32, n)
	for r, members := range s.earlier {
		sizes[r] = int32(len(members))
	}
	bySize := construct.Classes(sizes, construct.Count(sizes))
	slices.Reverse(bySize)
	s.pending = slices.Concat(bySize...)
	return s
}

// Greedy returns the clique that takes each vertex of order in turn if it can.
func Greedy(g *adjacency.Graph, order []int32) []int32 {
	var clique []int32
	joined := make([]int32, g.Vertices()) // to how many of the clique
	for _, v := range order {
		if int(joined[v]) == len(clique) {
			clique = append(clique, v)
			for _, u := range g.Rows[v] {
				joined[u]++
			}
		}
	}
	return clique
}

// Best returns the vertices of the largest clique so far.
func (s *Search) Best() []int32 { return s.best }

// Adopt makes a larger clique the one to beat.
func (s *Search) Adopt(clique []int32) { s.best = clique }

// Round returns how many times the search has begun to go over the subgraphs.
func (s *Search) Round() int { return s.round }

// Done reports whether the search has nothing left to try: its best is a
// maximum clique, or the subgraphs still open have had the most effort.
func (s *Search) Done() bool {
	return len(s.pending) == 0 && (len(s.open) == 0 || s.round == rounds)
}

// Run searches while the meter is open, and returns true at once if it finds a
// larger clique. An iteration is one subgraph, or one step of the walk or the regrowth.
func (s *Search) Run(m *meter.Meter) bool {
	for size := len(s.best); m.Open() && !s.Done() && !s.stop(); {
		if s.owed > 0 {
			s.wander(m)
		} else if !s.solveNext(m) {
			return false
		}
		if len(s.best) > size {
			return true
		}
	}
	return false
}

// wander takes a step of the walk or, in a dense graph, of the regrowth.
func (s *Search) wander(m *meter.Meter) {
	var work int64
	found := &s.walk.clique
	if g := s.walk.g; s.lead < 0 && g.Arcs > mostCandidates*g.Vertices() && g.Bits() != nil {
		work, found = s.regrow(g.Bits()), &s.regrowth.clique
		if s.stop() {
			return
		}
		s.lead += work
	} else {
		// A larger clique lies in the core of the best one's size.
		order, core := s.order.Order, s.order.Core
		starts := sort.Search(len(order), func(r int) bool { return int(core[order[r]]) < len(s.best) })
		work = int64(s.walk.step(order[:max(1, starts)])) * s.arcCost
		s.lead -= 2 * work
	}
	m.Count(work)
	s.owed -= work
	if len(*found) > len(s.best) {
		s.best = slices.Clone(*found)
	}
}

// solveNext searches one subgraph, and reports false if it was stopped.
func (s *Search) solveNext(m *meter.Meter) bool {
	if len(s.pending) == 0 {
		s.pending = s.open
		s.open = nil
		s.round++
	}
	last := s.pending[0]
	s.pending = s.pending[1:]
	if len(s.earlier[last]) < len(s.best) {
		m.Count(5)
		return true
	}
	spent := s.extract(last)
	found, closed := s.subgraph.search(len(s.best)-1, spent, max(spent, firstEffort)<<(2*s.round-2), s.stop)
	if s.stop() {
		return false
	}
	m.Count(s.subgraph.work)
	// Where subgraphs close at once, as in most sparse graphs, the walk has little to add.
	s.owed += s.subgraph.work / 8
	if !closed {
		s.open = append(s.open, last)
		s.owed += s.subgraph.work
	}
	if spent > meter.Slice && !closed { // the subgraphs are too large to get through
		s.owed += 4 * s.subgraph.work
	}
	if found != nil {
		s.best = []int32{s.order.Order[last]}
		for _, v := range found {
			s.best = append(s.best, s.order.Order[s.members[v].rank])
		}
	}
	return true
}

// extract sets the subgraph to those earlier neighbors of last that have the
// degree to be in a larger clique, highest degree first. It returns its work.
func (s *Search) extract(last int32) int64 {
	members, edges, work := s.members[:0], s.edges[:0], 0
	for i, r := range s.earlier[last] {
		s.local[r] = int32(i + 1)
		members = append(members, member{rank: r, first: int32(i)})
	}
	for i, r := range s.earlier[last] {
		if s.stop.At(i) {
			break
		}
		work += 20 + 3*len(s.earlier[r])
		for _, other := range s.earlier[r] {
			if j := s.local[other] - 1; j >= 0 {
				edges = append(edges, graph.Edge{U: int32(i), V: j})
				members[i].degree++
				members[j].degree++
			}
		}
	}
	for _, r := range s.earlier[last] {
		s.local[r] = 0
	}
	members = slices.DeleteFunc(members, func(m member) bool { return int(m.degree) < len(s.best)-1 })
	if len(members) < len(s.best) {
		members, edges = members[:0], edges[:0]
	}
	slices.SortFunc(members, func(a, b member) int { return cmp.Or(cmp.Compare(b.degree, a.degree), cmp.Compare(a.rank, b.rank)) })

	// For a moment local maps the first numbers to the final ones.
	s.subgraph.reset(len(members))
	for i, m := range members {
		s.local[m.first] = int32(i + 1)
	}
	for _, e := range edges {
		if u, v := s.local[e.U], s.local[e.V]; u > 0 && v > 0 {
			s.subgraph.join(int(u-1), int(v-1))
		}
	}
	for _, m := range members {
		s.local[m.first] = 0
	}
	s.members, s.edges = members, edges
	return int64(work)*s.arcCost + int64(3*len(edges))
}
