package catalog_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/catalog"
	"github.com/colorbase/colorbase/solver/internal/fixture"
)

type awkward struct {
	name      string
	g         *graph.Graph
	chromatic int
}

func awkwardGraphs(t *testing.T) []awkward {
	return []awkward{
		{"no vertices", fixture.Complete(t, 0), 0},
		{"one vertex", fixture.Complete(t, 1), 1},
		{"no edges", fixture.New(t, 9, nil), 1},
		{"complete", fixture.Complete(t, 12), 12},
		{"odd cycle", fixture.Cycle(t, 21), 3},
		{"disconnected", fixture.Union(t, fixture.Cycle(t, 7), fixture.Complete(t, 1), fixture.Mycielski(t, 4), fixture.Complete(t, 3)), 5},
		{"star", fixture.Star(t, 70_000), 2},
	}
}

// solve runs an algorithm and checks all that it reports. An algorithm that says
// its tables would not fit has done what it should.
func solve(ctx context.Context, t *testing.T, a solver.Algorithm, g *graph.Graph, opts solver.Options) solver.Result {
	t.Helper()
	opts.MemoryLimit = 256 << 20
	result, err := solver.Solve(ctx, a, g, opts)
	if tooLarge := new(solver.MemoryError); errors.As(err, &tooLarge) && g.Vertices() > 1000 {
		t.Skip(err)
	}
	if err != nil {
		t.Fatal(err)
	}
	if c := result.Best.Coloring; c != nil {
		if err := g.Verify(c); err != nil || c.Colors() != result.Best.Colors {
			t.Fatalf("claims %d colors, has %d: %v", result.Best.Colors, c.Colors(), err)
		}
	}
	if result.Bound.Colors > 0 {
		if err := result.Bound.Verify(g); err != nil {
			t.Fatal(err)
		}
	}
	return result
}

func eachAlgorithm(t *testing.T, test func(t *testing.T, a solver.Algorithm)) {
	for _, a := range catalog.Builtin() {
		t.Run(a.Name, func(t *testing.T) { test(t, a) })
	}
}

func eachCase(t *testing.T, cases []awkward, test func(t *testing.T, a solver.Algorithm, c awkward)) {
	eachAlgorithm(t, func(t *testing.T, a solver.Algorithm) {
		for _, c := range cases {
			t.Run(c.name, func(t *testing.T) { test(t, a, c) })
		}
	})
}

// boundsOnly says that an algorithm may end with a bound and no coloring.
func boundsOnly(a solver.Algorithm) bool { return a.Name == "vector-sdp" }

func TestAwkwardGraphsAreColoredProperlyAndRepeatably(t *testing.T) {
	eachCase(t, awkwardGraphs(t), func(t *testing.T, a solver.Algorithm, c awkward) {
		opts := solver.Options{Seed: 3, Iterations: 20}
		if c.g.Vertices() > 1000 {
			opts.Iterations = 3
		}
		first := solve(t.Context(), t, a, c.g, opts)
		if first.Best.Coloring == nil && !boundsOnly(a) {
			t.Fatal("no coloring")
		}
		if first.Bound.Colors > c.chromatic {
			t.Errorf("bound %d, but the graph has a coloring with %d", first.Bound.Colors, c.chromatic)
		}
		if first.Iterations > opts.Iterations {
			t.Errorf("made %d iterations of %d allowed", first.Iterations, opts.Iterations)
		}
		if again := solve(t.Context(), t, a, c.g, opts); !slices.Equal(first.Best.Coloring, again.Best.Coloring) {
			t.Error("the same seed gave another coloring")
		}
		opts.Threads = 3
		solve(t.Context(), t, a, c.g, opts)
	})
}

// These runs have no limit, so one that misses its cancellation never returns.
func TestCancellationEndsARun(t *testing.T) {
	cases := append(awkwardGraphs(t), awkward{name: "random", g: fixture.Random(t, 60, 0.5, 1)})
	eachCase(t, cases, func(t *testing.T, a solver.Algorithm, c awkward) {
		ctx, cancel := context.WithTimeout(t.Context(), 5*time.Millisecond)
		defer cancel()
		solve(ctx, t, a, c.g, solver.Options{Seed: 1, Threads: 2})
		<-ctx.Done()
		if result := solve(ctx, t, a, c.g, solver.Options{Seed: 1}); !result.Interrupted {
			t.Error("a run that was cancelled beforehand is not marked as interrupted")
		}
	})
}

