package proof_test

import (
	"fmt"
	"testing"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/graph/generate"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/internal/fixture"
	"github.com/colorbase/colorbase/solver/proof"
)

func TestSmallGraphsAgainstBruteForce(t *testing.T) {
	beyondCliques := map[bound.Kind]int{}
	for seed := range int64(3000) {
		g := fixture.Random(t, 5+int(seed%11), 0.2+float64(seed%13)/20, seed)
		if seed%10 == 0 {
			g = fixture.Shuffled(t, fixture.Tower(t, 2, 1+int32(seed%3), 2), int(seed%4), seed)
		}
		chromatic, relabelled := fixture.Chromatic(g), fixture.Shuffled(t, g, 0, seed)
		for _, a := range []solver.Algorithm{proof.Tower(), proof.SAT(), proof.Fractional()} {
			r, again := fixture.Solve(t, a, g, solver.Options{Seed: seed}), fixture.Solve(t, a, relabelled, solver.Options{Seed: seed})
			if max(r.Bound.Colors, again.Bound.Colors) > chromatic || a.Name == "sat" && (r.Bound.Colors != chromatic || r.Best.Colors != chromatic) {
				t.Fatalf("%s on graph %d: %d colors and bound %d, want %d", a.Name, seed, r.Best.Colors, r.Bound.Colors, chromatic)
			}
			if r.Bound.Colors != again.Bound.Colors {
				t.Errorf("%s on graph %d: bound %d, and %d once relabelled", a.Name, seed, r.Bound.Colors, again.Bound.Colors)
			}
			beyondCliques[r.Bound.Kind()]++
		}
	}
	if min(beyondCliques[bound.TowerKind], beyondCliques[bound.RefutationKind], beyondCliques[bound.FractionalKind]) < 50 {
		t.Errorf("too few graphs needed more than a clique: %v", beyondCliques)
	}
}

func TestTowersAreFoundAmongOtherEdges(t *testing.T) {
	var missed []string
	for _, layers := range [][]int32{{2, 2, 2, 2}, {3, 3, 3}, {5, 5}, {2, 4, 3}, {3, 2, 3}, {4, 1, 3}, {4, 4, 4}, {40}} {
		for clique := 2; clique <= 3; clique++ {
			tower, want := fixture.Tower(t, clique, layers...), clique+len(layers)
			found := func(g *graph.Graph, extra int) bool {
				return fixture.Solve(t, proof.Tower(), fixture.Shuffled(t, g, extra, 1), solver.Options{Iterations: 10_000}).Bound.Colors >= want
			}
			n, name := tower.Vertices(), fmt.Sprint(clique, layers)
			if !found(tower, 0) {
				t.Errorf("%s is not found by itself", name)
			}
			if !found(tower, n/10) {
				missed = append(missed, name+" with extra edges")
			}
			if !found(fixture.Union(t, tower, fixture.Planted(t, 3*n, 2, 3/float64(n), 1)), n/2) {
				missed = append(missed, name+" in a larger graph")
			}
		}
	}
	// Stray edges can mislead the search, most of all in towers with thin steps.
	t.Log(missed)
	if len(missed) > 8 {
		t.Errorf("%d of 32 were missed", len(missed))
	}
}

// These take thousands of conflicts, and so pass through restarts and reductions.
func TestSATClosesHarderGraphs(t *testing.T) {
	for want, g := range map[int]*graph.Graph{6: fixture.Mycielski(t, 5), 9: fixture.Queen(t, 8), 4: fixture.Tower(t, 2, 4, 4)} {
		r := fixture.Solve(t, proof.SAT(), g, solver.Options{Seed: 1})
		if r.Best.Colors != want || r.Bound.Colors != want || r.Bound.Kind() != bound.RefutationKind {
			t.Errorf("%d colors and a %s of %d, want %d", r.Best.Colors, r.Bound.Kind(), r.Bound.Colors, want)
		}
	}
}

func TestARefutationKeepsOnlyTheVerticesThatItNeeds(t *testing.T) {
	g := fixture.Union(t, fixture.Planted(t, 60, 3, 0.3, 1), fixture.Mycielski(t, 3))
	if vertices := fixture.Solve(t, proof.SAT(), g, solver.Options{}).Bound.Vertices(); len(vertices) != 11 || vertices[0] != 60 {
		t.Errorf("it rests on %v, want the last 11", vertices)
	}
}

func TestSATDecidesOneNumber(t *testing.T) {
	g := fixture.Queen(t, 6)
	if r := fixture.Solve(t, proof.SAT(), g, solver.Options{Params: solver.Params{"k": 6}}); r.Bound.Colors != 7 || r.Best.Colors == 7 {
		t.Errorf("at 6: %d colors and bound %d", r.Best.Colors, r.Bound.Colors)
	}
	if r := fixture.Solve(t, proof.SAT(), g, solver.Options{Params: solver.Params{"k": 7}}); r.Bound.Colors != 6 || r.Best.Colors != 7 {
		t.Errorf("at 7: %d colors and bound %d", r.Best.Colors, r.Bound.Colors)
	}
}

func TestFractionalBounds(t *testing.T) {
	if r := fixture.Solve(t, proof.Fractional(), fixture.Dimacs(t, "DSJC125.5"), solver.Options{Seed: 1}); r.Bound.Colors != 16 {
		t.Errorf("by column generation: %d, want 16", r.Bound.Colors)
	}
}

func TestAComponentOfALargeCoreIsProved(t *testing.T) {
	one, err := generate.Mycielski(3)
	if err != nil {
		t.Fatal(err)
	}
	const copies = 1500
	var edges []graph.Edge
	for first := int32(0); first < copies*11; first += 11 {
		for u, v := range one.AllEdges() {
			edges = append(edges, graph.Edge{U: first + u, V: first + v})
		}
	}
	g, err := graph.New(copies*11, edges)
	if err != nil {
		t.Fatal(err)
	}
	if r, err := solver.Solve(t.Context(), proof.Tower(), g, solver.Options{}); err != nil || r.Bound.Colors != 4 {
		t.Errorf("a bound of %d, %v", r.Bound.Colors, err)
	}
}

func TestAVerdictWithoutItsProofIsNoBound(t *testing.T) {
	g, opts := fixture.Mycielski(t, 5), solver.Options{Seed: 1, Params: solver.Params{"k": 5}}
	if r := fixture.Solve(t, proof.SAT(), g, opts); r.Bound.Colors != 6 || r.Unproven != 0 {
		t.Errorf("with room: bound %d, and %d unproven", r.Bound.Colors, r.Unproven)
	}
	opts.MemoryLimit = 2 << 20
	if r := fixture.Solve(t, proof.SAT(), g, opts); r.Bound.Colors > 5 || r.Unproven != 5 {
		t.Errorf("without room: bound %d, and %d unproven", r.Bound.Colors, r.Unproven)
	}
}
