package listing

import (
	"context"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/internal/cronspec"
	"github.com/colorbase/colorbase/internal/postgres"
	"github.com/colorbase/colorbase/internal/present/table"
	"github.com/colorbase/colorbase/store"
)

// ScheduleStatus is a schedule in force, with its share of the queue.
type ScheduleStatus struct {
	Name, Kind, Algorithm, Cron string
	Stale, Queued, Running      int
	Daemons                     int // live ones that have it
	LastTick                    *time.Time
	Failing                     int // instances on which its latest run failed
	LastError                   string
	NextTick                    time.Time `db:"-"`
}

// Schedules returns the schedules that daemons have put in force, by name.
func Schedules(ctx context.Context, db table.Querier) ([]ScheduleStatus, error) {
	rows, _ := db.Query(ctx, `SELECT s.schedule, s.kind, s.algorithm, s.cron,
			(SELECT count(DISTINCT instance_id) FROM stale_work WHERE schedule = s.schedule),
			(SELECT count(*) FROM `+postgres.QueueTable+` WHERE queue = s.queue AND `+postgres.JobWaiting+`),
			(SELECT count(*) FROM runs JOIN live_workers ON worker = worker_id WHERE status = 'running' AND schedule = s.schedule),
			s.daemons, s.last_tick, s.failing, coalesce(s.last_error, '')
		FROM schedule_status s ORDER BY s.schedule`)
	schedules, err := pgx.CollectRows(rows, pgx.RowToStructByPos[ScheduleStatus])
	if err != nil {
		return nil, fmt.Errorf("read the schedules: %w", err)
	}
	for i, s := range schedules {
		schedules[i].NextTick = cronspec.NextTick(s.Cron, s.LastTick)
	}
	return schedules, nil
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
			(SELECT count(*) FROM `+postgres.QueueTable+` WHERE `+postgres.JobWaiting+`) AS queued,
			(SELECT coalesce(sum(running), 0) FROM live_workers) AS running
		FROM best_results`, postgres.Describe(db.Pool()))
}
