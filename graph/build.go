package graph

import (
	"fmt"
	"math"
	"slices"
)

// MaxVertices is the most vertices that a Graph can have.
const MaxVertices = math.MaxInt32 - 1

// New returns the graph on n vertices with the edges of all the lists.
// Direction, repeats and loops are dropped. It neither keeps nor changes edges.
func New(n int, edges ...[]Edge) (*Graph, error) {
	if n < 0 || n > MaxVertices {
		return nil, fmt.Errorf("a graph has 0 to %d vertices, not %d", MaxVertices, n)
	}
	// While the rows fill, offsets[v+1] is the next free place of row v, so it
	// ends as the start of row v+1.
	offsets := make([]int, n+2)
	for _, list := range edges {
		for _, e := range list {
			if e.U < 0 || int(e.U) >= n || e.V < 0 || int(e.V) >= n {
				return nil, fmt.Errorf("edge %d-%d is outside the vertices 1 to %d", int(e.U)+1, int(e.V)+1, n)
			}
			if e.U != e.V {
				offsets[e.U+2]++
				offsets[e.V+2]++
			}
		}
	}
	for v := 2; v < len(offsets); v++ {
		offsets[v] += offsets[v-1]
	}
	neighbors := make([]int32, offsets[n+1])
	for _, list := range edges {
		for _, e := range list {
			if e.U != e.V {
				neighbors[offsets[e.U+1]] = e.V
				offsets[e.U+1]++
				neighbors[offsets[e.V+1]] = e.U
				offsets[e.V+1]++
			}
		}
	}
	g := &Graph{offsets: offsets[:n+1], neighbors: neighbors}
	g.normalizeRows()
	return g, nil
}

// normalizeRows sorts each row, and closes the gaps that its repeats leave.
func (g *Graph) normalizeRows() {
	start, kept := 0, 0
	for v := range g.Vertices() {
		row := g.neighbors[start:g.offsets[v+1]]
		start = g.offsets[v+1]
		slices.Sort(row)
		kept += copy(g.neighbors[kept:], slices.Compact(row))
		g.offsets[v+1] = kept
	}
	wasteful := kept < len(g.neighbors)*3/4
	g.neighbors = g.neighbors[:kept]
	if wasteful {
		g.neighbors = slices.Clone(g.neighbors)
	}
}
