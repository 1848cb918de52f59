// Package tabu holds the two tabu searches at a fixed number of colors, TabuCol
// and PartialCol, and the tables that make them fast.
//
// Both repeat one step: among the listed vertices (those in conflict, or those
// uncolored), find the vertex and color with the fewest neighbors of that color.
// There are two tables for it, which make the same moves from the same seed.
// The plain one says what is meant and has no limits. The packed one works on
// bytes with vector instructions, and hands over to the plain one in mid-search
// if a count outgrows it.
package tabu

import (
	"math/bits"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver/internal/adjacency"
	"github.com/colorbase/colorbase/solver/internal/meter"
)

// Uncolored is the color of a vertex that has none.
const Uncolored = -1

// table counts each vertex's neighbors of each color, and keeps the board's
// list in step with the counts.
//
// The score of a move is the vertex's count for the new color, less the count
// for its own color if it has one.
type table interface {
	// pick returns a move of the lowest score, of a listed vertex to another
	// color. A tabu move counts only if its score is below aspiration. Of the
	// ties, in order of slot and then color, it takes the one that lies at
	// draw/2³² of the way. It is called once for each tick of the clock.
	pick(aspiration int, draw uint32) (m move, ok bool)
	// recolor moves v to color c, and bars its return for tenure ticks.
	recolor(v, c int32, tenure int)
	// place gives the uncolored v the color c. Its neighbors of that color lose
	// theirs, and may not have it back for tenure ticks.
	place(v, c int32, tenure int)
}

type move struct {
	vertex, color int32
	score         int
}

// board is the state that both searches and both tables share.
type board struct {
	g      *adjacency.Graph
	kernel kernel
	random uint64

	k     int
	color graph.Coloring
	list  []int32 // the vertices that may move
	slot  []int32 // each vertex's place in list, or -1
	now   int64   // the clock, which ticks before each move

	cost, bestCost int
	low            int // the least cost since Run was called
	best           graph.Coloring
	changed        []int32 // where color may differ from best; full means anywhere

	table  table
	plain  plain
	packed packed
}

// Bytes returns the most memory that a search with k colors takes for its tables.
func Bytes(vertices, k int) int64 {
	const until, count, packed = 8, 4, 3
	return int64(vertices+64) * int64(k+8) * (until + count + packed)
}

func (b *board) init(g *adjacency.Graph, seed uint64, kernel kernel) {
	n := g.Vertices()
	*b = board{
		g: g, kernel: kernel, random: seed,
		color: make(graph.Coloring, n), best: make(graph.Coloring, n),
		list: make([]int32, 0, n), slot: make([]int32, n), changed: make([]int32, 0, n/8+1),
	}
	b.plain.board, b.packed.board = b, b
}

// load starts afresh from a coloring with colors below k, and reports false if
// it was stopped. It lists the vertices that are uncolored or in conflict.
func (b *board) load(start graph.Coloring, k int, stop meter.Stop) bool {
	b.k = k
	copy(b.color, start)
	copy(b.best, start)
	b.changed = b.changed[:0]

	var own func(v int32) int
	switch {
	case b.kernel != plainKernel && b.packed.count(stop):
		b.table, own = &b.packed, b.packed.own
	case b.plain.count(stop):
		b.table, own = &b.plain, b.plain.own
	default:
		return false
	}
	b.list = b.list[:0]
	uncolored, conflictEnds := 0, 0
	for v := range int32(len(b.color)) {
		b.slot[v] = -1
		if b.color[v] == Uncolored {
			uncolored++
			b.enlist(v)
		} else if conflicts := own(v); conflicts > 0 {
			conflictEnds += conflicts
			b.enlist(v)
		}
	}
	if b.table == &b.packed {
		b.packed.fillRows()
	}
	b.cost = uncolored + conflictEnds/2
	b.bestCost, b.low = b.cost, b.cost
	return true
}

// LoadWork estimates the work of the last Load.
func (b *board) LoadWork() int64 {
	n := int64(len(b.color))
	if b.handedOver() {
		return 2*b.g.Pass() + 4*n*int64(b.k)
	}
	return min(b.g.Pass(), n*int64(30+b.g.Words())) + n*int64(10+b.k/4)
}

// Best returns the last of the best colorings since Load, and its cost. The
// coloring changes as the search goes on.
func (b *board) Best() (graph.Coloring, int) { return b.best, b.bestCost }

// Low returns the least cost during the last Run, or at the Load if that came later.
func (b *board) Low() int { return b.low }

// longestTenure is the most ticks that a ban may last.
func (b *board) longestTenure() int { return len(b.color) + 1000 }

// tenure returns the dynamic tenure of Galinier and Hao: 0 to 9 at random, plus
// 0.6 for each listed vertex.
func (b *board) tenure(draw uint32) int { return int(uint64(draw)*10>>32) + len(b.list)*3/5 }

// moveWork estimates the part of a move's work that does not depend on the list.
func (b *board) moveWork() int64 {
	degree := int64(b.g.Arcs/len(b.color)) * b.g.ArcCost()
	if b.handedOver() {
		return 60 + 5*degree
	}
	return 60 + int64(b.k/2) + 2*min(degree, int64(b.g.Words()))
}

// listWork estimates the rest.
func (b *board) listWork() int64 {
	if b.handedOver() {
		return int64(2 * len(b.list) * b.k)
	}
	return int64(len(b.list) * (b.k + 40) >> 6)
}

// handedOver reports whether the counts have outgrown the packed table. That depends on
// the moves alone, and not on the processor.
func (b *board) handedOver() bool { return b.kernel != plainKernel && b.table == table(&b.plain) }

// draw returns 64 random bits (wyrand).
func (b *board) draw() uint64 {
	b.random += 0xa0761d6478bd642f
	high, low := bits.Mul64(b.random, b.random^0xe7037ed1a0b428db)
	return high ^ low
}

func (b *board) setColor(v, c int32) {
	b.color[v] = c
	if len(b.changed) < cap(b.changed) {
		b.changed = append(b.changed, v)
	}
}

// settle ends a move that changed the cost by delta.
func (b *board) settle(delta int) {
	if b.packed.overflowed {
		b.handOver()
	}
	b.cost += delta
	b.low = min(b.low, b.cost)
	if b.cost > b.bestCost {
		return
	}
	b.bestCost = b.cost
	if len(b.changed) == cap(b.changed) {
		copy(b.best, b.color)
	} else {
		for _, v := range b.changed {
			b.best[v] = b.color[v]
		}
	}
	b.changed = b.changed[:0]
}

// handOver carries the search on from the packed table in the plain one.
func (b *board) handOver() {
	b.packed.overflowed = false
	b.plain.count(meter.Never)
	b.packed.bans.each(b.now, b.plain.ban)
	b.table = &b.plain
}

func (b *board) enlist(v int32) {
	b.slot[v] = int32(len(b.list))
	b.list = append(b.list, v)
}

// delist gives the slot of v to the last vertex of the list.
func (b *board) delist(v int32) {
	last := b.list[len(b.list)-1]
	b.list[b.slot[v]] = last
	b.slot[last] = b.slot[v]
	b.slot[v] = -1
	b.list = b.list[:len(b.list)-1]
}

// resize returns a slice of length n, which is s if that has the room.
func resize[T byte | int32 | int64 | uint32 | uint64](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n)
	}
	return s[:n]
}
