package bound_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/graph/generate"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func cycle(n int32) *graph.Graph {
	var edges []graph.Edge
	for v := range n {
		edges = append(edges, graph.Edge{U: v, V: (v + 1) % n})
	}
	return must(graph.New(int(n), edges))
}

func even(g *graph.Graph, weight float64) []float64 {
	return slices.Repeat([]float64{weight}, g.Edges())
}

func TestWeightsProveTheirBoundAndNoMore(t *testing.T) {
	// Except in the odd cycle the ratio is whole, where rounding up would be wrong.
	for name, c := range map[string]struct {
		graph  *graph.Graph
		colors int
	}{
		"one edge":   {cycle(2), 2},
		"even cycle": {cycle(100), 2},
		"odd cycle":  {cycle(101), 3},
		"complete":   {must(generate.Random(150, 1, 1)), 150},
		"7 parts":    {must(generate.Planted(140, 7, 1, 1)), 7},
	} {
		for _, weight := range []float64{1, math.SmallestNonzeroFloat64, math.MaxFloat64} {
			b := bound.Bound{Colors: c.colors, Weights: even(c.graph, weight)}
			if err := b.Verify(c.graph); err != nil {
				t.Errorf("%s, weight %g: %v", name, weight, err)
			}
			b.Colors++
			if b.Verify(c.graph) == nil {
				t.Errorf("%s, weight %g: %d colors pass", name, weight, b.Colors)
			}
		}
	}
}

func TestNoWeightsProveMoreThanAPlantedColoring(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for seed := range int64(200) {
		k := 2 + rng.IntN(6)
		g := must(generate.Planted(k*(1+rng.IntN(5)), k, min(1, 2*rng.Float64()), seed))
		weights, noise := even(g, 1), math.Pow(10, -16*rng.Float64())
		for i := range weights {
			weights[i] += noise * rng.Float64()
		}
		if (bound.Bound{Colors: k + 1, Weights: weights}).Verify(g) == nil {
			t.Errorf("seed %d: %d colors pass for a %d-partite graph", seed, k+1, k)
		}
	}
}

func TestTamperedCertificates(t *testing.T) {
	k5, pentagon, long := must(generate.Random(5, 1, 1)), cycle(5), cycle(8001)
	withFirst := func(weight float64) bound.Bound {
		weights := even(k5, 1)
		weights[0] = weight
		return bound.Bound{Colors: 5, Weights: weights}
	}
	for _, c := range []struct {
		graph *graph.Graph
		bound bound.Bound
		want  string
	}{
		{k5, bound.Bound{Colors: 6, Weights: even(k5, 1)}, "the weights prove 5 colors, not 6"},
		{k5, bound.Bound{Colors: math.MaxInt, Weights: even(k5, 1)}, "the weights prove 5 colors"},
		{k5, withFirst(50), "the weights prove 3 colors, not 5"},
		{k5, withFirst(-1), "weight 1 is -1"},
		{k5, withFirst(math.NaN()), "weight 1 is NaN"},
		{k5, withFirst(math.Inf(1)), "weight 1 is +Inf"},
		{k5, bound.Bound{Colors: 2, Weights: even(k5, 0)}, "no weight is positive"},
		{pentagon, withFirst(1), "10 weights for 5 edges"},
		{long, bound.Bound{Colors: 3, Weights: even(long, 1)}, "up to 8000 vertices, not 8001"},
		{k5, bound.Bound{Colors: 2}, "needs one certificate"},
		{k5, bound.Bound{Colors: 2, Clique: []int32{0, 1}, Weights: even(k5, 1)}, "needs one certificate"},
		{k5, bound.Bound{Colors: 3, Clique: []int32{0, 1}}, "a clique of 2 vertices does not prove 3"},
		{k5, bound.FromClique([]int32{0, 1, 1}), "no edge joins vertices 2 and 2"},
		{k5, bound.FromClique([]int32{0, 5}), "vertex 6 is outside"},
		{k5, bound.FromClique([]int32{-1}), "vertex 0 is outside"},
		{pentagon, bound.FromClique([]int32{0, 1, 2}), "no edge joins vertices 1 and 3"},
	} {
		if err := c.bound.Verify(c.graph); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func TestSmallCertificatesOfALargeGraph(t *testing.T) {
	const n = 100_000
	g := must(graph.New(n, []graph.Edge{{U: 0, V: 1}, {U: 7, V: 500}, {U: 7, V: n - 1}, {U: 500, V: n - 1}}))
	for _, b := range []bound.Bound{{Colors: 3, Weights: []float64{0, 1, 1, 1}}, bound.FromClique([]int32{n - 1, 7, 500})} {
		if err := b.Verify(g); err != nil {
			t.Error(err)
		}
	}
}
