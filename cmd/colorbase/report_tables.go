package main

import (
	"context"
	"errors"
	"regexp"
	"slices"

	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/internal/app/history"
	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/store"
)

// tableReport is a report in two shapes: laid out for readers, and as rows for
// programs.
type tableReport struct {
	laidOut, rows tableLoader
	common        bool  // it is on the instances that all setups share
	rivals        bool  // it needs two of them
	unrun         *bool // if true, it lists instances without runs, and needs no setup
}

type tableLoader func(ctx context.Context, choice history.Choice, ids []int64) (*table.Table, error)

// latexLabel is what every LaTeX takes in a label.
var latexLabel = regexp.MustCompile(`^[\w:./+-]*$`)

// command gives cmd the flags and the work of a table report.
func (r tableReport) command(a *app, cmd *cobra.Command) *cobra.Command {
	var filter store.Filter
	sel := selectionFlags(cmd)
	sel.Common, sel.Rivals = r.common, r.rivals
	filterFlags(cmd, &filter)
	label := cmd.Flags().String("label", "tab:"+cmd.Name(), "`key` of the table in LaTeX, for \\ref; give \"\" for none")
	output := cmd.Flags().StringP("output", "o", string(table.Plain), "`format`: table, markdown, latex, latex-document, csv or json")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		format := table.Format(*output)
		load := r.laidOut
		switch format {
		case table.CSV, table.JSON:
			load = r.rows
		case table.Plain, table.Markdown, table.LaTeX, table.LaTeXDocument:
		default:
			return misuse("no format %q; choose from table, markdown, latex, latex-document, csv and json", *output)
		}
		if !latexLabel.MatchString(*label) {
			return misuse("--label takes letters, digits and the signs : . / + _ -")
		}
		choice, ids, err := a.compared(cmd.Context(), sel, args, filter)
		if errors.Is(err, history.ErrNoRuns) && r.unrun != nil && *r.unrun {
			err = nil
		}
		if err != nil {
			return err
		}
		t, err := load(cmd.Context(), choice, ids)
		if err != nil {
			return err
		}
		t.Label = *label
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
  colorbase report table --columns density,published --stats min,mean,sd --summary -o latex-document > table.tex && pdflatex table.tex`,
	}
	layout := history.Layout{
		Leads: []history.Lead{"vertices", "edges", "bound", "record", "published"},
		Stats: []history.Stat{history.Min, history.Median, history.Hits, history.Seconds},
	}
	flags := cmd.Flags()
	listFlag(cmd, "stats", "columns for each algorithm", &layout.Stats, history.AllStats())
	listFlag(cmd, "columns", "columns after the instance's name", &layout.Leads, history.AllLeads())
	flags.BoolVar(&layout.Summary, "summary", false, "end with each algorithm's means, and the instances on which it is best")
	cited := flags.StringSlice("cited", nil, "`names` of the cited algorithms to show, or none (default: all, but the 2SDP paper's only beside 2sdp)")
	unrun := flags.Bool("all-instances", false, "also list the selected instances that have no runs")
	return tableReport{
		unrun: unrun,
		rows: func(ctx context.Context, choice history.Choice, ids []int64) (*table.Table, error) {
			if *unrun {
				return history.ResultsAndUnrun(ctx, a.store.Pool(), choice.Setups, ids)
			}
			return history.Results(ctx, a.store.Pool(), choice.Setups, ids)
		},
		laidOut: func(ctx context.Context, choice history.Choice, ids []int64) (*table.Table, error) {
			c, err := history.Compare(ctx, a.store.Pool(), choice.Setups, ids)
			if err == nil && *unrun {
				err = c.AddUnrun(ctx, a.store.Pool(), ids)
			}
			if err == nil && !slices.Equal(*cited, []string{"none"}) {
				err = c.Cite(ctx, a.store.Pool(), *cited)
			}
			return c.Table(layout), err
		},
	}.command(a, cmd)
}

func (a *app) ofSetups(load func(context.Context, table.Querier, []history.Setup, []int64) (*table.Table, error)) tableLoader {
	return func(ctx context.Context, choice history.Choice, ids []int64) (*table.Table, error) {
		return load(ctx, a.store.Pool(), choice.Setups, ids)
	}
}

func (a *app) ofScores(layOut func(history.Scores) *table.Table) tableLoader {
	return func(ctx context.Context, choice history.Choice, ids []int64) (*table.Table, error) {
		scores, err := a.scores(ctx, choice, ids)
		if err == nil && choice.Rivals && len(scores.Setups) < 2 {
			err = errors.New("that leaves one algorithm, and the test needs two; bench another alike, or name two with --algorithm")
		}
		return layOut(scores), err
	}
}

func newReportRanking(a *app) *cobra.Command {
	return tableReport{
		common: true, rows: a.ofScores(history.Scores.RankingRows), laidOut: a.ofScores(history.Scores.RankingTable),
	}.command(a, &cobra.Command{
		Use:     "ranking [INSTANCE...]",
		Short:   "Say which algorithm wins on a set of instances",
		Example: `  colorbase report ranking --match 'queen*'`,
	})
}

func newReportPaired(a *app) *cobra.Command {
	return tableReport{
		common: true, rivals: true, rows: a.ofScores(history.Scores.PairedRows), laidOut: a.ofScores(history.Scores.PairedTable),
	}.command(a, &cobra.Command{
		Use:   "paired [INSTANCE...]",
		Short: "Test whether one algorithm beats another across instances",
		Long: `Runs Wilcoxon's signed-rank test on the median colors of each pair of algorithms, and
corrects for the number of pairs by Holm's method.`,
		Example: `  colorbase report paired --algorithm tabucol,head -o latex`,
	})
}

// scores loads the scores on the instances that the setups share, which is at
// least one.
func (a *app) scores(ctx context.Context, choice history.Choice, ids []int64) (history.Scores, error) {
	scores, err := history.LoadScores(ctx, a.store.Pool(), choice, ids)
	if err == nil && scores.Instances() == 0 {
		return scores, errors.New("no instance has runs of all these algorithms; choose fewer with --algorithm")
	}
	a.noteOmissions(scores.Omissions())
	return scores, err
}

func newReportRounding(a *app) *cobra.Command {
	return tableReport{rows: a.ofSetups(history.Roundings), laidOut: a.ofSetups(history.RoundingTable)}.command(a, &cobra.Command{
		Use:     "rounding [INSTANCE...]",
		Short:   "Compare 2SDP's sector and piercing roundings",
		Long:    "CSV and JSON have all columns of the view rounding_results.",
		Example: `  colorbase report rounding --algorithm 2sdp`,
	})
}
