package twosdp

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/colorbase/colorbase/graph"
)

// An aim is a value of β as a fraction of a turn: reach/points. Nothing is lost by keeping
// angles to that many evenly spaced points, since rounding each down takes no edge below it.
type aim struct{ points, reach int32 }

// A manner says how a lattice weighs its edges and chooses its moves.
type manner struct {
	base    int32 // the weight of an edge at rest; a move that leaves it short adds 1
	memory  int   // each addition is taken back after this many more
	samples int   // the short edges from whose ends a move is chosen
}

// An arc is the i-th edge of the vertex v.
type arc struct{ v, i int32 }

// arcs numbers the two directions of each edge. Threads share it.
type arcs struct {
	starts []int   // of each vertex's arcs
	back   []int32 // for each arc, the i of the opposite one
}

func newArcs(g *graph.Graph, p *pacer) *arcs {
	n := g.Vertices()
	a, met := &arcs{starts: make([]int, n+1), back: make([]int32, 0, 2*g.Edges())}, make([]int32, n)
	for v := range int32(n) {
		for _, u := range g.Neighbors(v) { // ascending, so u has met those before v
			a.back = append(a.back, met[u])
			met[u]++
		}
		a.starts[v+1] = len(a.back)
		if !p.spend(g.Degree(v) + 1) {
			return nil
		}
	}
	return a
}

const (
	// barred is added to the load of a point that a vertex cannot move to. No true load
	// comes near it, as the weights add up to less.
	barred = 1 << 30
	// A table of loads may have this many entries, or as many as the graph has arcs.
	smallTable = 1 << 20
)

// A lattice looks for angles that meet an aim. An edge is short while it spans less than the aim.
// The load of a vertex at a point is the weight of the edges that would be short if it stood there.
type lattice struct {
	manner
	aim
	graph *graph.Graph
	arcs  *arcs
	rng   *rand.Rand
	pacer *pacer

	place  []int32 // of each vertex
	weight []int32 // of each arc
	short  []arc   // every short edge, from its lesser end, and some that have been
	listed []bool  // for each arc, whether it is in short
	added  []arc   // a ring of the additions to weights that stand
	oldest int     // in that ring

	// table has a row of loads for each vertex, if that is small and the reach is 1.
	// Otherwise rows are worked out as they are needed.
	table       []int32
	width       int // of a row, which is padded for the vector kernel
	row, chosen []int32
	sums        []int32
}

// start has the lattice go for an aim from the places that it has been given.
func (l *lattice) start(target aim) bool {
	l.aim, l.width = target, (int(target.points)+7)&^7
	l.short, l.added, l.oldest = l.short[:0], l.added[:0], 0
	l.row = resize(l.row, l.width)
	l.chosen = resize(l.chosen, l.width)
	l.sums = resize(l.sums, int(l.points+2*l.reach))
	l.weight = resize(l.weight, len(l.arcs.back))
	l.listed = resize(l.listed, len(l.arcs.back))
	l.table = l.table[:0]
	if cells := len(l.place) * l.width; l.reach == 1 && cells <= max(smallTable, len(l.weight)) {
		l.table = resize(l.table, cells)
	}
	for v := range int32(len(l.place)) {
		first := l.arcs.starts[v]
		for i, u := range l.graph.Neighbors(v) {
			l.weight[first+i], l.listed[first+i] = l.base, v < u && l.near(l.place[v], l.place[u])
			if l.listed[first+i] {
				l.short = append(l.short, arc{v, int32(i)})
			}
		}
		if len(l.table) > 0 {
			l.workOut(v, l.table[int(v)*l.width:][:l.width])
		}
		if !l.pacer.spend(l.graph.Degree(v) + 1) {
			return false
		}
	}
	return true
}

func resize[T any](s []T, length int) []T { return slices.Grow(s[:0], length)[:length] }

func (l *lattice) near(a, b int32) bool {
	apart := max(a-b, b-a)
	return apart < l.reach || l.points-apart < l.reach
}

// workOut fills in the loads of a vertex, with its own point barred. It drops the neighbors'
// weights on their points and slides a window over them, so it needs no sort.
func (l *lattice) workOut(v int32, row []int32) {
	neighbors, points, side := l.graph.Neighbors(v), int(l.points), int(l.reach-1)
	weights := l.weight[l.arcs.starts[v]:][:len(neighbors)]
	clear(row)
	for i, u := range neighbors {
		row[l.place[u]] += weights[i]
	}
	if side > 0 {
		ring := append(append(append(l.sums[:0], row[points-side:points]...), row[:points]...), row[:side]...)
		window := int32(0)
		for _, weight := range ring[:2*side] {
			window += weight
		}
		for p := range points {
			window += ring[p+2*side]
			row[p] = window
			window -= ring[p]
		}
	}
	row[l.place[v]] += barred
	for p := points; p < len(row); p++ {
		row[p] = barred
	}
	l.pacer.count(len(neighbors) + points*min(side, 1))
}

