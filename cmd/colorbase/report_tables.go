package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/internal/history"
	"github.com/colorbase/colorbase/internal/present/table"
	"github.com/colorbase/colorbase/store"
)

// tableReport is a report in two shapes: laid out for readers, and as rows for
// programs.
type tableReport struct {
	laidOut, rows func(ctx context.Context, db table.Querier, setups []history.Setup, ids []int64) (*table.Table, error)
}

// command gives cmd the flags and the work of a table report.
func (r tableReport) command(a *app, cmd *cobra.Command) *cobra.Command {
	var filter store.Filter
	sel := selectionFlags(cmd)
	filterFlags(cmd, &filter)
	output := cmd.Flags().StringP("output", "o", string(table.Plain), "`format`: table, markdown, latex, latex-document, csv or json")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		format, load := table.Format(*output), r.laidOut
		switch format {
		case table.CSV, table.JSON:
			load = r.rows
		case table.Plain, table.Markdown, table.LaTeX, table.LaTeXDocument:
		default:
			return misuse("no format %q; choose from table, markdown, latex, latex-document, csv and json", *output)
		}
		setups, ids, err := a.compared(cmd.Context(), sel, args, filter)
		if err != nil {
			return err
		}
		t, err := load(cmd.Context(), a.store.Pool(), setups, ids)
		if err != nil {
			return err
		}
		if format == table.Plain {
			defer a.notef("%s", t.Caption)
		}
		return t.Write(a.stdout, format)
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
	stats := history.Stats{history.Min, history.Median, history.Hits, history.Seconds}
	cmd.Flags().Var(&stats, "stats", fmt.Sprintf("columns for each algorithm, from %s", history.AllStats()))
	return tableReport{
		rows: history.Results,
		laidOut: func(ctx context.Context, _ table.Querier, setups []history.Setup, ids []int64) (*table.Table, error) {
			c, err := history.Compare(ctx, a.store.Pool(), setups, ids)
			return c.Table(stats), err
		},
	}.command(a, cmd)
}

func newReportRanking(a *app) *cobra.Command {
	return tableReport{
		rows: func(ctx context.Context, _ table.Querier, setups []history.Setup, ids []int64) (*table.Table, error) {
			scores, err := a.scores(ctx, setups, ids)
			return scores.RankingRows(), err
		},
		laidOut: func(ctx context.Context, _ table.Querier, setups []history.Setup, ids []int64) (*table.Table, error) {
			scores, err := a.scores(ctx, setups, ids)
			return scores.RankingTable(), err
		},
	}.command(a, &cobra.Command{
		Use:     "ranking [INSTANCE...]",
		Short:   "Say which algorithm wins on a set of instances",
		Example: `  colorbase report ranking --match 'queen*'`,
	})
}

// scores loads the scores on the instances that the setups share, which is at
// least one.
func (a *app) scores(ctx context.Context, setups []history.Setup, ids []int64) (history.Scores, error) {
	scores, err := history.LoadScores(ctx, a.store.Pool(), setups, ids)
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
	return tableReport{rows: history.Roundings, laidOut: history.RoundingTable}.command(a, &cobra.Command{
		Use:     "rounding [INSTANCE...]",
		Short:   "Compare 2SDP's sector and piercing roundings",
		Long:    "CSV and JSON have all columns of the view rounding_results.",
		Example: `  colorbase report rounding --algorithm 2sdp`,
	})
}
