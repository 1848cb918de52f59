package main

import (
	"time"

	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/internal/history/paper/printed"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/twosdp"
)

// relayingTargets is what 2sdp is to reach in ten seconds, where that is less
// than the paper's best.
var relayingTargets = map[string]int{
	"DSJC250.5": 32, "DSJC500.5": 59, "DSJC1000.5": 110, "flat300_20_0": 20, "latin_square_10": 120, "le450_15c": 28, "school1": 14,
}

func twosdpCommand(b *bench) *cobra.Command {
	var seeds int
	cmd := &cobra.Command{
		Use:   "2sdp",
		Short: "Run 2sdp on the paper's graphs until it reaches their targets",
		Args:  cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			err := b.reach("2sdp against the optima of Table 1: cold, one thread, at most 2s",
				twosdp.Relaying(), table1(), seeds, solver.Options{Budget: 2 * time.Second})
			if err != nil {
				return err
			}
			targets := make([]instance, len(printed.Table2))
			for i, row := range printed.Table2 {
				targets[i] = instance{row.Name, row.TwoSDP.Least}
				if colors, ok := relayingTargets[row.Name]; ok {
					targets[i].colors = colors
				}
			}
			return b.reach("2sdp against the paper's best in Table 2, or a lower target: cold, one thread, at most 10s",
				twosdp.Relaying(), targets, seeds, solver.Options{Budget: 10 * time.Second})
		},
	}
	cmd.Flags().IntVar(&seeds, "seeds", 3, "runs on each graph")
	return cmd
}
