package main

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"

	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/daemon"
	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/store"
)

func newSolve(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "solve INSTANCE",
		Short: "Make one recorded run on an instance",
		Long: `Runs an algorithm on an instance, stores any record that it sets, and prints
its row of run_history. The run ends early at --target or at a proven bound.
Ctrl-C ends it too, and keeps the best so far.`,
		Example: `  colorbase solve queen8_8
  colorbase solve DSJC250.5 --resume --budget 1m
  colorbase solve DSJC250.5 --algorithm 2sdp --iterations 5000 --seed 1
  colorbase solve DSJC250.5 --algorithm tabucol --param k=29 --budget 30s`,
		Args: cobra.ExactArgs(1),
	}
	var e effort
	name := cmd.Flags().String("algorithm", "auto", "`name` of the algorithm")
	seed := cmd.Flags().Int64("seed", 0, "seed of the run (default: a fresh one)")
	warm := cmd.Flags().Bool("warm", false, "start from the best-known coloring")
	resume := cmd.Flags().Bool("resume", false, "as --warm, and go on from the search state of hunts and of earlier --resume runs")
	e.addFlags(cmd, "threads to use (default: all cores, or 1 with --iterations)")
	format := outputFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		algorithm, err := a.algorithm(*name)
		if err != nil {
			return err
		}
		params, err := e.grid.params()
		if err := cmp.Or(err, e.check(cmd, algorithm), algorithm.CheckParams(params)); err != nil {
			return misuseError{err}
		}
		if *seed < 0 {
			return misuse("--seed takes a number that is 0 or more")
		}
		if (*warm || *resume) && !algorithm.Warms() {
			return misuse("%s is an external solver, and takes a warm start only if its command has {start}", algorithm.Name)
		}
		request := daemon.Request{
			Instance: args[0], Algorithm: *name, Params: params, Seed: *seed, Warm: *warm, Resume: *resume,
			Budget: e.budget, Iterations: e.iterations, Target: e.target,
		}
		if !cmd.Flags().Changed("seed") {
			request.Seed = int64(rand.Int32()) // small enough for any program to take
		}
		if e.threads > 0 || e.iterations == 0 {
			request.Threads = cmp.Or(e.threads, a.config.Daemon.Threads)
		}
		return a.solve(cmd.Context(), request, *format)
	}
	return cmd
}

// algorithm looks up a built-in or configured algorithm that the user named.
func (a *app) algorithm(name string) (solver.Algorithm, error) {
	if err := a.configure(); err != nil {
		return solver.Algorithm{}, err
	}
	algorithm, err := a.config.Algorithms.Lookup(name)
	if err != nil {
		return algorithm, misuseError{err}
	}
	return algorithm, nil
}

func (a *app) solve(ctx context.Context, request daemon.Request, format table.Format) error {
	db, instance, err := a.instance(ctx, request.Instance)
	if err != nil {
		return err
	}
	before, err := db.Standing(ctx, instance)
	if err != nil {
		return err
	}
	if request.Warm && before.Colors == 0 {
		a.notef("%q has no record yet, so --warm starts from nothing.", request.Instance)
	}
	var wipe func()
	request.OnProgress, wipe = a.showRun(request.Instance, request.Budget)
	outcome, failure := a.daemon.Solve(ctx, request)
	wipe()
	if outcome.RunID == 0 {
		return failure
	}
	ctx = context.WithoutCancel(ctx) // an interrupted run is reported too
	if outcome.Resumed {
		a.notef("This run went on from the search state of earlier ones.")
	} else if request.Resume && !before.Optimal {
		a.notef("There was no search state of %s to go on from.", request.Algorithm)
	}
	k := int(request.Params["k"])
	result := outcome.Result
	if result.Shortfall > 0 && result.Best.Colors > k {
		a.notef("No coloring with %d colors was found. The nearest left %d conflicts or uncolored vertices.", k, result.Shortfall)
	}
	if result.Unproven > 0 && result.Unproven >= result.Bound.Colors {
		a.notef("The search found %d colors too few, but its proof was too large to keep or to check, so that is no bound.", result.Unproven)
	}
	if err := cmp.Or(a.printRun(ctx, outcome.RunID, format), failure); err != nil {
		return err
	}
	after, err := db.Standing(ctx, instance)
	if err != nil {
		return err
	}
	a.notef("%s: %s", request.Instance, summarize(outcome.Best.Colors, before, after))
	if wanted := cmp.Or(request.Target, k); wanted > 0 && wanted < after.LowerBound {
		a.notef("A coloring with %s is proved impossible.", english.Plural(wanted, "color", ""))
	}
	if after.LowerBound == 0 {
		return nil
	}
	proven, err := db.BestBound(ctx, instance)
	if err != nil {
		return err
	}
	labels, err := db.Labels(ctx, request.Instance)
	if err == nil {
		a.notef("%s", explain(proven, labels))
	}
	return err
}

// summarize says what a run did to the record. Colors is 0 if it found no coloring.
func summarize(colors int, before, after store.Standing) string {
	gap := describeGap(colors, after.LowerBound)
	switch {
	case after.Colors == 0:
		return gap + "."
	case colors != after.Colors || colors == before.Colors:
		return fmt.Sprintf("%s. No new record: the best known has %d.", gap, after.Colors)
	case before.Colors == 0:
		return gap + ". This is the first record."
	}
	return fmt.Sprintf("%s. This is a new record: it was %d.", gap, before.Colors)
}
