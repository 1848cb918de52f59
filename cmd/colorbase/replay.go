package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/internal/app/history"
	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/internal/base/buildinfo"
)

func newReplay(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "replay RUN",
		Short: "Repeat a one-thread run and compare its coloring",
		Long: `Repeats a run from its stored seed, parameters, start and iteration count, and
says whether the coloring is the same. It records nothing.

Exits 1 if the coloring differs, or if the run cannot be repeated.`,
		Example: `  colorbase solve queen8_8 --algorithm 2sdp --threads 1 --budget 1s
  colorbase replay 1`,
		Args: cobra.ExactArgs(1),
	}
	format := outputFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		id, err := parseRunID(args[0])
		if err != nil {
			return err
		}
		db, err := a.open(cmd.Context())
		if err != nil {
			return err
		}
		run, err := history.LoadRun(cmd.Context(), db.Pool(), id)
		if err != nil {
			return err
		}
		if err := run.CheckReplay(a.config.Algorithms); err != nil {
			return err
		}
		a.notef("Replaying %s on %s for %d iterations, which took %.3g s.", run.Algorithm, run.Instance, run.Iterations, run.WallSeconds)
		again, err := run.Replay(cmd.Context(), db, a.config.Algorithms, a.config.Daemon.Memory)
		if err != nil {
			return err
		}
		if err := replayRow(run, again).WriteRecord(a.stdout, *format); err != nil || run.Same(again) {
			return err
		}
		return fmt.Errorf("the replay of run %d gave another result; %s", id, likelyCause(run))
	}
	return cmd
}

func replayRow(run history.Run, again history.Outcome) *table.Table {
	t := table.New("run_id", "instance", "algorithm", "seed", "warm", "iterations", "same", "colors", "replay_colors",
		"lower_bound", "replay_lower_bound", "coloring_sha256", "replay_sha256")
	t.Add(table.Int(run.ID), table.Text(run.Instance), table.Text(run.Algorithm), table.Int(run.Seed), table.Bool(run.Start != nil),
		table.Int(run.Iterations), table.Bool(run.Same(again)), table.Known(run.Colors), table.Known(again.Colors),
		table.Known(run.LowerBound), table.Known(again.LowerBound), textOrNull(run.ColoringHash), textOrNull(again.ColoringHash))
	return t
}

// likelyCause names what differs between this process and the one that made a run.
func likelyCause(run history.Run) string {
	switch {
	case run.Revision != buildinfo.Revision():
		return fmt.Sprintf("build %s made it and this is %s, so %s may have changed without a new version",
			run.Revision, buildinfo.Revision(), run.Algorithm)
	case run.CPUModel != buildinfo.CPUModel():
		return fmt.Sprintf("it ran on %s and this is %s, which may round differently", run.CPUModel, buildinfo.CPUModel())
	}
	return "build and processor are the same, so unless daemon.memory has changed this is a fault in " + run.Algorithm
}
