package auto

import (
	"cmp"
	"slices"

	"github.com/colorbase/colorbase/solver/internal/extract"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver/internal/adjacency"
	"github.com/colorbase/colorbase/solver/internal/construct"
	"github.com/colorbase/colorbase/solver/internal/descent"
	"github.com/colorbase/colorbase/solver/internal/meter"
)

// reduction is a graph taken apart. Colorings of its parts make one of the whole
// with no more colors than the worst of them has, or than a lower bound.
type reduction struct {
	whole      *adjacency.Graph
	lowerBound int
	parts      []*part // the components of the core of that degree, largest first
	peeled     []int32 // the rest, each with fewer neighbors than that in the parts or before it
}

type part struct {
	*adjacency.Graph
	vertices []int32 // their numbers in the whole, ascending
	best     descent.Incumbent
	job      *extract.Job // shared by the threads that extract
}

// reduce returns nil if it was stopped.
func reduce(g *adjacency.Graph, order *construct.Degeneracy, lowerBound int, stop meter.Stop) *reduction {
	kept := 0
	for kept < len(order.Order) && int(order.Core[order.Order[kept]]) >= lowerBound {
		kept++
	}
	if g.Bulky() && 2*kept > g.Vertices() { // a copy would cost more than it saves
		return &reduction{whole: g, lowerBound: lowerBound, parts: []*part{{Graph: g, vertices: construct.Ascending(g.Vertices())}}}
	}
	r := &reduction{whole: g, lowerBound: lowerBound, peeled: order.Order[kept:]}

	// The components are found as a coloring, in which the peeled have no color.
	component, count := construct.Blank(g.Vertices()), int32(0)
	queue := make([]int32, 0, kept)
	for _, root := range order.Order[:kept] {
		if component[root] >= 0 {
			continue
		}
		component[root] = count
		next := len(queue)
		for queue = append(queue, root); next < len(queue) && len(queue) < kept; next++ {
			if stop.At(next) {
				return nil
			}
			for _, u := range g.Rows[queue[next]] {
				if component[u] < 0 && int(order.Core[u]) >= lowerBound {
					component[u] = count
					queue = append(queue, u)
				}
			}
		}
		count++
	}

	local := construct.Blank(g.Vertices())
	for i, vertices := range construct.Classes(component, int(count)) {
		sub := g.Induce(vertices, local, stop)
		if sub == nil || stop.At(i) {
			return nil
		}
		r.parts = append(r.parts, &part{Graph: sub, vertices: vertices})
	}
	slices.SortStableFunc(r.parts, func(a, b *part) int { return cmp.Compare(b.Arcs, a.Arcs) })
	return r
}

// assemble colors the whole from the parts' best, or returns nil if stopped.
func (r *reduction) assemble(stop meter.Stop) graph.Coloring {
	c := construct.Blank(r.whole.Vertices())
	for _, p := range r.parts {
		for i, v := range p.vertices {
			c[v] = p.best.Coloring[i]
		}
	}
	return construct.FirstFit(r.whole, c, r.peeled, stop)
}
