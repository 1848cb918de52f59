package vectorsdp

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/graph/generate"
	"github.com/colorbase/colorbase/internal/testkit/corpus"
	"github.com/colorbase/colorbase/solver"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func readCorpus(tb testing.TB, name string) *graph.Graph {
	return must(format.ReadFile(corpus.Path(tb, "dimacs", name+".col.gz"))).Graph
}

func solve(tb testing.TB, a solver.Algorithm, g *graph.Graph, opts solver.Options) solver.Result {
	tb.Helper()
	result, err := solver.Solve(tb.Context(), a, g, opts)
	if err != nil {
		tb.Fatal(err)
	}
	return result
}

// circulant joins the vertices that are one of the steps apart on a ring.
func circulant(n int32, steps ...int32) *graph.Graph {
	var edges []graph.Edge
	for v := range n {
		for _, step := range steps {
			edges = append(edges, graph.Edge{U: v, V: (v + step) % n})
		}
	}
	return must(graph.New(int(n), edges))
}

func TestValuesKnownInClosedForm(t *testing.T) {
	cases := map[string]struct {
		graph *graph.Graph
		value float64
	}{
		"one vertex":  {circulant(1), 1},
		"no edges":    {circulant(4), 1},
		"even cycle":  {circulant(12, 1), 2},
		"pentagon":    {circulant(5, 1), math.Sqrt(5)},
		"odd cycle":   {circulant(21, 1), 1 + 1/math.Cos(math.Pi/21)},
		"triangles":   {circulant(12, 4), 3},
		"Paley graph": {circulant(17, 1, 2, 4, 8), math.Sqrt(17)},
		"complete":    {must(generate.Random(40, 1, 1)), 40},
		"planted":     {must(generate.Planted(90, 6, 0.3, 1)), 6},
	}
	for name, c := range cases {
		result := solve(t, Bound(), c.graph, solver.Options{Seed: 1})
		if got := result.VectorChromatic; got > c.value || got < c.value*(1-tolerance.Default) {
			t.Errorf("%s: %.6f, want just under %.6f", name, got, c.value)
		}
		if want := int(math.Ceil(c.value)); result.Bound.Colors != want || result.Best.Coloring != nil {
			t.Errorf("%s: bound %d and %d colors, want only the bound %d", name, result.Bound.Colors, result.Best.Colors, want)
		}
	}
}

// The first eight values are from CSDP 6.2, the rest from the paper's Table 1.
func TestValuesMatchCSDP(t *testing.T) {
	for name, want := range map[string]float64{
		"myciel3": 2.3997, "myciel5": 2.6387, "myciel7": 2.8196, "queen6_6": 6.0282,
		"DSJC125.1": 4.1057, "DSJC125.5": 11.7105, "miles250": 8, "miles500": 20,
		"miles750": 31, "miles1000": 42, "miles1500": 73,
		"mulsol.i.1": 49, "mulsol.i.2": 31, "mulsol.i.3": 31, "mulsol.i.4": 31, "mulsol.i.5": 31,
	} {
		g := readCorpus(t, name)
		result := solve(t, Bound(), g, solver.Options{Seed: 1})
		if math.Abs(result.VectorChromatic/want-1) > 3e-4 || result.Bound.Colors != int(math.Ceil(want)) {
			t.Errorf("%s: %.4f and bound %d, want %.4f", name, result.VectorChromatic, result.Bound.Colors, want)
		}
		if err := result.Bound.Verify(g); err != nil || len(result.Bound.Weights) == 0 {
			t.Errorf("%s: %d weights: %v", name, len(result.Bound.Weights), err)
		}
	}
}

func TestCertificateKeepsTheHeaviestVertices(t *testing.T) {
	// A K6 comes last, behind a Paley graph whose value is only √17.
	var edges []graph.Edge
	for u, v := range circulant(17, 1, 2, 4, 8).AllEdges() {
		edges = append(edges, graph.Edge{U: u, V: v})
	}
	for u, v := range circulant(6, 1, 2, 3).AllEdges() {
		edges = append(edges, graph.Edge{U: 17 + u, V: 17 + v})
	}
	for room, want := range map[float64]int{4: 4, 6: 6, 7: 6} {
		result := solve(t, Bound(), must(graph.New(23, edges)), solver.Options{Params: solver.Params{support.Name: room}})
		if result.Bound.Colors != want {
			t.Errorf("support %g: bound %d, want %d", room, result.Bound.Colors, want)
		}
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	g := must(generate.Random(400, 0.9, 1)) // enough edges to be shared
	one := solve(t, Bound(), g, solver.Options{Iterations: 1 + 2*stepsPerRound})
	three := solve(t, Bound(), g, solver.Options{Iterations: 1 + 2*stepsPerRound, Threads: 3})
	if one.VectorChromatic <= 2 || one.VectorChromatic != three.VectorChromatic {
		t.Errorf("%v on one thread, %v on three", one.VectorChromatic, three.VectorChromatic)
	}
}

func TestKMSFindsPlantedColorings(t *testing.T) {
	for k := 2; k <= 5; k++ {
		result := solve(t, KMS(), must(generate.Planted(30*k, k, 0.6, 1)), solver.Options{Seed: 1})
		if result.Best.Colors != k || result.Bound.Colors != k {
			t.Errorf("%d colors and bound %d, want %d", result.Best.Colors, result.Bound.Colors, k)
		}
	}
}

func TestStoppedRunReplays(t *testing.T) {
	g := must(generate.Random(80, 0.5, 1))
	for _, a := range []solver.Algorithm{Bound(), KMS()} {
		for seed := range int64(12) {
			timed := solve(t, a, g, solver.Options{Seed: seed, Budget: time.Duration(1+seed*seed) * 400 * time.Microsecond})
			again := solve(t, a, g, solver.Options{Seed: seed, Iterations: timed.Iterations})
			if !slices.Equal(timed.Best.Coloring, again.Best.Coloring) || timed.VectorChromatic != again.VectorChromatic {
				t.Errorf("%s, seed %d, %d iterations: %d colors and %v, replayed as %d and %v", a.Name, seed,
					timed.Iterations, timed.Best.Colors, timed.VectorChromatic, again.Best.Colors, again.VectorChromatic)
			}
		}
	}
}

func TestCancelledAtTheStart(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, a := range []solver.Algorithm{Bound(), KMS()} {
		result, err := solver.Solve(ctx, a, circulant(3001, 1, 7), solver.Options{})
		if err != nil || !result.Interrupted || result.Iterations > 1 {
			t.Errorf("%s: %d iterations, interrupted %t, %v", a.Name, result.Iterations, result.Interrupted, err)
		}
	}
}

func TestMemoryLimit(t *testing.T) {
	g := must(generate.Random(100, 0.5, 1))
	// The second limit holds the first rank but not the one that is needed.
	for _, limit := range []int64{1000, 300_000} {
		_, err := solver.Solve(t.Context(), Bound(), g, solver.Options{MemoryLimit: limit})
		if _, ok := errors.AsType[*solver.MemoryError](err); !ok {
			t.Errorf("limit %d: got %v, want a memory error", limit, err)
		}
	}
}
