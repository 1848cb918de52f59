package main

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/internal/present/table"
)

func newTag(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:     "tag INSTANCE",
		Short:   "Add or remove tags, and list them",
		Example: "  colorbase tag exams --add spring --remove autumn",
		Args:    cobra.ExactArgs(1),
	}
	add := cmd.Flags().StringArray("add", nil, "`tag` to give the instance; may be repeated")
	remove := cmd.Flags().StringArray("remove", nil, "`tag` to take from it; may be repeated")
	format := outputFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if i := slices.IndexFunc(*add, func(tag string) bool { return slices.Contains(*remove, tag) }); i >= 0 {
			return misuse("the tag %q is both added and removed", (*add)[i])
		}
		db, instance, err := a.instance(cmd.Context(), args[0])
		if err != nil {
			return err
		}
		tags := instance.Tags
		for _, tag := range *remove {
			if !slices.Contains(tags, tag) {
				a.notef("warning: %q has no tag %q", args[0], tag)
			}
		}
		if len(*add)+len(*remove) > 0 {
			if tags, err = db.Retag(cmd.Context(), instance, *add, *remove); err != nil {
				return err
			}
		}
		rows := table.New("instance", "tag")
		for _, tag := range tags {
			rows.Add(table.Text(instance.Name), table.Text(tag))
		}
		return a.print(rows, *format)
	}
	return cmd
}
