package generate

import (
	"math"
	"testing"

	"github.com/colorbase/colorbase/graph"
)

func must(g *graph.Graph, err error) *graph.Graph {
	if err != nil {
		panic(err)
	}
	return g
}

func TestGraphsHaveTheHashesOfTheirDIMACSTwins(t *testing.T) {
	for hash, g := range map[string]*graph.Graph{
		"3fc4a06f4ae20a5bea881f437301162204660fdb6d2d0dc155703ca4d01d5b34": must(Queen(6, 6)),
		"b65dd9d010f1248b814a6f1cd94310cbfbf23540b083e11cc23280e527436948": must(Queen(8, 12)),
		"d14c0e901d705d9d8c128d9420bdb9abff163de1ae961cce4389610b102772b8": must(Mycielski(3)),
		"e8428d3faf44b335b1d4a58b63826ac34656d649e943f300f81d1fcdd40cab68": must(Mycielski(7)),
	} {
		if g.Hash() != hash {
			t.Errorf("the graph with %d vertices has hash %s, want %s", g.Vertices(), g.Hash(), hash)
		}
	}
}

func TestRandomGraphsHaveTheExpectedEdges(t *testing.T) {
	for _, c := range []struct {
		g           *graph.Graph
		want, slack float64
	}{
		{must(Random(400, 0, 1)), 0, 0},
		{must(Random(400, 1, 1)), 79800, 0},
		{must(Random(400, 0.25, 1)), 19950, 500},
		{must(Random(1000, 1e-300, 1)), 0, 0},
		{must(Planted(100, 4, 1, 1)), 6 * 25 * 25, 0},
		{must(Planted(100, 9, 0, 1)), 36, 0},
	} {
		if math.Abs(float64(c.g.Edges())-c.want) > c.slack {
			t.Errorf("%d edges, want %g ± %g", c.g.Edges(), c.want, c.slack)
		}
	}
}

func TestGeometricFindsEveryClosePair(t *testing.T) {
	const n = 200
	for _, radius := range []float64{0, 0.01, 0.1, 0.34, 2} {
		g, rng := must(Geometric(n, radius, 3)), newRand(3)
		var x, y [n]float64
		for v := range int32(n) {
			x[v], y[v] = rng.Float64(), rng.Float64()
			for u := range v {
				if g.Adjacent(u, v) != (math.Hypot(x[u]-x[v], y[u]-y[v]) <= radius) {
					t.Fatalf("radius %g: pair %d, %d is wrong", radius, u, v)
				}
			}
		}
	}
}

func TestTheSeedDecidesTheGraph(t *testing.T) {
	for _, build := range []func(seed int64) (*graph.Graph, error){
		func(seed int64) (*graph.Graph, error) { return Random(50, 0.5, seed) },
		func(seed int64) (*graph.Graph, error) { return Planted(50, 5, 0.5, seed) },
		func(seed int64) (*graph.Graph, error) { return Geometric(50, 0.3, seed) },
	} {
		first, again, other := must(build(1)).Hash(), must(build(1)).Hash(), must(build(2)).Hash()
		if first != again || first == other {
			t.Errorf("seeds 1, 1 and 2 gave %s, %s and %s", first, again, other)
		}
	}
}

func TestBadRequestsAreRefused(t *testing.T) {
	failure := func(_ *graph.Graph, err error) error { return err }
	for i, err := range []error{
		failure(Queen(0, 3)), failure(Queen(1<<40, 1<<40)), failure(Mycielski(0)), failure(Mycielski(40)),
		failure(Random(0, 0.5, 1)), failure(Random(5, math.NaN(), 1)), failure(Random(1e6, 0.5, 1)),
		failure(Planted(5, 6, 0.5, 1)), failure(Planted(1e6, 1e6, 0, 1)), failure(Geometric(5, -1, 1)),
	} {
		if err == nil {
			t.Errorf("request %d was accepted", i)
		}
	}
}
