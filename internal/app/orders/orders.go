// Package orders steers the daemons. Each order calls the SQL function that docs/sql.md
// describes, and a refusal comes back in that function's own words.
package orders

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/jackc/pgerrcode"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/internal/storage/postgres"
	"github.com/colorbase/colorbase/solver"
)

// Run is what a request asks for.
type Run struct {
	Instance, Algorithm string
	Budget              time.Duration
	Seed                *int64 // nil for a fresh one
	Params              solver.Params
	Threads, Priority   int32
	Warm                bool
}

// Request asks for one run, and returns the number of the request.
func Request(ctx context.Context, pool *pgxpool.Pool, r Run) (id int64, err error) {
	err = pool.QueryRow(ctx, `SELECT request_run($1, $2, $3, $4, $5, $6, $7, $8)`,
		r.Instance, r.Algorithm, r.Budget, r.Seed, r.Params, r.Threads, r.Warm, r.Priority).Scan(&id)
	return id, refusal(err)
}

// Await waits until a request has ended, and returns its run. If the run failed, the error
// comes with it; otherwise an error comes with 0. OnWait hears each new reason for the wait.
// Await polls, which outlasts an outage and works through a pooler.
func Await(ctx context.Context, pool *pgxpool.Pool, id int64, onWait func(state, reason string)) (runID int64, err error) {
	lastReason := ""
	for {
		var state, reason string
		err := pool.QueryRow(ctx, `SELECT state, coalesce(reason, ''), coalesce(run_id, 0) FROM run_requests WHERE request_id = $1`, id).
			Scan(&state, &reason, &runID)
		switch {
		case errors.Is(err, pgx.ErrNoRows):
			return 0, fmt.Errorf("request %d has been removed with its instance", id)
		case err != nil && ctx.Err() == nil && !postgres.Transient(err):
			return 0, err
		case err != nil: // ask again
		case state == "finished":
			return runID, nil
		case state == "failed":
			return runID, fmt.Errorf("request %d failed: %s", id, reason)
		case state == "cancelled":
			return 0, fmt.Errorf("request %d was %s", id, reason)
		case reason != lastReason:
			onWait(state, reason)
			lastReason = reason
		}
		select {
		case <-ctx.Done():
			return 0, fmt.Errorf(`stopped waiting; request %d stands, and "colorbase cancel %[1]d" withdraws it`, id)
		case <-time.After(100 * time.Millisecond):
		}
	}
}

// Cancel withdraws a request, or stops its run.
func Cancel(ctx context.Context, pool *pgxpool.Pool, id int64) error {
	_, err := pool.Exec(ctx, `SELECT cancel_request($1)`, id)
	return refusal(err)
}

// SetPaused pauses or resumes all the named schedules, or none if one is refused. With no
// names it acts on every schedule. It returns all schedules as they are afterwards.
func SetPaused(ctx context.Context, pool *pgxpool.Pool, schedules []string, paused bool) (*table.Table, error) {
	function := "resume_schedule"
	if paused {
		function = "pause_schedule"
	}
	if _, err := pool.Exec(ctx, `SELECT `+function+`(name) FROM unnest(coalesce(nullif($1::text[], '{}'), '{NULL}')) name`, schedules); err != nil {
		return nil, refusal(err)
	}
	return table.Query(ctx, pool, `SELECT schedule, kind, paused FROM schedule_status ORDER BY schedule`)
}

// SetPriority moves an instance up or down in every schedule.
func SetPriority(ctx context.Context, pool *pgxpool.Pool, instance string, priority int32) error {
	_, err := pool.Exec(ctx, `SELECT set_priority($1, $2)`, instance, priority)
	return refusal(err)
}

// Priorities lists the priority of one instance, or with the ID 0 all that are not 0.
func Priorities(ctx context.Context, pool *pgxpool.Pool, instanceID int64) (*table.Table, error) {
	return table.Query(ctx, pool, `SELECT name AS instance, coalesce(priority, 0) AS priority
		FROM instances LEFT JOIN priorities ON instance_id = id WHERE id = $1::bigint OR $1 = 0 AND priority <> 0 ORDER BY 2 DESC, 1`, instanceID)
}

// refusal returns the words in which a SQL function has refused an order, or any other error as it is.
func refusal(err error) error {
	refused, ok := errors.AsType[*pgconn.PgError](err)
	if ok && (refused.Code == pgerrcode.InvalidParameterValue || refused.Code == pgerrcode.ObjectNotInPrerequisiteState) {
		return errors.New(refused.Message)
	}
	return err
}
