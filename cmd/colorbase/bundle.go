package main

import (
	"cmp"
	"io"
	"strings"

	"github.com/colorbase/colorbase/internal/app/bundlefile"

	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/cmd/colorbase/internal/progress"
	"github.com/colorbase/colorbase/internal/app/queries"
	"github.com/colorbase/colorbase/internal/base/buildinfo"
	"github.com/colorbase/colorbase/internal/base/text"
	"github.com/colorbase/colorbase/store"
)

func newBundle(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "bundle",
		Short: "Carry graphs, runs and records from one registry to another",
		Example: `  colorbase bundle create laptop.bundle
  colorbase bundle merge laptop.bundle`,
	}
	cmd.AddCommand(newBundleCreate(a), newBundleMerge(a))
	return cmd
}

func newBundleCreate(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "create FILE [INSTANCE...]",
		Short: "Write instances with their runs, records, proofs and citations",
		Long: `Writes the selected instances, or else all that are not archived, under the
selected names only. "-" is standard output. An earlier bundle is replaced.`,
		Example: `  colorbase bundle create all.bundle
  colorbase bundle create tonight.bundle --match 'DSJC*' --since 12h --no-graphs`,
		Args: cobra.MinimumNArgs(1),
	}
	var filter store.Filter
	var opts queries.BundleOptions
	filterFlags(cmd, &filter)
	flags := cmd.Flags()
	flags.Var((*sinceFlag)(&opts.Since), "since", "only the runs since then, and the instances with any news, such as 12h or 2026-03-01")
	flags.BoolVar(&opts.NoGraphs, "no-graphs", false, "leave out the edges, for a registry that has the graphs")
	flags.BoolVar(&filter.Archived, "archived", false, "include archived instances")
	flags.StringVar(&opts.Origin, "origin", "", "`name` by which others will know this registry (default: the host's)")
	force := flags.Bool("force", false, "replace a file that is not a bundle")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		path, names := args[0], args[1:]
		opts.Origin = cmp.Or(strings.TrimSpace(opts.Origin), buildinfo.Host())
		switch {
		case len(opts.Origin) > 255 || !text.Storable(opts.Origin):
			return misuse("--origin takes up to 255 bytes of text")
		case path == "":
			return misuse("the file's name is empty")
		case path == "-" && progress.IsTerminal(a.stdout):
			return misuse("a bundle is not for a terminal: name a file, or redirect the output")
		case len(names) > 0 && narrows(filter):
			return errNamesAndFilter
		}
		if _, _, err := a.instances(cmd.Context(), names); err != nil {
			return err
		}
		selection := queries.Selection{Names: names, Match: filter.Match, Tags: filter.Tags, Archived: filter.Archived || len(names) > 0}
		records, err := a.openReadOnly(cmd.Context())
		if err != nil {
			return err
		}
		defer records.Close()
		var totals queries.BundleTotals
		write := func(out io.Writer) (err error) {
			totals, err = bundlefile.Write(cmd.Context(), out, records, selection, opts)
			return err
		}
		if path == "-" {
			err = write(a.stdout)
		} else {
			err = bundlefile.Replace(path, *force, write)
		}
		if err == nil {
			a.notef("Bundled %s with %s, %s and %s.", english.Plural(totals.Instances, "instance", ""), english.Plural(totals.Runs, "run", ""),
				english.Plural(totals.Colorings, "coloring", ""), english.Plural(totals.Bounds, "bound", ""))
		}
		return err
	}
	return cmd
}
