package main

import (
	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/cmd/colorbase/internal/listing"
)

func newHistory(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:     "history INSTANCE",
		Short:   "Show each time that an instance's record fell",
		Long:    "Prints the instance's rows of the view improvement_history, oldest first.",
		Example: "  colorbase history queen8_8",
		Args:    cobra.ExactArgs(1),
	}
	format := outputFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		db, instance, err := a.instance(cmd.Context(), args[0])
		if err != nil {
			return err
		}
		history, err := listing.History(cmd.Context(), db, instance)
		if err != nil {
			return err
		}
		return a.print(history, *format,
			"found_at", "colors", "previous_colors", "algorithm", "member", "rounding", "run_id", "seconds_into_run", "author")
	}
	return cmd
}
