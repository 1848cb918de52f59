package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/internal/app/queries"
	"github.com/colorbase/colorbase/internal/storage/postgres"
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
	budget, settings := 10*time.Second, grid{}
	algorithm := flags.String("algorithm", "auto", "`name` of an algorithm that a daemon has")
	flags.Var((*durationFlag)(&budget), "budget", "time for the run")
	seed := flags.Int64("seed", 0, "seed of the run (default: a fresh one)")
	flags.Var(&settings, "param", `set a parameter; "colorbase algorithms" lists them`)
	threads := flags.Int32("threads", 1, "threads for the run")
	warm := flags.Bool("warm", false, "start from the best-known coloring")
	priority := flags.Int32("priority", 0, "go ahead of requests with a lower `number`")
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
		if !flags.Changed("seed") {
			seed = nil
		}
		db, instance, err := a.instance(ctx, args[0])
		if err != nil {
			return err
		}
		var id int64
		err = db.Pool().QueryRow(ctx, `SELECT request_run($1, $2, $3, $4, $5, $6, $7, $8)`,
			instance.Name, *algorithm, budget, seed, params, *threads, *warm, *priority).Scan(&id)
		if err != nil {
			return refusal(err)
		}
		if *wait {
			return a.awaitRequest(ctx, id, *format)
		}
		return a.printRequest(ctx, id, *format)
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

// awaitRequest polls, which outlasts an outage and works through a pooler.
func (a *app) awaitRequest(ctx context.Context, id int64, format table.Format) error {
	for told := ""; ; {
		var state, reason string
		var runID int64
		err := a.store.Pool().QueryRow(ctx, `SELECT state, coalesce(reason, ''), coalesce(run_id, 0) FROM run_requests WHERE request_id = $1`, id).
			Scan(&state, &reason, &runID)
		switch {
		case errors.Is(err, pgx.ErrNoRows):
			return fmt.Errorf("request %d has been removed with its instance", id)
		case err != nil && ctx.Err() == nil && !postgres.Transient(err):
			return err
		case err != nil:
		case state == "finished":
			return a.printRun(ctx, runID, format)
		case state == "failed":
			return cmp.Or(a.printRun(ctx, runID, format), fmt.Errorf("request %d failed: %s", id, reason))
		case state == "cancelled":
			return fmt.Errorf("request %d was %s", id, reason)
		case reason != told:
			a.notef("Request %d is %s: %s.", id, state, reason)
			told = reason
		}
		select {
		case <-ctx.Done():
			return fmt.Errorf(`stopped waiting; request %d stands, and "colorbase cancel %[1]d" withdraws it`, id)
		case <-time.After(100 * time.Millisecond):
		}
	}
}

func (a *app) printRun(ctx context.Context, id int64, format table.Format) error {
	row, err := queries.Table(ctx, a.store.Pool(), queries.RunFilter{RunIDs: []int64{id}})
	if err != nil {
		return err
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
		if *limit < 0 {
			return misuse("--limit takes a count of 0 or more")
		}
		db, err := a.open(cmd.Context())
		if err != nil {
			return err
		}
		requests, err := queries.Table(cmd.Context(), db.Pool(), queries.Requests{Limit: *limit})
		if err != nil {
			return err
		}
		return a.print(requests, *format, "request_id", "instance", "algorithm", "state", "reason", "run_id", "requested_by", "requested_at")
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
		if _, err := db.Pool().Exec(cmd.Context(), `SELECT cancel_request($1)`, id); err != nil {
			return refusal(err)
		}
		return a.printRequest(cmd.Context(), id, *format)
	}
	return cmd
}
