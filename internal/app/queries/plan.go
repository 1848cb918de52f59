package queries

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/internal/storage/postgres"
)

// Plan is a [Listing] of work_plan. A zero field selects all.
type Plan struct {
	InstanceID      int64
	Schedule, State string
	Ahead           bool // only what has yet to start, and will without an order
	Limit           int
}

func (p Plan) from() (string, pgx.NamedArgs) {
	return `FROM work_plan WHERE @instance::bigint IN (0, instance_id) AND @schedule::text IN ('', schedule) AND @state::text IN ('', state)
			AND NOT (@ahead::boolean AND state IN ('running', 'paused', 'closed')) ORDER BY position LIMIT nullif(@limit::bigint, 0)`,
		pgx.NamedArgs{"instance": p.InstanceID, "schedule": p.Schedule, "state": p.State, "ahead": p.Ahead, "limit": p.Limit}
}

// due counts the rows of the plan that wait for a thread, but for those of hunts, which never end.
const due = `count(*) FILTER (WHERE state = 'due' AND kind <> 'hunt')`

// Requests is a [Listing] of run_requests, newest first. A zero field selects all.
type Requests struct {
	ID    int64
	Limit int
}

func (r Requests) from() (string, pgx.NamedArgs) {
	return `FROM run_requests WHERE @id::bigint IN (0, request_id) ORDER BY request_id DESC LIMIT nullif(@limit::bigint, 0)`,
		pgx.NamedArgs{"id": r.ID, "limit": r.Limit}
}

// Hunts is the [Listing] of hunt_shares, the largest shares first.
type Hunts struct{}

func (Hunts) from() (string, pgx.NamedArgs) {
	return `FROM hunt_shares ORDER BY schedule, share DESC, instance`, pgx.NamedArgs{}
}

// Overview returns one row of figures about the whole registry, which has some name.
func Overview(ctx context.Context, db table.Querier, name string) (*table.Table, error) {
	return table.Query(ctx, db, `SELECT $1::text AS database, count(*) AS instances, count(colors) AS colored,
			count(*) FILTER (WHERE optimal) AS optimal, (SELECT count(*) FROM runs) AS runs,
			(SELECT count(*) FROM active_jobs WHERE NOT running) AS queued,
			(SELECT coalesce(sum(running), 0) FROM live_workers) AS running, (SELECT `+due+` FROM work_plan) AS due
		FROM best_results`, name)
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

// Spending is the time that has gone to an instance in the last day.
type Spending struct {
	Instance string  `json:"instance"`
	Runs     int     `json:"runs"`
	Seconds  float64 `json:"seconds"` // of wall time, times threads
	Percent  float64 `json:"percent"` // of the day's
	Reason   *string `json:"reason"`  // of its share in a hunt
}

// Outlook is what comes next, and where the time has gone. It reads the whole plan and a
// day of runs, so it is slow in a large registry.
type Outlook struct {
	Next     []Planned  `json:"next"` // nil for a role that may not read the plan
	Spending []Spending `json:"spending"`
}

// Outlook returns the head of the plan, and the instances that took the most time in the last day.
func (s Snapshot) Outlook(ctx context.Context) (o Outlook, err error) {
	o.Spending, err = collect[Spending](ctx, s, "the time spent", `WITH spent AS (
			SELECT instance_id, count(*) AS runs, sum(wall_seconds * threads) AS seconds FROM runs
			WHERE ended_at > now() - interval '1 day' AND wall_seconds > 0 AND wall_seconds < 1e9 GROUP BY instance_id),
		top AS (SELECT *, 100 * seconds / sum(seconds) OVER () AS percent FROM spent ORDER BY seconds DESC LIMIT $1)
		SELECT i.name AS instance, runs, seconds, percent, reason FROM top JOIN instances i ON i.id = instance_id
		LEFT JOIN (SELECT instance_id, min(reason) AS reason FROM hunt_shares GROUP BY instance_id) hunted USING (instance_id)
		ORDER BY seconds DESC, instance`, Latest)
	if err != nil {
		return o, err
	}
	var seesPlan bool
	if err := s.tx.QueryRow(ctx, `SELECT has_table_privilege('work_plan', 'SELECT')`).Scan(&seesPlan); err != nil || !seesPlan {
		return o, postgres.Wrap("read the plan", err)
	}
	o.Next, err = list[Planned](ctx, s, "the plan", `instance, schedule, algorithm, kind, state, reason, due_at, budget_seconds, `+due+` OVER () AS all_due`,
		Plan{Ahead: true, Limit: 8})
	return o, err
}
