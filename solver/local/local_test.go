package local_test

import (
	"errors"
	"testing"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/internal/fixture"
	"github.com/colorbase/colorbase/solver/local"
)

var withTables = []solver.Algorithm{local.TabuCol(), local.PartialCol(), local.HEAD()}

func TestEachReachesWhatItIsKnownFor(t *testing.T) {
	for _, c := range []struct {
		a      solver.Algorithm
		params solver.Params
		graph  string
		colors int
	}{
		{local.TabuCol(), nil, "le450_25c", 26},
		{local.PartialCol(), solver.Params{"k": 26}, "flat300_26_0", 26},
		{local.HEAD(), nil, "DSJC250.5", 29},
		{local.Weighting(), nil, "DSJR500.5", 122},
		{local.Weighting(), solver.Params{"edges": 1}, "le450_15c", 15},
	} {
		opts := solver.Options{Seed: 1, Iterations: 5_000_000, Target: c.colors, Params: c.params}
		if got := fixture.Solve(t, c.a, fixture.Dimacs(t, c.graph), opts).Best.Colors; got != c.colors {
			t.Errorf("%s on %s: %d colors, want %d", c.a.Name, c.graph, got, c.colors)
		}
	}
}

func TestFixedK(t *testing.T) {
	g := fixture.Queen(t, 6) // needs 7 colors, and DSATUR takes more
	for _, a := range withTables {
		first := fixture.Solve(t, a, g, solver.Options{Iterations: 1}).Best.Colors
		if got := fixture.Solve(t, a, g, solver.Options{Threads: 2, Params: solver.Params{"k": 7}}); got.Best.Colors != 7 || len(got.Trace) != 2 {
			t.Errorf("%s at 7 colors: trace %v", a.Name, got.Trace)
		}
		for _, k := range []float64{1, 6} {
			got := fixture.Solve(t, a, g, solver.Options{Iterations: 3000, Params: solver.Params{"k": k}})
			if got.Best.Colors != first || got.Shortfall == 0 || got.Iterations != 3000 {
				t.Errorf("%s at %v colors: %d colors, shortfall %d, %d iterations", a.Name, k, got.Best.Colors, got.Shortfall, got.Iterations)
			}
		}
		if got := fixture.Solve(t, a, g, solver.Options{Params: solver.Params{"k": graph.MaxVertices}}); got.Iterations != 1 {
			t.Errorf("%s searched for a coloring that it had", a.Name)
		}
	}
}

func TestTablesThatDoNotFitAreRefused(t *testing.T) {
	g := fixture.Random(t, 200, 0.5, 1)
	opts := solver.Options{Iterations: 100, MemoryLimit: 10_000}
	for _, a := range withTables {
		if result, err := solver.Solve(t.Context(), a, g, opts); !errors.As(err, new(*solver.MemoryError)) || result.Best.Coloring == nil {
			t.Errorf("%s: %d colors, %v", a.Name, result.Best.Colors, err)
		}
	}
	fixture.Solve(t, local.Weighting(), g, opts)
}

func TestALargeGraphGetsAQuickColoringBeforeDSATUR(t *testing.T) {
	g := fixture.Random(t, 140_000, 3.0/140_000, 1)
	quick := fixture.Solve(t, local.Weighting(), g, solver.Options{Iterations: 1})
	better := fixture.Solve(t, local.Weighting(), g, solver.Options{Iterations: 2})
	if quick.Best.Coloring == nil || better.Best.Colors >= quick.Best.Colors {
		t.Errorf("%d colors and then %d", quick.Best.Colors, better.Best.Colors)
	}
}
