// Package planner acts on the plan, whose rule is the view work_plan. It puts schedules in
// force and ticks them, fills the workers' queues from the head of the plan, and says which
// jobs the plan no longer wants.
//
// Every worker has a planner, and none is in charge. They work one at a time, under a lock
// that is held for one round trip, and keep all that they know in the database.
package planner

import (
	"context"
	"math"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/colorbase/colorbase/daemon/internal/dispatcher"
	"github.com/colorbase/colorbase/daemon/internal/runstore"
	"github.com/colorbase/colorbase/internal/storage/postgres"
)

// Planner plans on behalf of one worker. It is safe for concurrent use.
type Planner struct {
	Pool     *pgxpool.Pool
	WorkerID string
	Queue    string // the worker's
	// Send delivers jobs. If it fails, they go back to the plan after a few seconds.
	Send func(ctx context.Context, workerID string, jobs []runstore.Job) error
}

// locked returns a batch that holds the planners' lock, and may write to schedules.
func locked() *pgx.Batch {
	var batch pgx.Batch
	batch.Queue(`SELECT pg_advisory_xact_lock(2, 0), set_config('colorbase.scheduling', 'on', true)`)
	return &batch
}

// Fill tops up the queue of every worker that has room, the idlest first. After an order,
// it first empties them all. It reports whether filling again at once could add more.
func (p *Planner) Fill(ctx context.Context) (again bool, err error) {
	type candidate struct {
		WorkerID  string
		Abilities string // if the plan has nothing for one worker, it has nothing for another with the same
	}
	var candidates []candidate
	batch := locked()
	// The jobs behind one that has expired go with it. They would overtake it when it is sent again.
	batch.Queue(`WITH changes AS (DELETE FROM plan_changes RETURNING true),
		expired AS (SELECT worker_id, min(id) AS id FROM queued_jobs WHERE expires_at < now() GROUP BY 1),
		dropped AS (DELETE FROM queued_jobs job WHERE EXISTS (SELECT FROM changes) OR expires_at > now() + interval '1 minute'
			OR id >= (SELECT id FROM expired WHERE worker_id = job.worker_id)
			RETURNING worker_id, expires_at)
		UPDATE workers SET missed_at = now() WHERE id IN (SELECT worker_id FROM dropped WHERE expires_at < now())`)
	// A schedule gets no credit for time in which it had nothing to do, or was paused.
	batch.Queue(`UPDATE schedules s SET used_ms = most_used FROM (SELECT max(used_before_ms) FROM schedules) others (most_used)
		WHERE name IN (SELECT name FROM schedules idle WHERE NOT hunt AND used_ms < most_used
			AND NOT EXISTS (SELECT FROM active_jobs WHERE schedule = idle.name) FOR NO KEY UPDATE OF idle SKIP LOCKED)`)
	batch.Queue(`SELECT w.id, (algorithms, only_for, schedules, threads, revision, hunt_threads > hunting, bench_threads)::text
		FROM worker_room r JOIN workers w ON w.id = r.worker
		WHERE (free_threads > 0 OR jobs_ahead > 0) AND (w.id = $1 OR (missed_at > heartbeat_at) IS NOT TRUE)
		ORDER BY free_threads - hunting DESC, free_threads DESC, w.id <> $1`, p.WorkerID).Query(func(rows pgx.Rows) (err error) {
		candidates, err = pgx.CollectRows(rows, pgx.RowToStructByPos[candidate])
		return err
	})
	if err := p.Pool.SendBatch(ctx, batch).Close(); err != nil {
		return false, postgres.Wrap("plan", err)
	}
	exhausted := map[string]bool{}
	for _, c := range candidates {
		if exhausted[c.Abilities] {
			continue
		}
		jobs, err := p.fill(ctx, c.WorkerID)
		if err != nil {
			return false, err
		}
		exhausted[c.Abilities] = len(jobs) == 0
		// One filling gives an instance at most one run of a hunt, so there may be room for more.
		again = again || len(jobs) > 0 && jobs[len(jobs)-1].Hunt
	}
	return again, nil
}

