package refute

import (
	"slices"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/solver/internal/cdcl"
	"github.com/colorbase/colorbase/solver/internal/dense"
	"github.com/colorbase/colorbase/solver/internal/meter"
)

// orderedPerColor vertices beyond the clique nearly always take in a color that it leaves free.
const orderedPerColor = 20

// mostExclusions limits a formula, which leaves out the vertices beyond.
const mostExclusions = 1 << 26

// formula is the search's own form of the clauses that docs/proofs.md defines.
// It names vertices by their places, and its variable for a color is color·n + place,
// which keeps the ends of an edge near each other.
type formula struct {
	colors     int32
	vertices   []int32   // their names in the graph
	neighbors  [][]int32 // ascending
	exclusions int
	fixed      int32 // the first vertices are a clique of this size
	ordered    int32
	cliques    [][]int32
	origins    []origin // of the problem's clauses
}

type block uint8

const (
	hasColor    block = iota // of a vertex
	usesColor                // of a clique
	followsLast              // of an ordered vertex
)

type origin struct {
	block     block
	of, color int32
}

func newFormula(g *dense.Graph, part, clique []int32, colors int, pace *meter.Pace) *formula {
	f := &formula{colors: int32(colors), fixed: int32(len(clique))}
	order := f.arrange(g, part, clique, pace)
	f.vertices, f.ordered = g.Named(order), f.fixed
	if free := f.colors - f.fixed; free > 1 { // one free color has no twin to swap with
		f.ordered = min(int32(len(order)), f.fixed+orderedPerColor*free)
	}
	if sub := dense.Induce(g.Lists, order, pace); sub != nil {
		for v := range int32(len(order)) {
			f.neighbors = append(f.neighbors, slices.AppendSeq(sub.Lists[v][:0], sub.Row(v).All()))
		}
		if f.fixed == f.colors { // that such a clique uses every color is hard for a solver to find out
			f.cliques = sub.Cliques(colors, pace)
		}
	}
	return f
}

// arrange puts the clique first, and then each time the vertex with most neighbors
// among those before it.
func (f *formula) arrange(g *dense.Graph, part, clique []int32, pace *meter.Pace) (order []int32) {
	colors, rest, joined := int(f.colors), slices.Clone(part), make([]int, len(g.Names))
	for len(rest) > 0 && pace.Spend(2*len(rest)) {
		at, most := 0, -1
		for i, v := range rest {
			if score := joined[v]<<16 + len(g.Lists[v]); score > most {
				at, most = i, score
			}
		}
		if len(order) < len(clique) {
			at = slices.Index(rest, clique[len(order)])
		}
		v := rest[at]
		added := colors * (colors + 2*joined[v])
		if f.exclusions+added > mostExclusions || (len(order)+1)*colors > bound.MaxVariables/4 {
			break
		}
		rest[at] = rest[len(rest)-1]
		rest = rest[:len(rest)-1]
		order = append(order, v)
		f.exclusions += added
		for _, u := range g.Lists[v] {
			joined[u]++
		}
	}
	f.fixed = min(f.fixed, int32(len(order)))
	return order
}

func (f *formula) bytes() int64 {
	variables, literals := len(f.vertices)*int(f.colors), (len(f.cliques)*int(f.colors)+int(f.ordered*f.ordered))*int(f.colors)
	return int64(4*f.exclusions + 160*variables + 12*literals)
}

func (f *formula) has(v, color int32) cdcl.Literal {
	return cdcl.True(color*int32(len(f.vertices)) + v)
}

func (f *formula) meaning(variable int32) (v, color int32) {
	return variable % int32(len(f.vertices)), variable / int32(len(f.vertices))
}

func (f *formula) problem() cdcl.Problem {
	n := int32(len(f.vertices))
	p := cdcl.Problem{Variables: int(n * f.colors), Excludes: f.excludes}
	add := func(from origin, size int32, literal func(int32) cdcl.Literal) {
		clause := make([]cdcl.Literal, size)
		for i := range size {
			clause[i] = literal(i)
		}
		p.Clauses = append(p.Clauses, clause)
		f.origins = append(f.origins, from)
	}
	for v := range n {
		add(origin{hasColor, v, 0}, f.colors, func(c int32) cdcl.Literal { return f.has(v, c) })
	}
	for i, clique := range f.cliques {
		for c := range f.colors {
			add(origin{usesColor, int32(i), c}, f.colors, func(j int32) cdcl.Literal { return f.has(clique[j], c) })
		}
	}
	for v := range f.ordered {
		// The clique's colors make those for lower colors true.
		for c := min(v, f.fixed) + 1; c < f.colors; c++ {
			add(origin{followsLast, v, c}, v+1, func(u int32) cdcl.Literal {
				if u == v {
					return f.has(v, c).Not()
				}
				return f.has(u, c-1)
			})
		}
	}
	return p
}

func (f *formula) excludes(others []int32, variable int32) []int32 {
	v, color := f.meaning(variable)
	for _, u := range f.neighbors[v] {
		others = append(others, variable-v+u)
	}
	for c := range f.colors {
		if c != color {
			others = append(others, f.has(v, c).Variable())
		}
	}
	return others
}

// decode enters a model into a coloring of the whole graph.
func (f *formula) decode(s *cdcl.Solver, coloring graph.Coloring) {
	for variable := range int32(len(f.vertices)) * f.colors {
		if s.Value(variable) {
			v, color := f.meaning(variable)
			coloring[f.vertices[v]] = color
		}
	}
}
