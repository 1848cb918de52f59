package main

import (
	"slices"

	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"
)

func newRetract(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "retract RUN...",
		Short: "Take runs out of comparisons",
		Long: `Reports, regressions and the dashboard's comparisons leave a retracted run out,
and "bench" makes it again. It stays in run_history, and its records stand, since
they were verified.`,
		Example: `  colorbase retract 17 18 --reason "the machine was busy"
  colorbase retract 17 --undo`,
		Args: cobra.MinimumNArgs(1),
	}
	reason := cmd.Flags().String("reason", "", "`why`, for the view amendment_history")
	undo := cmd.Flags().Bool("undo", false, "bring the runs back")
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		ids := make([]int64, len(args))
		for i, arg := range args {
			if ids[i], err = parseRunID(arg); err != nil {
				return err
			}
		}
		db, err := a.open(cmd.Context())
		if err != nil {
			return err
		}
		change, done := db.Retract, "Retracted"
		if *undo {
			change, done = db.Reinstate, "Reinstated"
		}
		if err := change(cmd.Context(), ids, *reason); err != nil {
			return err
		}
		a.notef("%s %s.", done, english.Plural(len(slices.Compact(slices.Sorted(slices.Values(ids)))), "run", ""))
		return nil
	}
	return cmd
}
