// Package graph holds immutable simple undirected graphs and their colorings.
//
// Vertices and colors are numbered from 0 here. Files, SQL and messages number
// them from 1.
package graph

import (
	"iter"
	"slices"
)

// Graph is a simple undirected graph in compressed sparse row form. It is
// immutable, and so safe for concurrent use.
type Graph struct {
	offsets   []int   // the row of v is neighbors[offsets[v]:offsets[v+1]]
	neighbors []int32 // each row ascends
}

// Edge joins two vertices.
type Edge struct{ U, V int32 }

// Vertices returns the number of vertices.
func (g *Graph) Vertices() int { return len(g.offsets) - 1 }

// Edges returns the number of edges.
func (g *Graph) Edges() int { return len(g.neighbors) / 2 }

// Degree returns the number of neighbors of v.
func (g *Graph) Degree(v int32) int { return g.offsets[v+1] - g.offsets[v] }

// MaxDegree returns the largest degree, in time linear in the vertices.
func (g *Graph) MaxDegree() int {
	most := 0
	for v := range int32(g.Vertices()) {
		most = max(most, g.Degree(v))
	}
	return most
}

// Neighbors returns the neighbors of v in ascending order. The slice belongs to
// the graph and must not be changed.
func (g *Graph) Neighbors(v int32) []int32 {
	end := g.offsets[v+1]
	return g.neighbors[g.offsets[v]:end:end]
}

// Adjacent reports whether an edge joins u and v.
func (g *Graph) Adjacent(u, v int32) bool {
	_, found := slices.BinarySearch(g.Neighbors(u), v)
	return found
}

// AllEdges yields each edge once in canonical order: u < v, ascending by u and
// then by v.
func (g *Graph) AllEdges() iter.Seq2[int32, int32] {
	return func(yield func(u, v int32) bool) {
		for u := range int32(g.Vertices()) {
			for _, v := range g.above(u) {
				if !yield(u, v) {
					return
				}
			}
		}
	}
}

// above returns the neighbors of u that are greater than u.
func (g *Graph) above(u int32) []int32 {
	row := g.Neighbors(u)
	first, _ := slices.BinarySearch(row, u)
	return row[first:]
}
