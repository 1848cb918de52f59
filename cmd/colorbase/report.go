package main

import (
	"context"
	"slices"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/daemon/config"
	"github.com/colorbase/colorbase/internal/app/history"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/store"
)

func newReport(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "report",
		Short: "Make comparison tables and plots from the benchmark history",
		Long: `Reports use cold runs only, and each seed once. Unless told otherwise they compare
the newest version of each algorithm, under the limits that give the largest
comparison, and say what they leave out.`,
		Example: `  colorbase report table --tag demo -o latex > table.tex
  colorbase report profile --out profile.pdf`,
	}
	cmd.AddCommand(
		newReportTable(a), newReportRanking(a), newReportPaired(a), newReportRounding(a),
		newReportRecord(a), newReportConvergence(a), newReportTimeToTarget(a), newReportProfile(a),
	)
	return cmd
}

// selectionFlags adds the flags that say which setups a report compares.
func selectionFlags(cmd *cobra.Command) *history.Selection {
	var sel history.Selection
	flags := cmd.Flags()
	flags.StringSliceVar(&sel.Algorithms, "algorithm", nil, "`names` of the algorithms in order, each with an optional @version")
	flags.Var((*durationFlag)(&sel.Effort.Budget), "budget", "only runs that had this time")
	flags.Int64Var(&sel.Effort.Iterations, "iterations", 0, "only runs limited to `N` iterations")
	flags.IntVar(&sel.Effort.Threads, "threads", 0, "only runs on `N` threads")
	flags.IntVar(&sel.Effort.Target, "target", 0, "only runs that were to stop at `K` colors")
	flags.BoolVar(&sel.AllVersions, "all-versions", false, "show older versions too")
	flags.BoolVar(&sel.AllEfforts, "all-efforts", false, "show runs with different limits side by side")
	return &sel
}

// compared opens the registry, and returns the setups and instances of a report.
func (a *app) compared(ctx context.Context, sel *history.Selection, names []string, filter store.Filter) (history.Choice, []int64, error) {
	if e := sel.Effort; e.Iterations < 0 || e.Target < 0 || e.Threads < 0 || e.Threads > config.MaxThreads {
		return history.Choice{}, nil, misuse("--iterations, --threads and --target take a count that a run could have had")
	}
	ids, err := a.selectedIDs(ctx, names, filter)
	if err != nil {
		return history.Choice{}, nil, err
	}
	setups, err := history.Setups(ctx, a.store.Pool(), history.ByVersion, ids)
	if err != nil {
		return history.Choice{}, nil, err
	}
	choice, err := sel.Choose(setups)
	for _, algorithm := range a.config.Algorithms {
		present := sync.OnceValue(algorithm.Digest) // it reads files, so only if the report has the algorithm
		i := slices.IndexFunc(choice.Setups, func(s history.Setup) bool {
			return s.Algorithm == algorithm.Name && s.Fingerprint != present() && !strings.HasPrefix(s.Fingerprint, solver.Unsteady)
		})
		if i >= 0 && !sel.AllVersions {
			a.notef(`warning: %s@%s is not the program as it is now; "colorbase bench" runs that`, algorithm.Name, choice.Setups[i].FullVersion())
		}
	}
	if err == nil && len(choice.Others) > 0 {
		a.notef("These are the runs with %s. --budget, --iterations, --threads and --target pick others: %s.",
			choice.Setups[0].Effort, history.DescribeEfforts(choice.Others))
	}
	if !sel.Common {
		a.noteOmissions(history.Omissions(choice.LeftOut))
	}
	return choice, ids, err
}

func (a *app) noteOmissions(sentence string) {
	if sentence != "" {
		a.notef("%s --algorithm and --all-versions choose otherwise.", sentence)
	}
}
