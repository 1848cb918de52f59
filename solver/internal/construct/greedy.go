// Package construct builds colorings and vertex orders in one pass over a graph.
// Time and memory are linear, or nearly so. Whatever takes a [meter.Stop]
// returns nil if it was stopped.
package construct

import (
	"slices"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver/internal/adjacency"
	"github.com/colorbase/colorbase/solver/internal/meter"
)

// Blank returns a coloring of n vertices in which each is uncolored, that is -1.
func Blank(n int) graph.Coloring { return slices.Repeat(graph.Coloring{-1}, n) }

// Ascending returns the vertices 0 to n-1.
func Ascending(n int) []int32 {
	order := make([]int32, n)
	for v := range order {
		order[v] = int32(v)
	}
	return order
}

// Count returns the number of colors of a coloring that skips none.
func Count(c graph.Coloring) int {
	if len(c) == 0 {
		return 0
	}
	return int(slices.Max(c)) + 1
}

// FirstFit gives each vertex of order in turn the least color that none of its
// neighbors has. It changes and returns c, in which those vertices are uncolored.
func FirstFit(g *adjacency.Graph, c graph.Coloring, order []int32, stop meter.Stop) graph.Coloring {
	// taken[color+1] is the last step at which a neighbor had that color.
	taken := make([]int32, Count(c)+2)
	for i, v := range order {
		if stop.At(i) {
			return nil
		}
		step := int32(i + 1)
		for _, u := range g.Rows[v] {
			taken[c[u]+1] = step
		}
		free := 1
		for taken[free] == step {
			free++
		}
		c[v] = int32(free - 1)
		if free == len(taken)-1 {
			taken = append(taken, 0)
		}
	}
	return c
}

// Complete returns a copy of a proper partial coloring with its uncolored
// vertices colored by first fit.
func Complete(g *adjacency.Graph, partial graph.Coloring, stop meter.Stop) graph.Coloring {
	uncolored := slices.DeleteFunc(Ascending(len(partial)), func(v int32) bool { return partial[v] >= 0 })
	c := FirstFit(g, slices.Clone(partial), uncolored, stop)
	if c == nil {
		return nil
	}
	return c.Canonical()
}
