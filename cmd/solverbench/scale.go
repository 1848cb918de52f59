package main

import (
	"errors"
	"fmt"
	"runtime/debug"
	"runtime/metrics"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/graph/generate"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/auto"
)

// scaleDegree is the mean degree of the graphs, which so have ten edges a vertex.
const scaleDegree = 20

func scaleCommand(b *bench) *cobra.Command {
	var vertices int
	var opts solver.Options
	cmd := &cobra.Command{
		Use:   "scale",
		Short: "Run auto on a large sparse random graph and on one a tenth of its size",
		Long: `Run auto on a large sparse random graph and on one a tenth of its size.

The time to the first coloring and bound is the median of five runs. Then one run
takes the budget, or a tenth of it on the smaller graph. Peak memory is all that
the process held during that run, the graph included.`,
		Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			if vertices < 100*scaleDegree || opts.Budget <= 0 {
				return errors.New("--vertices must be at least 2000, and --budget above 0")
			}
			b.heading(fmt.Sprintf("auto on sparse random graphs: cold, %d threads", opts.Threads), "Vertices", "Edges",
				"Seconds to first coloring and bound", "First colors", "Budget", "Seconds run", "Colors", "Bound", "Peak MB")
			tenth := opts
			tenth.Budget /= 10
			small, err := b.scale(vertices/10, tenth)
			if err != nil {
				return err
			}
			large, err := b.scale(vertices, opts)
			if err == nil {
				fmt.Fprintf(b.out, "\nTen times the size takes %.1f times the time and %.1f times the memory.\n",
					large.seconds/small.seconds, large.bytes/small.bytes)
			}
			return err
		},
	}
	cmd.Flags().IntVar(&vertices, "vertices", 1_000_000, "size of the larger graph")
	cmd.Flags().DurationVar(&opts.Budget, "budget", 20*time.Second, "time on the larger graph")
	cmd.Flags().IntVar(&opts.Threads, "threads", 2, "threads for each run")
	return cmd
}

type footprint struct{ seconds, bytes float64 }

func (b *bench) scale(vertices int, opts solver.Options) (footprint, error) {
	g, err := generate.Random(vertices, scaleDegree/float64(vertices-1), 1)
	if err != nil {
		return footprint{}, err
	}
	// The first iteration of auto gives a coloring and a bound.
	first, err := b.repeat(5, auto.Portfolio(), g, solver.Options{Threads: opts.Threads, Iterations: 1})
	if err != nil {
		return footprint{}, err
	}
	var full solver.Result
	peak := peakMemory(func() { full, err = b.solve(auto.Portfolio(), g, opts) })
	if err != nil {
		return footprint{}, err
	}
	f := footprint{median(first.values(func(r solver.Result) float64 { return r.Wall.Seconds() })), float64(peak)}
	b.row(strconv.Itoa(vertices), strconv.Itoa(g.Edges()), fixed(f.seconds, 3), strconv.Itoa(first[0].Best.Colors), opts.Budget.String(),
		seconds(full.Wall), strconv.Itoa(full.Best.Colors), strconv.Itoa(full.Bound.Colors), fixed(f.bytes/1e6, 0))
	return f, nil
}

// peakMemory returns the most bytes that the process held while work ran.
func peakMemory(work func()) uint64 {
	debug.FreeOSMemory()
	done, result := make(chan struct{}), make(chan uint64)
	go func() {
		samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
		var peak uint64
		for tick := time.Tick(10 * time.Millisecond); ; {
			metrics.Read(samples)
			peak = max(peak, samples[0].Value.Uint64()-samples[1].Value.Uint64())
			select {
			case <-tick:
			case <-done:
				result <- peak
				return
			}
		}
	}()
	work()
	close(done)
	return <-result
}
