package extract

import (
	"math/rand/v2"
	"slices"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver/internal/adjacency"
	"github.com/colorbase/colorbase/solver/internal/construct"
	"github.com/colorbase/colorbase/solver/internal/descent"
	"github.com/colorbase/colorbase/solver/internal/meter"
)

// remainder is what the largest classes of a coloring leave of a graph.
type remainder struct {
	*adjacency.Graph
	vertices []int32        // their numbers in the whole
	fixed    graph.Coloring // of the whole, with those uncolored
	classes  int            // in that
	best     descent.Incumbent
}

// split fixes the largest classes of c, for as long as they leave so many vertices.
func split(g *adjacency.Graph, c graph.Coloring, size int, rng *rand.Rand) *remainder {
	classes := construct.Classes(c, construct.Count(c))
	construct.LargestFirst(classes, rng)
	fixed := 0
	for left := len(c); fixed < len(classes)-1 && left-len(classes[fixed]) >= size; fixed++ {
		left -= len(classes[fixed])
	}
	return fix(g, classes, fixed)
}

// fix returns what the first so many classes of a coloring leave.
func fix(g *adjacency.Graph, classes [][]int32, fixed int) *remainder {
	n, vertices := g.Vertices(), slices.Sorted(slices.Values(slices.Concat(classes[fixed:]...)))
	return &remainder{
		Graph: g.Induce(vertices, construct.Blank(n), meter.Never), vertices: vertices,
		fixed: construct.Partial(n, classes[:fixed]), classes: fixed, best: descent.Restrict(construct.Partial(n, classes), vertices),
	}
}

func (r *remainder) colors() int { return r.classes + r.best.Colors }

func (r *remainder) improve(c graph.Coloring) {
	if colors := construct.Count(c); c != nil && colors < r.best.Colors {
		r.best = descent.Incumbent{Coloring: c, Colors: colors}
	}
}

func (r *remainder) whole() graph.Coloring {
	c := slices.Clone(r.fixed)
	for i, v := range r.vertices {
		c[v] = int32(r.classes) + r.best.Coloring[i]
	}
	return c
}
