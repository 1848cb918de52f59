package main

import (
	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/internal/app/queries"
)

func newHistory(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "history [INSTANCE]",
		Short: "Show each time that a record fell",
		Long:  "Prints the view improvement_history or bound_history, oldest first, for one instance or all.",
		Example: `  colorbase history queen8_8
  colorbase history --since 12h
  colorbase history --since 12h --bounds`,
		Args: cobra.MaximumNArgs(1),
	}
	filter := queries.History{OldestFirst: true}
	cmd.Flags().Var((*sinceFlag)(&filter.Since), "since", "only what was found since then, such as 12h or 2026-03-01")
	cmd.Flags().BoolVar(&filter.Bounds, "bounds", false, "show each time that a lower bound rose instead")
	format := outputFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		if filter.InstanceID, err = a.optionalInstance(cmd.Context(), args); err != nil {
			return err
		}
		brief := []string{"found_at", "instance", "colors", "previous_colors", "algorithm", "member", "run_id", "author", "recorded_by"}
		if filter.Bounds {
			brief = []string{"found_at", "instance", "lower_bound", "certificate", "algorithm", "run_id", "recorded_by"}
		} else if filter.InstanceID != 0 {
			brief = []string{"found_at", "colors", "previous_colors", "algorithm", "member", "rounding", "run_id", "seconds_into_run", "author", "recorded_by"}
		}
		return a.printListing(cmd.Context(), filter, *format, brief...)
	}
	return cmd
}
