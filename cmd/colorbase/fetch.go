package main

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/cmd/colorbase/internal/progress"
	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/app/fetch"
	"github.com/colorbase/colorbase/internal/app/importer"
	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/internal/base/text"
	"github.com/colorbase/colorbase/internal/base/text/glob"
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
		graphs, err := standardGraphs(cmd.Context(), im.Store, patterns)
		if err != nil {
			return err
		}
		if !*list {
			source.Options.Limits = a.config.Limits
			return a.printSummary(cmd.Context(), a.fetchAll(cmd.Context(), source, im, graphs), *output)
		}
		rows := table.New("instance", "published_colors", "registered", "sha256", "family", "git_blob")
		for _, g := range graphs {
			rows.Add(table.Text(g.Name), table.Known(g.Published), table.Bool(g.Registered), known(g.SHA256), table.Text(g.Family), known(g.GitBlob))
		}
		return a.print(rows, *output, "instance", "published_colors", "registered", "family")
	}
	return cmd
}

// known returns NULL for "".
func known(s string) table.Cell {
	if s == "" {
		return table.Cell{}
	}
	return table.Text(s)
}

// standardGraphs returns those that match a pattern in any letter case, or all for no patterns.
func standardGraphs(ctx context.Context, db *store.Store, patterns []string) (chosen []store.StandardGraph, err error) {
	all, err := db.StandardGraphs(ctx)
	if err != nil || len(patterns) == 0 {
		return all, err
	}
	for _, pattern := range patterns {
		expression, err := glob.Regex(pattern)
		if err != nil {
			return nil, misuseError{err}
		}
		matches, err := regexp.Compile("(?i)" + expression)
		if err != nil {
			return nil, misuseError{err}
		}
		var others []string
		for _, g := range all {
			if pattern == "" || !matches.MatchString(g.Name) && !matches.MatchString(g.Name+".col") {
				others = append(others, g.Name)
			} else if !slices.Contains(chosen, g) {
				chosen = append(chosen, g)
			}
		}
		if len(others) == len(all) {
			advice := `"colorbase fetch --list" shows them`
			if nearest := text.Nearest(pattern, others); len(nearest) > 0 {
				advice = fmt.Sprintf("did you mean %s?", strings.Join(nearest, " or "))
			}
			return nil, fmt.Errorf("no standard graph matches %q; %s", pattern, advice)
		}
	}
	return chosen, nil
}

// fetchAll goes through the graphs until it is interrupted, or the source is out of reach.
func (a *app) fetchAll(ctx context.Context, source *fetch.Source, im importer.Importer, graphs []store.StandardGraph) *importer.Summary {
	bar, summary := progress.New(a.stderr, "Fetching", true), importer.NewSummary()
	defer bar.Close()
	source.OnRetry = func(err error) { a.notef("%v; trying again", err) }
	for i, g := range graphs {
		source.Progress = func(read int64) {
			bar.Label(fmt.Sprintf("%-16s %8s", g.Name, humanize.Bytes(uint64(read))))
			bar.Set(i, len(graphs))
		}
		added, from, err := fetchOne(ctx, source, im, g)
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

func fetchOne(ctx context.Context, source *fetch.Source, im importer.Importer, g store.StandardGraph) (added []importer.Graph, from string, err error) {
	holder, err := im.Store.Holder(ctx, g.Name)
	im.Tags = append(slices.Clip(im.Tags), g.Family)
	switch {
	case err != nil:
		return nil, "", err
	case g.SHA256 == "": // only its file can tell whether the holder is the graph
	case holder.SHA256 == g.SHA256:
		if len(im.Tags) > 1 || !slices.Contains(holder.Tags, g.Family) {
			_, err = im.Store.RetagName(ctx, g.Name, im.Tags, nil)
		}
		return []importer.Graph{{Registration: store.Registration{Instance: holder, Outcome: store.Unchanged}, Name: g.Name, Format: format.DIMACS}}, "", err
	case holder.ID != 0:
		return nil, "", fmt.Errorf(`the name %q belongs to another graph: "colorbase rename" frees it`, g.Name)
	}
	doc, from, err := source.Get(ctx, g)
	if err == nil && g.SHA256 == "" {
		err = im.Store.Identify(ctx, g, doc.Graph.Hash())
	}
	if err != nil {
		return nil, from, err
	}
	doc.Report.Notes, doc.Report.Warnings = nil, nil // the hash has settled all doubt
	added, err = im.Register(ctx, []*format.Document{doc}, []string{g.Name}, from)
	return added, from, err
}
