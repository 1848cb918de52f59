package main

import (
	"cmp"
	"context"
	"math"
	"strconv"
	"time"

	"github.com/colorbase/colorbase/internal/app/orders"

	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/internal/app/queries"
)

func newRequest(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "request INSTANCE",
		Short: "Ask the daemons for one run, ahead of their schedules",
		Long: `Calls request_run, and prints the row of run_requests. The request waits until a
daemon can run it. With --wait, the command prints the run when that has ended,
and fails unless it finished. Ctrl-C leaves the request in place.`,
		Example: `  colorbase request queen8_8
  colorbase request DSJC250.5 --algorithm 2sdp --budget 1m --wait`,
		Args: cobra.ExactArgs(1),
	}
	flags := cmd.Flags()
	run := orders.Run{Budget: 10 * time.Second}
	settings := grid{}
	flags.StringVar(&run.Algorithm, "algorithm", "auto", "`name` of an algorithm that a daemon has")
	flags.Var((*durationFlag)(&run.Budget), "budget", "time for the run")
	seed := flags.Int64("seed", 0, "seed of the run (default: a fresh one)")
	flags.Var(&settings, "param", `set a parameter; "colorbase algorithms" lists them`)
	flags.Int32Var(&run.Threads, "threads", 1, "threads for the run")
	flags.BoolVar(&run.Warm, "warm", false, "start from the best-known coloring")
	flags.Int32Var(&run.Priority, "priority", 0, "go ahead of requests with a lower `number`")
	wait := flags.Bool("wait", false, "wait for the run to end")
	format := outputFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		ctx := cmd.Context()
		params, err := settings.params()
		if err != nil {
			return err
		}
		for name, value := range params {
			if math.IsNaN(value) || math.IsInf(value, 0) {
				return misuse("--param %s takes a finite number", name)
			}
		}
		run.Params = params
		if flags.Changed("seed") {
			run.Seed = seed
		}
		db, instance, err := a.instance(ctx, args[0])
		if err != nil {
			return err
		}
		run.Instance = instance.Name
		id, err := orders.Request(ctx, db.Pool(), run)
		if err != nil {
			return err
		}
		if !*wait {
			return a.printRequest(ctx, id, *format)
		}
		runID, err := orders.Await(ctx, db.Pool(), id, func(state, reason string) { a.notef("Request %d is %s: %s.", id, state, reason) })
		if runID == 0 {
			return err
		}
		return cmp.Or(a.printRun(ctx, runID, *format), err)
	}
	return cmd
}

func (a *app) printRequest(ctx context.Context, id int64, format table.Format) error {
	row, err := queries.Table(ctx, a.store.Pool(), queries.Requests{ID: id})
	if err != nil {
		return err
	}
	if len(row.Rows) == 0 {
		a.notef("Request %d was one run of a bench. If that bench is still going, it asks again.", id)
	}
	return row.WriteRecord(a.stdout, format)
}

func newRequests(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:     "requests",
		Short:   "List requests, newest first",
		Long:    "Prints the view run_requests. CSV and JSON have all its columns.",
		Example: "  colorbase requests",
		Args:    cobra.NoArgs,
	}
	limit := cmd.Flags().Int("limit", 50, "most requests to list; 0 for all")
	format := outputFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if err := checkLimit(*limit); err != nil {
			return err
		}
		return a.printListing(cmd.Context(), queries.Requests{Limit: *limit}, *format,
			"request_id", "instance", "algorithm", "state", "reason", "run_id", "requested_by", "requested_at")
	}
	return cmd
}

func newCancel(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:     "cancel REQUEST",
		Short:   "Withdraw a request, or stop its run",
		Long:    "Calls cancel_request. A run that is under way keeps what it has found.",
		Example: "  colorbase cancel 1",
		Args:    cobra.ExactArgs(1),
	}
	format := outputFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		id, err := strconv.ParseInt(args[0], 10, 64)
		if err != nil || id < 1 {
			return misuse(`%q is not the number of a request; "colorbase requests" lists them`, args[0])
		}
		db, err := a.open(cmd.Context())
		if err != nil {
			return err
		}
		if err := orders.Cancel(cmd.Context(), db.Pool(), id); err != nil {
			return err
		}
		return a.printRequest(cmd.Context(), id, *format)
	}
	return cmd
}
