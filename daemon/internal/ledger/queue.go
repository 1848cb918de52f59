package ledger

import (
	"context"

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
