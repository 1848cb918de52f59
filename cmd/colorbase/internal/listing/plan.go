package listing

import (
	"context"

	"github.com/colorbase/colorbase/internal/present/table"
	"github.com/colorbase/colorbase/store"
)

// PlanFilter selects rows of work_plan. A zero field selects all.
type PlanFilter struct {
	InstanceID      int64
	Schedule, State string
	Ahead           bool // only what has yet to start, and will without an order
	Limit           int
}

// Plan returns rows of work_plan in order.
func Plan(ctx context.Context, db *store.Store, filter PlanFilter) (*table.Table, error) {
	return table.Query(ctx, db.Pool(), `SELECT * FROM work_plan
		WHERE $1::bigint IN (0, instance_id) AND $2::text IN ('', schedule) AND $3::text IN ('', state)
		  AND NOT ($4 AND state IN ('running', 'paused', 'closed'))
		ORDER BY position LIMIT nullif($5::bigint, 0)`, filter.InstanceID, filter.Schedule, filter.State, filter.Ahead, filter.Limit)
}

// Requests returns rows of run_requests, newest first: the one with an id, or with 0 up to limit of them.
func Requests(ctx context.Context, db *store.Store, id int64, limit int) (*table.Table, error) {
	return table.Query(ctx, db.Pool(), `SELECT * FROM run_requests WHERE $1::bigint IN (0, request_id)
		ORDER BY request_id DESC LIMIT nullif($2::bigint, 0)`, id, limit)
}
