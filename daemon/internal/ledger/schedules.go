package ledger

import (
	"context"
	"encoding/json"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/daemon/config"
	"github.com/colorbase/colorbase/internal/postgres"
	"github.com/colorbase/colorbase/internal/text/glob"
)

// Schedule is a schedule as the daemons share it.
type Schedule struct {
	config.Schedule
	Version     string // of the algorithm
	Fingerprint string
	Queue       string // where its jobs wait
}

// Define puts a worker's schedule in force and returns when it was last
// planned, which is the zero time if it is new or has changed. Jobs planned for
// an earlier definition are dropped. Without override, the definition of
// another live worker stands, so that daemons that differ do not take turns.
func (l *Ledger) Define(ctx context.Context, workerID string, s Schedule, override bool) (inForce Schedule, plannedAt time.Time, err error) {
	regex, err := glob.Regex(s.Match)
	if err != nil {
		return Schedule{}, time.Time{}, err
	}
	definition, err := json.Marshal(s.Schedule)
	if err != nil {
		return Schedule{}, time.Time{}, err
	}
	var batch pgx.Batch
	batch.Queue(`INSERT INTO schedules AS s
			(name, cron, benchmark, algorithm, solver_version, stale_after, name_regex, tags, seeds, queue, definition, defined_by, hunt,
			fingerprint, changed_after)
		VALUES ($1, $2, $3, $4, $5, $6, nullif($7, ''), coalesce($8::text[], '{}'), coalesce($9::bigint[], '{}'), $10, $11, $12, $14,
			nullif($15, ''), (SELECT max(id) FROM runs))
		ON CONFLICT (name) DO UPDATE SET cron = $2, benchmark = $3, algorithm = $4, solver_version = $5, stale_after = $6,
			name_regex = excluded.name_regex, tags = excluded.tags, seeds = excluded.seeds, queue = $10, definition = $11,
			defined_by = $12, hunt = $14, planned_at = CASE WHEN s.queue = $10 THEN s.planned_at END,
			fingerprint = excluded.fingerprint,
			changed_after = CASE WHEN s.fingerprint IS DISTINCT FROM excluded.fingerprint THEN excluded.changed_after ELSE s.changed_after END
		WHERE $13 OR s.defined_by = $12 AND s.fingerprint <> $15 OR NOT EXISTS (SELECT FROM live_workers WHERE worker = s.defined_by AND s.name = ANY (schedules))`,
		s.Name, s.Cron, s.Benchmark, s.Algorithm, s.Version, s.StaleAfter, regex, s.Tags, s.Seeds, s.Queue, definition, workerID, override, s.Hunt, s.Fingerprint)
	dropOrphanedJobs(&batch)
	var planned *time.Time
	batch.Queue(`SELECT definition, solver_version, queue, planned_at FROM schedules WHERE name = $1`, s.Name).
		QueryRow(func(row pgx.Row) error {
			return row.Scan(&inForce.Schedule, &inForce.Version, &inForce.Queue, &planned)
		})
	err = l.pool.SendBatch(ctx, &batch).Close()
	if planned != nil {
		plannedAt = *planned
	}
	return inForce, plannedAt, postgres.Wrap("define the schedule", err)
}

// dropOrphanedJobs deletes waiting jobs whose schedule is gone or has changed, and
// the turns of hunts that nobody has come for.
func dropOrphanedJobs(batch *pgx.Batch) {
	batch.Queue(`DELETE FROM ` + postgres.QueueTable + ` WHERE id IN (SELECT id FROM ` + postgres.QueueTable + `
		WHERE ` + postgres.JobWaiting + ` AND queue NOT IN (SELECT queue FROM schedules) AND args->'job'->>'schedule' <> ''
		  AND NOT (` + isTurn + ` AND created_at > now() - interval '5 seconds')
		FOR UPDATE SKIP LOCKED)`)
}

// Retire drops the named schedules, or with nil all of them, except those that a
// live worker has in its configuration. Their runs stay.
func (l *Ledger) Retire(ctx context.Context, names []string) error {
	var batch pgx.Batch
	batch.Queue(`DELETE FROM schedules s WHERE ($1::text[] IS NULL OR name = ANY ($1))
		AND NOT EXISTS (SELECT FROM live_workers WHERE s.name = ANY (schedules))`, names)
	dropOrphanedJobs(&batch)
	return postgres.Wrap("retire schedules", l.pool.SendBatch(ctx, &batch).Close())
}

// Unscheduled reports whether the registry has no schedule, and no live daemon
// that wants it so.
func (l *Ledger) Unscheduled(ctx context.Context) (bool, error) {
	var none bool
	err := l.pool.QueryRow(ctx, `SELECT NOT EXISTS (SELECT FROM schedules) AND NOT EXISTS (SELECT FROM live_workers WHERE role = 'daemon')`).Scan(&none)
	return none, postgres.Wrap("read the schedules", err)
}

// NotePlanned records a tick of a schedule.
func (l *Ledger) NotePlanned(ctx context.Context, name string) error {
	_, err := l.pool.Exec(ctx, `UPDATE schedules SET planned_at = now() WHERE name = $1`, name)
	return postgres.Wrap("note the tick", err)
}

// Due is a run that a schedule is due to make.
type Due struct {
	InstanceID int64
	Instance   string
	Seed       int64 // of a benchmark
	First      bool  // the schedule has no finished run on the instance
	LastRun    int64
	Fruitless  int
}

// Stale returns a schedule's due runs on up to batch instances, or with 0 on
// all: never-run first, then longest-waiting.
func (l *Ledger) Stale(ctx context.Context, schedule string, batch int) ([]Due, error) {
	rows, _ := l.pool.Query(ctx, `WITH due AS (SELECT * FROM stale_work WHERE schedule = $1)
		SELECT instance_id, instance, coalesce(seed, 0), last_run_at IS NULL, coalesce(last_run_id, 0), fruitless_runs
		FROM due
		WHERE $2 = 0 OR instance_id IN (SELECT instance_id FROM due GROUP BY instance_id
			ORDER BY min(coalesce(last_run_at, '-infinity')), instance_id LIMIT $2)
		ORDER BY last_run_at NULLS FIRST, instance_id, seed`, schedule, batch)
	due, err := pgx.CollectRows(rows, pgx.RowToStructByPos[Due])
	return due, postgres.Wrap("find stale instances", err)
}

// Health counts a schedule's instances that have a run due, and those on which
// its latest run failed.
type Health struct {
	Schedule       string
	Stale, Failing int
}

// Health returns the counts of each schedule.
func (l *Ledger) Health(ctx context.Context) ([]Health, error) {
	rows, _ := l.pool.Query(ctx, `SELECT schedule, coalesce(stale, 0), failing
		FROM schedule_status LEFT JOIN (SELECT schedule, count(*) AS stale FROM stale_instances GROUP BY schedule) due USING (schedule)`)
	counts, err := pgx.CollectRows(rows, pgx.RowToStructByPos[Health])
	return counts, postgres.Wrap("count stale instances", err)
}
