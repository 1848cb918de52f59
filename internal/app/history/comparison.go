package history

import (
	"context"
	"slices"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/internal/storage/postgres"
)

// Comparison is a table of instances by setups.
type Comparison struct {
	Setups []Setup
	Rows   []Row
	Cited  []Cited // once [Comparison.Cite] has read them

	credits string // their sources
}

// Row is one instance in a comparison. A figure that is not known is 0.
type Row struct {
	Instance                      string
	Vertices, Edges               int
	Record, LowerBound, Published int
	Results                       []Result // for each setup
}

// Result is a row of benchmark_results, with 0 for NULL. It is all 0 for a setup
// that has not been run on the instance.
type Result struct {
	Runs, Failed, Hits   int
	Min, Max             int
	Median, Mean, StdDev float64
	LowerBound           int
	SecondsToBest        float64
	CPUModel             string
}

// rowColumns are the fields of a [Row] before Results, for a row b of best_results.
const rowColumns = `b.instance, vertices, edges, coalesce(b.colors, 0), coalesce(b.lower_bound, 0), coalesce(published_colors, 0)`

// Compare returns, by name, those of the instances that any of the setups has
// been run on. With nil it takes all that are not archived.
func Compare(ctx context.Context, db table.Querier, setups []Setup, instanceIDs []int64) (Comparison, error) {
	c := Comparison{Setups: setups}
	ids := SetupIDs(setups)
	rows, _ := db.Query(ctx, `SELECT `+rowColumns+`,
			setup_id, runs, failed, hits, coalesce(min_colors, 0), coalesce(max_colors, 0),
			coalesce(median_colors, 0), coalesce(mean_colors, 0), coalesce(r.lower_bound, 0),
			coalesce(median_seconds_to_best, 0), r.cpu_model, coalesce(stddev_colors, 0)
		FROM benchmark_results r JOIN best_results b USING (instance_id)
		WHERE setup_id = ANY ($1) AND `+among("$2")+`
		ORDER BY lower(b.instance), b.instance`, pgx.QueryExecModeCacheDescribe, ids, instanceIDs)
	var row Row
	var id int32
	var r Result
	_, err := pgx.ForEachRow(rows, []any{
		&row.Instance, &row.Vertices, &row.Edges, &row.Record, &row.LowerBound, &row.Published, &id,
		&r.Runs, &r.Failed, &r.Hits, &r.Min, &r.Max, &r.Median, &r.Mean, &r.LowerBound, &r.SecondsToBest, &r.CPUModel, &r.StdDev,
	}, func() error {
		if len(c.Rows) == 0 || c.Rows[len(c.Rows)-1].Instance != row.Instance {
			row.Results = make([]Result, len(setups))
			c.Rows = append(c.Rows, row)
		}
		row.Results[slices.Index(ids, id)] = r
		return nil
	})
	return c, postgres.Wrap("compare the algorithms", err)
}

// AddUnrun adds those of the instances that none of the setups has been run on.
func (c *Comparison) AddUnrun(ctx context.Context, db table.Querier, instanceIDs []int64) error {
	run := map[string][]Result{}
	for _, r := range c.Rows {
		run[r.Instance] = r.Results
	}
	c.Rows = nil
	rows, _ := db.Query(ctx, `SELECT `+rowColumns+` FROM best_results b WHERE `+among("$1")+` ORDER BY lower(instance), instance`, instanceIDs)
	var row Row
	_, err := pgx.ForEachRow(rows, []any{&row.Instance, &row.Vertices, &row.Edges, &row.Record, &row.LowerBound, &row.Published}, func() error {
		row.Results = make([]Result, len(c.Setups))
		copy(row.Results, run[row.Instance])
		c.Rows = append(c.Rows, row)
		return nil
	})
	return postgres.Wrap("list the instances", err)
}

// ResultsAndUnrun is [Results] with a row of no algorithm for each instance that would have none.
func ResultsAndUnrun(ctx context.Context, db table.Querier, setups []Setup, instanceIDs []int64) (*table.Table, error) {
	return table.Query(ctx, db, `WITH run AS (SELECT * FROM benchmark_results WHERE setup_id = ANY ($1) AND `+among("$2")+`),
		unrun AS (SELECT instance, 0 AS runs, 0 AS failed, colors AS best_colors, instance_id FROM best_results
		          WHERE `+among("$2")+` AND instance_id NOT IN (SELECT instance_id FROM run))
		SELECT * FROM (TABLE run UNION ALL SELECT r.* FROM unrun, jsonb_populate_record(NULL::benchmark_results, to_jsonb(unrun)) r) listed
		ORDER BY lower(instance), instance, array_position($1, setup_id)`, SetupIDs(setups), instanceIDs)
}

// Results returns the rows of benchmark_results that [Compare] would arrange.
func Results(ctx context.Context, db table.Querier, setups []Setup, instanceIDs []int64) (*table.Table, error) {
	return viewRows(ctx, db, "benchmark_results", setups, instanceIDs)
}

// Roundings is [Results] for the view rounding_results.
func Roundings(ctx context.Context, db table.Querier, setups []Setup, instanceIDs []int64) (*table.Table, error) {
	return viewRows(ctx, db, "rounding_results", setups, instanceIDs)
}

func viewRows(ctx context.Context, db table.Querier, view string, setups []Setup, instanceIDs []int64) (*table.Table, error) {
	return table.Query(ctx, db, `SELECT * FROM `+view+` WHERE setup_id = ANY ($1) AND `+among("$2")+`
		ORDER BY lower(instance), instance, array_position($1, setup_id)`, SetupIDs(setups), instanceIDs)
}
