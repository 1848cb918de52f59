package book

import (
	"context"
	"time"

	"github.com/colorbase/colorbase/internal/cronspec"
	"github.com/colorbase/colorbase/internal/postgres"
)

// Worker is a row of live_workers.
type Worker struct {
	Role          string    `json:"role"`
	Host          string    `json:"host"`
	PID           int       `json:"pid"`
	BuildRevision string    `json:"build_revision"`
	Threads       int       `json:"threads"`
	Running       int       `json:"running"`
	Schedules     []string  `json:"schedules"`
	StartedAt     time.Time `json:"started_at"`
	HeartbeatAt   time.Time `json:"heartbeat_at"`
}

// Schedule is a schedule in force.
type Schedule struct {
	Schedule    string     `json:"schedule"`
	Kind        string     `json:"kind"`
	Algorithm   string     `json:"algorithm"`
	Cron        string     `json:"cron"`
	Queued      *int       `json:"queued"` // nil for a role that may not read the queue
	Daemons     int        `json:"daemons"`
	LastTick    *time.Time `json:"last_tick"`
	NextTick    *time.Time `json:"next_tick" db:"-"` // nil while no daemon has the schedule
	Failing     int        `json:"failing"`          // instances on which its latest run failed
	FailedRunID *int64     `json:"failed_run_id"`
	LastError   *string    `json:"last_error"`
}

// Latest is the length of each list of what has happened.
const Latest = 15

// Activity is what is going on.
type Activity struct {
	Now       time.Time  `json:"now"` // on the database's clock, like the other times
	Workers   []Worker   `json:"workers"`
	Running   []Run      `json:"running"`
	Schedules []Schedule `json:"schedules"`
	Lately
}

// Activity returns the live processes, their runs, the schedules and what has happened lately.
func (s Snapshot) Activity(ctx context.Context) (a Activity, err error) {
	var seesQueue bool
	err = s.tx.QueryRow(ctx, `SELECT now(), EXISTS (SELECT FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
		WHERE n.nspname = $1 AND c.relname = 'river_job'
		  AND has_schema_privilege(n.oid, 'USAGE') AND has_table_privilege(c.oid, 'SELECT'))`, postgres.QueueSchema).
		Scan(&a.Now, &seesQueue)
	if err != nil {
		return a, postgres.Wrap("read the activity", err)
	}
	a.Workers, err = collect[Worker](ctx, s, "the daemons", `SELECT role, host, pid, build_revision, threads, running,
		schedules, started_at, heartbeat_at FROM live_workers ORDER BY started_at`)
	if err != nil {
		return a, err
	}
	if a.Running, err = s.Runs(ctx, RunFilter{Status: Running}); err != nil {
		return a, err
	}
	if a.Lately, err = s.lately(ctx, a.Now, Latest); err != nil {
		return a, err
	}
	a.Schedules, err = s.schedules(ctx, seesQueue)
	return a, err
}

// schedules leaves out how much is stale: that takes a pass over every instance
// and seed, too much for a page that refreshes by itself.
func (s Snapshot) schedules(ctx context.Context, seesQueue bool) ([]Schedule, error) {
	queued := "NULL::bigint"
	if seesQueue {
		queued = `(SELECT count(*) FROM ` + postgres.QueueTable + `
			WHERE queue = s.queue AND ` + postgres.JobWaiting + `)`
	}
	schedules, err := collect[Schedule](ctx, s, "the schedules", `SELECT schedule, algorithm, cron, kind, last_tick, daemons,
		failing, failed_run_id, last_error, `+queued+` AS queued FROM schedule_status s ORDER BY schedule`)
	for i, schedule := range schedules {
		if next := cronspec.NextTick(schedule.Cron, schedule.LastTick).UTC(); schedule.Daemons > 0 && !next.IsZero() {
			schedules[i].NextTick = &next
		}
	}
	return schedules, err
}
