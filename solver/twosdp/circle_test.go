package twosdp

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/generate"
)

// sortingSweep is the plain statement of a sweep: a sort for each vertex.
func sortingSweep(g *graph.Graph, angles, sorted []angle) {
	for v := range int32(g.Vertices()) {
		if g.Degree(v) == 0 {
			continue
		}
		sorted = sorted[:0]
		for _, u := range g.Neighbors(v) {
			sorted = append(sorted, angles[u])
		}
		slices.Sort(sorted)
		var widest uint64
		for i, start := range sorted {
			end := uint64(sorted[0]) + fullCircle
			if i+1 < len(sorted) {
				end = uint64(sorted[i+1])
			}
			if width := end - uint64(start); width >= widest {
				widest, angles[v] = width, start+angle(width/2)
			}
		}
	}
}

func betaByDefinition(c *circle) angle {
	beta := angle(fullCircle / 2)
	for u, v := range c.graph.AllEdges() {
		beta = min(beta, c.angles[u]-c.angles[v], c.angles[v]-c.angles[u])
	}
	return beta
}

func TestSweepEqualsSortingAndNeverLowersBeta(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := drawCircle(t, 30)
		for range 4 {
			before, want := betaByDefinition(c), slices.Clone(c.angles)
			sortingSweep(c.graph, want, nil)
			c.sweep()
			if !slices.Equal(c.angles, want) {
				t.Fatalf("sweep gives %v, sorting gives %v", c.angles, want)
			}
			after := betaByDefinition(c)
			if after < max(before, 1) {
				t.Fatalf("β went from %d to %d", before, after)
			}
			c.measure()
			if c.beta != after {
				t.Fatalf("measured β = %d, want %d", c.beta, after)
			}
		}
	})
}

func TestLayingAddsNoColor(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := drawCircle(t, 30)
		c.measure()
		piercing := newPiercingRounding(c.graph)
		before, _ := piercing.round(c)
		w := worker{circle: c, rng: rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))}
		w.lay(piercing.coloring, before)
		if beta := betaByDefinition(c); beta < c.beta {
			t.Fatalf("laying promises β ≥ %d, and β = %d", c.beta, beta)
		}
		if after := checkRoundings(t, c); after > before {
			t.Fatalf("%d classes were laid, and piercing finds %d", before, after)
		}
	})
}

func TestSweepAllocatesNothing(t *testing.T) {
	c := descended(must(generate.Random(200, 0.5, 1)))
	if allocations := testing.AllocsPerRun(5, func() { c.sweep() }); allocations > 0 {
		t.Errorf("%g allocations a sweep", allocations)
	}
}

func TestFillEqualsThePortableOne(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		angles := rapid.SliceOfN(rapid.Map(rapid.Uint32(), bits.Reverse32), 1, 50).Draw(t, "angles")
		vertices := rapid.SliceOf(rapid.Int32Range(0, int32(len(angles)-1))).Draw(t, "vertices")
		depth := rapid.UintRange(1, 8).Draw(t, "depth")
		got, want := make([]bucket, 1<<depth), make([]bucket, 1<<depth)
		fill(got, angles, vertices, 32-depth)
		fillPortable(want, angles, vertices, 32-depth)
		if !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}
