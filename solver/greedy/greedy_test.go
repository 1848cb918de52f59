package greedy_test

import (
	"testing"

	"gonum.org/v1/gonum/graph/coloring"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/greedy"
	"github.com/colorbase/colorbase/solver/internal/fixture"
)

func TestDSATURIsExactOnBipartiteGraphs(t *testing.T) {
	for seed := range int64(10) {
		g := fixture.Planted(t, 300, 2, 0.02, seed)
		result, err := solver.Solve(t.Context(), greedy.DSATUR(), g, solver.Options{Seed: seed, Params: solver.Params{"degree": float64(seed % 2)}})
		if err != nil || result.Best.Colors != 2 {
			t.Errorf("seed %d: %d colors, %v", seed, result.Best.Colors, err)
		}
	}
}

// The limits are the upper ends of the ranges in Table 2 of the 2SDP paper.
func TestBaselinesMatchThePaper(t *testing.T) {
	for _, c := range []struct {
		graph      string
		dsatur, ig int
	}{{"DSJC250.5", 39, 34}, {"flat300_20_0", 43, 22}, {"school1_nsh", 25, 15}} {
		g := fixture.Dimacs(t, c.graph)
		for limit, a := range map[int]solver.Algorithm{c.dsatur: greedy.DSATUR(), c.ig: greedy.Iterated()} {
			within := 0
			for seed := range int64(5) {
				result, err := solver.Solve(t.Context(), a, g, solver.Options{Seed: seed, Iterations: 10_000, Target: limit})
				if err != nil {
					t.Fatal(err)
				}
				if result.Best.Colors <= limit {
					within++
				}
			}
			if within < 3 {
				t.Errorf("%s on %s: %d of 5 seeds gave at most %d colors", a.Name, c.graph, within, limit)
			}
		}
	}
}

// BenchmarkDSATUR times a whole run, verification included, beside gonum's.
func BenchmarkDSATUR(b *testing.B) {
	g := fixture.Dimacs(b, "DSJC1000.5")
	for degree, name := range []string{"colorbase", "colorbase-by-degree"} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := solver.Solve(b.Context(), greedy.DSATUR(), g, solver.Options{Params: solver.Params{"degree": float64(degree)}}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
	b.Run("gonum", func(b *testing.B) {
		theirs := simple.NewUndirectedGraph()
		for u, v := range g.AllEdges() {
			theirs.SetEdge(simple.Edge{F: simple.Node(u), T: simple.Node(v)})
		}
		for b.Loop() {
			if _, _, err := coloring.Dsatur(theirs, nil); err != nil {
				b.Fatal(err)
			}
		}
	})
}
