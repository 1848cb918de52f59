package main

import (
	"context"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/store"
)

func newTag(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "tag INSTANCE...",
		Short: "Add or remove tags, and list them",
		Long: `Takes names and globs. A glob passes over archived instances.

A tag belongs to the name that it is given to. The list has the tags of all the
instance's names. Unless all are its first name's, it says whose each is, where that is known.`,
		Example: `  colorbase tag exams --add spring --remove autumn
  colorbase tag 'DSJC*.5' 'flat*' r250.5 --add hard`,
		Args: cobra.MinimumNArgs(1),
	}
	add := cmd.Flags().StringArray("add", nil, "`tag` to give the names; may be repeated")
	remove := cmd.Flags().StringArray("remove", nil, "`tag` to take from them; may be repeated")
	format := outputFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		ctx := cmd.Context()
		if i := slices.IndexFunc(*add, func(tag string) bool { return slices.Contains(*remove, tag) }); i >= 0 {
			return misuse("the tag %q is both added and removed", (*add)[i])
		}
		names, err := a.expandGlobs(ctx, args)
		if err != nil {
			return err
		}
		db, instances, err := a.instances(ctx, names)
		if err != nil {
			return err
		}
		for _, name := range names {
			if len(*remove) > 0 && slices.Contains(args, name) {
				if err := a.warnOfMissingTags(ctx, name, *remove); err != nil {
					return err
				}
			}
		}
		if len(*add)+len(*remove) > 0 {
			if err := db.RetagNames(ctx, names, *add, *remove); err != nil {
				return err
			}
		}
		rows, err := tagRows(ctx, db, instances)
		if err != nil {
			return err
		}
		return a.print(rows, *format)
	}
	return cmd
}

func (a *app) warnOfMissingTags(ctx context.Context, name string, wanted []string) error {
	db, instance, err := a.instance(ctx, name)
	if err != nil {
		return err
	}
	tags, err := db.Tags(ctx, instance)
	if err != nil {
		return err
	}
	for _, tag := range wanted {
		switch i := slices.IndexFunc(tags, func(own store.Tag) bool { return own.Tag == tag }); {
		case i < 0:
			a.notef("warning: %q has no tag %q", name, tag)
		case len(tags[i].Names) > 0 && !slices.Contains(tags[i].Names, name):
			a.notef("warning: %q has no tag %q, which belongs to %q", name, tag, tags[i].Names[0])
		}
	}
	return nil
}

func tagRows(ctx context.Context, db *store.Store, instances []store.Instance) (*table.Table, error) {
	rows := table.New("instance", "tag", "names")
	ofAliases := false
	for _, instance := range instances {
		tags, err := db.Tags(ctx, instance)
		if err != nil {
			return nil, err
		}
		for _, tag := range tags {
			rows.Add(table.Text(instance.Name), table.Text(tag.Tag), table.Text(strings.Join(tag.Names, ", ")))
			ofAliases = ofAliases || !slices.Equal(tag.Names, []string{instance.Name})
		}
	}
	if !ofAliases {
		rows = rows.Only("instance", "tag")
	}
	return rows, nil
}
