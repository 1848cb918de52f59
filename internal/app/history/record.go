package history

import (
	"context"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/internal/app/present/figure"
	"github.com/colorbase/colorbase/internal/app/present/table"
)

// RecordOverTime plots an instance's best coloring and its lower bound, up to
// its latest run or record. The plot is empty before there is either.
func RecordOverTime(ctx context.Context, db table.Querier, instanceID int64) (figure.Plot, error) {
	rows, _ := db.Query(ctx, `SELECT b.instance, h.bound, h.found_at, h.colors, greatest(b.last_run_at, max(h.found_at) OVER ())
		FROM best_results b,
		     (SELECT false AS bound, found_at, colors FROM improvement_history WHERE instance_id = $1
		      UNION ALL SELECT true, found_at, lower_bound FROM bound_history WHERE instance_id = $1) h
		WHERE b.instance_id = $1 ORDER BY h.found_at, CASE WHEN h.bound THEN h.colors ELSE -h.colors END`, instanceID)
	var name string
	var isBound bool
	var found, last time.Time
	var colors float64
	var records, bounds []figure.Point
	_, err := pgx.ForEachRow(rows, []any{&name, &isBound, &found, &colors, &last}, func() error {
		point := figure.Point{X: figure.Moment(found), Y: colors}
		// A merged record can be older than those that it beat.
		switch {
		case isBound && (bounds == nil || colors > bounds[len(bounds)-1].Y):
			bounds = append(bounds, point)
		case !isBound && (records == nil || colors < records[len(records)-1].Y):
			records = append(records, point)
		}
		return nil
	})
	if err != nil {
		return figure.Plot{}, fmt.Errorf("read the records: %w", err)
	}
	p := figure.Plot{
		Title: "Record of " + name,
		X:     figure.Axis{Label: "date (UTC)", Scale: figure.Date}, Y: figure.Axis{Label: "colors", Scale: figure.Count},
	}
	// The lines run on a little, so that the latest step shows.
	end := figure.Moment(last)
	for _, points := range [][]figure.Point{records, bounds} {
		if len(points) > 0 {
			end = max(end, figure.Moment(last)+max(1, (figure.Moment(last)-points[0].X)/50))
		}
	}
	if len(records) > 0 {
		p.Series = append(p.Series, steps("best coloring", records, end))
	}
	if len(bounds) > 0 {
		p.Series = append(p.Series, steps("lower bound", bounds, end))
	}
	return p, nil
}
