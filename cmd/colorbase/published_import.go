package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/app/importer"
	"github.com/colorbase/colorbase/store"
)

// resultImport turns the rows of a table into published results.
type resultImport struct {
	*app
	algorithm, source string // for rows without their own
	skipUnknown       bool
	standard          []store.StandardGraph
}

func newPublishedImport(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "import FILE",
		Short: "Add a table of results from papers, to show beside your own",
		Long: `Reads CSV, Markdown, LaTeX or a workbook with the columns instance, algorithm and colors,
and optionally seconds and source. "colorbase report table" shows each algorithm as
a cited column. The results never count as runs, records or values to beat.

Importing a result again corrects it. If any row is wrong, nothing is stored.`,
		Example: `  colorbase published import results.csv
  colorbase published import last-year.xlsx --algorithm mine --citation "Our report, table 3"
  colorbase published import wide.csv --colors-column Tabu --colors-column Greedy`,
		Args: cobra.ExactArgs(1),
	}
	im := resultImport{app: a}
	var opts format.Options
	var columns format.ResultColumns
	flags := cmd.Flags()
	flags.StringVar(&im.algorithm, "algorithm", "", "`name` of the algorithm, for rows that have none")
	flags.StringVar(&im.source, "citation", "", "`where` the results were published, for rows that have no source (default: the file's name)")
	flags.BoolVar(&im.skipUnknown, "skip-unknown", false, "pass over graphs that are neither registered nor standard")
	flags.StringVar(&columns.Instance, "instance-column", "", "`column` of the graphs' names: a heading, or a position from 1")
	flags.StringVar(&columns.Algorithm, "algorithm-column", "", "`column` of the algorithms' names")
	flags.StringArrayVar(&columns.Colors, "colors-column", nil, "`column` of the colors; repeat it for an algorithm in each")
	flags.StringArrayVar(&columns.Seconds, "seconds-column", nil, "`column` of the times; one for each column of colors")
	flags.StringVar(&opts.Sheet, "sheet", "", "`name` of a workbook's sheet")
	encodingFlag(cmd, &opts.Encoding)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		ctx, path := cmd.Context(), args[0]
		db, err := a.open(ctx)
		if err != nil {
			return err
		}
		opts.Limits = a.config.Limits
		doc, err := importer.Reader{Stdin: cmd.InOrStdin(), Options: opts}.Results(ctx, path, columns)
		if err != nil {
			return err
		}
		a.remark("note", path, doc.Notes)
		if im.standard, err = db.StandardGraphs(ctx); err != nil {
			return err
		}
		im.source = cmp.Or(strings.TrimSpace(im.source), filepath.Base(importer.Shown(path)))
		results, err := im.resolve(ctx, importer.Shown(path), doc.Results)
		if err != nil {
			return err
		}
		added, err := db.CiteResults(ctx, results)
		if err == nil {
			a.notef("Read %s, of which %d had been imported before.", english.Plural(len(results), "published result", ""), len(results)-added)
		}
		return err
	}
	return cmd
}

func (im resultImport) resolve(ctx context.Context, file string, rows []format.Result) (results []store.PublishedResult, err error) {
	type key struct{ hash, algorithm, source string }
	seen := map[key]format.Result{}
	var unknown []string
	for _, row := range rows {
		at := fmt.Sprintf("%s:%d", file, row.Line)
		r := store.PublishedResult{
			Algorithm: cmp.Or(row.Algorithm, strings.TrimSpace(im.algorithm)), Source: cmp.Or(row.Source, im.source), Colors: row.Colors, Seconds: row.Seconds,
		}
		r.Name, r.SHA256, err = im.identify(ctx, at, row)
		if _, missing := errors.AsType[*store.NotFoundError](err); missing {
			if !im.skipUnknown {
				return nil, fmt.Errorf("%s: %w\nImport the graph first, or pass over such rows with --skip-unknown", at, err)
			}
			unknown = append(unknown, row.Instance)
			continue
		}
		k := key{r.SHA256, r.Algorithm, r.Source}
		switch first, twice := seen[k]; {
		case err != nil:
			return nil, fmt.Errorf("%s: %w", at, err)
		case r.Algorithm == "":
			return nil, fmt.Errorf("%s: the result names no algorithm; add that column, or give --algorithm", at)
		case twice && first.Colors != row.Colors:
			return nil, fmt.Errorf("%s: %q on %q has %d colors, and on line %d has %d; keep one, or name them apart",
				at, r.Algorithm, r.Name, r.Colors, first.Line, first.Colors)
		case !twice:
			seen[k], results = row, append(results, r)
		}
	}
	if unknown != nil {
		im.remark("note", file, []string{"passed over unknown graphs: " + strings.Join(slices.Compact(slices.Sorted(slices.Values(unknown))), ", ")})
	}
	return results, nil
}

// identify returns the name and hash of a row's graph, and holds its colors against what is known.
func (im resultImport) identify(ctx context.Context, at string, row format.Result) (name, hash string, err error) {
	name = row.Instance
	instance, least, err := im.find(ctx, name)
	if _, missing := errors.AsType[*store.NotFoundError](err); missing { // it may be the path of a file
		name = format.Stem(strings.ReplaceAll(name, `\`, "/"))
		instance, least, err = im.find(ctx, name)
	}
	if err == nil {
		err = instance.CheckColors(row.Colors)
	}
	if err == nil && row.Colors < least {
		im.notef("warning: %s: %q is proven to need at least %d colors, not %d: check the value and the graph", at, name, least, row.Colors)
	}
	return name, instance.SHA256, err
}

// find returns a graph and its lower bound from the registry, or else from the standard graphs,
// whose names papers write in any case.
func (im resultImport) find(ctx context.Context, name string) (instance store.Instance, least int, err error) {
	instance, err = im.store.Instance(ctx, name)
	i := slices.IndexFunc(im.standard, func(g store.StandardGraph) bool { return strings.EqualFold(g.Name, name) && g.SHA256 != "" })
	if _, missing := errors.AsType[*store.NotFoundError](err); missing && i >= 0 {
		g := im.standard[i]
		if !g.Registered {
			return store.Instance{Name: g.Name, SHA256: g.SHA256, Vertices: g.Vertices()}, g.Optimum, nil
		}
		instance, err = im.store.Instance(ctx, g.Name)
	}
	if err != nil {
		return instance, 0, err
	}
	standing, err := im.store.Standing(ctx, instance)
	return instance, standing.LowerBound, err
}
