package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/cmd/colorbase/internal/progress"
	"github.com/colorbase/colorbase/internal/app/history"
	"github.com/colorbase/colorbase/internal/app/present/figure"
	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/store"
)

// plotCommand gives cmd the flags and the work of a report that is a plot.
func (a *app) plotCommand(cmd *cobra.Command, load func(ctx context.Context, args []string) (figure.Plot, error)) *cobra.Command {
	path := cmd.Flags().String("out", "", "write the plot to this .svg, .pdf or .png `file`, and its coordinates beside it as .csv")
	output := cmd.Flags().StringP("output", "o", string(figure.SVG), "`format` for stdout: svg, pdf or png, or the coordinates as table, csv or json")
	title := cmd.Flags().String("title", "", "`text` above the plot; give \"\" for none")
	cmd.MarkFlagsMutuallyExclusive("out", "output")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		format := figure.Format(strings.ToLower(*output))
		if *path != "" {
			format = figure.Format(strings.ToLower(strings.TrimPrefix(filepath.Ext(*path), ".")))
		}
		var rows table.Format
		switch picture := slices.Contains([]figure.Format{figure.SVG, figure.PDF, figure.PNG}, format); {
		case *path != "" && !picture:
			return misuse("--out takes a file that ends in .svg, .pdf or .png")
		case !picture && rows.Set(*output) != nil:
			return misuse("no format %q; choose from svg, pdf, png, table, csv and json", *output)
		case *path == "" && picture && progress.IsTerminal(a.stdout):
			return misuse("a terminal cannot show the plot; name a file, as in --out %s.svg", cmd.Name())
		}
		p, err := load(cmd.Context(), args)
		if cmd.Flags().Changed("title") {
			p.Title = *title
		}
		switch {
		case err != nil:
			return err
		case *path != "":
			return a.savePlot(p, *path, format)
		case rows != "":
			return p.Coordinates().Write(a.stdout, rows)
		}
		return p.Draw(a.stdout, format)
	}
	return cmd
}

func (a *app) savePlot(p figure.Plot, path string, format figure.Format) error {
	var picture, coordinates bytes.Buffer
	if err := errors.Join(p.Draw(&picture, format), p.Coordinates().Write(&coordinates, table.CSV)); err != nil {
		return err
	}
	beside := strings.TrimSuffix(path, filepath.Ext(path)) + ".csv"
	// The user named only the picture, so other data under this name must stay.
	if old, err := os.ReadFile(beside); err == nil && !bytes.HasPrefix(old, []byte("series,x,y")) {
		return fmt.Errorf("the coordinates would replace %s, which holds something else; choose another --out", beside)
	}
	if err := os.WriteFile(path, picture.Bytes(), 0o666); err != nil {
		return err
	}
	if err := os.WriteFile(beside, coordinates.Bytes(), 0o666); err != nil {
		return err
	}
	a.notef("Wrote %s and %s.", path, beside)
	return nil
}

// drawable returns the plot, or if it is empty an error that says why.
func drawable(p figure.Plot, why string, args ...any) (figure.Plot, error) {
	if p.Empty() {
		return p, fmt.Errorf("nothing to plot: "+why, args...)
	}
	return p, nil
}

func newReportRecord(a *app) *cobra.Command {
	return a.plotCommand(&cobra.Command{
		Use:     "record INSTANCE",
		Short:   "Plot an instance's record and lower bound over time",
		Example: `  colorbase report record queen8_8 --out record.svg`,
		Args:    cobra.ExactArgs(1),
	}, func(ctx context.Context, args []string) (figure.Plot, error) {
		db, instance, err := a.instance(ctx, args[0])
		if err != nil {
			return figure.Plot{}, err
		}
		p, err := history.RecordOverTime(ctx, db.Pool(), instance.ID)
		if err != nil {
			return p, err
		}
		return drawable(p, `%s has no record yet; "colorbase solve" finds one`, instance.Name)
	})
}

