// Package listing holds the SQL of the commands: it reads the documented views as
// tables to print.
package listing

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/internal/postgres"
	"github.com/colorbase/colorbase/internal/present/table"
	"github.com/colorbase/colorbase/store"
)

// BestFilter selects rows of best_results.
type BestFilter struct {
	store.Filter
	InstanceIDs  []int64 // nil for all
	Open, Closed bool    // only those not proven optimal, or only those proven
}

// Best returns rows of best_results by name.
func Best(ctx context.Context, db *store.Store, filter BestFilter) (*table.Table, error) {
	instances, err := db.Instances(ctx, filter.Filter)
	if err != nil {
		return nil, err
	}
	ids := make([]int64, len(instances))
	for i, instance := range instances {
		ids[i] = instance.ID
	}
	return table.Query(ctx, db.Pool(), `SELECT * FROM best_results
		WHERE instance_id = ANY ($1) AND ($2::bigint[] IS NULL OR instance_id = ANY ($2))
		  AND NOT ($3 AND optimal) AND NOT ($4 AND NOT optimal)
		ORDER BY lower(instance), instance`, ids, filter.InstanceIDs, filter.Open, filter.Closed)
}

// HistoryFilter selects records or bounds. A zero field selects all.
type HistoryFilter struct {
	InstanceID int64
	Since      time.Time
	Bounds     bool // in place of records
}

// History returns rows of improvement_history or bound_history, oldest first.
func History(ctx context.Context, db *store.Store, filter HistoryFilter) (*table.Table, error) {
	view, order := "improvement_history", "colors DESC"
	if filter.Bounds {
		view, order = "bound_history", "lower_bound"
	}
	if filter.InstanceID == 0 {
		order = "found_at, instance_id, " + order
	}
	return table.Query(ctx, db.Pool(), `SELECT * FROM `+view+` WHERE ($1::bigint = 0 OR instance_id = $1) AND found_at >= $2 ORDER BY `+order,
		filter.InstanceID, filter.Since)
}

// RunFilter selects rows of run_history. A zero field selects all.
type RunFilter struct {
	RunIDs                      []int64
	InstanceID                  int64
	Algorithm, Schedule, Status string
	Since                       time.Time // only those that had not ended by then
	Notable                     bool      // no routine turns of hunts
	Limit                       int
}

// Runs returns rows of run_history, newest first.
func Runs(ctx context.Context, db *store.Store, filter RunFilter) (*table.Table, error) {
	narrowed := ""
	if filter.Status == "running" { // the view derives its status, so no index serves it
		narrowed = `AND run_id = ANY (ARRAY(SELECT id FROM runs WHERE status = 'running'))`
	}
	return table.Query(ctx, db.Pool(), `SELECT * FROM run_history
		WHERE ($1::bigint[] IS NULL OR run_id = ANY ($1)) AND ($2::bigint = 0 OR instance_id = $2)
		  AND ($3 = '' OR algorithm = $3) AND ($4 = '' OR schedule = $4) AND ($5 = '' OR status = $5)
		  AND (ended_at >= $7 OR ended_at IS NULL) AND NOT ($8 AND routine) `+narrowed+`
		ORDER BY run_id DESC LIMIT nullif($6::bigint, 0)`,
		filter.RunIDs, filter.InstanceID, filter.Algorithm, filter.Schedule, filter.Status, filter.Limit, filter.Since, filter.Notable)
}

// Summary returns the minimum, median and maximum colors of some runs, for each
// instance, algorithm and setting.
func Summary(ctx context.Context, db *store.Store, runIDs []int64) (*table.Table, error) {
	return table.Query(ctx, db.Pool(), `SELECT instance, algorithm, count(*) FILTER (WHERE status = 'finished') AS runs,
			count(*) FILTER (WHERE status = 'failed') AS failed,
			min(c) AS min_colors, percentile_cont(0.5) WITHIN GROUP (ORDER BY c) AS median_colors, max(c) AS max_colors,
			max(lower_bound) AS lower_bound,
			percentile_cont(0.5) WITHIN GROUP (ORDER BY seconds_to_best) AS median_seconds_to_best, params, fingerprint
		FROM run_history, LATERAL (SELECT CASE WHEN status = 'finished' THEN colors END) finished(c)
		WHERE run_id = ANY ($1) GROUP BY instance, algorithm, params, fingerprint ORDER BY lower(instance), instance, algorithm, params, min(run_id)`, runIDs)
}

// Statement runs one statement from a user in a transaction of its own, which
// unless write is set is read-only and rolled back.
func Statement(ctx context.Context, db *store.Store, sql string, write bool) (*table.Table, error) {
	conn, err := postgres.ConnectAsUser(ctx, db.Pool())
	if err != nil {
		return nil, err
	}
	defer conn.Close(ctx) // which rolls back
	if write {
		return table.Query(ctx, conn, sql)
	}
	tx, err := conn.BeginTx(ctx, pgx.TxOptions{AccessMode: pgx.ReadOnly})
	if err != nil {
		return nil, err
	}
	// Until its first query, a transaction could still be made writable.
	if _, err := tx.Exec(ctx, `SELECT 1`); err != nil {
		return nil, err
	}
	return table.Query(ctx, tx, sql)
}
