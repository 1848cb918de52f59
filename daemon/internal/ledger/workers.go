package ledger

import (
	"context"
	"os"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/internal/buildinfo"
	"github.com/colorbase/colorbase/internal/postgres"
)

// Role is the kind of process that a worker is.
type Role string

// The roles.
const (
	Daemon Role = "daemon"
	Bench  Role = "bench"
	Solve  Role = "solve"
)

// Worker is a process that runs solvers.
type Worker struct {
	ID        string
	Role      Role
	Threads   int
	Schedules []string
	LostAfter time.Duration
}

// workerIsDead is a condition on a row of runs.
const workerIsDead = `NOT EXISTS (SELECT FROM live_workers WHERE worker = runs.worker_id)`

// Beat keeps a worker and its runs alive for its LostAfter, on the database's
// clock.
func (l *Ledger) Beat(ctx context.Context, w Worker) error {
	_, err := l.pool.Exec(ctx, `INSERT INTO workers (id, role, host, pid, revision, threads, schedules, expires_at)
		VALUES ($1, $2, $3, $4, $5, $6, coalesce($7::text[], '{}'), now() + $8::interval)
		ON CONFLICT (id) DO UPDATE SET heartbeat_at = now(), expires_at = excluded.expires_at, schedules = excluded.schedules`,
		w.ID, string(w.Role), buildinfo.Host(), os.Getpid(), buildinfo.Revision(), w.Threads, w.Schedules, w.LostAfter)
	return postgres.Wrap("heartbeat", err)
}

// Leave removes a worker that is shutting down.
func (l *Ledger) Leave(ctx context.Context, workerID string) error {
	_, err := l.pool.Exec(ctx, `DELETE FROM workers WHERE id = $1`, workerID)
	return postgres.Wrap("sign off", err)
}

// Rescued counts what [Ledger.Rescue] did.
type Rescued struct{ Runs, Jobs int64 }

// Rescue marks the runs of dead workers lost and queues their jobs again. River
// has no heartbeat, and would wait out each job's budget first.
//
// It also frees jobs that River has down to the caller, other than those it
// holds: a connection lost while fetching or completing leaves them behind. And it
// marks lost a turn whose end could not be recorded, since none is tried again.
func (l *Ledger) Rescue(ctx context.Context, w Worker, heldJobs []int64) (Rescued, error) {
	var rescued Rescued
	var batch pgx.Batch
	count := func(into *int64) func(pgx.Row) error { return func(row pgx.Row) error { return row.Scan(into) } }
	batch.Queue(`WITH lost AS (UPDATE runs SET status = 'lost', ended_at = now()
			WHERE id IN (SELECT id FROM runs WHERE status = 'running' AND (` + workerIsDead + ` OR hunt AND NOT EXISTS (SELECT FROM ` + postgres.QueueTable + `
				WHERE ` + isTurn + ` AND ` + unfinished + ` AND (args->'job'->>'token')::bigint = job_token)) FOR NO KEY UPDATE SKIP LOCKED) RETURNING id)
		SELECT count(*) FROM lost`).QueryRow(count(&rescued.Runs))
	batch.Queue(`WITH freed AS (UPDATE `+postgres.QueueTable+` SET state = 'available', attempt = greatest(attempt - 1, 0)
			WHERE id IN (SELECT id FROM `+postgres.QueueTable+`, LATERAL (SELECT attempted_by[cardinality(attempted_by)]) last(holder)
				WHERE state = 'running' AND CASE WHEN holder = $1
					THEN id <> ALL (coalesce($2::bigint[], '{}')) AND attempted_at < now() - $3::interval
					ELSE NOT EXISTS (SELECT FROM live_workers WHERE worker = holder) END
				FOR UPDATE OF river_job SKIP LOCKED) RETURNING id)
		SELECT count(*) FROM freed`, w.ID, heldJobs, w.LostAfter).QueryRow(count(&rescued.Jobs))
	batch.Queue(`DELETE FROM workers WHERE expires_at < now() - interval '1 day'`)
	err := l.pool.SendBatch(ctx, &batch).Close()
	return rescued, postgres.Wrap("rescue lost work", err)
}

// Removed returns those of some instances that are no longer in the registry.
func (l *Ledger) Removed(ctx context.Context, instanceIDs []int64) ([]int64, error) {
	rows, _ := l.pool.Query(ctx, `SELECT unnest($1::bigint[]) EXCEPT SELECT id FROM instances WHERE id = ANY ($1)`, instanceIDs)
	removed, err := pgx.CollectRows(rows, pgx.RowTo[int64])
	return removed, postgres.Wrap("look for the instances", err)
}
