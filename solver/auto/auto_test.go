package auto

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/internal/adjacency"
	"github.com/colorbase/colorbase/solver/internal/construct"
	"github.com/colorbase/colorbase/solver/internal/fixture"
	"github.com/colorbase/colorbase/solver/internal/meter"
)

func solve(t *testing.T, g *graph.Graph, opts solver.Options) solver.Result {
	t.Helper()
	return fixture.Solve(t, Portfolio(), g, opts)
}

func TestItStopsAtItsBound(t *testing.T) {
	const plenty = 20_000_000
	check := func(t *testing.T, g *graph.Graph, want int) {
		for _, threads := range []int{1, 4} {
			r := solve(t, g, solver.Options{Seed: 1, Threads: threads, Iterations: plenty})
			if r.Best.Colors != want || r.Bound.Colors != want || r.Iterations >= plenty || r.Best.Member == "" {
				t.Errorf("%d threads: %d colors by %q, bound %d, %d iterations; want %d",
					threads, r.Best.Colors, r.Best.Member, r.Bound.Colors, r.Iterations, want)
			}
		}
	}
	t.Run("planted", func(t *testing.T) { check(t, fixture.Planted(t, 200, 12, 0.5, 1), 12) })
	t.Run("components", func(t *testing.T) {
		parts := slices.Repeat([]*graph.Graph{fixture.Queen(t, 7), fixture.Queen(t, 6), fixture.Star(t, 9), fixture.Mycielski(t, 5)}, 20)
		check(t, fixture.Union(t, parts...), 7)
	})
	for name, want := range map[string]int{"miles1500": 73, "mulsol.i.1": 49, "zeroin.i.2": 30, "fpsol2.i.1": 65, "inithx.i.2": 31, "DSJR500.5": 122} {
		t.Run(name, func(t *testing.T) { check(t, fixture.Dimacs(t, name), want) })
	}
}

func TestEachKindOfProofClosesAGap(t *testing.T) {
	for kind, g := range map[bound.Kind]*graph.Graph{
		bound.TowerKind:      fixture.Tower(t, 2, 3, 3, 3),
		bound.RefutationKind: fixture.Queen(t, 8),
		bound.FractionalKind: fixture.Dimacs(t, "flat300_20_0"),
	} {
		for _, threads := range []int{1, 3} {
			r := solve(t, g, solver.Options{Seed: 1, Threads: threads, Iterations: 50_000_000})
			if r.Best.Colors != r.Bound.Colors || threads == 1 && r.Bound.Kind() != kind { // on more, any may be first
				t.Errorf("%d threads: %d colors and a %s of %d, want a %s", threads, r.Best.Colors, r.Bound.Kind(), r.Bound.Colors, kind)
			}
		}
	}
}

func TestAWarmRunDoesNotProveItsTargetAgain(t *testing.T) {
	hard := fixture.Random(t, 60, 0.5, 1)
	start := solve(t, hard, solver.Options{Iterations: 1}).Best.Coloring
	opts := solver.Options{Iterations: 300_000, Start: start}
	proven := solve(t, hard, opts).Bound
	opts.Target = proven.Colors
	if again := solve(t, hard, opts).Bound; proven.Kind() == bound.CliqueKind || again.Kind() != bound.CliqueKind {
		t.Errorf("a %s of %d, and then with that target a %s", proven.Kind(), proven.Colors, again.Kind())
	}
}

func TestSmallGraphsGetTheirChromaticNumber(t *testing.T) {
	for seed := range int64(100) {
		g := fixture.Random(t, 10+int(seed%8), 0.2+float64(seed%5)/8, seed)
		want := fixture.Chromatic(g)
		if r := solve(t, g, solver.Options{Seed: seed, Iterations: 200_000, Target: want}); r.Best.Colors != want || r.Bound.Colors > want {
			t.Errorf("graph %d: %d colors and bound %d, want %d", seed, r.Best.Colors, r.Bound.Colors, want)
		}
	}
}

func TestItImprovesAWarmStartWithoutRoomForTables(t *testing.T) {
	g := fixture.Random(t, 120, 0.5, 1)
	start := solve(t, g, solver.Options{Iterations: 2}).Best
	r := solve(t, g, solver.Options{Threads: 3, Iterations: 60_000, Start: start.Coloring, MemoryLimit: 1})
	if r.Best.Colors >= start.Colors || !slices.Contains([]string{"dsatur", "weighting", "noisy-weighting"}, r.Best.Member) {
		t.Errorf("from %d colors to %d by %q", start.Colors, r.Best.Colors, r.Best.Member)
	}
}

