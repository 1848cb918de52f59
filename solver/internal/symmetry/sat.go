package symmetry

import (
	"math/rand/v2"
	"slices"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver/internal/cdcl"
	"github.com/colorbase/colorbase/solver/internal/construct"
	"github.com/colorbase/colorbase/solver/internal/meter"
)

// exact searches a quotient by clause learning. That it has no coloring says nothing
// of the graph.
type exact struct {
	*quotient
	solver *cdcl.Solver
}

// newExact takes cliques that have as many vertices as there are colors.
func newExact(q *quotient, cliques [][]int32, random *rand.Rand, pace *meter.Pace) *exact {
	p := cdcl.Problem{Variables: len(q.open)}
	p.Excludes = func(others []int32, cell int32) []int32 {
		v, color := q.firsts[cell/q.colors], cell%q.colors
		for c := range q.colors {
			others = append(others, cell-color+c)
		}
		for _, u := range q.Rows[v] {
			others = append(others, q.cell(u, color))
		}
		return slices.DeleteFunc(others, func(other int32) bool { return other == cell || !q.open[other] })
	}
	for cell, open := range q.open {
		if !open {
			p.Clauses = append(p.Clauses, []cdcl.Literal{cdcl.True(int32(cell)).Not()})
		}
	}
	known := map[uint64]bool{} // the images of a clique give its clauses again
	some := func(cell func(int32) int32) {
		clause, key := make([]cdcl.Literal, q.colors), uint64(0)
		for _, i := range construct.Ascending(len(clause)) {
			clause[i] = cdcl.True(cell(i))
			key += mix(uint64(clause[i]) + 1<<40)
		}
		slices.Sort(clause)
		if !known[key] {
			known[key] = true
			p.Clauses = append(p.Clauses, slices.Compact(clause))
		}
		pace.Spend(40 * len(clause))
	}
	for _, v := range q.firsts {
		some(func(color int32) int32 { return q.cell(v, color) })
	}
	for _, clique := range cliques {
		for color := range q.colors {
			some(func(i int32) int32 { return q.cell(clique[i], color) })
		}
	}
	return &exact{q, cdcl.New(p, random)}
}

func (e *exact) run(pace *meter.Pace, work int64) (found graph.Coloring, over bool) {
	if verdict := e.solver.Solve(pace, work); verdict != cdcl.Satisfiable {
		return nil, verdict != cdcl.Unknown
	}
	var colors []int32
	for cell := range int32(len(e.open)) {
		if e.solver.Value(cell) {
			colors = append(colors, cell%e.colors)
		}
	}
	return e.lift(colors), true
}
