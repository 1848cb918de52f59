package descent

import (
	"bytes"
	"encoding/gob"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver/internal/adjacency"
	"github.com/colorbase/colorbase/solver/internal/construct"
	"github.com/colorbase/colorbase/solver/internal/fixture"
	"github.com/colorbase/colorbase/solver/internal/meter"
)

var searches = map[string]func(Env) Search{
	"ig": Iterated, "tabucol": TabuCol, "partialcol": PartialCol, "vertex weighting": VertexWeighting, "edge weighting": EdgeWeighting,
	"noisy weighting": NoisyWeighting,
	"conflict":        Conflict, "anneal": Anneal,
	"head":  func(env Env) Search { return HEAD(env, 0, DefaultCycle) },
	"scout": func(env Env) Search { return Scout(env, 2) },
}

// descend makes a number of iterations in slices, from a color for each vertex.
// It returns the iterations at which it improved, and the last coloring.
func descend(t *testing.T, g *graph.Graph, start func(Env) Search, iterations, slice int64) ([]int64, Incumbent) {
	t.Helper()
	search := start(Env{Graph: adjacency.Of(g), Rand: rand.New(rand.NewPCG(1, 2)), Stop: meter.Never})
	best := Incumbent{construct.Ascending(g.Vertices()), g.Vertices()}
	var gains []int64
	for made := int64(0); made < iterations; {
		m := meter.New(min(slice, iterations-made))
		found := search.Run(best, m)
		made += m.Iterations
		if found == nil {
			continue
		}
		if err := g.Verify(found); err != nil || construct.Count(found) != found.Colors() || found.Colors() >= best.Colors {
			t.Fatalf("went from %d colors to %d, numbered up to %d: %v", best.Colors, found.Colors(), construct.Count(found), err)
		}
		gains, best = append(gains, made), Incumbent{found, found.Colors()}
	}
	return gains, best
}

func TestSlicesMakeNoDifference(t *testing.T) {
	g := fixture.Random(t, 40, 0.5, 1) // small enough for restarts to come about
	for name, start := range searches {
		t.Run(name, func(t *testing.T) {
			gains, best := descend(t, g, start, 12_000, math.MaxInt64)
			slicedGains, sliced := descend(t, g, start, 12_000, 3)
			if len(gains) == 0 || !slices.Equal(gains, slicedGains) || !slices.Equal(best.Coloring, sliced.Coloring) {
				t.Errorf("gains at %v in long slices and at %v in short ones", gains, slicedGains)
			}
		})
	}
}

func TestTheScoutFindsWhatDescentMisses(t *testing.T) {
	g := fixture.Planted(t, 500, 32, 0.5, 1)
	_, descended := descend(t, g, TabuCol, 100_000, math.MaxInt64)
	scout := Scout(Env{Graph: adjacency.Of(g), Rand: rand.New(rand.NewPCG(1, 2)), Stop: meter.Never}, 2)
	var found graph.Coloring
	for slices := 0; slices < 500 && found == nil; slices++ {
		found = scout.Run(descended, meter.New(math.MaxInt64))
	}
	if descended.Colors < 45 || found == nil || found.Colors() > descended.Colors-5 {
		t.Errorf("descent reached %d colors and the scout %d", descended.Colors, found.Colors())
	}
}

func TestHEADDeepensWhenItsPopulationIsSpent(t *testing.T) {
	g := fixture.Random(t, 130, 0.5, 1)
	for depth, deepens := range map[int64]bool{0: true, 50: false} {
		var s *head
		var first int64
		descend(t, g, func(env Env) Search {
			s = HEAD(env, depth, DefaultCycle).(*head)
			first = s.depth
			return s
		}, 400_000, math.MaxInt64)
		if s.depth > first != deepens {
			t.Errorf("given depth %d, it went from %d to %d", depth, first, s.depth)
		}
	}
}

