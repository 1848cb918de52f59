package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/auto"
)

// recordTargets is what auto is to reach in a minute on the hard graphs.
var recordTargets = []instance{
	{"DSJC250.5", 28}, {"DSJC500.1", 12}, {"DSJC500.5", 48}, {"DSJC500.9", 127}, {"DSJC1000.1", 20}, {"DSJC1000.5", 85},
	{"flat300_26_0", 26}, {"flat300_28_0", 31}, {"flat1000_50_0", 50}, {"flat1000_60_0", 60}, {"flat1000_76_0", 84},
	{"le450_15c", 15}, {"le450_25c", 26}, {"DSJR500.5", 122}, {"r1000.5", 234}, {"wap01a", 41}, {"latin_square_10", 104},
}

func recordsCommand(b *bench) *cobra.Command {
	var opts solver.Options
	var seeds int
	cmd := &cobra.Command{
		Use:   "records",
		Short: "Run auto on the hard graphs until it reaches their targets",
		Args:  cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			title := fmt.Sprintf("auto on the hard graphs: cold, %d threads, at most %v", opts.Threads, opts.Budget)
			return b.reach(title, auto.Portfolio(), recordTargets, seeds, opts)
		},
	}
	cmd.Flags().DurationVar(&opts.Budget, "budget", time.Minute, "time for each run")
	cmd.Flags().IntVar(&opts.Threads, "threads", 2, "threads for each run")
	cmd.Flags().IntVar(&seeds, "seeds", 3, "runs on each graph")
	return cmd
}

// reach prints how an algorithm does when each run ends at its graph's target.
func (b *bench) reach(title string, a solver.Algorithm, targets []instance, seeds int, opts solver.Options) error {
	b.heading(title, "Graph", "Target", "Colors by seed", "Median", "Met", "Median seconds to best", "Found by")
	var reached score
	err := b.each(targets, func(in instance, g *graph.Graph) error {
		opts.Target = in.colors
		results, err := b.repeat(seeds, a, g, opts)
		if err != nil {
			return err
		}
		var bySeed, finders []string
		for _, r := range results {
			bySeed = append(bySeed, strconv.Itoa(r.Best.Colors))
			finders = append(finders, finder(r))
		}
		slices.Sort(finders)
		middle := median(results.values(colors))
		b.row(in.name, strconv.Itoa(in.colors), strings.Join(bySeed, ", "), number(middle), reached.mark(middle <= float64(in.colors)),
			fixed(median(results.values(secondsToBest)), 2), strings.Join(slices.Compact(finders), ", "))
		return nil
	})
	if err == nil {
		b.total(reached, "targets met")
	}
	return err
}

// finder names the member or the rounding that gave a run's best.
func finder(r solver.Result) string {
	if r.Best.Member != "" {
		return r.Best.Member
	}
	return string(r.Best.Rounding)
}
