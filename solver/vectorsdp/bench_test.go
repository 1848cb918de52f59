package vectorsdp

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"testing"
	"time"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/generate"
	"github.com/colorbase/colorbase/solver"
)

// sparseSDPA states the SDP for CSDP. With t = -α, it maximises t over the Gram
// matrix, whose diagonal is 1, and a slack for each edge: X[u,v] + t + slack = 0.
func sparseSDPA(g *graph.Graph) []byte {
	n, m := g.Vertices(), g.Edges()
	text := fmt.Appendf(nil, "%d\n2\n%d %d\n", n+m, n, -(m + 1))
	text = append(text, bytes.Repeat([]byte("1 "), n)...)
	text = append(text, bytes.Repeat([]byte("0 "), m)...)
	text = append(text, "\n0 2 1 1 1\n"...)
	for v := 1; v <= n; v++ {
		text = fmt.Appendf(text, "%d 1 %d %d 1\n", v, v, v)
	}
	edge := 0
	for u, v := range g.AllEdges() {
		edge++
		text = fmt.Appendf(text, "%[1]d 1 %[2]d %[3]d 0.5\n%[1]d 2 1 1 1\n%[1]d 2 %[4]d %[4]d 1\n", n+edge, u+1, v+1, edge+1)
	}
	return text
}

func runCSDP(b *testing.B, csdp string, g *graph.Graph) (value float64, wall, cpu time.Duration) {
	problem := filepath.Join(b.TempDir(), "coloring.dat-s")
	if err := os.WriteFile(problem, sparseSDPA(g), 0o600); err != nil {
		b.Fatal(err)
	}
	cmd, began := exec.CommandContext(b.Context(), csdp, problem), time.Now()
	output, err := cmd.CombinedOutput()
	wall = time.Since(began)
	objective := regexp.MustCompile(`Primal objective value: (\S+)`).FindSubmatch(output)
	if objective == nil {
		b.Fatalf("csdp: %v\n%s", err, output)
	}
	return 1 + 1/must(strconv.ParseFloat(string(objective[1]), 64)), wall, cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
}

// BenchmarkAgainstCSDP solves each graph with vector-sdp on one thread and with
// the csdp on PATH, which takes what threads it likes. The speedup is in wall time.
func BenchmarkAgainstCSDP(b *testing.B) {
	csdp, err := exec.LookPath("csdp")
	if err != nil {
		b.Skipf("install CSDP (Debian: coinor-csdp): %v", err)
	}
	for _, name := range []string{"myciel3", "myciel5", "myciel7", "queen6_6", "DSJC125.1", "DSJC125.5", "miles250", "miles500"} {
		b.Run(name, func(b *testing.B) {
			g := readCorpus(b, name)
			want, wall, cpu := runCSDP(b, csdp, g)
			var result solver.Result
			for b.Loop() {
				result = solve(b, Bound(), g, solver.Options{Seed: 1})
			}
			if math.Abs(result.VectorChromatic/want-1) > 1e-3 {
				b.Errorf("vector-sdp gives %.5f, CSDP %.5f", result.VectorChromatic, want)
			}
			b.ReportMetric(result.VectorChromatic, "value")
			b.ReportMetric(want, "csdp-value")
			b.ReportMetric(wall.Seconds(), "csdp-s")
			b.ReportMetric(cpu.Seconds(), "csdp-cpu-s")
			b.ReportMetric(float64(b.N)*wall.Seconds()/b.Elapsed().Seconds(), "speedup")
		})
	}
}

// BenchmarkDSJC500 solves DSJC500.5 on one thread. The memory is all that the
// process has taken from the system, so run it alone.
func BenchmarkDSJC500(b *testing.B) {
	g := readCorpus(b, "DSJC500.5")
	var result solver.Result
	for b.Loop() {
		result = solve(b, Bound(), g, solver.Options{Seed: 1})
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	b.ReportMetric(result.VectorChromatic, "value")
	b.ReportMetric(float64(result.Bound.Colors), "bound")
	b.ReportMetric(float64(memory.Sys)/1e6, "MB")
}

// BenchmarkStop reports the longest that a run outlives its cancellation, on a
// graph of 10 million edges.
func BenchmarkStop(b *testing.B) {
	g := must(generate.Random(200_000, 5e-4, 1))
	var longest time.Duration
	for b.Loop() {
		for delay := 20 * time.Millisecond; delay < 5*time.Second; delay += delay / 2 {
			ctx, cancel := context.WithTimeout(b.Context(), delay)
			longest = max(longest, must(solver.Solve(ctx, KMS(), g, solver.Options{})).Wall-delay)
			cancel()
		}
	}
	b.ReportMetric(longest.Seconds()*1000, "worst-ms")
}