// The run is long enough for every member to have had turns.
func TestARunOnOneThreadRepeats(t *testing.T) {
	g, opts := fixture.Random(t, 100, 0.5, 1), solver.Options{Seed: 5, Iterations: 800_000}
	first, again := solve(t, g, opts), solve(t, g, opts)
	if !slices.Equal(first.Best.Coloring, again.Best.Coloring) || first.Bound.Colors != again.Bound.Colors || first.Iterations != opts.Iterations {
		t.Errorf("the runs differ, or made %d iterations", first.Iterations)
	}
}

func TestReductionCostsNoColor(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for seed := range int64(40) {
		g := fixture.Geometric(t, 150, 0.05+float64(seed%4)/40, seed)
		lists, floor := adjacency.Of(g), 1+int(seed%7)
		r := reduce(lists, construct.Peel(lists, meter.Never), floor, meter.Never)
		allowed, vertices := floor, len(r.peeled)
		for _, p := range r.parts {
			if slices.ContainsFunc(p.Rows, func(row []int32) bool { return len(row) < floor }) {
				t.Errorf("graph %d: a vertex of degree under %d was kept", seed, floor)
			}
			p.best.Coloring = construct.DSATUR(p.Graph, construct.ByDegree, rng, meter.Never)
			allowed, vertices = max(allowed, p.best.Coloring.Colors()), vertices+p.Vertices()
		}
		c := r.assemble(meter.Never)
		if err := g.Verify(c); err != nil || c.Colors() > allowed || vertices != g.Vertices() {
			t.Errorf("graph %d: %d colors of %d allowed, %d vertices: %v", seed, c.Colors(), allowed, vertices, err)
		}
	}
}

func TestReductionSeparatesComponents(t *testing.T) {
	g := adjacency.Of(fixture.Union(t, fixture.Cycle(t, 5), fixture.Star(t, 6), fixture.Complete(t, 4)))
	r := reduce(g, construct.Peel(g, meter.Never), 2, meter.Never)
	if len(r.parts) != 2 || r.parts[0].Vertices() != 4 || r.parts[1].Vertices() != 5 || len(r.peeled) != 7 {
		t.Errorf("%d parts and %d peeled, want the complete graph, the cycle and 7", len(r.parts), len(r.peeled))
	}
}

func TestSharesFollowNearnessAndSuccess(t *testing.T) {
	r := roster{{method: &method{}, prior: 1}, {method: &method{}, prior: 1}, {method: &method{}, prior: 1}}
	expect := func(want ...int) {
		t.Helper()
		turns, total := make([]int, len(r)), 0
		for i, m := range r {
			m.due, total = 0, total+want[i]
		}
		for range total {
			m := r.next()
			turns[slices.Index(r, m)]++
			r.charge(m, 3*meter.Slice)
		}
		if !slices.Equal(turns, want) {
			t.Errorf("turns %v, want %v", turns, want)
		}
	}
	r[0].missed(5)
	r[1].missed(10)
	r[2].missed(1000)
	expect(160, 40, 10)
	r.reward(r[2])
	expect(20, 20, 30)
	r[0].retired = true
	expect(0, 20, 30)
}

func TestAParameterLeavesOutItsMember(t *testing.T) {
	g := fixture.Random(t, 150, 0.5, 1)
	for _, kept := range []string{"tabucol", "anneal", "none"} {
		params, finders := only(kept), map[string]bool{"greedy": true}
		solve(t, g, solver.Options{Threads: 2, Iterations: 20_000, Params: params, OnImprovement: func(i solver.Improvement) { finders[i.Member] = true }})
		delete(finders, "greedy")
		if len(finders) > 1 || finders[kept] == (kept == "none") {
			t.Errorf("with only %s, the colorings came from %v", kept, finders)
		}
	}
}

func TestALargeDenseGraphGetsExtractionAndABoundFromSmallSets(t *testing.T) {
	if testing.Short() {
		t.Skip("one thread has no races")
	}
	r := solve(t, fixture.Random(t, 1200, 0.9, 1), solver.Options{Seed: 1, Iterations: 2_500_000})
	if r.Best.Member != "extract" || r.Bound.Kind() != bound.FractionalKind || r.Bound.Colors < 238 {
		t.Errorf("%d colors by %s, and a %s of %d", r.Best.Colors, r.Best.Member, r.Bound.Kind(), r.Bound.Colors)
	}
}

func TestItRunsUnderAnAlgorithmThatLacksItsParameters(t *testing.T) {
	r, err := solver.Solve(t.Context(), solver.Algorithm{Name: "mine", Run: Portfolio().Run}, fixture.Queen(t, 6), solver.Options{Iterations: 1_000_000})
	if err != nil || r.Best.Colors != 7 {
		t.Errorf("%d colors: %v", r.Best.Colors, err)
	}
}
