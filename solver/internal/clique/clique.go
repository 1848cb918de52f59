// Package clique looks for large cliques, in slices and in linear memory.
//
// Every clique has a last vertex in the degeneracy order, and lies among that
// vertex's earlier neighbors, of which there are at most its core number. The
// search solves those small subgraphs one by one, by branch and bound. It gives
// each little work at first, and comes back with more to those left open.
package clique

import (
	"slices"

	"github.com/colorbase/colorbase/solver/internal/adjacency"
	"github.com/colorbase/colorbase/solver/internal/construct"
	"github.com/colorbase/colorbase/solver/internal/meter"
)

// The work that one subgraph may take, in the first round and in the last.
const (
	firstEffort = 1 << 12
	lastEffort  = 1 << 26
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
	effort        int64
	local         []int32 // each rank's number in the present subgraph, plus one
	subgraph      subgraph
}

// New returns a search whose best is a greedy clique, or nil if it was stopped.
// The graph has at least one vertex.
func New(g *adjacency.Graph, order *construct.Degeneracy, stop meter.Stop) *Search {
	n := g.Vertices()
	s := &Search{
		order: order, stop: stop, arcCost: g.ArcCost(), effort: firstEffort,
		earlier: make([][]int32, n), local: make([]int32, n), pending: construct.Ascending(n),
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
	s.best = Greedy(g, order.Order)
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

// Done reports whether the search has nothing left to try: its best is a
// maximum clique, or the subgraphs still open have had the most effort.
func (s *Search) Done() bool {
	return len(s.pending) == 0 && (len(s.open) == 0 || s.effort == lastEffort)
}

// Run searches while the meter is open, and returns true at once if it finds a
// larger clique. An iteration is one subgraph.
func (s *Search) Run(m *meter.Meter) bool {
	for m.Open() && !s.Done() {
		if len(s.pending) == 0 {
			s.pending, s.open, s.effort = s.open, nil, s.effort*4
		}
		last := s.pending[0]
		s.pending = s.pending[1:]
		if len(s.earlier[last]) < len(s.best) {
			m.Count(5)
			continue
		}
		found, closed := s.subgraph.search(len(s.best)-1, s.extract(last), s.effort, s.stop)
		if s.stop() {
			return false
		}
		m.Count(s.subgraph.work)
		if !closed {
			s.open = append(s.open, last)
		}
		if found != nil {
			s.best = []int32{s.order.Order[last]}
			for _, v := range found {
				s.best = append(s.best, s.order.Order[s.earlier[last][v]])
			}
			return true
		}
	}
	return false
}

// extract sets the subgraph to the earlier neighbors of last, and returns the
// work that took.
func (s *Search) extract(last int32) int64 {
	members := s.earlier[last]
	slices.Sort(members)
	s.subgraph.reset(len(members))
	for i, r := range members {
		s.local[r] = int32(i + 1)
	}
	work := 0
	for i, r := range members {
		work += 10 + 2*len(s.earlier[r])
		for _, other := range s.earlier[r] {
			if j := s.local[other]; j > 0 {
				s.subgraph.join(i, int(j-1))
			}
		}
	}
	for _, r := range members {
		s.local[r] = 0
	}
	return int64(work) * s.arcCost
}
