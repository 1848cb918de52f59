package listing

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/internal/postgres"
	"github.com/colorbase/colorbase/internal/present/table"
	"github.com/colorbase/colorbase/store"
)

// ScheduleStatus is a schedule in force, with what it has to do.
type ScheduleStatus struct {
	Name, Kind, Algorithm, Cron string
	Stale, Queued, Running      int
	Daemons                     int // live ones that have it
	LastTick                    *time.Time
	Failing                     int // instances on which its latest run failed
	LastError                   string
	NextTick                    *time.Time
	Paused                      bool
}

// Schedules returns the schedules that daemons have put in force, by name.
func Schedules(ctx context.Context, db table.Querier) ([]ScheduleStatus, error) {
	rows, _ := db.Query(ctx, `SELECT schedule, kind, algorithm, cron, stale, queued,
			(SELECT count(*) FROM runs JOIN live_workers ON worker = worker_id WHERE status = 'running' AND schedule = s.schedule),
			daemons, last_tick, failing, coalesce(last_error, ''), next_tick, paused
		FROM schedule_status s ORDER BY schedule`)
	schedules, err := pgx.CollectRows(rows, pgx.RowToStructByPos[ScheduleStatus])
	return schedules, postgres.Wrap("read the schedules", err)
}

// Workers returns the rows of live_workers.
func Workers(ctx context.Context, db *store.Store) (*table.Table, error) {
	return table.Query(ctx, db.Pool(), `SELECT * FROM live_workers ORDER BY started_at`)
}

// Hunts returns the rows of hunt_shares, the largest shares first.
func Hunts(ctx context.Context, db *store.Store) (*table.Table, error) {
	return table.Query(ctx, db.Pool(), `SELECT * FROM hunt_shares ORDER BY schedule, share DESC, instance`)
}

// Totals returns one row of figures about the whole registry.
func Totals(ctx context.Context, db *store.Store) (*table.Table, error) {
	return table.Query(ctx, db.Pool(), `SELECT $1::text AS database, count(*) AS instances, count(colors) AS colored,
			count(*) FILTER (WHERE optimal) AS optimal, (SELECT count(*) FROM runs) AS runs,
			(SELECT count(*) FROM active_jobs WHERE NOT running) AS queued,
			(SELECT coalesce(sum(running), 0) FROM live_workers) AS running,
			(SELECT count(*) FROM work_plan WHERE state = 'due' AND kind <> 'hunt') AS due
		FROM best_results`, postgres.Describe(db.Pool()))
}
