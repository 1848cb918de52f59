package tower

import (
	"math"
	"slices"
	"testing"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/internal/construct"
	"github.com/colorbase/colorbase/solver/internal/fixture"
	"github.com/colorbase/colorbase/solver/internal/preprocess"
)

// find runs the search alone. The run checks each bound that it is offered.
func find(t *testing.T, g *graph.Graph, idleWork int64) solver.Result {
	t.Helper()
	return fixture.Run(t, g, solver.Options{Seed: 1}, func(s *solver.Search) error { return Search(s, preprocess.Run(s), idleWork) })
}

func TestRaisingAnEdgeMakesAnOddCycle(t *testing.T) {
	for layers := 1; layers <= 4; layers++ {
		edge := fromClique([]int32{0, 1})
		cycle := edge.raised(slices.Collect(slices.Chunk(construct.Ascending(2*layers), 2)), int32(2*layers))
		if cycle.colors != 3 || len(cycle.image) != 2*layers+1 || cycle.edges != 2*layers+1 {
			t.Errorf("%d layers: %d colors, %d vertices and %d edges", layers, cycle.colors, len(cycle.image), cycle.edges)
		}
		for v, neighbors := range cycle.neighbors {
			if len(neighbors) != 2 || !slices.Contains(cycle.neighbors[neighbors[0]], int32(v)) || !slices.Contains(cycle.neighbors[neighbors[1]], int32(v)) {
				t.Errorf("%d layers: vertex %d has the neighbors %v", layers, v, neighbors)
			}
		}
	}
}

// A tower may be mapped onto the graph with more layers than it was built with, but not with more steps.
func TestATowerIsFoundWithAllItsSteps(t *testing.T) {
	for _, layers := range [][]int32{{2, 2, 2}, {3, 3}, {2, 4}, {9}} {
		g := fixture.Shuffled(t, fixture.Tower(t, 3, layers...), 0, 1)
		got := find(t, g, math.MaxInt64/2).Bound
		if got.Kind() != bound.TowerKind || got.Colors != 3+len(layers) || len(got.Tower.Layers) != len(layers) {
			t.Errorf("%v: a %s of %d, %+v", layers, got.Kind(), got.Colors, got.Tower)
		}
	}
}

func TestAFruitlessSearchEndsAfterItsWork(t *testing.T) {
	g := fixture.Random(t, 70, 0.5, 1)
	short, long := find(t, g, 1), find(t, g, math.MaxInt64/2)
	if short.Bound.Colors != long.Bound.Colors || 2*short.Iterations > long.Iterations {
		t.Errorf("bound %d in %d iterations, and %d in %d", short.Bound.Colors, short.Iterations, long.Bound.Colors, long.Iterations)
	}
}
