package main

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/cmd/colorbase/internal/progress"
	"github.com/colorbase/colorbase/daemon"
	"github.com/colorbase/colorbase/daemon/config"
	"github.com/colorbase/colorbase/internal/app/queries"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/store"
)

func newBench(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "bench [INSTANCE...]",
		Short: "Run algorithms × instances × seeds now",
		Long: `Runs each algorithm cold on each instance with each seed, through the daemons'
queue, and prints a summary. With no instances named, it takes all that pass
--match and --tag.

Runs that this build has already finished are not repeated, so the same command
resumes after an interruption. An external solver runs again once it has been edited.

A --param applies to each algorithm that has it. Several values make a sweep over all
their combinations.`,
		Example: `  colorbase bench --algorithm 2sdp,dsatur,tabucol --tag demo --seeds 5 --budget 200ms
  colorbase bench queen8_8 --algorithm ig --seeds 11-20 --iterations 1000
  colorbase bench queen8_8 --algorithm tabucol --param k=9,10,11 --budget 1s`,
	}
	var e effort
	var filter store.Filter
	names := cmd.Flags().StringSlice("algorithm", []string{"auto"}, "`names` of the algorithms")
	seedList := cmd.Flags().String("seeds", "3", "a count, or a `list` such as 1-5,9")
	e.addFlags(cmd, "threads for each run (default 1)")
	filterFlags(cmd, &filter)
	format := outputFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		seeds, err := config.ParseSeeds(*seedList)
		if err != nil {
			return misuse("--seeds: %w", err)
		}
		trials, err := a.trials(cmd, slices.Compact(slices.Sorted(slices.Values(*names))), &e)
		if err != nil {
			return err
		}
		instances, err := a.selectInstances(cmd.Context(), args, filter)
		if err != nil {
			return err
		}
		for i := range trials {
			trials[i].Instances, trials[i].Seeds = instances, seeds
		}
		result, err := a.bench(cmd.Context(), "bench", trials)
		if err != nil {
			return err
		}
		summary, err := queries.Summary(cmd.Context(), a.store.Pool(), result.RunIDs)
		if err == nil {
			err = a.print(summary, *format)
		}
		if err == nil && result.Failed > 0 {
			err = fmt.Errorf(`%d of %d runs failed; "colorbase runs --status failed" says why`, result.Failed, len(result.RunIDs))
		}
		return err
	}
	return cmd
}

// trials gives each named algorithm the effort, with each combination of the parameters
// that it has.
func (a *app) trials(cmd *cobra.Command, names []string, e *effort) ([]daemon.Trial, error) {
	var trials []daemon.Trial
	unused := maps.Clone(e.grid)
	for _, name := range names {
		algorithm, err := a.algorithm(name)
		if err != nil {
			return nil, err
		}
		has := func(key string) bool {
			return slices.ContainsFunc(algorithm.Params, func(p solver.Param) bool { return p.Name == key })
		}
		maps.DeleteFunc(unused, func(key string, _ []float64) bool { return has(key) })
		points, err := e.grid.points(has)
		if err != nil {
			return nil, err
		}
		for _, params := range points {
			if err := errors.Join(e.check(cmd, algorithm), algorithm.CheckParams(params)); err != nil {
				return nil, misuseError{err}
			}
			trials = append(trials, daemon.Trial{
				Algorithm: name, Params: params, Threads: e.threads, Budget: e.budget, Iterations: e.iterations, Target: e.target,
			})
		}
	}
	if len(unused) > 0 {
		return nil, misuse("none of the algorithms has the parameter %q", slices.Sorted(maps.Keys(unused))[0])
	}
	if len(trials) == 0 {
		return nil, misuse("--algorithm names no algorithm")
	}
	return trials, nil
}

// bench runs trials on the open registry, with progress.
func (a *app) bench(ctx context.Context, label string, trials []daemon.Trial) (daemon.BenchResult, error) {
	bar := progress.New(a.stderr, label, true)
	result, err := a.daemon.Bench(ctx, trials, bar.Set)
	bar.Close()
	if ctx.Err() != nil {
		return result, errors.New("interrupted; the same command resumes where this one stopped")
	}
	if err == nil {
		a.notef("%s: %d runs, of which %d had finished before.", label, len(result.RunIDs), result.Reused)
	}
	return result, err
}