// search makes moves for about some work, and reports whether the aim is met.
func (l *lattice) search(work int) (met, going bool) {
	for end := l.pacer.total + int64(work); l.pacer.total < end; {
		v, loads := l.choose()
		if v < 0 {
			return true, true
		}
		l.move(v, l.lightest(loads))
		if !l.pacer.spend(l.graph.Degree(v) + l.width/2 + 16) {
			return false, false
		}
	}
	return false, true
}

// choose returns, of the ends of some short edges, the one that sheds the most load by moving,
// with its loads. It returns -1 if no edge is short.
func (l *lattice) choose() (best int32, bestLoads []int32) {
	best, bestGain := -1, int64(math.MinInt64)
	at, dice := l.rng.IntN(len(l.short)+1), l.rng.Uint64()
	for seen := 0; seen < min(l.samples, len(l.short)); {
		if at >= len(l.short) {
			at = 0
		}
		a := l.short[at]
		ends := [2]int32{a.v, l.graph.Neighbors(a.v)[a.i]}
		if !l.near(l.place[ends[0]], l.place[ends[1]]) {
			last := len(l.short) - 1
			l.listed[l.arcs.starts[a.v]+int(a.i)], l.short[at], l.short = false, l.short[last], l.short[:last]
			continue
		}
		seen++
		at++
		for _, v := range ends {
			loads := l.row
			if len(l.table) > 0 {
				loads = l.table[int(v)*l.width:][:l.width]
			} else {
				l.workOut(v, loads)
			}
			dice *= 0xd1342543de82ef95 // its top bits break ties
			if gain := int64(loads[l.place[v]]-barred-least(loads))<<16 | int64(dice>>48); gain > bestGain {
				best, bestGain, bestLoads = v, gain, loads
				l.row, l.chosen = l.chosen, l.row
			}
		}
		l.pacer.count(l.width/4 + 16)
	}
	return best, bestLoads
}

// lightest returns one of the points with the least load, at random.
func (l *lattice) lightest(loads []int32) int32 {
	load, ties := least(loads), l.sums[:0]
	for p, other := range loads {
		if other == load {
			ties = append(ties, int32(p))
		}
	}
	return ties[l.rng.IntN(len(ties))]
}

func leastPortable(loads []int32) int32 { return slices.Min(loads) }

// move puts a vertex at a point, and adds to the weight of each edge that is short there.
func (l *lattice) move(v, to int32) {
	neighbors, first, from := l.graph.Neighbors(v), l.arcs.starts[v], l.place[v]
	l.place[v] = to
	if len(l.table) > 0 {
		weights, leaving, coming := l.weight[first:][:len(neighbors)], l.table[from:], l.table[to:]
		for i, u := range neighbors {
			leaving[int(u)*l.width] -= weights[i]
			coming[int(u)*l.width] += weights[i]
		}
		leaving[int(v)*l.width] -= barred
		coming[int(v)*l.width] += barred
	}
	for i := 0; ; i++ {
		i += firstNear(l.place, neighbors[i:], to, l.points, l.reach)
		if i == len(neighbors) {
			return
		}
		a := arc{v, int32(i)}
		if u := neighbors[i]; u < v {
			a = arc{u, l.arcs.back[first+i]}
		}
		if listed := &l.listed[l.arcs.starts[a.v]+int(a.i)]; !*listed {
			*listed = true
			l.short = append(l.short, a)
		}
		l.weigh(a, 1)
		if len(l.added) < l.memory {
			l.added = append(l.added, a)
			continue
		}
		l.weigh(l.added[l.oldest], -1)
		l.added[l.oldest] = a
		l.oldest++
		if l.oldest == len(l.added) {
			l.oldest = 0
		}
	}
}

// firstNearPortable returns the index of the first of the vertices that stands nearer
// than reach to a point, or their number if none does.
func firstNearPortable(place, vertices []int32, point, points, reach int32) int {
	for i, v := range vertices {
		if apart := max(place[v]-point, point-place[v]); min(apart, points-apart) < reach {
			return i
		}
	}
	return len(vertices)
}

func (l *lattice) weigh(a arc, change int32) {
	u, forth := l.graph.Neighbors(a.v)[a.i], l.arcs.starts[a.v]+int(a.i)
	l.weight[forth] += change
	l.weight[l.arcs.starts[u]+int(l.arcs.back[forth])] += change
	if len(l.table) > 0 {
		l.table[int(a.v)*l.width+int(l.place[u])] += change
		l.table[int(u)*l.width+int(l.place[a.v])] += change
	}
}