func TestCrossoverTakesTheLargestClassesByTurns(t *testing.T) {
	first := graph.Coloring{0, 0, 0, 1, 1, 1, 1, 2, 2, 2}
	second := graph.Coloring{1, 2, 0, 0, 0, 1, 0, 2, 1, 2}
	want := graph.Coloring{2, 1, 2, 0, 0, 0, 0, 1, -1, 1}
	if got := crossover([2]graph.Coloring{first, second}, 3, rand.New(rand.NewPCG(1, 2))); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestDistanceIgnoresTheNamesOfColors(t *testing.T) {
	a := graph.Coloring{0, 0, 0, 1, 1, 2}
	if same, moved := distance(a, graph.Coloring{2, 2, 2, 0, 0, 1}, 3), distance(a, graph.Coloring{2, 2, 1, 0, 0, 1}, 3); same != 0 || moved != 1 {
		t.Errorf("got %d and %d, want 0 and 1", same, moved)
	}
}

func TestOnlyTheHeaviestWeightsAreKept(t *testing.T) {
	weight := func(i int) uint32 { return uint32(i % 64 * (i % 3 / 2)) }
	for _, count := range []int{1000, 4 * mostWeights} {
		kept, least := 0, uint32(math.MaxUint32)
		heaviest(count, weight).restore(count, func(i int, w uint32) {
			kept, least = kept+1, min(least, w)
			if w != weight(i) {
				t.Fatalf("weight %d came back as %d", i, w)
			}
		})
		if kept == 0 || kept > mostWeights || count == 1000 && least != 1 {
			t.Errorf("kept %d of %d, from %d up", kept, count, least)
		}
	}
}

func TestOneColorLeavesNoMove(t *testing.T) {
	g := fixture.Cycle(t, 5)
	s := Conflict(Env{Graph: adjacency.Of(g), Rand: rand.New(rand.NewPCG(1, 2)), Stop: meter.Never, K: 1}).(*conflict)
	if found := s.Run(Incumbent{construct.Ascending(5), 5}, meter.New(1000)); found != nil || len(s.conflicts) > 2*g.Edges() {
		t.Errorf("found %v, with %d conflicts", found, len(s.conflicts))
	}
}

func TestAnnealingKeepsItsBooks(t *testing.T) {
	g := fixture.Random(t, 40, 0.5, 1)
	s := Anneal(Env{Graph: adjacency.Of(g), Rand: rand.New(rand.NewPCG(1, 2)), Stop: meter.Never, K: 6}).(*anneal)
	for range 30 {
		s.Run(Incumbent{construct.Ascending(40), 40}, meter.New(5000))
		loads, cost := make([]int32, len(s.loads)), 0
		for v, color := range s.colors {
			if color < 0 {
				cost += int(s.weights[v])
				continue
			}
			for _, u := range g.Neighbors(int32(v)) {
				loads[int(color)*40+int(u)] += s.weights[v]
				if s.colors[u] == color {
					t.Fatalf("%d and %d share a color", u, v)
				}
			}
		}
		if cost != s.cost || !slices.Equal(loads, s.loads) {
			t.Fatalf("the cost is %d and booked as %d, or the loads differ", cost, s.cost)
		}
	}
	if s.trials == fewestTrials*40 {
		t.Error("no descent has ended")
	}
}

func TestASearchTakesUpAMemory(t *testing.T) {
	g := fixture.Random(t, 40, 0.5, 1)
	env := Env{Graph: adjacency.Of(g), Rand: rand.New(rand.NewPCG(1, 2)), Stop: meter.Never}
	stored := func(s Search) (m Memory) {
		var data bytes.Buffer
		if err := errors.Join(gob.NewEncoder(&data).Encode(s.(Keeper).Keep()), gob.NewDecoder(&data).Decode(&m)); err != nil {
			t.Fatal(err)
		}
		return m
	}
	for name, start := range searches {
		first := start(env)
		if _, keeps := first.(Keeper); !keeps {
			continue
		}
		_, best := descend(t, g, func(Env) Search { return first }, 60_000, math.MaxInt64)
		second := start(env)
		Pool{stored(first)}.Teach(second)
		if reflect.DeepEqual(stored(second), stored(start(env))) {
			t.Errorf("%s has learned nothing", name)
		}
		wrong := Memory{Moves: -1, Heat: math.NaN(), Weights: sparse{[]uint32{0, 1 << 30}, []uint32{math.MaxUint32}}, Population: population{Generation: 1}}
		misled := start(env)
		Pool{wrong}.Teach(misled)
		for _, s := range []Search{second, misled} {
			if found := s.Run(best, meter.New(5000)); found != nil && g.Verify(found) != nil {
				t.Errorf("%s found an improper coloring", name)
			}
		}
	}
}
