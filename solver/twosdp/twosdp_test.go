package twosdp

import (
	"context"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/generate"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/internal/fixture"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func forBoth(t *testing.T, test func(*testing.T, solver.Algorithm)) {
	for _, a := range []solver.Algorithm{Classic(), Relaying()} {
		t.Run(a.Name, func(t *testing.T) { test(t, a) })
	}
}

func TestEveryRunAppliesBothRoundings(t *testing.T) {
	dense := must(generate.Random(600, 0.5, 1))
	start := fixture.Solve(t, Relaying(), dense, solver.Options{Iterations: 30}).Best
	cases := map[string]struct {
		graph *graph.Graph
		opts  solver.Options
	}{
		"no time":       {dense, solver.Options{Budget: time.Nanosecond, Threads: 3}},
		"one sweep":     {dense, solver.Options{Iterations: 1}},
		"at its target": {dense, solver.Options{Start: start.Coloring, Target: start.Colors}},
		"no edges":      {must(graph.New(5, nil)), solver.Options{}},
		"no vertices":   {must(graph.New(0, nil)), solver.Options{}},
		"one edge":      {must(graph.New(3, []graph.Edge{{U: 0, V: 2}})), solver.Options{}},
	}
	forBoth(t, func(t *testing.T, a solver.Algorithm) {
		for name, c := range cases {
			result := fixture.Solve(t, a, c.graph, c.opts)
			r := result.Relaxation
			if r == nil {
				t.Fatalf("%s: no relaxation", name)
			}
			if r.PiercingColors != result.Best.Colors || r.SectorColors < r.PiercingColors {
				t.Errorf("%s: %d colors from %+v", name, result.Best.Colors, *r)
			}
			if !(r.Beta > 0 && r.Beta <= math.Pi) || result.Iterations < 1 {
				t.Errorf("%s: β = %g after %d sweeps", name, r.Beta, result.Iterations)
			}
		}
	})
}

func TestOffersCarryTheirCircle(t *testing.T) {
	g := must(generate.Random(120, 0.3, 2))
	forBoth(t, func(t *testing.T, a solver.Algorithm) {
		best := fixture.Solve(t, a, g, solver.Options{Iterations: 100}).Best
		if best.Rounding == "" || len(best.Angles) != g.Vertices() {
			t.Fatalf("rounding %q with %d angles", best.Rounding, len(best.Angles))
		}
		order := make([]int, g.Vertices())
		for v := range order {
			order[v] = v
		}
		slices.SortFunc(order, func(u, v int) int { return int(math.Copysign(1, float64(best.Angles[u]-best.Angles[v]))) })
		changes := 0
		for i, v := range order {
			if best.Coloring[v] != best.Coloring[order[(i+1)%len(order)]] {
				changes++
			}
		}
		if changes != best.Colors {
			t.Errorf("the color changes %d times around the circle, with %d colors", changes, best.Colors)
		}
		sectors, pierced := best.Colors, best.OtherColors
		if best.Rounding == solver.Piercing {
			sectors, pierced = pierced, sectors
		}
		if len(best.Cuts) != pierced || best.Sectors < sectors || sectors < pierced {
			t.Errorf("%s gave %d and the other %d, with %d sectors and %d cuts", best.Rounding, best.Colors, best.OtherColors, best.Sectors, len(best.Cuts))
		}
		slices.Sort(best.Cuts)
		arc := func(v int32) int {
			i, _ := slices.BinarySearch(best.Cuts, best.Angles[v])
			return i % pierced
		}
		for u, v := range g.AllEdges() {
			if arc(u) == arc(v) {
				t.Fatalf("no cut parts %d and %d", u, v)
			}
		}
	})
}

func TestStoppedRunReplays(t *testing.T) {
	g := must(generate.Random(400, 0.5, 3)) // a sweep polls about ten times
	forBoth(t, func(t *testing.T, a solver.Algorithm) {
		for seed := range int64(12) {
			timed := fixture.Solve(t, a, g, solver.Options{Seed: seed, Budget: time.Duration(1+seed*seed) * 100 * time.Microsecond})
			again := fixture.Solve(t, a, g, solver.Options{Seed: seed, Iterations: timed.Iterations})
			if !slices.Equal(timed.Best.Coloring, again.Best.Coloring) || again.Iterations != timed.Iterations {
				t.Errorf("seed %d: %d colors in %d sweeps, replayed as %d in %d",
					seed, timed.Best.Colors, timed.Iterations, again.Best.Colors, again.Iterations)
			}
		}
	})
}

func TestThreadsShareTheIterationLimit(t *testing.T) {
	g := must(generate.Random(150, 0.5, 4))
	forBoth(t, func(t *testing.T, a solver.Algorithm) {
		for _, limit := range []int64{1, 2, 45} {
			if got := fixture.Solve(t, a, g, solver.Options{Threads: 4, Iterations: limit}).Iterations; got != limit {
				t.Errorf("%d sweeps, want %d", got, limit)
			}
		}
	})
}

func TestCancellationCutsTheFirstSweepShort(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	g := must(generate.Random(400, 0.5, 5))
	forBoth(t, func(t *testing.T, a solver.Algorithm) {
		result, err := solver.Solve(ctx, a, g, solver.Options{})
		if err != nil || !result.Interrupted || result.Iterations != 0 || result.Relaxation != nil {
			t.Errorf("got %+v, %v", result, err)
		}
	})
}

func TestRelayingImprovesAWarmStart(t *testing.T) {
	g := must(generate.Random(200, 0.5, 6))
	classic := fixture.Solve(t, Classic(), g, solver.Options{}).Best
	relayed := fixture.Solve(t, Relaying(), g, solver.Options{Start: classic.Coloring, Iterations: 500}).Best
	if relayed.Colors > classic.Colors-4 {
		t.Errorf("from %d colors to %d, want at least 4 fewer", classic.Colors, relayed.Colors)
	}
}

// In the crown graph, K(n,n) less a perfect matching, giving each unmatched pair
// a color locks every vertex in its class.
func TestRelayingLeavesALockedColoring(t *testing.T) {
	const pairs = 8
	var edges []graph.Edge
	locked := make(graph.Coloring, 2*pairs)
	for u := range int32(pairs) {
		locked[u], locked[pairs+u] = u, u
		for v := range int32(pairs) {
			if u != v {
				edges = append(edges, graph.Edge{U: u, V: pairs + v})
			}
		}
	}
	result := fixture.Solve(t, Relaying(), must(graph.New(2*pairs, edges)), solver.Options{Start: locked, Iterations: 5000})
	if result.Best.Colors != 2 {
		t.Errorf("%d colors, want 2", result.Best.Colors)
	}
}
