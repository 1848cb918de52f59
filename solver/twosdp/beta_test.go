package twosdp

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/generate"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/internal/fixture"
)

// circularClique returns K(p/q), renumbered, with 1 to copies copies of each vertex.
func circularClique(p, q, copies int, seed uint64) *graph.Graph {
	rng := rand.New(rand.NewPCG(seed, 0))
	var points []int
	for point := range p {
		points = append(points, slices.Repeat([]int{point}, 1+rng.IntN(copies))...)
	}
	rng.Shuffle(len(points), func(i, j int) { points[i], points[j] = points[j], points[i] })
	var edges []graph.Edge
	for u, a := range points {
		for v, b := range points {
			if b-a >= q && b-a <= p-q {
				edges = append(edges, graph.Edge{U: int32(u), V: int32(v)})
			}
		}
	}
	return must(graph.New(len(points), edges))
}

// circularColors returns 2π/β from the angles alone.
func circularColors(g *graph.Graph, angles []uint32) float64 {
	least := uint32(math.MaxUint32)
	for u, v := range g.AllEdges() {
		least = min(least, angles[u]-angles[v], angles[v]-angles[u])
	}
	return (1 << 32) / float64(least)
}

func expectBeta(t *testing.T, g *graph.Graph, want float64, opts solver.Options) {
	t.Helper()
	result := fixture.Solve(t, Relaying(), g, opts)
	got := circularColors(g, result.Angles)
	if got < want || got > 1.01*want || math.Abs(2*math.Pi/result.Relaxation.Beta-got) > 1e-9 {
		t.Errorf("%d vertices: the angles give %v, and β gives %v; want %v", g.Vertices(), got, 2*math.Pi/result.Relaxation.Beta, want)
	}
}

func TestBetaOfCircularCliques(t *testing.T) {
	for _, k := range [][2]int{{5, 2}, {9, 4}, {17, 5}, {21, 10}, {23, 3}, {31, 7}, {31, 2}, {31, 15}, {7, 1}} {
		for _, copies := range []int{1, 4} {
			expectBeta(t, circularClique(k[0], k[1], copies, 1), float64(k[0])/float64(k[1]), solver.Options{Seed: 1, Iterations: 10_000})
		}
	}
}

func TestBetaOfBipartiteGraphs(t *testing.T) {
	for _, density := range []float64{0.02, 1} {
		expectBeta(t, must(generate.Planted(80, 2, density, 1)), 2, solver.Options{})
	}
}

// BenchmarkCircularCliques gives each K(p/q) up to p = 31 what it needs of 2 s, by
// doubling its iterations, and reports the slowest.
func BenchmarkCircularCliques(b *testing.B) {
	for b.Loop() {
		slowest := 0.0
		for p := 5; p <= 31; p++ {
			for q := 1; 2*q < p; q++ {
				for _, copies := range []int{1, 10} {
					g, seconds, met := circularClique(p, q, copies, uint64(p)), 0.0, false
					for iterations := int64(64); !met && seconds < 2; iterations *= 2 {
						result := must(solver.Solve(b.Context(), Relaying(), g, solver.Options{Seed: 1, Iterations: iterations}))
						seconds, met = result.Wall.Seconds(), circularColors(g, result.Angles) <= 1.01*float64(p)/float64(q)
					}
					slowest = max(slowest, seconds)
					if !met {
						b.Errorf("K(%d/%d) with up to %d copies is missed", p, q, copies)
					}
				}
			}
		}
		b.ReportMetric(slowest, "slowest-s")
	}
}

func TestAWarmRunGoesOnFromItsAngles(t *testing.T) {
	g := circularClique(23, 3, 2, 1)
	first := fixture.Solve(t, Relaying(), g, solver.Options{Seed: 1, Iterations: 10_000})
	opts := solver.Options{Start: first.Best.Coloring, Iterations: 1}
	if got := circularColors(g, fixture.Solve(t, Relaying(), g, opts).Angles); math.Round(got*1000) != 8000 {
		t.Errorf("from the coloring alone, 2π/β is %v", got)
	}
	opts.Angles = first.Angles
	expectBeta(t, g, 23.0/3, opts)
}

func TestEvenlySpacedClassesNeedNoEmptySector(t *testing.T) {
	for k := 2; k < 30; k++ {
		if best := fixture.Solve(t, Relaying(), circularClique(k, 1, 2, 1), solver.Options{Iterations: 1}).Best; best.Sectors != k || best.Colors != k {
			t.Errorf("%d colors in %d sectors, want %d", best.Colors, best.Sectors, k)
		}
	}
}

func TestWithoutMemoryForWeightsItLaysTheClasses(t *testing.T) {
	g := must(generate.Random(200, 0.5, 1))
	colors := func(iterations, memory int64) int {
		return fixture.Solve(t, Relaying(), g, solver.Options{Iterations: iterations, MemoryLimit: memory}).Best.Colors
	}
	if start, cramped, full := colors(1, 0), colors(300, 1), colors(300, 0); start <= cramped || cramped <= full {
		t.Errorf("from %d colors to %d without memory, and %d with it", start, cramped, full)
	}
}

func TestARoundingIsNotChargedForTheOther(t *testing.T) {
	g := must(generate.Random(50, 0.5, 1))
	fixture.Solve(t, solver.Algorithm{Run: func(s *solver.Search) error {
		w := newWorker(s, 0, nil)
		w.totals = solver.Relaxation{SectorColors: 99, PiercingColors: 99, SectorTime: time.Hour, PiercingTime: 3 * time.Hour}
		w.begin()
		sector, piercing := w.totals.SectorBest.Elapsed, w.totals.PiercingBest.Elapsed
		if sector.Round(time.Hour) != -3*time.Hour || piercing.Round(time.Hour) != -time.Hour {
			t.Errorf("sector at %v and piercing at %v", sector, piercing)
		}
		return nil
	}}, g, solver.Options{})
}

func TestEachRoundingIsTimedToItsOwnBest(t *testing.T) {
	g := must(generate.Random(150, 0.5, 1))
	forBoth(t, func(t *testing.T, a solver.Algorithm) {
		result := fixture.Solve(t, a, g, solver.Options{Iterations: 300})
		whole := *result.Relaxation
		until := func(iterations int64) *solver.Relaxation {
			return fixture.Solve(t, a, g, solver.Options{Iterations: iterations}).Relaxation
		}
		sector, piercing := whole.SectorBest.Iteration, whole.PiercingBest.Iteration
		if min(sector, piercing) < 2 {
			t.Fatalf("the first rounding was the best: %+v", whole)
		}
		if until(sector).SectorColors != whole.SectorColors || until(sector-1).SectorColors <= whole.SectorColors ||
			until(piercing).PiercingColors != whole.PiercingColors || until(piercing-1).PiercingColors <= whole.PiercingColors {
			t.Errorf("got %+v", whole)
		}
		if whole.PiercingFewer < 1 || whole.PiercingFewer > whole.Roundings || whole.SectorBest.Elapsed <= 0 {
			t.Errorf("got %+v", whole)
		}
	})
}
