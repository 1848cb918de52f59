package main

import (
	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/cmd/colorbase/internal/listing"
)

// briefBest are the columns of best_results that fit a terminal.
var briefBest = []string{"instance", "vertices", "edges", "colors", "lower_bound", "optimal", "published_colors", "algorithm", "seconds_to_best"}

func newBest(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "best [INSTANCE...]",
		Short: "Show the best-known result of each instance",
		Long:  "Prints the view best_results. CSV and JSON have all its columns.",
		Example: `  colorbase best
  colorbase best --match 'queen*' --open -o csv`,
	}
	var filter listing.BestFilter
	filterFlags(cmd, &filter.Filter)
	cmd.Flags().BoolVar(&filter.Open, "open", false, "only instances not proven optimal")
	cmd.Flags().BoolVar(&filter.Closed, "closed", false, "only instances proven optimal")
	cmd.Flags().BoolVar(&filter.Archived, "archived", false, "include archived instances")
	cmd.MarkFlagsMutuallyExclusive("open", "closed")
	format := outputFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, names []string) error {
		db, instances, err := a.instances(cmd.Context(), names)
		if err != nil {
			return err
		}
		for _, instance := range instances {
			filter.InstanceIDs, filter.Archived = append(filter.InstanceIDs, instance.ID), true
		}
		best, err := listing.Best(cmd.Context(), db, filter)
		if err != nil {
			return err
		}
		if len(best.Rows) == 0 {
			a.notef(`No instances to show. "colorbase import" and "colorbase demo" add some.`)
		}
		return a.print(best, *format, briefBest...)
	}
	return cmd
}
