package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/cmd/colorbase/internal/progress"
	"github.com/colorbase/colorbase/internal/app/fetch"
	"github.com/colorbase/colorbase/internal/app/importer"
	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/store"
)

func newFetch(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "fetch [NAME...]",
		Short: "Download and register standard benchmark graphs",
		Long: `Downloads DIMACS and COLOR graphs by name or glob, and registers each one that
has the hash that Colorbase ships for it, tagged with its family. Those that are
there already are not downloaded again. They come from Cyril Grelier's
gc_instances on GitHub.`,
		Example: `  colorbase fetch DSJC250.5 'queen*'
  colorbase fetch --list
  colorbase fetch --all --from /media/graphs`,
	}
	var im importer.Importer
	all := cmd.Flags().Bool("all", false, "fetch every standard graph")
	list := cmd.Flags().Bool("list", false, "list the graphs, and fetch none")
	from := cmd.Flags().String("from", fetch.Default, "`URL` or folder that holds NAME.col")
	cmd.Flags().StringArrayVar(&im.Tags, "tag", nil, "`tag` to give each instance; may be repeated")
	output := outputFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, patterns []string) error {
		if *all && len(patterns) > 0 || len(patterns) == 0 && !*all && !*list {
			return misuse("give names or --all; --list shows what there is")
		}
		source, err := fetch.New(*from)
		if err != nil {
			return misuse("--from: %w", err)
		}
		if im.Store, err = a.openToAdd(cmd.Context()); err != nil {
			return err
		}
		standard, err := im.Store.StandardGraphs(cmd.Context())
		if err != nil {
			return err
		}
		graphs, err := fetch.Select(standard, patterns)
		if _, malformed := errors.AsType[fetch.PatternError](err); malformed {
			return misuseError{err}
		} else if err != nil {
			return err
		}
		if !*list {
			source.Options.Limits = a.config.Limits
			return a.printSummary(cmd.Context(), a.fetchAll(cmd.Context(), source, im, graphs), *output)
		}
		rows := table.New("instance", "published_colors", "registered", "sha256", "family", "git_blob")
		for _, g := range graphs {
			rows.Add(table.Text(g.Name), table.Known(g.Published), table.Bool(g.Registered), textOrNull(g.SHA256), table.Text(g.Family), textOrNull(g.GitBlob))
		}
		return a.print(rows, *output, "instance", "published_colors", "registered", "family")
	}
	return cmd
}

// fetchAll goes through the graphs until it is interrupted, or the source is out of reach.
func (a *app) fetchAll(ctx context.Context, source *fetch.Source, im importer.Importer, graphs []store.StandardGraph) *importer.Summary {
	bar := progress.New(a.stderr, "Fetching", true)
	summary := importer.NewSummary()
	defer bar.Close()
	source.OnRetry = func(err error) { a.notef("%v; trying again", err) }
	for i, g := range graphs {
		source.Progress = func(read int64) {
			bar.Label(fmt.Sprintf("%-16s %8s", g.Name, humanize.Bytes(uint64(read))))
			bar.Set(i, len(graphs))
		}
		added, from, err := source.Register(ctx, im, g)
		if ctx.Err() != nil && err != nil {
			break
		}
		summary.Add(importer.File{Path: from}, added, err)
		if errors.Is(err, fetch.ErrUnreachable) || errors.Is(err, fetch.ErrBusy) {
			break
		}
	}
	return summary
}
