package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/internal/report"
	"github.com/colorbase/colorbase/internal/setup"
	"github.com/colorbase/colorbase/internal/sheet"
	"github.com/colorbase/colorbase/internal/table"
	"github.com/colorbase/colorbase/store"
)

// tableReport is a report in two shapes: laid out for readers, and as rows for
// programs.
type tableReport struct {
	sheet func(ctx context.Context, setups []setup.Setup, ids []int64) (sheet.Sheet, error)
	rows  func(ctx context.Context, db table.Querier, setups []setup.Setup, ids []int64) (*table.Table, error)
}

// command gives cmd the flags and the work of a table report.
func (r tableReport) command(a *app, cmd *cobra.Command) *cobra.Command {
	var filter store.Filter
	sel := selectionFlags(cmd)
	filterFlags(cmd, &filter)
	output := cmd.Flags().StringP("output", "o", string(sheet.Plain), "`format`: table, markdown, latex, latex-document, csv or json")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		asRows := *output == string(table.CSV) || *output == string(table.JSON)
		if !asRows && !slices.Contains(sheet.Formats(), sheet.Format(*output)) {
			return misuse("no format %q; choose from table, markdown, latex, latex-document, csv and json", *output)
		}
		setups, ids, err := a.compared(cmd.Context(), sel, args, filter)
		if err != nil {
			return err
		}
		if asRows {
			rows, err := r.rows(cmd.Context(), a.store.Pool(), setups, ids)
			if err != nil {
				return err
			}
			return rows.Write(a.stdout, table.Format(*output))
		}
		s, err := r.sheet(cmd.Context(), setups, ids)
		if err != nil {
			return err
		}
		if sheet.Format(*output) == sheet.Plain {
			defer a.notef("%s", s.Caption)
		}
		return s.Write(a.stdout, sheet.Format(*output))
	}
	return cmd
}

func newReportTable(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "table [INSTANCE...]",
		Short: "Compare algorithms, with a row per instance",
		Long:  "CSV and JSON have a row per instance and algorithm, with all columns of the view\nbenchmark_results.",
		Example: `  colorbase report table --tag demo --algorithm 2sdp,tabucol -o markdown
  colorbase report table --stats min,mean,time -o latex-document > table.tex && pdflatex table.tex`,
	}
	stats := report.Stats{report.Min, report.Median, report.Hits, report.Seconds}
	cmd.Flags().Var(&stats, "stats", fmt.Sprintf("columns for each algorithm, from %s", report.AllStats()))
	return tableReport{
		rows: report.Results,
		sheet: func(ctx context.Context, setups []setup.Setup, ids []int64) (sheet.Sheet, error) {
			c, err := report.Compare(ctx, a.store.Pool(), setups, ids)
			return c.Sheet(stats), err
		},
	}.command(a, cmd)
}

func newReportRanking(a *app) *cobra.Command {
	return tableReport{
		rows: func(ctx context.Context, _ table.Querier, setups []setup.Setup, ids []int64) (*table.Table, error) {
			scores, err := a.scores(ctx, setups, ids)
			return scores.RankingTable(), err
		},
		sheet: func(ctx context.Context, setups []setup.Setup, ids []int64) (sheet.Sheet, error) {
			scores, err := a.scores(ctx, setups, ids)
			return scores.RankingSheet(), err
		},
	}.command(a, &cobra.Command{
		Use:     "ranking [INSTANCE...]",
		Short:   "Say which algorithm wins on a set of instances",
		Example: `  colorbase report ranking --match 'queen*'`,
	})
}

// scores loads the scores on the instances that the setups share, which is at
// least one.
func (a *app) scores(ctx context.Context, setups []setup.Setup, ids []int64) (report.Scores, error) {
	scores, err := report.LoadScores(ctx, a.store.Pool(), setups, ids)
	switch {
	case err != nil:
	case scores.Instances() == 0:
		err = errors.New("no instance has runs of all these algorithms; choose fewer with --algorithm")
	case scores.Partial > 0:
		a.notef("Instances left out because not every algorithm has runs on them: %d.", scores.Partial)
	}
	return scores, err
}

func newReportRounding(a *app) *cobra.Command {
	return tableReport{
		rows: report.Roundings,
		sheet: func(ctx context.Context, setups []setup.Setup, ids []int64) (sheet.Sheet, error) {
			return report.RoundingSheet(ctx, a.store.Pool(), setups, ids)
		},
	}.command(a, &cobra.Command{
		Use:     "rounding [INSTANCE...]",
		Short:   "Compare 2SDP's sector and piercing roundings",
		Long:    "CSV and JSON have all columns of the view rounding_results.",
		Example: `  colorbase report rounding --algorithm 2sdp`,
	})
}
