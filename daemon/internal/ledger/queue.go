package ledger

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/internal/postgres"
)

// unfinished is a condition on a row of river_job.
const unfinished = `(state = 'running' OR ` + postgres.JobWaiting + `)`

// Backlog returns the number of unfinished jobs in each queue that has any.
func (l *Ledger) Backlog(ctx context.Context) ([]Count, error) {
	rows, _ := l.pool.Query(ctx, `SELECT queue, count(*) FROM `+postgres.QueueTable+` WHERE `+unfinished+` GROUP BY queue`)
	counts, err := pgx.CollectRows(rows, pgx.RowToStructByPos[Count])
	return counts, postgres.Wrap("read the queue", err)
}

// QueuedKeys returns the keys of the unfinished jobs in a queue.
func (l *Ledger) QueuedKeys(ctx context.Context, queue string) ([]string, error) {
	rows, _ := l.pool.Query(ctx, `SELECT args->>'key' FROM `+postgres.QueueTable+` WHERE queue = $1 AND `+unfinished, queue)
	keys, err := pgx.CollectRows(rows, pgx.RowTo[string])
	return keys, postgres.Wrap("read the queue", err)
}

// Withdraw deletes the waiting jobs of some queues.
func (l *Ledger) Withdraw(ctx context.Context, queues []string) error {
	_, err := l.pool.Exec(ctx, `DELETE FROM `+postgres.QueueTable+` WHERE queue = ANY ($1) AND `+postgres.JobWaiting, queues)
	return postgres.Wrap("withdraw jobs", err)
}

// Now returns the time on the database's clock.
func (l *Ledger) Now(ctx context.Context) (time.Time, error) {
	var now time.Time
	err := l.pool.QueryRow(ctx, `SELECT now()`).Scan(&now)
	return now, postgres.Wrap("read the clock", err)
}

// Done is a run that answers for a benchmark's instance and seed.
type Done struct {
	RunID      int64
	InstanceID int64
	Seed       int64
	Failed     bool
}

// Benchmarked returns, for each of the instances and each seed, the latest
// finished run of this build that did the same work as like. Failing that, it
// returns one that has failed since the given time.
func (l *Ledger) Benchmarked(ctx context.Context, like Job, revision string, instanceIDs []int64, failedSince time.Time) ([]Done, error) {
	rows, _ := l.pool.Query(ctx, `SELECT DISTINCT ON (instance_id, seed) id, instance_id, seed, status = 'failed' FROM runs
		WHERE instance_id = ANY ($1) AND benchmark AND (status = 'finished' OR status = 'failed' AND ended_at >= $2)
		  AND (algorithm, solver_version, build_revision, params, threads) = ($3, $4, $5, coalesce($6::jsonb, '{}'), $7)
		  AND (coalesce(budget_seconds, 0), coalesce(iteration_limit, 0), coalesce(target, 0)) = ($8, $9, $10)
		ORDER BY instance_id, seed, status = 'failed', id DESC`,
		instanceIDs, failedSince, like.Algorithm, like.Version, revision, like.Params, like.Threads,
		like.Budget.Seconds(), like.Iterations, like.Target)
	done, err := pgx.CollectRows(rows, pgx.RowToStructByPos[Done])
	return done, postgres.Wrap("find finished runs", err)
}
