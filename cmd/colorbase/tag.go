package main

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/internal/present/table"
	"github.com/colorbase/colorbase/store"
)

func newTag(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "tag INSTANCE",
		Short: "Add or remove tags, and list them",
		Long: `A tag belongs to the name that it is given to. The list has the tags of all the
instance's names. Unless all are its first name's, it says whose each is, where that is known.`,
		Example: "  colorbase tag exams --add spring --remove autumn",
		Args:    cobra.ExactArgs(1),
	}
	add := cmd.Flags().StringArray("add", nil, "`tag` to give the name; may be repeated")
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
		tags, err := db.Tags(cmd.Context(), instance)
		if err != nil {
			return err
		}
		for _, tag := range *remove {
			switch i := slices.IndexFunc(tags, func(own store.Tag) bool { return own.Tag == tag }); {
			case i < 0:
				a.notef("warning: %q has no tag %q", args[0], tag)
			case len(tags[i].Names) > 0 && !slices.Contains(tags[i].Names, args[0]):
				a.notef("warning: %q has no tag %q, which belongs to %q", args[0], tag, tags[i].Names[0])
			}
		}
		if len(*add)+len(*remove) > 0 {
			if _, err := db.RetagName(cmd.Context(), args[0], *add, *remove); err != nil {
				return err
			}
			if tags, err = db.Tags(cmd.Context(), instance); err != nil {
				return err
			}
		}
		rows := table.New("instance", "tag", "names")
		for _, tag := range tags {
			rows.Add(table.Text(instance.Name), table.Text(tag.Tag), table.Text(strings.Join(tag.Names, ", ")))
		}
		if !slices.ContainsFunc(tags, func(tag store.Tag) bool { return !slices.Equal(tag.Names, []string{instance.Name}) }) {
			rows = rows.Only("instance", "tag")
		}
		return a.print(rows, *format)
	}
	return cmd
}
