// Package runstore is the SQL of a run: its start, its progress and its end.
//
// Every write is idempotent, so that it can be retried after a lost connection,
// and takes one round trip, so that a frozen process holds no lock.
package runstore

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/colorbase/colorbase/internal/base/buildinfo"
	"github.com/colorbase/colorbase/internal/storage/postgres"
	"github.com/colorbase/colorbase/solver"
)

// Store is safe for concurrent use.
type Store struct{ pool *pgxpool.Pool }

// New returns the runs of a migrated database.
func New(pool *pgxpool.Pool) *Store { return &Store{pool} }

// Job is all that a run needs. The SQL function queue_jobs writes it as JSON.
type Job struct {
	ID int64 `json:"id"` // in queued_jobs, or 0 for a job that is not from the plan
	// Token ties together the attempts at one job, of which at most one counts.
	Token      int64         `json:"token"`
	InstanceID int64         `json:"instance_id"`
	Instance   string        `json:"instance"`
	Vertices   int           `json:"vertices"`
	Edges      int           `json:"edges"`
	Algorithm  string        `json:"algorithm"`
	Version    string        `json:"version"`
	Params     solver.Params `json:"params"`
	Seed       int64         `json:"seed"`
	Threads    int           `json:"threads"`
	Budget     time.Duration `json:"budget_ns"`
	Iterations int64         `json:"iterations"`
	Target     int           `json:"target"`
	Warm       bool          `json:"warm"`
	Benchmark  bool          `json:"benchmark"` // it runs without what the registry knows
	Schedule   string        `json:"schedule"`
	Resume     bool          `json:"resume"` // it reads and writes search state
	Hunt       bool          `json:"hunt"`
	Request    bool          `json:"request"`
	// Fingerprint is that of the program, which each attempt takes anew.
	Fingerprint string `json:"-"`
	// StartCircleID names the angles that this attempt goes on from, if any.
	StartCircleID int64 `json:"-"`
}

// Claim is the answer to [Store.Claim].
type Claim struct {
	RunID int64 // 0 if the job is not to be run
	Lost  int   // earlier attempts whose worker died
	// Wait says that a benchmark run must ask again, once the hunts on this machine have ended.
	Wait bool
}

// lockJob lets only one writer at a time at a job's runs.
func lockJob(batch *pgx.Batch, token int64) {
	batch.Queue(`SELECT pg_advisory_xact_lock($1)`, token)
}

// Claim opens a run of the job for a worker, from a stored coloring or with 0 cold,
// unless the job is done, under way, or no longer wanted. A worker must not claim a job
// that it is running: an open run of its own is taken for an answer that got lost.
// A hunt's run and a benchmark run are never open on one machine together.
func (s *Store) Claim(ctx context.Context, workerID string, job Job, startColoringID int64) (claim Claim, err error) {
	var batch pgx.Batch
	lockJob(&batch, job.Token)
	if job.Hunt {
		batch.Queue(`SELECT pg_advisory_xact_lock(1, hashtext($1))`, buildinfo.Host())
	} else if job.Benchmark {
		batch.Queue(`SELECT pg_advisory_xact_lock_shared(1, hashtext($1))`, buildinfo.Host())
	}
	batch.Queue(`WITH neighbors AS (SELECT a.* FROM active_jobs a JOIN workers w ON w.id = a.worker WHERE w.host = @host AND w.expires_at > now()),
		taken AS (DELETE FROM queued_jobs WHERE id = @id AND NOT (@benchmark AND EXISTS (SELECT FROM neighbors WHERE hunt AND running)) RETURNING id)
		INSERT INTO runs (job_token, worker_id, instance_id, algorithm, solver_version, params, seed, threads,
			budget_seconds, iteration_limit, target, start_coloring_id, benchmark, schedule, build_revision, host, cpu_model, hunt, fingerprint,
			start_circle_id)
		SELECT @token, @worker, @instance, @algorithm, @version, coalesce(@params::jsonb, '{}'), @seed, @threads,
			nullif(@budget::float8, 0), nullif(@iterations::bigint, 0), nullif(@target::int, 0), nullif(@start::bigint, 0),
			@benchmark, nullif(@schedule::text, ''), @revision, @host, @cpu, @hunt, nullif(@fingerprint::text, ''), nullif(@circle::bigint, 0)
		WHERE (@id = 0 OR EXISTS (SELECT FROM taken))
		  AND NOT EXISTS (SELECT FROM runs WHERE job_token = @token AND status IN ('running', 'finished', 'failed'))
		  AND NOT (@hunt AND EXISTS (SELECT FROM neighbors WHERE benchmark))
		  AND (@schedule = '' OR paused_by(@schedule) IS NULL)
		  AND (NOT @request OR EXISTS (SELECT FROM requests WHERE job_token = @token AND outcome IS NULL))`,
		pgx.NamedArgs{
			"id": job.ID, "token": job.Token, "worker": workerID, "instance": job.InstanceID, "algorithm": job.Algorithm,
			"version": job.Version, "params": job.Params, "seed": job.Seed, "threads": job.Threads,
			"budget": job.Budget.Seconds(), "iterations": job.Iterations, "target": job.Target, "start": startColoringID,
			"benchmark": job.Benchmark, "schedule": job.Schedule, "hunt": job.Hunt, "request": job.Request, "circle": job.StartCircleID,
			"revision": buildinfo.Revision(), "host": buildinfo.Host(), "cpu": buildinfo.CPUModel(), "fingerprint": job.Fingerprint,
		})
	batch.Queue(`SELECT coalesce(max(id) FILTER (WHERE status = 'running' AND worker_id = $2), 0), count(*) FILTER (WHERE status = 'lost'),
			EXISTS (SELECT FROM queued_jobs WHERE id = $3)
		FROM runs WHERE job_token = $1`, job.Token, workerID, job.ID).
		QueryRow(func(row pgx.Row) error { return row.Scan(&claim.RunID, &claim.Lost, &claim.Wait) })
	err = s.pool.SendBatch(ctx, &batch).Close()
	return claim, postgres.Wrap("start the run", err)
}

// Decline gives a job back to the plan.
func (s *Store) Decline(ctx context.Context, job Job) error {
	_, err := s.pool.Exec(ctx, `DELETE FROM queued_jobs WHERE id = $1`, job.ID)
	return postgres.Wrap("give the job back", err)
}

// Spent is what the earlier attempts at a job have used.
type Spent struct {
	Attempts   int
	Time       time.Duration
	Iterations int64
}

// Spent counts a lost attempt up to its worker's last heartbeat. It leaves out an open
// run of this worker's, which [Store.Claim] will take up as it is.
func (s *Store) Spent(ctx context.Context, workerID string, token int64) (spent Spent, err error) {
	err = s.pool.QueryRow(ctx, `SELECT count(*), coalesce(sum(iterations), 0),
			make_interval(secs => coalesce(sum(coalesce(wall_seconds,
				greatest(seconds_to_best, extract(epoch FROM least(w.heartbeat_at, r.ended_at) - r.started_at), 0))), 0))
		FROM runs r LEFT JOIN workers w ON w.id = r.worker_id WHERE job_token = $1 AND NOT (status = 'running' AND worker_id = $2)`, token, workerID).
		Scan(&spent.Attempts, &spent.Iterations, &spent.Time)
	return spent, postgres.Wrap("read the earlier attempts", err)
}