func (p *Planner) fill(ctx context.Context, workerID string) (jobs []runstore.Job, err error) {
	batch := locked()
	batch.Queue(`SELECT queue_jobs($1)`, workerID).Query(func(rows pgx.Rows) (err error) {
		jobs, err = pgx.CollectRows(rows, pgx.RowTo[runstore.Job])
		return err
	})
	if err := p.Pool.SendBatch(ctx, batch).Close(); err != nil || len(jobs) == 0 {
		return nil, postgres.Wrap("plan", err)
	}
	return jobs, p.Send(ctx, workerID, jobs)
}

// Review is what a worker is to do about the plan.
type Review struct {
	Fill        bool     // an order has come, or a job has waited too long
	Stop        []int64  // the IDs of its jobs that are no longer wanted
	HuntThreads int      // the most that its hunts may have
	Tick        []string // its schedules that are due a tick
}

// Review takes the jobs that the worker holds and the names of its schedules. It is cheap
// enough to be asked several times a second, and keeps started jobs from expiring.
func (p *Planner) Review(ctx context.Context, held []dispatcher.Held, schedules []string) (r Review, err error) {
	var ids, tokens, started []int64
	hunting := false
	for _, job := range held {
		ids = append(ids, job.ID)
		tokens = append(tokens, job.Token)
		hunting = hunting || job.Hunt
		if job.Started {
			started = append(started, job.ID)
		}
	}
	var batch pgx.Batch
	batch.Queue(`UPDATE queued_jobs SET expires_at = DEFAULT WHERE id IN (SELECT id FROM queued_jobs WHERE id = ANY ($1) FOR UPDATE SKIP LOCKED)`, started)
	batch.Queue(`SELECT EXISTS (SELECT FROM plan_changes) OR EXISTS (SELECT FROM queued_jobs WHERE expires_at < now()),
		ARRAY(SELECT job.id FROM unnest($1::bigint[], $2::bigint[]) job (id, token)
			WHERE job.id NOT IN (SELECT id FROM queued_jobs) AND (
				SELECT bool_or(NOT r.hunt OR EXISTS (SELECT FROM schedules s, instances i LEFT JOIN standings best ON best.instance_id = i.id
						WHERE (s.name, i.id) = (r.schedule, r.instance_id) AND s.name = ANY ($4) AND paused_by(s.name) IS NULL
						  AND (s.defined_at <= r.started_at OR s.defined_at > clock_timestamp())
						  AND (s.open_until <= now() AND s.next_tick > now() OR i.archived_at IS NOT NULL OR best.colors = best.lower_bound) IS NOT TRUE))
					AND (SELECT outcome FROM requests WHERE job_token = job.token) IS DISTINCT FROM 'cancelled'
				FROM runs r WHERE r.job_token = job.token AND r.worker_id = $3 AND r.status IN ('running', 'lost')) IS NOT TRUE),
		ARRAY(SELECT name FROM unnest($4::text[]) name LEFT JOIN schedules USING (name)
			WHERE (planned_at <= now() + interval '1 minute' AND (cron = '' OR next_tick > now())) IS NOT TRUE)`, ids, tokens, p.WorkerID, schedules).
		QueryRow(func(row pgx.Row) error { return row.Scan(&r.Fill, &r.Stop, &r.Tick) })
	r.HuntThreads = math.MaxInt
	if hunting {
		batch.Queue(`SELECT coalesce(min(hunt_threads), $2) FROM worker_room WHERE worker = $1`, p.WorkerID, math.MaxInt32).
			QueryRow(func(row pgx.Row) error { return row.Scan(&r.HuntThreads) })
	}
	err = p.Pool.SendBatch(ctx, &batch).Close()
	return r, postgres.Wrap("review the plan", err)
}

// Remaining counts the runs that the worker could make and that are due or under way. It leaves
// out hunts, and the requests that others have taken.
func (p *Planner) Remaining(ctx context.Context) (runs int, err error) {
	err = p.Pool.QueryRow(ctx, `SELECT count(*) FROM work_for($1) p
		LEFT JOIN (SELECT schedule, instance_id FROM schedule_runs JOIN schedules s ON s.name = schedule
		           WHERE s.benchmark AND is_stale(stale_at, dated_at, s.planned_at)) seeds USING (schedule, instance_id)
		WHERE kind <> 'hunt' AND (ready OR state IN ('running', 'queued'))
		  AND (kind <> 'request' OR request_id NOT IN (SELECT id FROM requests JOIN active_jobs USING (job_token) WHERE worker <> $1))`, p.WorkerID).Scan(&runs)
	return runs, postgres.Wrap("read the plan", err)
}
