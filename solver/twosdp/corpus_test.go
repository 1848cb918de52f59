package twosdp

import (
	"slices"
	"testing"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/testkit/corpus"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/internal/fixture"
)

func readCorpus(tb testing.TB, name string) *graph.Graph {
	tb.Helper()
	if testing.Short() {
		tb.Skip("runs on the corpus are long, and on one thread")
	}
	file, err := format.ReadFile(corpus.Path(tb, "dimacs", name+".col.gz"))
	if err != nil {
		tb.Fatal(err)
	}
	return file.Graph
}

// The larger rows of the paper's Table 2 are left to the benchmarks.
func TestClassicMatchesThePaper(t *testing.T) {
	for name, papersWorst := range map[string]int{"DSJC250.5": 46, "flat300_20_0": 52, "le450_15c": 36, "mulsol.i.1": 49, "school1": 45} {
		g := readCorpus(t, name)
		var colors []int
		for seed := range int64(5) {
			colors = append(colors, fixture.Solve(t, Classic(), g, solver.Options{Seed: seed}).Best.Colors)
		}
		slices.Sort(colors)
		if colors[2] > papersWorst {
			t.Errorf("%s: %v colors, want a median of at most %d", name, colors, papersWorst)
		}
	}
}

func TestRelayingReachesItsTargets(t *testing.T) {
	targets := map[string]int{
		"miles250": 8, "miles500": 20, "miles750": 31, "miles1000": 42, "miles1500": 73, "queen6_6": 7,
		"mulsol.i.1": 49, "mulsol.i.2": 31, "mulsol.i.3": 31, "mulsol.i.4": 31, "mulsol.i.5": 31,
		"DSJC250.5": 29, "DSJC500.5": 52, "DSJC1000.5": 95, "flat300_20_0": 20, "latin_square_10": 108,
		"le450_15a": 15, "le450_15c": 15, "le450_25c": 26, "wap08a": 42, "school1": 14,
	}
	for name, target := range targets {
		result := fixture.Solve(t, Relaying(), readCorpus(t, name), solver.Options{Seed: 1, Target: target, Iterations: 50_000})
		if result.Best.Colors > target {
			t.Errorf("%s: %d colors, want at most %d", name, result.Best.Colors, target)
		}
	}
}
