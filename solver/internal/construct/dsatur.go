package construct

import (
	"math/bits"
	"math/rand/v2"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver/internal/adjacency"
	"github.com/colorbase/colorbase/solver/internal/meter"
)

// Ties is a rule for choosing among equally saturated vertices.
type Ties int32

// The rules. As a number, each is what an uncolored neighbor adds to a rank.
const (
	AtRandom Ties = iota
	ByDegree      // the most uncolored neighbors, and then at random
)

// DSATUR colors next the vertex with the most distinct colors around it.
func DSATUR(g *adjacency.Graph, ties Ties, rng *rand.Rand, stop meter.Stop) graph.Coloring {
	d := newSaturation(g, ties, rng)
	for i := len(d.heap)/2 - 1; i >= 0; i-- {
		if stop.At(i) {
			return nil
		}
		d.sink(i)
	}
	for step := 0; len(d.heap) > 0; step++ {
		if stop.At(step) {
			return nil
		}
		v := d.pop()
		c := d.leastFree(v)
		for _, u := range g.Rows[v] {
			if s := &d.vertices[u]; s.place >= 0 {
				s.uncolored -= int32(ties)
				if d.learn(u, c) {
					d.heap[s.place].rank += 1 << 32
					d.lift(int(s.place))
				}
			}
		}
		d.color[v] = c
	}
	return d.color
}

// saturation is the state of DSATUR: a heap of the uncolored vertices, and the
// colors that each has seen.
type saturation struct {
	g        *adjacency.Graph
	color    graph.Coloring
	vertices []saturated
	heap     []ranked
	// The colors from 64 up that v has seen are the bits from more[starts[v]],
	// as far as its degree. Higher ones are looked up in its neighbors.
	more   []uint64
	starts []int
}

type saturated struct {
	seen      uint64 // the colors below 64
	uncolored int32  // neighbors, if they break ties
	place     int32  // in the heap, or -1
}

// ranked is an entry of the heap. The high half of rank is the saturation. The
// low half is the number of uncolored neighbors, which is corrected only when
// the entry comes to the top.
type ranked struct {
	rank   uint64
	luck   uint32
	vertex int32
}

func (a ranked) before(b ranked) bool { return a.rank > b.rank || a.rank == b.rank && a.luck > b.luck }

func newSaturation(g *adjacency.Graph, ties Ties, rng *rand.Rand) *saturation {
	n := g.Vertices()
	d := &saturation{g: g, color: Blank(n), vertices: make([]saturated, n), heap: make([]ranked, n), starts: make([]int, n+1)}
	for v, neighbors := range g.Rows {
		degree := int32(len(neighbors)) * int32(ties)
		d.vertices[v] = saturated{uncolored: degree, place: int32(v)}
		d.heap[v] = ranked{uint64(degree), rng.Uint32(), int32(v)}
		d.starts[v+1] = d.starts[v] + len(neighbors)/64
	}
	d.more = make([]uint64, d.starts[n])
	return d
}

// learn notes that a neighbor of v is taking color c, and reports whether it is
// the first to do so.
func (d *saturation) learn(v, c int32) bool {
	word := &d.vertices[v].seen
	if c >= 64 {
		at := d.starts[v] + int(c/64) - 1
		if at >= d.starts[v+1] {
			return !d.touches(v, c)
		}
		word = &d.more[at]
	}
	before := *word
	*word |= 1 << (c & 63)
	return *word != before
}

func (d *saturation) touches(v, c int32) bool {
	for _, u := range d.g.Rows[v] {
		if d.color[u] == c {
			return true
		}
	}
	return false
}

func (d *saturation) leastFree(v int32) int32 {
	word, base := d.vertices[v].seen, 0
	for ; ^word == 0; base += 64 {
		word = d.more[d.starts[v]+base/64]
	}
	return int32(base + bits.TrailingZeros64(^word))
}

func (d *saturation) pop() int32 {
	for {
		top := &d.heap[0]
		rank := top.rank>>32<<32 | uint64(d.vertices[top.vertex].uncolored)
		if rank == top.rank {
			break
		}
		top.rank = rank
		d.sink(0)
	}
	v, last := d.heap[0].vertex, len(d.heap)-1
	d.heap[0] = d.heap[last]
	d.heap = d.heap[:last]
	if last > 0 {
		d.sink(0)
	}
	d.vertices[v].place = -1
	return v
}

func (d *saturation) put(at int, entry ranked) {
	d.heap[at] = entry
	d.vertices[entry.vertex].place = int32(at)
}

func (d *saturation) lift(at int) {
	entry := d.heap[at]
	for ; at > 0 && entry.before(d.heap[(at-1)/2]); at = (at - 1) / 2 {
		d.put(at, d.heap[(at-1)/2])
	}
	d.put(at, entry)
}

func (d *saturation) sink(at int) {
	entry := d.heap[at]
	for child := 2*at + 1; child < len(d.heap); at, child = child, 2*child+1 {
		if child+1 < len(d.heap) && d.heap[child+1].before(d.heap[child]) {
			child++
		}
		if !d.heap[child].before(entry) {
			break
		}
		d.put(at, d.heap[child])
	}
	d.put(at, entry)
}
