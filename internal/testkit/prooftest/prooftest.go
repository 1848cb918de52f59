// Package prooftest has true and false certificates, for the tests of the checkers
// in Go and in SQL.
package prooftest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/graph/generate"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/proof"
)

// Claim is a bound on a graph.
type Claim struct {
	Name  string
	Graph *graph.Graph
	bound.Bound
	needs [2]int32 // an edge that the certificate rests on
}

// True returns certificates of each kind that a search finds, which prove the
// chromatic number. Between them the refutations use every block of clauses.
func True(tb testing.TB) (claims []Claim) {
	tb.Helper()
	must := func(g *graph.Graph, err error) *graph.Graph {
		if err != nil {
			tb.Fatal(err)
		}
		return g
	}
	var ring []graph.Edge // the complement of a cycle of 7
	for v := range int32(7) {
		ring = append(ring, graph.Edge{U: v, V: (v + 2) % 7}, graph.Edge{U: v, V: (v + 3) % 7})
	}
	for _, c := range []struct {
		name      string
		graph     *graph.Graph
		algorithm solver.Algorithm
		colors    int
	}{
		{"tower", must(generate.Mycielski(4)), proof.Tower(), 5},
		{"refutation in order", must(generate.Mycielski(4)), proof.SAT(), 5},
		{"refutation with cliques", must(generate.Queen(6, 6)), proof.SAT(), 7},
		{"fractional", must(graph.New(7, ring)), proof.Fractional(), 4},
	} {
		result, err := solver.Solve(tb.Context(), c.algorithm, c.graph, solver.Options{Seed: 1})
		if err != nil || result.Bound.Colors != c.colors {
			tb.Fatalf("%s: the bound is %d, want %d: %v", c.name, result.Bound.Colors, c.colors, err)
		}
		claim := Claim{c.name, c.graph, result.Bound, [2]int32{0, c.graph.Neighbors(0)[0]}} // all but the queens need each edge
		if r := claim.Refutation; r != nil && len(r.Cliques) > 0 {
			claim.needs = [2]int32(r.Cliques)
		}
		claims = append(claims, claim)
	}
	return claims
}

func (c Claim) changed(name string, change func(*bound.Bound)) Claim {
	c.Name, c.Bound = c.Name+", "+name, c.Clone()
	change(&c.Bound)
	return c
}

func lists(b *bound.Bound) []*[]int32 {
	switch {
	case b.Tower != nil:
		return []*[]int32{&b.Tower.Vertices, &b.Tower.Layers}
	case b.Fractional != nil:
		return []*[]int32{&b.Fractional.Vertices, &b.Fractional.Weights}
	}
	return []*[]int32{&b.Refutation.Vertices, &b.Refutation.Steps, &b.Refutation.Cliques}
}

// False returns versions of a true claim that a checker must refuse.
func (c Claim) False(tb testing.TB) []Claim {
	tb.Helper()
	var edges []graph.Edge
	for u, v := range c.Graph.AllEdges() {
		if !slices.Contains(c.needs[:], u) || !slices.Contains(c.needs[:], v) {
			edges = append(edges, graph.Edge{U: u, V: v})
		}
	}
	var err error
	lacking := c.changed("without an edge", func(*bound.Bound) {})
	if lacking.Graph, err = graph.New(c.Graph.Vertices(), edges); err != nil {
		tb.Fatal(err)
	}
	claims := []Claim{
		lacking,
		c.changed("one color more", func(b *bound.Bound) { b.Colors++ }),
		c.changed("a vertex twice", func(b *bound.Bound) {
			*lists(b)[0] = slices.Repeat((*lists(b)[0])[:1], len(*lists(b)[0]))
		}),
	}
	for i, list := range lists(&c.Bound) {
		if len(*list) == 0 {
			continue
		}
		with := func(name string, change func([]int32) []int32) {
			claims = append(claims, c.changed(fmt.Sprintf("list %d %s", i, name), func(b *bound.Bound) { *lists(b)[i] = change(*lists(b)[i]) }))
		}
		with("cut short", func(list []int32) []int32 { return list[:len(list)-1] })
		with("empty", func(list []int32) []int32 { return list[:0] })
		with("with a huge number", func(list []int32) []int32 { list[0] = 1<<30 - 2; return list })
		with("with a negative number", func(list []int32) []int32 { list[len(list)-1] = -5; return list })
	}
	if c.Refutation != nil {
		claims = append(claims,
			c.changed("in no order", func(b *bound.Bound) { b.Refutation.Ordered = 0 }),
			c.changed("with a bare contradiction", func(b *bound.Bound) { b.Refutation.Steps = []int32{0, 0} }),
			c.changed("with only its first lemma", func(b *bound.Bound) {
				steps := b.Refutation.Steps
				hints := slices.Index(steps, 0) + 1
				b.Refutation.Steps = steps[:hints+slices.Index(steps[hints:], 0)+1]
			}))
	}
	return claims
}

// Nudged returns the claim with one number a little off. It is seldom still true.
func (c Claim) Nudged(random *rand.Rand) Claim {
	return c.changed("nudged", func(b *bound.Bound) {
		for {
			if list := *lists(b)[random.IntN(len(lists(b)))]; len(list) > 0 {
				list[random.IntN(len(list))] += []int32{-1, 1}[random.IntN(2)] * (1 + random.Int32N(3))
				return
			}
		}
	})
}
