package main

import "github.com/spf13/cobra"

func newArchive(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "archive INSTANCE",
		Short: "Hide an instance from schedules, keeping its history",
		Example: `  colorbase archive myciel5
  colorbase archive myciel5 --undo`,
		Args: cobra.ExactArgs(1),
	}
	undo := cmd.Flags().Bool("undo", false, "bring the instance back")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		db, instance, err := a.instance(cmd.Context(), args[0])
		if err != nil {
			return err
		}
		if err := db.SetArchived(cmd.Context(), instance, !*undo); err != nil {
			return err
		}
		if *undo {
			a.notef("%q is back on the schedules.", instance.Name)
		} else {
			a.notef("%q is archived: schedules pass over it, and its history stays.", instance.Name)
		}
		return nil
	}
	return cmd
}