func TestTheShortestBudgetGivesAResult(t *testing.T) {
	g := fixture.Random(t, 150, 0.3, 1)
	eachAlgorithm(t, func(t *testing.T, a solver.Algorithm) {
		result := solve(t.Context(), t, a, g, solver.Options{Seed: 1, Budget: time.Nanosecond})
		if result.Best.Coloring == nil && (!boundsOnly(a) || result.Bound.Colors == 0) {
			t.Error("no result")
		}
	})
}

func TestARunStoppedByTheClockRepeatsFromItsIterations(t *testing.T) {
	parts := fixture.Union(t, fixture.Random(t, 150, 0.5, 1), fixture.Random(t, 140, 0.5, 2), fixture.Star(t, 5))
	eachAlgorithm(t, func(t *testing.T, a solver.Algorithm) {
		g := parts
		if a.Name == "symmetry" {
			g = fixture.Queen(t, 14)
		}
		for seed, budget := range []time.Duration{time.Nanosecond, 2 * time.Millisecond, 7 * time.Millisecond, 40 * time.Millisecond} {
			timed := solve(t.Context(), t, a, g, solver.Options{Seed: int64(seed), Budget: budget})
			if timed.Iterations == 0 {
				t.Fatalf("no iteration in %v", budget)
			}
			counted := solve(t.Context(), t, a, g, solver.Options{Seed: int64(seed), Iterations: timed.Iterations})
			if !slices.Equal(timed.Best.Coloring, counted.Best.Coloring) || timed.Bound.Colors != counted.Bound.Colors {
				t.Errorf("%d iterations gave %d colors and bound %d by the clock, %d and %d by count", timed.Iterations,
					timed.Best.Colors, timed.Bound.Colors, counted.Best.Colors, counted.Bound.Colors)
			}
		}
	})
}

func TestAWarmStartIsNeverLost(t *testing.T) {
	g := fixture.Random(t, 90, 0.5, 1)
	tabucol, err := catalog.Builtin().Lookup("tabucol")
	if err != nil {
		t.Fatal(err)
	}
	good := solve(t.Context(), t, tabucol, g, solver.Options{Seed: 1, Iterations: 50_000}).Best
	eachAlgorithm(t, func(t *testing.T, a solver.Algorithm) {
		warm := solve(t.Context(), t, a, g, solver.Options{Seed: 2, Iterations: 10, Start: good.Coloring})
		if warm.Best.Coloring == nil || warm.Best.Colors > good.Colors {
			t.Errorf("%d colors from a start with %d", warm.Best.Colors, good.Colors)
		}
	})
}

func TestNoBoundExceedsTheChromaticNumber(t *testing.T) {
	for seed := range int64(40) {
		g := fixture.Random(t, 2+int(seed%10), 0.15+float64(seed%7)/8, seed)
		chromatic := fixture.Chromatic(g)
		for _, a := range catalog.Builtin() {
			result := solve(t.Context(), t, a, g, solver.Options{Seed: seed, Iterations: 60})
			if result.Bound.Colors > chromatic {
				t.Errorf("%s on graph %d: bound %d, chromatic number %d", a.Name, seed, result.Bound.Colors, chromatic)
			}
		}
	}
}

func TestEachAlgorithmDescribesItself(t *testing.T) {
	seen := map[string]bool{}
	for _, a := range catalog.Builtin() {
		if seen[a.Name] || a.Summary == "" || a.Version == "" || a.Iteration == "" {
			t.Errorf("%s is listed twice, or lacks a summary, a version or a kind of iteration", a.Name)
		}
		seen[a.Name] = true
		for _, p := range a.Params {
			if err := a.CheckParams(solver.Params{p.Name: p.Default}); err != nil || p.Help == "" {
				t.Errorf("parameter %s of %s lacks help or refuses its default: %v", p.Name, a.Name, err)
			}
		}
	}
}

func TestLookupListsTheNames(t *testing.T) {
	if _, err := catalog.Builtin().Lookup("tabu"); err == nil || !strings.Contains(err.Error(), "tabucol") {
		t.Errorf("got %v, want an error that offers tabucol", err)
	}
}