func newReportConvergence(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "convergence (INSTANCE | --run RUN)",
		Short: "Plot each algorithm's median colors against time",
		Example: `  colorbase report convergence queen8_8 --out convergence.pdf
  colorbase report convergence --run 1 -o csv`,
		Args: cobra.MaximumNArgs(1),
	}
	sel := selectionFlags(cmd)
	run := cmd.Flags().Int64("run", 0, "plot only this `run`, warm or cold")
	return a.plotCommand(cmd, func(ctx context.Context, args []string) (p figure.Plot, err error) {
		var traces history.Traces
		switch {
		case (*run != 0) == (len(args) > 0):
			err = misuse("name either an instance or a --run")
		case *run == 0:
			traces, err = a.traces(ctx, sel, args)
		default:
			if _, err = a.open(ctx); err == nil {
				traces, err = history.LoadRunTrace(ctx, a.store.Pool(), *run)
			}
		}
		if err != nil {
			return p, err
		}
		return drawable(traces.Convergence(), "too few of the runs found a coloring")
	})
}

func newReportTimeToTarget(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:     "time-to-target INSTANCE",
		Short:   "Plot the share of runs that have reached a number of colors against time",
		Example: `  colorbase report time-to-target queen8_8 --colors 10 --out target.png`,
		Args:    cobra.ExactArgs(1),
	}
	sel := selectionFlags(cmd)
	colors := cmd.Flags().Int("colors", 0, "`K` colors to reach (default: the fewest that most algorithms reached)")
	return a.plotCommand(cmd, func(ctx context.Context, args []string) (figure.Plot, error) {
		if *colors < 0 {
			return figure.Plot{}, misuse("--colors takes a count of 1 or more")
		}
		traces, err := a.traces(ctx, sel, args)
		if err != nil {
			return figure.Plot{}, err
		}
		if traces.MiddleTarget() == 0 {
			return drawable(figure.Plot{}, "no run found a coloring")
		}
		target := cmp.Or(*colors, traces.MiddleTarget())
		return drawable(traces.TimeToTarget(target), "no run reached %d colors; try --colors %d", target, traces.MiddleTarget())
	})
}

// traces loads the runs of the selected setups on the one instance in names.
func (a *app) traces(ctx context.Context, sel *history.Selection, names []string) (history.Traces, error) {
	choice, ids, err := a.compared(ctx, sel, names, store.Filter{})
	if err != nil {
		return history.Traces{}, err
	}
	traces, err := history.LoadTraces(ctx, a.store.Pool(), choice.Setups, ids[0])
	if traces.Elsewhere > 0 {
		a.notef("These are the runs on %s. Runs left out from other processors: %d.", traces.CPUModel, traces.Elsewhere)
	}
	return traces, err
}

func newReportProfile(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "profile [INSTANCE...]",
		Short: "Plot performance profiles over a set of instances",
		Long: `Plots, for each algorithm, the share of the instances on which it is within a
factor of the best algorithm. The metric "colors" is the median colors, and
"time" the median time to the fewest colors that any algorithm reached.`,
		Example: `  colorbase report profile --tag demo --out profile.pdf
  colorbase report profile --metric time -o csv`,
	}
	var filter store.Filter
	sel := selectionFlags(cmd)
	sel.Common, sel.Rivals = true, true
	filterFlags(cmd, &filter)
	metric := cmd.Flags().String("metric", "colors", "`colors` or time")
	return a.plotCommand(cmd, func(ctx context.Context, args []string) (figure.Plot, error) {
		if *metric != "colors" && *metric != "time" {
			return figure.Plot{}, misuse("--metric takes colors or time")
		}
		choice, ids, err := a.compared(ctx, sel, args, filter)
		if err != nil {
			return figure.Plot{}, err
		}
		scores, err := a.scores(ctx, choice, ids)
		if err != nil || *metric == "colors" {
			return scores.ColorProfile(), err
		}
		return drawable(scores.TimeProfile(), "on no instance were the times all taken on one processor model")
	})
}
