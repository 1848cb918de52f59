package book

import (
	"context"
	"slices"
	"time"
)

// Rise is a row of bound_history, without its certificate's vertices.
type Rise struct {
	Instance    string    `json:"instance"`
	LowerBound  int       `json:"lower_bound"`
	Certificate string    `json:"certificate"`
	RunID       *int64    `json:"run_id"`
	FoundAt     time.Time `json:"found_at"`
}

// Spending is the time that has gone to an instance in the last day.
type Spending struct {
	Instance string  `json:"instance"`
	Runs     int     `json:"runs"`
	Seconds  float64 `json:"seconds"` // of wall time, times threads
	Percent  float64 `json:"percent"` // of the day's
	Reason   *string `json:"reason"`  // of its share in a hunt
}

// Lately is what has happened while nobody was looking.
type Lately struct {
	Bounds   []Rise     `json:"latest_bounds"`
	Spending []Spending `json:"spending"`
	Failures []Run      `json:"failures"` // of the last day
}

// lately returns up to most of each.
func (s Snapshot) lately(ctx context.Context, now time.Time, most int) (l Lately, err error) {
	l.Bounds, err = collect[Rise](ctx, s, "the bounds", `SELECT instance, lower_bound, certificate, run_id, found_at
		FROM bound_history ORDER BY found_at DESC LIMIT $1`, most)
	if err != nil {
		return l, err
	}
	l.Spending, err = collect[Spending](ctx, s, "the time spent", `WITH spent AS (
			SELECT instance_id, count(*) AS runs, sum(wall_seconds * threads) AS seconds FROM runs
			WHERE ended_at > now() - interval '1 day' AND wall_seconds > 0 AND wall_seconds < 1e9 GROUP BY instance_id),
		top AS (SELECT *, 100 * seconds / sum(seconds) OVER () AS percent FROM spent ORDER BY seconds DESC LIMIT $1)
		SELECT i.name AS instance, runs, seconds, percent, reason FROM top JOIN instances i ON i.id = instance_id
		LEFT JOIN (SELECT instance_id, min(reason) AS reason FROM hunt_shares GROUP BY instance_id) hunted USING (instance_id)
		ORDER BY seconds DESC, instance`, most)
	if err != nil {
		return l, err
	}
	l.Failures, err = s.Runs(ctx, RunFilter{Status: "failed", Window: Window{Limit: most}})
	l.Failures = slices.DeleteFunc(l.Failures, func(r Run) bool { return r.EndedAt == nil || now.Sub(*r.EndedAt) > 24*time.Hour })
	return l, err
}
