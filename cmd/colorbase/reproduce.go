package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/internal/app/history/paper"
)

func newReproduce(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "reproduce DIR",
		Short: "Repeat the three experiments of the 2SDP paper",
		Long: `Runs the paper's Experiments 1 and 2 on the DIMACS files in DIR, and Experiment 3
on generated 5- and 9-partite graphs, all through the registry. It prints Tables
1 and 2 beside the published values, with a verdict on each of the paper's
claims, and writes them and Figures 1 and 2 to the --out folder.

The graphs, 406 of them in full, are registered with the tag "paper". Give a
--data-dir of its own to keep them from your schedules. The same command resumes
after an interruption.`,
		Example: `  colorbase reproduce graphs/dimacs --quick
  colorbase reproduce graphs/dimacs --experiments 1,2 --out tables`,
		Args: cobra.ExactArgs(1),
	}
	var plan paper.Plan
	flags := cmd.Flags()
	flags.IntSliceVar(&plan.Experiments, "experiments", []int{1, 2, 3}, "`numbers` of the experiments to run")
	flags.IntVar(&plan.Seeds, "seeds", paper.FullSeeds, "runs of each algorithm on each graph")
	flags.IntVar(&plan.Graphs, "graphs", paper.FullGraphs, "graphs for each point of the figures")
	quick := flags.Bool("quick", false, fmt.Sprintf("take a few minutes: --seeds %d --graphs %d", paper.QuickSeeds, paper.QuickGraphs))
	out := flags.String("out", "paper-results", "`folder` for the tables and figures")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if *quick && !flags.Changed("seeds") {
			plan.Seeds = paper.QuickSeeds
		}
		if *quick && !flags.Changed("graphs") {
			plan.Graphs = paper.QuickGraphs
		}
		if err := plan.Check(); err != nil {
			return misuseError{err}
		}
		return a.reproduce(cmd.Context(), plan, args[0], *out)
	}
	return cmd
}

func (a *app) reproduce(ctx context.Context, plan paper.Plan, dir, out string) error {
	files, err := paper.FindFiles(dir, plan)
	if err != nil {
		return err
	}
	if len(files.Missing) > 0 {
		a.notef("Left out, as %s has no file for them: %s.", dir, strings.Join(files.Missing, ", "))
	}
	if err := os.MkdirAll(out, 0o777); err != nil {
		return fmt.Errorf("--out: %w", err)
	}
	db, err := a.open(ctx)
	if err != nil {
		return err
	}
	results, err := paper.Lab{Store: db, Bench: a.bench}.Reproduce(ctx, plan, files)
	if err != nil {
		return err
	}
	names, err := results.Write(out)
	if err != nil {
		return err
	}
	if _, err := io.WriteString(a.stdout, results.Markdown()); err != nil {
		return err
	}
	a.notef("Wrote %s to %s.", strings.Join(names, ", "), out)
	return nil
}
