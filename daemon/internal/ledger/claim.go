package ledger

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"

	"github.com/colorbase/colorbase/internal/buildinfo"
	"github.com/colorbase/colorbase/internal/postgres"
)

// Job is all that a run needs. It waits in the queue as JSON, so the keys are a
// stored format.
type Job struct {
	// Token ties together the attempts at one job, of which at most one counts.
	Token      int64              `json:"token"`
	InstanceID int64              `json:"instance_id"`
	Instance   string             `json:"instance"`
	Algorithm  string             `json:"algorithm"`
	Version    string             `json:"version"`
	Params     map[string]float64 `json:"params"`
	Seed       int64              `json:"seed"`
	Threads    int                `json:"threads"`
	Budget     time.Duration      `json:"budget_ns"`
	Iterations int64              `json:"iterations"`
	Target     int                `json:"target"`
	Warm       bool               `json:"warm"`
	Benchmark  bool               `json:"benchmark"` // blind to what the registry knows
	Schedule   string             `json:"schedule"`
	// AfterRun is the schedule's last run on the instance when the job was
	// planned, or 0. A later one makes the job needless.
	AfterRun int64 `json:"after_run"`
	Resume   bool  `json:"resume,omitempty"` // it reads and writes search state
	Hunt     bool  `json:"hunt,omitempty"`
	// Fingerprint is that of the program, which each attempt takes anew.
	Fingerprint string `json:"-"`
}

// Claim is the answer to [Ledger.Claim].
type Claim struct {
	RunID int64 // 0 if the job is not to be run now
	Busy  bool  // a live worker is running the job; otherwise it is needless
	Lost  int   // earlier attempts whose worker died
	// Hunted says that a benchmark run must wait for the hunts on this machine,
	// which have been told to end.
	Hunted bool
}

// lockJob makes the writers of one job's runs take turns.
func lockJob(batch *pgx.Batch, token int64) {
	batch.Queue(`SELECT pg_advisory_xact_lock($1)`, token)
}

// Claim opens a run of the job for a worker, from a stored coloring or with 0
// cold, unless the job is done or under way. A worker must not claim a job that
// it is running: an open run of its own is taken for an answer that got lost.
// A hunt's turn and a benchmark run are never open on one machine together.
func (l *Ledger) Claim(ctx context.Context, workerID string, job Job, startColoringID int64) (Claim, error) {
	var batch pgx.Batch
	lockJob(&batch, job.Token)
	batch.Queue(`UPDATE runs SET status = 'lost', ended_at = now()
		WHERE job_token = $1 AND status = 'running' AND worker_id <> $2 AND `+workerIsDead, job.Token, workerID)
	var claim Claim
	onHost := pgx.NamedArgs{"host": buildinfo.Host(), "worker": workerID}
	if job.Hunt {
		batch.Queue(`SELECT pg_advisory_xact_lock(`+hostLock+`)`, onHost)
	} else if job.Benchmark {
		batch.Queue(`SELECT pg_advisory_xact_lock_shared(`+hostLock+`)`, onHost)
		batch.Queue(`UPDATE workers SET quiet_until = now() + interval '2 seconds' WHERE id = @worker AND `+hunting, onHost).
			Exec(func(tag pgconn.CommandTag) error {
				claim.Hunted = tag.RowsAffected() > 0
				return nil
			})
	}
	batch.Queue(`INSERT INTO runs (job_token, worker_id, instance_id, algorithm, solver_version, params, seed, threads,
			budget_seconds, iteration_limit, target, start_coloring_id, benchmark, schedule, build_revision, host, cpu_model, hunt, fingerprint)
		SELECT @token, @worker, @instance, @algorithm, @version, coalesce(@params::jsonb, '{}'), @seed, @threads,
			nullif(@budget::float8, 0), nullif(@iterations::bigint, 0), nullif(@target::int, 0), nullif(@start::bigint, 0),
			@benchmark, nullif(@schedule::text, ''), @revision, @host, @cpu, @hunt, nullif(@fingerprint::text, '')
		WHERE NOT EXISTS (SELECT FROM runs WHERE job_token = @token AND status IN ('running', 'finished', 'failed'))
		  AND NOT (@benchmark AND `+hunting+`) AND NOT (@hunt AND `+measuring+`)
		  AND NOT EXISTS (SELECT FROM schedule_progress
			WHERE NOT @hunt AND (schedule, algorithm, instance_id) = (@schedule, @algorithm, @instance)
			  AND slot = CASE WHEN @benchmark THEN @seed::bigint ELSE -1 END AND last_run_id <> @after)`,
		pgx.NamedArgs{
			"token": job.Token, "worker": workerID, "instance": job.InstanceID, "algorithm": job.Algorithm,
			"version": job.Version, "params": job.Params, "seed": job.Seed, "threads": job.Threads,
			"budget": job.Budget.Seconds(), "iterations": job.Iterations, "target": job.Target, "start": startColoringID,
			"benchmark": job.Benchmark, "schedule": job.Schedule, "after": job.AfterRun, "hunt": job.Hunt,
			"revision": buildinfo.Revision(), "host": buildinfo.Host(), "cpu": buildinfo.CPUModel(), "fingerprint": job.Fingerprint,
		})
	batch.Queue(`SELECT coalesce(max(id) FILTER (WHERE status = 'running' AND worker_id = $2), 0),
			count(*) FILTER (WHERE status = 'running' AND worker_id <> $2) > 0, count(*) FILTER (WHERE status = 'lost')
		FROM runs WHERE job_token = $1`, job.Token, workerID).
		QueryRow(func(row pgx.Row) error { return row.Scan(&claim.RunID, &claim.Busy, &claim.Lost) })
	err := l.pool.SendBatch(ctx, &batch).Close()
	return claim, postgres.Wrap("start the run", err)
}

// Spent is what the earlier attempts at a job have used.
type Spent struct {
	Attempts   int
	Time       time.Duration
	Iterations int64
}

// Spent counts a lost attempt up to its worker's last heartbeat. It leaves out an open
// run of this worker's, which [Ledger.Claim] will take up as it is.
func (l *Ledger) Spent(ctx context.Context, workerID string, token int64) (spent Spent, err error) {
	err = l.pool.QueryRow(ctx, `SELECT count(*), coalesce(sum(iterations), 0),
			make_interval(secs => coalesce(sum(coalesce(wall_seconds,
				greatest(seconds_to_best, extract(epoch FROM least(w.heartbeat_at, r.ended_at) - r.started_at), 0))), 0))
		FROM runs r LEFT JOIN workers w ON w.id = r.worker_id WHERE job_token = $1 AND NOT (status = 'running' AND worker_id = $2)`, token, workerID).
		Scan(&spent.Attempts, &spent.Iterations, &spent.Time)
	return spent, postgres.Wrap("read the earlier attempts", err)
}
