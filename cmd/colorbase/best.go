package main

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/internal/app/queries"
	"github.com/colorbase/colorbase/store"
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
	var filter store.Filter
	filterFlags(cmd, &filter)
	open := cmd.Flags().Bool("open", false, "only instances not proven optimal")
	closed := cmd.Flags().Bool("closed", false, "only instances proven optimal")
	cmd.Flags().BoolVar(&filter.Archived, "archived", false, "include archived instances")
	cmd.MarkFlagsMutuallyExclusive("open", "closed")
	format := outputFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, names []string) error {
		db, instances, err := a.instances(cmd.Context(), names)
		if err != nil {
			return err
		}
		list := queries.RecordList{WithArchived: filter.Archived || len(names) > 0}
		if *open {
			list.State = queries.Open
		} else if *closed {
			list.State = queries.Closed
		}
		if len(names) > 0 || narrows(filter) {
			filter.Archived = true
			passing, err := db.Instances(cmd.Context(), filter)
			if err != nil {
				return err
			}
			list.InstanceIDs = []int64{}
			for _, instance := range passing {
				if len(names) == 0 || slices.ContainsFunc(instances, func(named store.Instance) bool { return named.ID == instance.ID }) {
					list.InstanceIDs = append(list.InstanceIDs, instance.ID)
				}
			}
		}
		best, err := queries.Table(cmd.Context(), db.Pool(), list)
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
