package bound

import (
	"fmt"
	"slices"

	"github.com/colorbase/colorbase/graph"
)

// The limits on the formula of a refutation.
const (
	MaxVariables = 1 << 22
	MaxClauses   = 1 << 28
)

// formula says that the n vertices of a refutation have a coloring with q colors.
// Variable i·q + c + 1 gives color c to the vertex in place i, both from 0. The
// clauses are numbered from 1, in five blocks:
//
//  1. Each vertex has a color.
//  2. For each edge, ascending by its places, and each color: not both ends have it.
//  3. For each vertex and each pair of colors, ascending: it has not both.
//  4. For each clique of q vertices and each color: one of them has it.
//  5. For each ordered vertex and each color but 0: it has that color only if
//     an earlier vertex has the color before.
//
// Any coloring satisfies them once its colors are numbered as they first appear.
type formula struct {
	n, q    int32
	edges   [][2]int32
	pairs   [][2]int32
	cliques []int32 // by place
	ends    [5]int  // the last clause of each block
}

func (r *Refutation) formula(g *graph.Graph, colors int) (*formula, error) {
	n, q := len(r.Vertices), colors-1
	switch {
	case colors < 2 || colors > n:
		return nil, fmt.Errorf("a refutation on %d vertices does not prove %d colors", n, colors)
	case n*q > MaxVariables:
		return nil, fmt.Errorf("the formula has more than the limit of %d variables", MaxVariables)
	case r.Ordered < 0 || int(r.Ordered) > n:
		return nil, fmt.Errorf("%d of the refutation's %d vertices cannot be ordered", r.Ordered, n)
	case len(r.Cliques)%q != 0:
		return nil, fmt.Errorf("%d vertices are not cliques of %d each", len(r.Cliques), q)
	}
	place, err := places(g, r.Vertices)
	if err != nil {
		return nil, err
	}
	f := &formula{n: int32(n), q: int32(q)}
	for i, v := range r.Vertices {
		first := len(f.edges)
		for _, u := range g.Neighbors(v) {
			if j := place[u] - 1; j > int32(i) {
				f.edges = append(f.edges, [2]int32{int32(i), j})
			}
		}
		slices.SortFunc(f.edges[first:], func(a, b [2]int32) int { return int(a[1] - b[1]) })
	}
	for c := range f.q {
		for d := c + 1; d < f.q; d++ {
			f.pairs = append(f.pairs, [2]int32{c, d})
		}
	}
	last := 0
	for i, size := range []int{n, len(f.edges) * q, n * len(f.pairs), len(r.Cliques), int(r.Ordered) * (q - 1)} {
		last += size
		f.ends[i] = last
	}
	if last > MaxClauses || len(r.Cliques)*q > MaxClauses {
		return nil, fmt.Errorf("the formula has more than the limit of %d clauses, or of pairs in its cliques", MaxClauses)
	}
	for clique := range slices.Chunk(r.Cliques, q) {
		if err := verifyClique(g, clique); err != nil {
			return nil, err
		}
		for _, v := range clique {
			f.cliques = append(f.cliques, place[v]-1)
			if place[v] == 0 {
				return nil, fmt.Errorf("clique vertex %d is not among the refutation's vertices", v+1)
			}
		}
	}
	return f, nil
}

func (f *formula) clauses() int { return f.ends[4] }

func (f *formula) has(place, color int32) int32 { return place*f.q + color + 1 }

// clause appends the literals of a clause, whose id is from 1 to f.clauses().
func (f *formula) clause(literals []int32, id int) []int32 {
	split := func(block int, size int32) (int32, int32) {
		at := int32(id - 1 - f.ends[block-1])
		return at / size, at % size
	}
	switch {
	case id <= f.ends[0]:
		for c := range f.q {
			literals = append(literals, f.has(int32(id-1), c))
		}
	case id <= f.ends[1]:
		edge, c := split(1, f.q)
		literals = append(literals, -f.has(f.edges[edge][0], c), -f.has(f.edges[edge][1], c))
	case id <= f.ends[2]:
		i, pair := split(2, int32(len(f.pairs)))
		literals = append(literals, -f.has(i, f.pairs[pair][0]), -f.has(i, f.pairs[pair][1]))
	case id <= f.ends[3]:
		clique, c := split(3, f.q)
		for _, i := range f.cliques[clique*f.q:][:f.q] {
			literals = append(literals, f.has(i, c))
		}
	default:
		i, before := split(4, f.q-1)
		literals = append(literals, -f.has(i, before+1))
		for j := range i {
			literals = append(literals, f.has(j, before))
		}
	}
	return literals
}
