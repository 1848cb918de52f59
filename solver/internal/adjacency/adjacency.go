// Package adjacency holds a graph in the forms that the searches read: lists,
// and for a dense graph also rows of bits.
package adjacency

import (
	"slices"
	"sync"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver/internal/meter"
)

// Graph is an immutable graph, safe for concurrent use. Unlike a [graph.Graph],
// one can be put together row by row, in steps that a stop may interrupt.
type Graph struct {
	Rows [][]int32 // each vertex's neighbors, ascending
	Arcs int       // the total length of the rows

	once sync.Once
	bits []uint64
}

// Of returns a view of g that shares its storage.
func Of(g *graph.Graph) *Graph {
	rows := make([][]int32, g.Vertices())
	for v := range rows {
		rows[v] = g.Neighbors(int32(v))
	}
	return &Graph{Rows: rows, Arcs: 2 * g.Edges()}
}

// Induce returns the subgraph on some ascending vertices, or nil if it was stopped. It enters
// their new numbers in local, where their other neighbors must have -1.
func (g *Graph) Induce(vertices, local []int32, stop meter.Stop) *Graph {
	if len(vertices) == g.Vertices() {
		return g
	}
	arcs := 0
	for i, v := range vertices {
		local[v] = int32(i)
		arcs += len(g.Rows[v])
	}
	sub, room := &Graph{Rows: make([][]int32, len(vertices))}, make([]int32, 0, arcs)
	for i, v := range vertices {
		if stop.At(i) {
			return nil
		}
		for _, u := range g.Rows[v] {
			if local[u] >= 0 {
				room = append(room, local[u])
			}
		}
		sub.Arcs += len(room)
		sub.Rows[i], room = slices.Clip(room), room[len(room):]
	}
	return sub
}

// Vertices returns the number of vertices.
func (g *Graph) Vertices() int { return len(g.Rows) }

// Starts returns where each row begins, if the rows are laid end to end.
func (g *Graph) Starts() []int {
	starts := make([]int, len(g.Rows)+1)
	for v, neighbors := range g.Rows {
		starts[v+1] = starts[v] + len(neighbors)
	}
	return starts
}

// Density returns the share of the pairs that are edges.
func (g *Graph) Density() float64 {
	return float64(g.Arcs) / float64(max(1, len(g.Rows)*(len(g.Rows)-1)))
}

// Bulky reports whether the lists are so many and so long that no search should copy them.
func (g *Graph) Bulky() bool { return g.Arcs > 1<<24 && g.Arcs > 1024*len(g.Rows) }

// Words returns the length of a row of bits.
func (g *Graph) Words() int { return (len(g.Rows) + 63) / 64 }

// Bits returns the adjacency matrix, Words words a row. It is nil if a row of
// bits would have more words than the average list has entries, so it never
// takes more than twice the memory of the lists.
func (g *Graph) Bits() []uint64 {
	g.once.Do(func() {
		words := g.Words()
		if words*len(g.Rows) > g.Arcs {
			return
		}
		g.bits = make([]uint64, words*len(g.Rows), words*len(g.Rows)+8) // a vector kernel may read past the last row
		for v, neighbors := range g.Rows {
			row := g.bits[v*words:]
			for _, u := range neighbors {
				row[u>>6] |= 1 << (u & 63)
			}
		}
	})
	return g.bits
}

// Pass estimates the work of visiting every arc once. It is dearer once the
// vertices' data have outgrown the cache.
func (g *Graph) Pass() int64 { return int64(g.Arcs+8*len(g.Rows)) * g.ArcCost() }

// ArcCost estimates the work of following one arc.
func (g *Graph) ArcCost() int64 {
	if len(g.Rows) > 1<<17 {
		return 4
	}
	return 1
}
