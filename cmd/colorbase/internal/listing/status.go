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
	NextTick                    time.Time `db:"-"`
}

// Schedules returns the schedules that daemons have put in force, by name.
func Schedules(ctx context.Context, db table.Querier) ([]ScheduleStatus, error) {
	rows, _ := db.Query(ctx, `SELECT s.name, CASE WHEN s.benchmark THEN 'benchmark' ELSE 'improve' END, s.algorithm, s.cron,
			(SELECT count(DISTINCT instance_id) FROM stale_work WHERE schedule = s.name),
			(SELECT count(*) FROM `+postgres.QueueTable+` WHERE queue = s.queue AND `+postgres.JobWaiting+`),
			(SELECT count(*) FROM runs JOIN live_workers ON worker = worker_id WHERE status = 'running' AND schedule = s.name),
			(SELECT count(*) FROM live_workers WHERE s.name = ANY (schedules)), s.planned_at
		FROM schedules s ORDER BY s.name`)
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

// Totals returns one row of figures about the whole registry.
func Totals(ctx context.Context, db *store.Store) (*table.Table, error) {
	return table.Query(ctx, db.Pool(), `SELECT $1::text AS database, count(*) AS instances, count(colors) AS colored,
			count(*) FILTER (WHERE optimal) AS optimal, (SELECT count(*) FROM runs) AS runs,
			(SELECT count(*) FROM `+postgres.QueueTable+` WHERE `+postgres.JobWaiting+`) AS queued,
			(SELECT coalesce(sum(running), 0) FROM live_workers) AS running
		FROM best_results`, postgres.Describe(db.Pool()))
}
