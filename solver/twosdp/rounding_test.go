package twosdp

import (
	"flag"
	"math/bits"
	"os"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/colorbase/colorbase/graph"
)

func TestMain(m *testing.M) {
	// The command line, parsed later, can override both.
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "2000"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

func tirelessCircle(g *graph.Graph) *circle {
	return newCircle(g, &pacer{stopped: func() bool { return false }})
}

// drawCircle draws a graph with angles that are often equal or one unit apart.
func drawCircle(t *rapid.T, maxVertices int) *circle {
	n := rapid.IntRange(1, maxVertices).Draw(t, "n")
	vertex := rapid.Int32Range(0, int32(n-1))
	edges := make([]graph.Edge, rapid.IntRange(0, n*n).Draw(t, "m"))
	for i := range edges {
		edges[i] = graph.Edge{U: vertex.Draw(t, "u"), V: vertex.Draw(t, "v")}
	}
	anyAngle := rapid.OneOf(
		rapid.Uint32(),
		rapid.Map(rapid.Uint32(), bits.Reverse32),
		rapid.SampledFrom([]angle{0, 1, fullCircle / 3, fullCircle / 2, fullCircle - 1}),
	)
	angles := rapid.SliceOfN(anyAngle, n, n).Draw(t, "angles")
	if rapid.Bool().Draw(t, "only strangers share an angle") {
		edges = slices.DeleteFunc(edges, func(e graph.Edge) bool { return angles[e.U] == angles[e.V] })
	}
	g, err := graph.New(n, edges)
	if err != nil {
		t.Fatal(err)
	}
	c := tirelessCircle(g)
	c.angles = angles
	return c
}

// fewestArcs tries every set of cuts between distinct angles.
func fewestArcs(c *circle) int {
	distinct := slices.Compact(slices.Sorted(slices.Values(c.angles)))
	fewest := len(distinct)
	for cuts := range uint(1) << len(distinct) { // bit i cuts before distinct[i]
		arcs := max(1, bits.OnesCount(cuts))
		if arcs >= fewest {
			continue
		}
		coloring := make(graph.Coloring, len(c.angles))
		for v, a := range c.angles {
			coloring[v] = int32(bits.OnesCount(cuts&(2<<slices.Index(distinct, a)-1)) % arcs)
		}
		if c.graph.Verify(coloring) == nil {
			fewest = arcs
		}
	}
	return fewest
}

// checkRoundings returns the colors of the piercing.
func checkRoundings(t *rapid.T, c *circle) int {
	c.measure()
	sector, piercing := newSectorRounding(c.graph), newPiercingRounding(c.graph)
	sectors := sector.round(c)
	pierced, _ := piercing.round(c)
	for _, r := range []struct {
		name     string
		coloring graph.Coloring
		colors   int
	}{{"sector", sector.coloring, sectors}, {"piercing", piercing.coloring, pierced}} {
		if err := c.graph.Verify(r.coloring); err != nil {
			t.Fatalf("%s: %v", r.name, err)
		}
		if used := r.coloring.Colors(); used != r.colors {
			t.Fatalf("%s reports %d colors and uses %d", r.name, r.colors, used)
		}
	}
	if pierced > sectors {
		t.Fatalf("piercing uses %d colors, sector only %d", pierced, sectors)
	}
	return pierced
}

func TestRoundingsAreProper(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := drawCircle(t, 30)
		for range 3 {
			checkRoundings(t, c)
			c.sweep()
		}
	})
}

func TestPiercingIsOptimal(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := drawCircle(t, 10)
		for range 2 {
			if got, want := checkRoundings(t, c), fewestArcs(c); got != want {
				t.Fatalf("piercing uses %d colors at %v, the optimum is %d", got, c.angles, want)
			}
			c.sweep()
		}
	})
}
