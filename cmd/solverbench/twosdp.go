package main

import (
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/greedy"
	"github.com/colorbase/colorbase/solver/twosdp"
)

// tenSecondTargets are what 2sdp is to reach in ten seconds.
var tenSecondTargets = []instance{
	{"le450_15a", 15}, {"le450_15c", 15}, {"le450_25c", 26}, {"DSJC250.5", 29}, {"DSJC500.1", 13}, {"DSJC500.5", 52}, {"DSJC1000.1", 22},
	{"DSJC1000.5", 95}, {"wap08a", 42}, {"flat300_20_0", 20}, {"latin_square_10", 106}, {"school1", 14},
}

func twosdpCommand(b *bench) *cobra.Command {
	var seeds int
	cmd := &cobra.Command{
		Use:   "2sdp",
		Short: "Run 2sdp on every graph beside dsatur, and on some until it reaches their targets",
		Args:  cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			if err := b.twosdpSweep(seeds); err != nil {
				return err
			}
			return b.reach("2sdp against its targets: cold, one thread, at most 10s",
				twosdp.Relaying(), tenSecondTargets, seeds, solver.Options{Budget: 10 * time.Second})
		},
	}
	cmd.Flags().IntVar(&seeds, "seeds", 3, "runs on each graph")
	return cmd
}

func (b *bench) twosdpSweep(seeds int) error {
	published, err := b.published()
	if err != nil {
		return err
	}
	b.heading("2sdp against the published values: cold, one thread, at most 2s, medians",
		"Graph", "Published", "dsatur", "2sdp", "Equal", "No worse than dsatur")
	var equal, noWorse score
	err = b.each(published, func(in instance, g *graph.Graph) error {
		plain, err := b.repeat(seeds, greedy.DSATUR(), g, solver.Options{})
		if err != nil {
			return err
		}
		ours, err := b.repeat(seeds, twosdp.Relaying(), g, solver.Options{Budget: 2 * time.Second, Target: in.colors})
		if err == nil {
			theirs, got := median(plain.values(colors)), median(ours.values(colors))
			b.row(in.name, strconv.Itoa(in.colors), number(theirs), number(got), equal.mark(got <= float64(in.colors)), noWorse.mark(got <= theirs))
		}
		return err
	})
	if err == nil {
		b.total(equal, "equal the published value")
		b.total(noWorse, "are no worse than with dsatur")
	}
	return err
}
