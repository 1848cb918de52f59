package main

import "github.com/spf13/cobra"

func newRename(a *app) *cobra.Command {
	return &cobra.Command{
		Use:     "rename OLD NEW",
		Short:   "Change the name or an alias of an instance",
		Long:    "The labels and the history follow the name, and the old one becomes free. A schedule's match does not follow it.",
		Example: "  colorbase rename Sheet1 exams",
		Args:    cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			db, err := a.open(cmd.Context())
			if err != nil {
				return err
			}
			if err := db.Rename(cmd.Context(), args[0], args[1]); err != nil {
				return err
			}
			a.notef("%q is now %q.", args[0], args[1])
			return nil
		},
	}
}
