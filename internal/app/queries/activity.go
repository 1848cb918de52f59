package queries

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/internal/base/cronspec"
	"github.com/colorbase/colorbase/internal/storage/postgres"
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
	Silent        bool      `json:"silent"` // it has missed two heartbeats, and will soon count as dead
}

// Workers is the [Listing] of live_workers, the oldest first.
type Workers struct{}

func (Workers) from() (string, pgx.NamedArgs) {
	return `FROM live_workers ORDER BY started_at`, pgx.NamedArgs{}
}

// Schedule is a schedule in force.
type Schedule struct {
	Schedule       string     `json:"schedule"`
	Kind           string     `json:"kind"`
	Algorithm      string     `json:"algorithm"`
	Cron           string     `json:"cron"`
	Queued         int        `json:"queued"`
	Daemons        int        `json:"daemons"`
	LastTick       *time.Time `json:"last_tick"`
	NextTick       *time.Time `json:"next_tick"` // in the API, nil while no daemon has the schedule
	Failing        int        `json:"failing"`   // instances on which its latest run failed
	FailedRunID    *int64     `json:"failed_run_id"`
	LastError      *string    `json:"last_error"`
	Paused         bool       `json:"paused"`
	Stale, Running int        `json:"-"` // instances, and runs
}

// Rise is a row of bound_history, without its certificate's vertices.
type Rise struct {
	Instance    string    `json:"instance"`
	LowerBound  int       `json:"lower_bound"`
	Certificate string    `json:"certificate"`
	RunID       *int64    `json:"run_id"`
	FoundAt     time.Time `json:"found_at"`
}

// Latest is the length of each list of what has happened.
const Latest = 15

// Activity is what is going on.
type Activity struct {
	Now       time.Time  `json:"now"` // on the database's clock, like the other times
	Workers   []Worker   `json:"workers"`
	Running   []Run      `json:"running"`
	Schedules []Schedule `json:"schedules"`
	Bounds    []Rise     `json:"latest_bounds"`
	// LastDaemonAt is when a daemon that is no longer live was last up.
	LastDaemonAt *time.Time `json:"last_daemon_at"`
	Trouble
}

// Activity returns the live processes, their runs, the schedules and what has happened lately.
func (s Snapshot) Activity(ctx context.Context) (a Activity, err error) {
	err = s.tx.QueryRow(ctx, `SELECT now(), greatest((SELECT max(stopped_at) FROM daemon_stops),
		(SELECT max(heartbeat_at) FROM workers WHERE role = 'daemon' AND expires_at <= now()))`).Scan(&a.Now, &a.LastDaemonAt)
	if err != nil {
		return a, postgres.Wrap("read the activity", err)
	}
	a.Workers, err = list[Worker](ctx, s, "the daemons", `role, host, pid, build_revision, threads, running, schedules, started_at, heartbeat_at,
		(SELECT 5 * (now() - heartbeat_at) > 2 * (expires_at - heartbeat_at) FROM workers WHERE id = worker) AS silent`, Workers{})
	if err != nil {
		return a, err
	}
	if a.Running, err = s.Runs(ctx, RunFilter{Status: Running}); err != nil {
		return a, err
	}
	a.Bounds, err = list[Rise](ctx, s, "the bounds", `instance, lower_bound, certificate, run_id, found_at`,
		History{Bounds: true, Window: Window{Limit: Latest}})
	if err != nil {
		return a, err
	}
	if a.Trouble, err = s.trouble(ctx, a.Now.Add(-24*time.Hour)); err != nil {
		return a, err
	}
	a.Schedules, err = Schedules(ctx, s, false)
	for i, schedule := range a.Schedules {
		if schedule.Daemons == 0 {
			a.Schedules[i].NextTick = nil
		}
	}
	return a, err
}

// Schedules returns those in force, by name. To count what is stale takes a pass over every instance.
func Schedules(ctx context.Context, db table.Querier, countStale bool) ([]Schedule, error) {
	stale := "0"
	if countStale {
		stale = "stale"
	}
	schedules, err := collect[Schedule](ctx, db, "the schedules", `SELECT schedule, algorithm, cron, kind, last_tick, next_tick, daemons,
			failing, failed_run_id, last_error, queued, paused, `+stale+` AS stale,
			(SELECT count(*) FROM runs JOIN live_workers ON worker = worker_id WHERE status = 'running' AND schedule = s.schedule) AS running
		FROM schedule_status s ORDER BY schedule`)
	for i, schedule := range schedules {
		schedules[i].NextTick = nil
		if next := cronspec.NextTick(schedule.Cron, schedule.NextTick).UTC(); !next.IsZero() {
			schedules[i].NextTick = &next
		}
	}
	return schedules, err
}
