package construct

import (
	"slices"

	"github.com/colorbase/colorbase/solver/internal/adjacency"
	"github.com/colorbase/colorbase/solver/internal/meter"
)

// Degeneracy is the result of peeling a graph, lowest degree first.
type Degeneracy struct {
	// Order lists the vertices from the last peeled to the first.
	Order []int32
	// Core holds each vertex's core number, which never rises along Order. A
	// vertex has at most that many neighbors before it in Order.
	Core []int32
}

// Peel finds the cores by the bucket method of Batagelj and Zaveršnik (2003).
func Peel(g *adjacency.Graph, stop meter.Stop) *Degeneracy {
	n := g.Vertices()
	type state struct{ degree, place int32 } // together, for one cache miss an arc
	states := make([]state, n)
	starts := make([]int32, n+2) // where each degree's bucket begins in order
	for v, neighbors := range g.Rows {
		states[v].degree = int32(len(neighbors))
		starts[len(neighbors)+2]++
	}
	for d := 2; d < len(starts); d++ {
		starts[d] += starts[d-1]
	}
	order := make([]int32, n)
	for v := range states {
		next := &starts[states[v].degree+1]
		order[*next], states[v].place = int32(v), *next
		*next++
	}

	core := make([]int32, n)
	for i := range order {
		if stop.At(i) {
			return nil
		}
		v := order[i]
		core[v] = states[v].degree
		for _, u := range g.Rows[v] {
			s := &states[u]
			if s.degree <= core[v] {
				continue
			}
			front := starts[s.degree]
			other := order[front]
			order[front], order[s.place] = u, other
			states[other].place, s.place = s.place, front
			starts[s.degree]++
			s.degree--
		}
	}
	slices.Reverse(order)
	return &Degeneracy{Order: order, Core: core}
}
