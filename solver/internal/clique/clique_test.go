package clique

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/solver/internal/adjacency"
	"github.com/colorbase/colorbase/solver/internal/construct"
	"github.com/colorbase/colorbase/solver/internal/fixture"
	"github.com/colorbase/colorbase/solver/internal/meter"
)

func begin(g *graph.Graph) *Search {
	lists := adjacency.Of(g)
	return New(lists, construct.Peel(lists, meter.Never), rand.New(rand.NewPCG(1, 2)), meter.Never)
}

// largest returns the size of a largest clique among the candidates.
func largest(g *graph.Graph, candidates []int32) int {
	most := 0
	for i, v := range candidates {
		joined := slices.DeleteFunc(slices.Clone(candidates[:i]), func(u int32) bool { return !g.Adjacent(u, v) })
		most = max(most, 1+largest(g, joined))
	}
	return most
}

func TestBranchAndBoundFindsAMaximumClique(t *testing.T) {
	graphs := []*graph.Graph{fixture.Random(t, 220, 0.4, 1)} // with subgraphs of more than one word
	for seed := range int64(80) {
		graphs = append(graphs, fixture.Random(t, 1+int(seed%40), float64(seed%7+1)/10, seed))
	}
	for i, g := range graphs {
		s := begin(g)
		for !s.Done() {
			s.solveNext(meter.New(1))
		}
		want := largest(g, construct.Ascending(g.Vertices()))
		if err := bound.FromClique(s.Best()).Verify(g); err != nil || len(s.Best()) != want {
			t.Errorf("graph %d: a clique of %d, want %d: %v", i, len(s.Best()), want, err)
		}
	}
}

func TestTheWalkStaysOnCliques(t *testing.T) {
	for i, g := range []*graph.Graph{fixture.Random(t, 50, 0.6, 1), fixture.Star(t, 4), fixture.New(t, 2, nil), fixture.Complete(t, 5)} {
		s, most := begin(g), 0
		for range 3 * walkLength {
			s.walk.step(s.order.Order)
			if len(s.walk.clique) == 0 {
				continue
			}
			if err := bound.FromClique(s.walk.clique).Verify(g); err != nil {
				t.Fatalf("graph %d: %v", i, err)
			}
			most = max(most, len(s.walk.clique))
		}
		if want := largest(g, s.order.Order); most != want {
			t.Errorf("graph %d: the walk met a clique of %d, want %d", i, most, want)
		}
	}
}

func TestKnownCliqueNumbers(t *testing.T) {
	for name, want := range map[string]int{"le450_15c": 15, "DSJR500.5": 122, "DSJC500.5": 13} {
		s := begin(fixture.Dimacs(t, name))
		for slices := 0; slices < 300 && len(s.Best()) < want; slices++ {
			s.Run(meter.New(math.MaxInt64))
		}
		if len(s.Best()) != want {
			t.Errorf("%s: a clique of %d, want %d", name, len(s.Best()), want)
		}
	}
}

func TestRegrowthCompletesACliqueFromAPart(t *testing.T) {
	g := fixture.Planted(t, 900, 40, 0.5, 1)
	s := begin(g)
	s.walk.clique = slices.Clone(s.best)
	for range 200 {
		s.regrow(s.walk.g.Bits())
		if found := s.regrowth.clique; len(found) > 0 && bound.FromClique(found).Verify(g) != nil {
			t.Fatalf("%v is no clique", found)
		} else if len(found) > len(s.best) {
			return
		}
	}
	t.Errorf("nothing beat the greedy clique of %d", len(s.best))
}
