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
	Queued      int        `json:"queued"`
	Daemons     int        `json:"daemons"`
	LastTick    *time.Time `json:"last_tick"`
	NextTick    *time.Time `json:"next_tick"` // nil while no daemon has the schedule
	Failing     int        `json:"failing"`   // instances on which its latest run failed
	FailedRunID *int64     `json:"failed_run_id"`
	LastError   *string    `json:"last_error"`
	Paused      bool       `json:"paused"`
}

// Planned is a row of work_plan.
type Planned struct {
	Instance      string     `json:"instance"`
	Schedule      *string    `json:"schedule"`
	Algorithm     string     `json:"algorithm"`
	Kind          string     `json:"kind"`
	State         string     `json:"state"`
	Reason        string     `json:"reason"`
	DueAt         *time.Time `json:"due_at"`
	BudgetSeconds *Real      `json:"budget_seconds"`
	AllDue        int        `json:"-"` // the rows of the whole plan that are due, hunts aside
}

// Latest is the length of each list of what has happened.
const Latest = 15

// Activity is what is going on.
type Activity struct {
	Now       time.Time  `json:"now"` // on the database's clock, like the other times
	Workers   []Worker   `json:"workers"`
	Running   []Run      `json:"running"`
	Schedules []Schedule `json:"schedules"`
	Next      []Planned  `json:"next"` // nil for a role that may not read the plan
	Lately
}

// Activity returns the live processes, their runs, the schedules, what comes next and what has happened lately.
func (s Snapshot) Activity(ctx context.Context) (a Activity, err error) {
	var seesPlan bool
	err = s.tx.QueryRow(ctx, `SELECT now(), has_table_privilege('work_plan', 'SELECT')`).Scan(&a.Now, &seesPlan)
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
	if a.Schedules, err = s.schedules(ctx); err != nil || !seesPlan {
		return a, err
	}
	a.Next, err = collect[Planned](ctx, s, "the plan", `SELECT instance, schedule, algorithm, kind, state, reason, due_at, budget_seconds,
			count(*) FILTER (WHERE state = 'due' AND kind <> 'hunt') OVER () AS all_due
		FROM work_plan WHERE state NOT IN ('running', 'paused', 'closed') ORDER BY position LIMIT 8`)
	return a, err
}

// schedules leaves out how much is stale, which would take a second pass over every instance.
func (s Snapshot) schedules(ctx context.Context) ([]Schedule, error) {
	schedules, err := collect[Schedule](ctx, s, "the schedules", `SELECT schedule, algorithm, cron, kind, last_tick, next_tick, daemons,
		failing, failed_run_id, last_error, queued, paused FROM schedule_status ORDER BY schedule`)
	for i, schedule := range schedules {
		schedules[i].NextTick = nil
		if next := cronspec.NextTick(schedule.Cron, schedule.NextTick).UTC(); schedule.Daemons > 0 && !next.IsZero() {
			schedules[i].NextTick = &next
		}
	}
	return schedules, err
}
