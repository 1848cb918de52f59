package construct

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver/internal/adjacency"
	"github.com/colorbase/colorbase/solver/internal/fixture"
	"github.com/colorbase/colorbase/solver/internal/meter"
)

func seeded() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

func samples(t *testing.T) []*graph.Graph {
	// A vertex of low degree next to the high colors of a large clique.
	edges := []graph.Edge{}
	for u, v := range fixture.Random(t, 150, 0.98, 1).AllEdges() {
		edges = append(edges, graph.Edge{U: u, V: v}, graph.Edge{U: u, V: 150 + u%20}, graph.Edge{U: 150 + u%20, V: 150 + v%20})
	}
	graphs := []*graph.Graph{fixture.New(t, 170, edges), fixture.Complete(t, 130), fixture.Complete(t, 0), fixture.Star(t, 70)}
	for seed := range int64(20) {
		graphs = append(graphs, fixture.Random(t, 5+7*int(seed), float64(seed%10+1)/11, seed))
	}
	return graphs
}

// plainDSATUR is DSATUR by its definition, with the same draws for the last ties.
func plainDSATUR(g *graph.Graph, ties Ties, rng *rand.Rand) graph.Coloring {
	c, luck := Blank(g.Vertices()), make([]int, g.Vertices())
	for v := range luck {
		luck[v] = int(rng.Uint32())
	}
	for range c {
		var next, color int32
		var highest []int
		for v := range int32(len(c)) {
			if c[v] >= 0 {
				continue
			}
			around, uncolored := make([]bool, len(c)+1), 0
			saturation := 0
			for _, u := range g.Neighbors(v) {
				if c[u] < 0 {
					uncolored += int(ties)
				} else if !around[c[u]] {
					around[c[u]] = true
					saturation++
				}
			}
			if rank := []int{saturation, uncolored, luck[v]}; slices.Compare(rank, highest) > 0 {
				next, color, highest = v, int32(slices.Index(around, false)), rank
			}
		}
		c[next] = color
	}
	return c
}

func TestDSATURFollowsItsDefinition(t *testing.T) {
	for i, g := range samples(t) {
		for _, ties := range []Ties{AtRandom, ByDegree} {
			if got := DSATUR(adjacency.Of(g), ties, seeded(), meter.Never); !slices.Equal(got, plainDSATUR(g, ties, seeded())) {
				t.Errorf("graph %d, ties %d: another coloring", i, ties)
			}
		}
	}
}

func TestPeelFindsTheCores(t *testing.T) {
	for i, g := range samples(t) {
		d := Peel(adjacency.Of(g), meter.Never)
		for place, v := range d.Order {
			before, within := 0, 0
			for _, u := range g.Neighbors(v) {
				if slices.Contains(d.Order[:place], u) {
					before++
				}
				if d.Core[u] >= d.Core[v] {
					within++
				}
			}
			core := int(d.Core[v])
			if before > core || within < core || place > 0 && d.Core[d.Order[place-1]] < d.Core[v] {
				t.Fatalf("graph %d: vertex %d of core %d has %d neighbors before it and %d in its core", i, v, core, before, within)
			}
		}
	}
}

func TestRegroupNeverAddsAColor(t *testing.T) {
	rng := seeded()
	for i, g := range samples(t) {
		lists := adjacency.Of(g)
		c := FirstFit(lists, Blank(g.Vertices()), Ascending(g.Vertices()), meter.Never)
		for range 20 {
			next := Regroup(lists, c, rng, meter.Never)
			if err := g.Verify(next); err != nil || Count(next) > Count(c) || Count(next) != next.Colors() {
				t.Fatalf("graph %d: from %d colors to %d: %v", i, Count(c), Count(next), err)
			}
			c = next
		}
	}
}

func TestFirstFitOnBitsEqualsFirstFitOnLists(t *testing.T) {
	g := adjacency.Of(fixture.Random(t, 200, 0.6, 1))
	order := Ascending(200)
	Shuffle(order, seeded())
	want := FirstFit(g, Blank(200), order, meter.Never)
	if got := firstFitDense(g, order, Count(want), meter.Never); !slices.Equal(got, want) {
		t.Error("the colorings differ")
	}
}

func TestAStopYieldsNothing(t *testing.T) {
	g, stop := adjacency.Of(fixture.Random(t, 200, 0.6, 1)), func() bool { return true }
	if DSATUR(g, ByDegree, seeded(), stop) != nil || Peel(g, stop) != nil ||
		Complete(g, Blank(200), stop) != nil || Regroup(g, Ascending(200), seeded(), stop) != nil {
		t.Error("a pass went on after the stop")
	}
}
