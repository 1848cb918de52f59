package main

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/internal/app/history"
	"github.com/colorbase/colorbase/internal/app/history/regress"
	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/store"
)

func newRegressions(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "regressions [INSTANCE...]",
		Short: "List what changed between versions or builds; exit 1 if for the worse",
		Long: `Compares the newest version of each algorithm with the one before and with the
best before that, on like work only: cold runs with the same instance, parameters,
limits and threads, and for times the same processor model. A regression stays
listed until it is mended or accepted.

Each metric gets a rank test on each instance and on all together, corrected for
their number. Only what changed is listed. The effect runs from -1, where every
new run is better, to 1, where every one is worse.`,
		Example: `  colorbase regressions
  colorbase regressions --algorithm 2sdp --baseline 1 --candidate 2
  colorbase regressions --trend
  colorbase regressions --by revision --metric colors,failures --strict`,
		Args: cobra.ArbitraryArgs,
	}
	cmd.AddCommand(newAccept(a))
	var opts regress.Options
	var filter store.Filter
	flags := cmd.Flags()
	flags.StringVar((*string)(&opts.Level), "by", string(history.ByVersion), "compare by `version` or by revision of the build")
	flags.StringSliceVar(&opts.Algorithms, "algorithm", nil, "only the algorithms with these `names`")
	flags.StringVar(&opts.Baseline, "baseline", "", "the old `version` or revision (default: the last and the best before the candidate)")
	flags.StringVar(&opts.Candidate, "candidate", "", "the new `version` or revision (default: the newest)")
	metrics := flags.StringSlice("metric", nil, fmt.Sprintf("only these `metrics` of %v", regress.Metrics()))
	flags.Float64Var(&opts.Alpha, "alpha", regress.DefaultAlpha, "most `chance` of any false alarm")
	flags.Float64Var(&opts.Tolerance, "tolerance", regress.DefaultTolerance, "`share` by which times may differ unlisted")
	strict := flags.Bool("strict", false, "also exit 1 if there is nothing to compare, or too few seeds to detect a change")
	trend := flags.Bool("trend", false, "list the mean colors of each version, oldest first, and test nothing")
	filterFlags(cmd, &filter)
	format := outputFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		for _, name := range *metrics {
			opts.Metrics = append(opts.Metrics, regress.Metric(name))
		}
		if err := checkRegressionFlags(opts); err != nil {
			return err
		}
		if opts.InstanceIDs, err = a.selectedIDs(cmd.Context(), args, filter); err != nil {
			return err
		}
		if *trend {
			return a.printTrends(cmd.Context(), opts, *format)
		}
		found, err := regress.Find(cmd.Context(), a.store.Pool(), opts)
		if err != nil {
			return err
		}
		if len(found.Changes) > 0 || *format != table.Plain {
			brief := []string{"change", "algorithm", "instance", "instances", "metric", "before", "after", "effect", "p"}
			if len(found.Pairs) > 1 {
				brief = append(brief, "baseline", "candidate", "params", "effort")
			}
			if slices.ContainsFunc(found.Changes, func(c regress.Change) bool { return c.Untested }) {
				brief = append(brief, "tested")
			}
			if err := a.print(found.Table(), *format, brief...); err != nil {
				return err
			}
		}
		return a.concludeRegressions(found, opts.Level, *strict)
	}
	return cmd
}

func (a *app) printTrends(ctx context.Context, opts regress.Options, format table.Format) error {
	trends, err := regress.Trends(ctx, a.store.Pool(), opts)
	if err != nil {
		return err
	}
	if len(trends) == 0 {
		a.notef("No algorithm has done the same work in two %ss.", opts.Level)
	}
	return a.print(regress.TrendTable(trends), format)
}

func checkRegressionFlags(opts regress.Options) error {
	for _, metric := range opts.Metrics {
		if !slices.Contains(regress.Metrics(), metric) {
			return misuse("no metric %q; choose from %v", metric, regress.Metrics())
		}
	}
	switch {
	case opts.Level != history.ByVersion && opts.Level != history.ByRevision:
		return misuse("--by takes %s or %s", history.ByVersion, history.ByRevision)
	case !(opts.Alpha > 0 && opts.Alpha < 1):
		return misuse("--alpha takes a chance between 0 and 1, such as 0.05")
	case !(opts.Tolerance > 0):
		return misuse("--tolerance takes a share above 0, such as 0.25")
	case opts.Baseline != "" && opts.Baseline == opts.Candidate:
		return misuse("--baseline and --candidate are the same")
	}
	return nil
}

// concludeRegressions says what was compared, and returns an error if CI should stop.
func (a *app) concludeRegressions(found regress.Report, level history.Level, strict bool) error {
	for _, pair := range found.Pairs {
		a.notef("%s", pair)
	}
	for _, b := range found.Accepted {
		a.notef("%s is the baseline, accepted by %s on %s: %s", b.Name(), b.By, b.At.Format(time.DateOnly), b.Note)
	}
	switch pairs, undersampled := found.Evidence(); {
	case found.Regressions() > 0:
		return fmt.Errorf(`regressions found: %d; "colorbase regressions accept" records a deliberate loss`, found.Regressions())
	case found.Conclusion() == "":
		nothing := fmt.Errorf(`nothing to compare: no algorithm has done the same work in two %ss; run the same "colorbase bench" with each`, level)
		if level == history.ByVersion {
			nothing = fmt.Errorf("%w, or try --by revision", nothing)
		}
		if strict {
			return nothing
		}
		a.notef("%s", nothing)
	case strict && undersampled > 0:
		return fmt.Errorf("too few seeds in %d of %d comparisons", undersampled, pairs)
	default:
		a.notef("%s.", found.Conclusion())
	}
	return nil
}
