package fractional

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/internal/adjacency"
	"github.com/colorbase/colorbase/solver/internal/construct"
	"github.com/colorbase/colorbase/solver/internal/dense"
	"github.com/colorbase/colorbase/solver/internal/fixture"
	"github.com/colorbase/colorbase/solver/internal/meter"
	"github.com/colorbase/colorbase/solver/internal/preprocess"
)

func endless() *meter.Pace {
	return &meter.Pace{Advance: func(int64) bool { return true }, Stride: 1 << 16}
}

func denseOf(g *graph.Graph) *dense.Graph {
	return dense.Induce(adjacency.Of(g).Rows, construct.Ascending(g.Vertices()), endless())
}

// independentSets lists them all, the empty one first.
func independentSets(g *graph.Graph) [][]int32 {
	sets := [][]int32{nil}
	for v := range int32(g.Vertices()) {
		for _, set := range sets {
			if !slices.ContainsFunc(set, func(u int32) bool { return slices.Contains(g.Neighbors(v), u) }) {
				sets = append(sets, append(slices.Clone(set), v))
			}
		}
	}
	return sets
}

func TestTheProgramReachesTheFractionalChromaticNumber(t *testing.T) {
	for want, g := range map[float64]*graph.Graph{2.5: fixture.Cycle(t, 5), 2.9: fixture.Mycielski(t, 3), 4: fixture.Complete(t, 4)} {
		p, heaviest := newProgram(g.Vertices(), 0.1, 0.05, rand.New(rand.NewPCG(1, 2))), 0.0
		for _, set := range independentSets(g)[1:] {
			p.add(set)
		}
		for range 1000 {
			heaviest = p.sort(endless())
			p.step(3, endless())
		}
		if math.Abs(p.total()-want) > 1e-3 || heaviest > 1+1e-3 {
			t.Errorf("a total of %v with a set of %v, want %v and 1", p.total(), heaviest, want)
		}
	}
}

func TestTheWalkMeetsTheHeaviestSet(t *testing.T) {
	for seed := range int64(30) {
		g, rng := fixture.Random(t, 24, 0.4, seed), rand.New(rand.NewPCG(1, uint64(seed)))
		w := newWalk(denseOf(g), rng)
		for v := range w.weights {
			w.weights[v] = 1 + rng.Int32N(unit)
		}
		sets, want := independentSets(g), int32(0)
		for _, set := range sets {
			weight := int32(0)
			for _, v := range set {
				weight += w.weights[v]
			}
			want = max(want, weight)
		}
		isIndependent := func(set []int32) {
			if !slices.ContainsFunc(sets, func(known []int32) bool { return slices.Equal(known, slices.Sorted(slices.Values(set))) }) {
				t.Fatalf("graph %d: %v is not independent", seed, set)
			}
		}
		got := int32(0)
		for first := range int32(g.Vertices()) {
			w.restart(first)
			got = max(got, w.run(walkLength, want-1, isIndependent, endless()))
		}
		if got != want {
			t.Errorf("graph %d: the heaviest weighs %d, want %d", seed, got, want)
		}
	}
}

func TestTheListerKeepsTheLargestSets(t *testing.T) {
	g := fixture.Random(t, 60, 0.8, 1)
	l := &lister{stage: &stage{pace: endless(), walk: newWalk(denseOf(g), nil)}, end: listingWork}
	if !l.list(l.Every()) {
		t.Fatal("it gave up")
	}
	bySize := map[int][][]int32{}
	for _, set := range independentSets(g) {
		bySize[len(set)] = append(bySize[len(set)], set)
	}
	for size, got := range map[int][][]int32{len(bySize) - 1: l.largest, len(bySize) - 2: l.next} {
		slices.SortFunc(bySize[size], slices.Compare)
		if !slices.EqualFunc(got, bySize[size], slices.Equal) {
			t.Errorf("%d sets of %d vertices, want %d", len(got), size, len(bySize[size]))
		}
	}
}

func TestClassesProveOnlyAPlantedColoring(t *testing.T) {
	const colors, size = 14, 16
	planted, rng := make(graph.Coloring, colors*size), rand.New(rand.NewPCG(1, 2))
	var edges []graph.Edge
	for v := range int32(len(planted)) {
		planted[v] = v % colors
		for u := range v {
			if planted[u] != planted[v] && rng.IntN(2) == 0 {
				edges = append(edges, graph.Edge{U: u, V: v})
			}
		}
	}
	g := fixture.New(t, len(planted), edges)
	prove := func(start graph.Coloring) bound.Bound {
		classes := func(s *solver.Search) error { return Classes(s, preprocess.Run(s)) }
		return fixture.Run(t, g, solver.Options{Seed: 1, Start: start}, classes).Bound
	}
	if got := prove(planted); got.Kind() != bound.FractionalKind || got.Colors != colors {
		t.Errorf("from the planted coloring: a %s of %d", got.Kind(), got.Colors)
	}
	if got := prove(nil); got.Kind() != bound.CliqueKind {
		t.Errorf("from a greedy coloring: a %s of %d", got.Kind(), got.Colors)
	}
}
