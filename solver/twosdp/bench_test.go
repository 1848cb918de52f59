package twosdp

import (
	"context"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/generate"
	"github.com/colorbase/colorbase/solver"
)

// descended returns a circle some sweeps after a random start.
func descended(g *graph.Graph) *circle {
	c := tirelessCircle(g)
	c.scatter(rand.New(rand.NewPCG(1, 1)))
	for range 5 {
		c.sweep()
	}
	c.measure()
	return c
}

func threadTime(b *testing.B) time.Duration {
	var now unix.Timespec
	if err := unix.ClockGettime(unix.CLOCK_THREAD_CPUTIME_ID, &now); err != nil {
		b.Fatal(err)
	}
	return time.Duration(now.Nano())
}

// BenchmarkSweep times a sweep of DSJC1000.5, and the same sweep with a sort for
// each vertex, in CPU time.
func BenchmarkSweep(b *testing.B) {
	c := descended(readCorpus(b, "DSJC1000.5"))
	start, sorted := slices.Clone(c.angles), make([]angle, c.graph.MaxDegree())
	var bucketed, sorting time.Duration
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	b.ReportAllocs()
	for b.Loop() {
		copy(c.angles, start)
		began := threadTime(b)
		sortingSweep(c.graph, c.angles, sorted)
		sorting += threadTime(b) - began

		copy(c.angles, start)
		began = threadTime(b)
		c.sweep()
		bucketed += threadTime(b) - began
	}
	b.ReportMetric(float64(bucketed)/float64(b.N), "ns/op")
	b.ReportMetric(float64(sorting)/float64(b.N), "sorting-ns/op")
	b.ReportMetric(float64(sorting)/float64(bucketed), "speedup")
}

// BenchmarkScaling reports time per sweep, roundings included, and memory, both
// per vertex or edge, on graphs of mean degree 20.
func BenchmarkScaling(b *testing.B) {
	const sweeps = 10
	for _, n := range []int{1e3, 1e4, 1e5, 1e6} {
		b.Run(fmt.Sprint("n=", n), func(b *testing.B) {
			g := must(generate.Random(n, 20/float64(n), 1))
			var cpu time.Duration
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			for b.Loop() {
				cpu += must(solver.Solve(b.Context(), Relaying(), g, solver.Options{Iterations: sweeps})).CPU
			}
			runtime.ReadMemStats(&after)
			elements := float64(b.N * (n + g.Edges()))
			b.ReportMetric(float64(cpu)/sweeps/elements, "ns/sweep/(n+m)")
			b.ReportMetric(float64(after.TotalAlloc-before.TotalAlloc)/elements, "B/(n+m)")
		})
	}
}

// BenchmarkStop reports the longest that a run outlives its cancellation.
func BenchmarkStop(b *testing.B) {
	g := must(generate.Random(1e6, 20e-6, 1))
	var longest, delay time.Duration
	for b.Loop() {
		for range 8 {
			delay = (delay + 137*time.Millisecond) % time.Second
			ctx, cancel := context.WithTimeout(b.Context(), delay)
			longest = max(longest, must(solver.Solve(ctx, Relaying(), g, solver.Options{})).Wall-delay)
			cancel()
		}
	}
	b.ReportMetric(longest.Seconds()*1000, "worst-ms")
}
