package symmetry

import (
	"slices"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver/internal/adjacency"
	"github.com/colorbase/colorbase/solver/internal/meter"
)

// quotient is the problem of the colorings that a group maps to themselves. The group
// permutes the colors in blocks of its own size, and fixes those left over. The color
// of an orbit's first vertex then decides those of the others.
type quotient struct {
	*adjacency.Graph
	colors  int32
	firsts  []int32   // of each orbit
	members [][]int32 // of each orbit, from its first
	orbits  []int32   // of each vertex
	shifts  []int32   // for each vertex, an element that takes it to its orbit's first
	images  [][]int32 // by element, the image of each color
	open    []bool    // at orbit·colors + color: its own vertices allow it
}

// newQuotient returns nil if some orbit can have no color.
func newQuotient(g *adjacency.Graph, h group, blocks, fixed int, pace *meter.Pace) *quotient {
	n, order := g.Vertices(), len(h)
	q := &quotient{Graph: g, colors: int32(blocks*order + fixed), orbits: slices.Repeat([]int32{-1}, n), shifts: make([]int32, n)}
	inverses := q.act(h, blocks)
	pace.Spend(4 * n * order * order)
	for v := range int32(n) {
		if q.orbits[v] >= 0 {
			continue
		}
		open := slices.Repeat([]bool{true}, int(q.colors))
		var members []int32
		for i, a := range h {
			if q.orbits[a[v]] < 0 {
				members = append(members, a[v])
				q.orbits[a[v]], q.shifts[a[v]] = int32(len(q.firsts)), inverses[i]
			}
			_, adjacent := slices.BinarySearch(g.Rows[v], a[v])
			for c, image := range q.images[i] {
				if kept := int(image) == c; a[v] == v && !kept || adjacent && kept {
					open[c] = false
				}
			}
		}
		if !slices.Contains(open, true) || !pace.Spend(order*(40+len(open))) {
			return nil
		}
		q.firsts = append(q.firsts, v)
		q.members = append(q.members, members)
		q.open = append(q.open, open...)
	}
	return q
}

// act sets the images of the colors, and returns the inverse of each element.
func (q *quotient) act(h group, blocks int) (inverses []int32) {
	order := len(h)
	inverses = make([]int32, order)
	for i, a := range h {
		image := make([]int32, q.colors)
		for c := range image {
			image[c] = int32(c)
		}
		for j, b := range h {
			product := h.index(b.then(a))
			for block := range blocks {
				image[block*order+j] = int32(block*order + product)
			}
			if product == 0 {
				inverses[i] = int32(j)
			}
		}
		q.images = append(q.images, image)
	}
	return inverses
}

// cell returns the place, as in open, that says that a vertex has a color.
func (q *quotient) cell(v, color int32) int32 {
	return q.orbits[v]*q.colors + q.images[q.shifts[v]][color]
}

// lift colors the graph from the colors of the orbits.
func (q *quotient) lift(colors []int32) graph.Coloring {
	c := make(graph.Coloring, len(q.orbits))
	for v, orbit := range q.orbits {
		c[v] = int32(slices.Index(q.images[q.shifts[v]], colors[orbit]))
	}
	return c
}
