package main

import (
	"context"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/internal/app/history"
	"github.com/colorbase/colorbase/internal/app/history/regress"
	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/internal/base/text"
)

func newAccept(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "accept [ALGORITHM...]",
		Short: "Record a deliberate loss as the new baseline",
		Long: `Makes the newest version of an algorithm its baseline, on all instances: neither
it nor a later one is compared with anything before it. With no name, it takes
each algorithm that has a regression. It prints the regressions that it accepts,
and leaves a row in the views accepted_baselines and amendment_history.`,
		Example: `  colorbase regressions accept --note "trades a color for half the time"
  colorbase regressions accept 2sdp --undo --note "the loss was not meant"`,
	}
	opts := regress.Options{Alpha: regress.DefaultAlpha, Tolerance: regress.DefaultTolerance}
	flags := cmd.Flags()
	flags.StringSliceVar(&opts.Algorithms, "algorithm", nil, "the algorithms' `names`, in place of the arguments")
	flags.StringVar((*string)(&opts.Level), "by", string(history.ByVersion), "look for regressions by `version` or by revision of the build")
	note := flags.String("note", "", "`why` the loss is accepted; required")
	undo := flags.Bool("undo", false, "withdraw the latest acceptance of the algorithms instead")
	format := outputFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		opts.Algorithms = slices.Compact(slices.Sorted(slices.Values(append(opts.Algorithms, args...))))
		switch err := checkRegressionFlags(opts); {
		case err != nil:
			return err
		case strings.TrimSpace(*note) == "" || !text.Storable(*note):
			return misuse("--note takes the reason, for those who come after")
		case *undo && len(opts.Algorithms) == 0:
			return misuse("--undo needs the name of an algorithm")
		}
		if _, err := a.open(cmd.Context()); err != nil {
			return err
		}
		if *undo {
			return a.withdraw(cmd.Context(), opts.Algorithms, *note)
		}
		return a.accept(cmd.Context(), opts, *note, *format)
	}
	return cmd
}

func (a *app) accept(ctx context.Context, opts regress.Options, note string, format table.Format) error {
	found, err := regress.Find(ctx, a.store.Pool(), opts)
	if err != nil {
		return err
	}
	found.Changes = found.Changes[:found.Regressions()]
	algorithms := opts.Algorithms
	for _, loss := range found.Changes {
		if !slices.Contains(algorithms, loss.Algorithm) {
			algorithms = append(algorithms, loss.Algorithm)
		}
	}
	if len(algorithms) == 0 {
		a.notef("No algorithm has a regression by %s. Name one to accept it all the same.", opts.Level)
	}
	for _, algorithm := range algorithms {
		b, err := regress.Accept(ctx, a.store.Pool(), opts.Level, algorithm, note)
		if err != nil {
			return err
		}
		a.notef("%s, of build %s, is now the baseline.", b.Name(), b.Revision)
	}
	if len(found.Changes) == 0 && format == table.Plain {
		return nil
	}
	return a.print(found.Table(), format, "algorithm", "baseline", "candidate", "instance", "metric", "before", "after")
}

func (a *app) withdraw(ctx context.Context, algorithms []string, note string) error {
	for _, algorithm := range algorithms {
		b, err := regress.Withdraw(ctx, a.store.Pool(), algorithm, note)
		if err != nil {
			return err
		}
		a.notef("%s, of build %s, is no longer a baseline.", b.Name(), b.Revision)
	}
	return nil
}
