package format_test

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"github.com/colorbase/colorbase/graph/format"
)

// BenchmarkRead reads 10 million edges on a million vertices from a file, up to
// the finished graph. The edges are in random order, which is the worst case.
// B/edge counts all that is allocated, and so bounds the peak. x-wc is the time
// relative to "wc -w" on the same file.
func BenchmarkRead(b *testing.B) {
	const vertices, edges = 1_000_000, 10_000_000
	for _, c := range []struct{ name, header, line string }{
		{"dimacs", fmt.Sprintf("p edge %d %d\n", vertices, edges), "e %d %d\n"},
		{"mtx", fmt.Sprintf("%%%%MatrixMarket matrix coordinate pattern general\n%[1]d %[1]d %d\n", vertices, edges), "%d %d\n"},
		{"edgelist", "# FromNodeId\tToNodeId\n", "%d\t%d\n"},
		{"csv-weights", "source,target,weight\r\n", "%d,%d,0.5\r\n"},
		{"csv-labels", "source,target\n", "user%d,user%d\n"},
	} {
		b.Run(c.name, func(b *testing.B) {
			path := filepath.Join(b.TempDir(), "graph")
			file, err := os.Create(path)
			if err != nil {
				b.Fatal(err)
			}
			defer file.Close()
			out, random := bufio.NewWriter(file), rand.New(rand.NewPCG(1, 1))
			fmt.Fprint(out, c.header)
			for range edges {
				fmt.Fprintf(out, c.line, 1+random.IntN(vertices), 1+random.IntN(vertices))
			}
			if err := out.Flush(); err != nil {
				b.Fatal(err)
			}
			measureRead(b, path, edges)
		})
	}
}

func measureRead(b *testing.B, path string, edges int) {
	info, err := os.Stat(path)
	if err != nil {
		b.Fatal(err)
	}
	b.SetBytes(info.Size())
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	for b.Loop() {
		if _, err := format.ReadFile(path); err != nil {
			b.Fatal(err)
		}
	}
	runtime.ReadMemStats(&after)
	b.ReportMetric(float64(after.TotalAlloc-before.TotalAlloc)/float64(b.N*edges), "B/edge")
	start := time.Now()
	if exec.Command("wc", "-w", path).Run() == nil {
		b.ReportMetric(b.Elapsed().Seconds()/float64(b.N)/time.Since(start).Seconds(), "x-wc")
	}
}
