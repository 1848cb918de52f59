package main

import (
	"strings"

	"github.com/colorbase/colorbase/internal/app/published"

	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/app/importer"
)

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
	var im published.Import
	var opts format.Options
	var columns format.ResultColumns
	flags := cmd.Flags()
	flags.StringVar(&im.Algorithm, "algorithm", "", "`name` of the algorithm, for rows that have none")
	flags.StringVar(&im.Source, "citation", "", "`where` the results were published, for rows that have no source (default: the file's name)")
	flags.BoolVar(&im.SkipUnknown, "skip-unknown", false, "pass over graphs that are neither registered nor standard")
	flags.StringVar(&columns.Instance, "instance-column", "", "`column` of the graphs' names: a heading, or a position from 1")
	flags.StringVar(&columns.Algorithm, "algorithm-column", "", "`column` of the algorithms' names")
	flags.StringArrayVar(&columns.Colors, "colors-column", nil, "`column` of the colors; repeat it for an algorithm in each")
	flags.StringArrayVar(&columns.Seconds, "seconds-column", nil, "`column` of the times; one for each column of colors")
	flags.StringVar(&opts.Sheet, "sheet", "", "`name` of a workbook's sheet")
	encodingFlag(cmd, &opts.Encoding)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		ctx := cmd.Context()
		path := args[0]
		db, err := a.open(ctx)
		if err != nil {
			return err
		}
		opts.Limits = a.config.Limits
		doc, err := importer.Reader{Stdin: cmd.InOrStdin(), Options: opts}.Results(ctx, path, columns)
		if err != nil {
			return err
		}
		a.remark("note", path, doc.Notes...)
		im.File = importer.Shown(path)
		im.OnWarning = func(message string) { a.notef("warning: %s", message) }
		results, unknown, err := im.Resolve(ctx, db, doc.Results)
		if err != nil {
			return err
		}
		if len(unknown) > 0 {
			a.remark("note", path, "passed over unknown graphs: "+strings.Join(unknown, ", "))
		}
		added, err := db.CiteResults(ctx, results)
		if err == nil {
			a.notef("Read %s, of which %d had been imported before.", english.Plural(len(results), "published result", ""), len(results)-added)
		}
		return err
	}
	return cmd
}
