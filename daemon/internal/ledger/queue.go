package ledger

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/internal/postgres"
)

// unfinished is a condition on a row of river_job.
const unfinished = `(state = 'running' OR ` + postgres.JobWaiting + `)`

// Lane is a queue that has unfinished jobs.
type Lane struct {
	Name  string
	Count int
	// Unfetched says that a job has been there for the taking for some seconds.
	Unfetched bool
}

// Backlog returns the queues that have unfinished jobs.
func (l *Ledger) Backlog(ctx context.Context) ([]Lane, error) {
	rows, _ := l.pool.Query(ctx, `SELECT queue, count(*), bool_or(state = 'available' AND scheduled_at < now() - interval '3 seconds')
		FROM `+postgres.QueueTable+` WHERE `+unfinished+` GROUP BY queue`)
	lanes, err := pgx.CollectRows(rows, pgx.RowToStructByPos[Lane])
	return lanes, postgres.Wrap("read the queue", err)
}

// Parked is a job that a worker has fetched and not started.
type Parked struct {
	ID    int64
	Queue string
	Job   Job
}

// Parked returns up to most jobs of some queues that other workers have left
// waiting for a thread.
func (l *Ledger) Parked(ctx context.Context, workerID string, queues []string, most int) ([]Parked, error) {
	rows, _ := l.pool.Query(ctx, `SELECT id, queue, args->'job' FROM `+postgres.QueueTable+` j
		WHERE state = 'running' AND queue = ANY ($2) AND attempted_by[cardinality(attempted_by)] <> $1 AND attempted_at < now() - interval '1 second'
		  AND NOT EXISTS (SELECT FROM runs WHERE job_token = (j.args->'job'->>'token')::bigint AND status IN ('running', 'finished', 'failed'))
		ORDER BY priority, id LIMIT $3`, workerID, queues, most)
	parked, err := pgx.CollectRows(rows, pgx.RowToStructByPos[Parked])
	return parked, postgres.Wrap("read the queue", err)
}

// Complete ends a job whose work is done, whichever worker holds it.
func (l *Ledger) Complete(ctx context.Context, jobID int64) error {
	_, err := l.pool.Exec(ctx, `UPDATE `+postgres.QueueTable+` SET state = 'completed', finalized_at = now() WHERE id = $1 AND `+unfinished, jobID)
	return postgres.Wrap("complete the job", err)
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
// returns one that has failed since the given time. From then on any fingerprint counts,
// so that a bench ends even if its program keeps changing.
func (l *Ledger) Benchmarked(ctx context.Context, like Job, revision string, instanceIDs []int64, since time.Time) ([]Done, error) {
	rows, _ := l.pool.Query(ctx, `SELECT DISTINCT ON (instance_id, seed) id, instance_id, seed, status = 'failed' FROM runs
		WHERE instance_id = ANY ($1) AND benchmark AND retracted_at IS NULL AND (status = 'finished' OR status = 'failed' AND ended_at >= $2)
		  AND (algorithm, solver_version, build_revision, params, threads) = ($3, $4, $5, coalesce($6::jsonb, '{}'), $7)
		  AND (coalesce(budget_seconds, 0), coalesce(iteration_limit, 0), coalesce(target, 0)) = ($8, $9, $10)
		  AND (coalesce(fingerprint, '') = $11 OR started_at >= $2)
		ORDER BY instance_id, seed, status = 'failed', id DESC`,
		instanceIDs, since, like.Algorithm, like.Version, revision, like.Params, like.Threads,
		like.Budget.Seconds(), like.Iterations, like.Target, like.Fingerprint)
	done, err := pgx.CollectRows(rows, pgx.RowToStructByPos[Done])
	return done, postgres.Wrap("find finished runs", err)
}
