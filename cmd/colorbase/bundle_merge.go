package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/colorbase/colorbase/internal/app/bundlefile"

	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/internal/app/importer"
	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/internal/base/text"
	"github.com/colorbase/colorbase/store"
)

func newBundleMerge(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "merge FILE...",
		Short: "Add what a bundle has and the registry lacks",
		Long: `Matches graphs by their hash, and checks every coloring and certificate. Each
bundle goes in whole or not at all, and merging it again adds nothing. "-" is
standard input, and the folder of a published site stands for its bundle.`,
		Example: `  colorbase bundle merge laptop.bundle --dry-run
  colorbase bundle merge results/*.bundle`,
		Args: cobra.MinimumNArgs(1),
	}
	var opts store.MergeOptions
	cmd.Flags().BoolVar(&opts.DryRun, "dry-run", false, "check the bundle and show what would change, and change nothing")
	cmd.Flags().BoolVar(&opts.Restore, "restore", false, "also take the graphs that were removed from this registry")
	output := outputFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		open := a.openToAdd
		if opts.DryRun {
			open = a.open
		}
		if _, err := open(cmd.Context()); err != nil {
			return err
		}
		opts.Limits = a.limitsWithMemory()
		rows := table.New("instance", "outcome", "names", "runs", "colorings", "bounds", "citations",
			"previous_colors", "colors", "previous_bound", "lower_bound", "circles", "sha256", "file", "warnings")
		var failures []error
		for _, path := range paths {
			report, err := bundlefile.Merge(cmd.Context(), a.store, cmd.InOrStdin(), path, opts)
			if err != nil {
				failures = append(failures, errors.New(text.Terminal(fmt.Sprintf("%s: %v; nothing of it was merged", importer.Shown(path), err))))
				continue
			}
			a.reportMerge(rows, path, report, opts.DryRun)
		}
		if len(failures) < len(paths) {
			brief := []string{"instance", "outcome", "names", "runs", "colorings", "bounds", "citations", "colors", "lower_bound"}
			failures = append(failures, a.print(rows, *output, brief...))
		}
		return errors.Join(failures...)
	}
	return cmd
}

// reportMerge adds a row for each instance, and tells of the warnings and the totals.
func (a *app) reportMerge(rows *table.Table, path string, report []store.Merged, dryRun bool) {
	var graphs, runs, colorings, bounds int
	for _, m := range report {
		var warnings table.Cell
		for _, warning := range m.Warnings {
			a.notef("warning: %q: %s", m.Name, warning)
			warnings = table.Text(strings.Join(m.Warnings, "; "))
		}
		rows.Add(table.Text(m.Name), table.Text(string(m.Outcome)), table.Int(m.Names), table.Int(m.Runs), table.Int(m.Colorings), table.Int(m.Bounds),
			table.Int(m.Citations), table.Known(m.PreviousColors), table.Known(m.Colors), table.Known(m.PreviousBound), table.Known(m.LowerBound),
			table.Int(m.Circles), table.Text(m.SHA256), table.Text(text.MakeStorable(path)), warnings)
		runs += m.Runs
		colorings += m.Colorings
		bounds += m.Bounds
		if m.Outcome == store.Added {
			graphs++
		}
	}
	verb := "added"
	if dryRun {
		verb = "would add"
	}
	a.notef("%s %s %s, %s, %s and %s.", importer.Shown(path), verb, english.Plural(graphs, "graph", ""), english.Plural(runs, "run", ""),
		english.Plural(colorings, "coloring", ""), english.Plural(bounds, "bound", ""))
}
