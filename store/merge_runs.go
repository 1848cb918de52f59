package store

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"
	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/internal/storage/bundle"
	"github.com/colorbase/colorbase/internal/storage/postgres"
)

// The bundle's runs wait here until all records are in. The name of a constraint is what an error shows.
const createIncomingRuns = `CREATE TEMP TABLE incoming_runs (
	LIKE runs INCLUDING DEFAULTS INCLUDING CONSTRAINTS, number bigint NOT NULL, start_colors integer, start_gap bigint,
	CONSTRAINT "a run has ended" CHECK (status <> 'running'),
	CONSTRAINT "names have 1 to 255 bytes" CHECK (octet_length(algorithm) BETWEEN 1 AND 255 AND octet_length(origin) BETWEEN 1 AND 255),
	CONSTRAINT "dates are from 1970 to 9998" CHECK ('1970-01-01Z' <= ALL (ARRAY[started_at, ended_at, retracted_at])
		AND '9999-01-01Z' > ALL (ARRAY[started_at, ended_at, retracted_at])),
	CONSTRAINT "counts are not negative" CHECK (0 < ALL (trace_colors || colors)
		AND 0 <= ALL (ARRAY[lower_bound, sector_colors, piercing_colors, target, iterations, iteration_limit, roundings, piercing_fewer])),
	CONSTRAINT "times are from 0 to 292 years" CHECK (0 <= ALL (` + runSeconds + `) AND 9223372036.8547 > ALL (` + runSeconds + `)),
	CONSTRAINT "parameters are finite" CHECK (NOT jsonb_path_exists(params, '$.* ? (@.abs() > 1.7976931348623157e308)', silent => true)),
	CONSTRAINT "figures are finite" CHECK (1e10 > ALL (ARRAY[abs(beta), abs(vector_chromatic), abs(sector_seconds_to_best), abs(piercing_seconds_to_best)]))
	) ON COMMIT DROP`

const runSeconds = `trace_seconds || ARRAY[budget_seconds, wall_seconds, cpu_seconds, seconds_to_best, relax_seconds, sector_seconds, piercing_seconds]`

// runColumns are those that a merge fills, but for the starts.
const runColumns = bundle.RunColumns + `, status, error, target_proven`

// sameRun says that the incoming run i is the stored run r. Ids differ from registry to
// registry, but no machine starts the same work twice in one microsecond. The last
// line spares a small bundle the reading of all stored runs.
const sameRun = `(r.instance_id, r.started_at, r.host, r.algorithm, r.solver_version, r.seed, r.params, r.threads)
	= (i.instance_id, i.started_at, i.host, i.algorithm, i.solver_version, i.seed, i.params, i.threads)
	AND r.instance_id = ANY (ARRAY(SELECT DISTINCT instance_id FROM incoming_runs))`

// runBatch is the start of a JSON array of runs.
type runBatch []byte

func (b *runBatch) add(run []byte) (full bool) {
	*b = append(append(*b, ','), run...)
	(*b)[0] = '['
	return len(*b) > 1<<20
}

// stage empties a batch into incoming_runs.
func (m *merger) stage(ctx context.Context, g *arrival, batch *runBatch) error {
	if len(*batch) == 0 {
		return nil
	}
	const columns = runColumns + `, number, start_colors, start_gap`
	_, err := m.tx.Exec(ctx, `INSERT INTO incoming_runs (id, instance_id, origin, `+columns+`)
		SELECT 0, $1, coalesce(origin, $2), `+columns+` FROM json_populate_recordset(NULL::incoming_runs, $3::text::json)`,
		g.instance.ID, m.in.Origin, string(append(*batch, ']')))
	*batch = (*batch)[:0]
	return postgres.Wrap("one of the runs up to here", err)
}

// storeRuns adds the runs that are new, in the order in which they started.
func (m *merger) storeRuns(ctx context.Context) error {
	// The planner knows nothing of the new rows, and a nested loop over runs that started together would not end.
	err := execAll(ctx, m.tx, nil, `ANALYZE incoming_records, incoming_runs (instance_id, number, started_at)`, `SET LOCAL enable_nestloop = off`)
	if err != nil {
		return err
	}
	retractedThere, err := m.runsOf(ctx, `SELECT DISTINCT r.id, r.instance_id FROM incoming_runs i JOIN runs r ON `+sameRun+`
		WHERE i.retracted_at IS NOT NULL AND r.retracted_at IS NULL ORDER BY 1`)
	if err != nil {
		return err
	}
	// A run that was taken for lost may have ended since.
	ended, err := m.runsOf(ctx, `UPDATE runs r SET (`+runColumns+`) = (SELECT `+runColumns+` FROM (SELECT i.*) news), merged_at = now()
		FROM incoming_runs i WHERE `+sameRun+` AND r.status = 'lost' AND i.status <> 'lost' AND r.origin IS NOT NULL AND r.retracted_at IS NULL
		RETURNING r.id, r.instance_id`)
	if err != nil {
		return err
	}
	const order = `started_at, i.instance_id, host, algorithm, solver_version, seed, params, threads`
	added, err := m.runsOf(ctx, `INSERT INTO runs (instance_id, origin, merged_at, start_coloring_id, start_circle_id, `+runColumns+`)
		SELECT DISTINCT ON (`+order+`) i.instance_id, origin, now(), CASE WHEN start_colors IS NOT NULL THEN coalesce(coloring.id, 0) END,
			CASE WHEN start_gap IS NOT NULL THEN coalesce(circle.id, 0) END, `+runColumns+`
		FROM incoming_runs i
		LEFT JOIN incoming_records coloring ON (coloring.kind, coloring.instance_id, coloring.measure) = ('coloring', i.instance_id, start_colors)
		LEFT JOIN incoming_records circle ON (circle.kind, circle.instance_id, circle.measure) = ('circle', i.instance_id, start_gap)
		WHERE NOT EXISTS (SELECT FROM runs r WHERE `+sameRun+`) ORDER BY `+order+`
		RETURNING id, instance_id`)
	if err != nil {
		return err
	}
	if err := m.summarize(ctx, ended, added); err != nil {
		return postgres.Wrap("count the runs", err)
	}
	for _, g := range m.arrivals {
		if ids := retractedThere[g.instance.ID]; ids != nil {
			g.warn(`the bundle has as retracted %s that the registry still counts; to follow it: colorbase retract %s`,
				english.Plural(len(ids), "run", ""), strings.Trim(fmt.Sprint(ids), "[]"))
		}
		if err := m.retractUnfounded(ctx, g, slices.Concat(ended[g.instance.ID], added[g.instance.ID])); err != nil {
			return postgres.Wrap("check the runs", err)
		}
	}
	return nil
}

// runsOf returns the ids that a statement gives, by instance.
func (m *merger) runsOf(ctx context.Context, statement string) (map[int64][]int64, error) {
	byInstance := map[int64][]int64{}
	var id, instanceID int64
	rows, _ := m.tx.Query(ctx, statement)
	_, err := pgx.ForEachRow(rows, []any{&id, &instanceID}, func() error {
		byInstance[instanceID] = append(byInstance[instanceID], id)
		return nil
	})
	return byInstance, postgres.Wrap("store the runs", err)
}

// summarize ties the merged records to their runs, and does for the new runs what triggers do for any other.
func (m *merger) summarize(ctx context.Context, ended, added map[int64][]int64) error {
	var ids []int64
	for _, g := range m.arrivals {
		ids = append(append(ids, ended[g.instance.ID]...), added[g.instance.ID]...)
	}
	const creditRun = ` own SET run_id = r.id FROM incoming_records record
		JOIN incoming_runs i ON (i.instance_id, i.number) = (record.instance_id, record.run) JOIN runs r ON ` + sameRun + `
		WHERE record.id = own.id AND own.run_id IS NULL AND r.origin IS NOT NULL AND record.kind = `
	return execAll(ctx, m.tx, pgx.NamedArgs{"runs": ids},
		`UPDATE colorings`+creditRun+`'coloring' AND own.origin IS NOT NULL`,
		`UPDATE bounds`+creditRun+`'bound' AND own.origin IS NOT NULL`,
		`UPDATE circles`+creditRun+`'circle'`,
		`SET LOCAL enable_nestloop = DEFAULT`,
		`UPDATE standings s SET colors = s.colors FROM colorings c
			WHERE (c.instance_id, c.colors) = (s.instance_id, s.colors) AND c.origin IS NOT NULL
			  AND (c.found_at, c.algorithm, c.run_id) IS DISTINCT FROM (s.found_at, s.algorithm, s.run_id)`,
		`INSERT INTO last_runs AS known SELECT instance_id, max(started_at) FROM runs WHERE id = ANY (@runs) GROUP BY 1 ORDER BY 1
			ON CONFLICT (instance_id) DO UPDATE SET started_at = greatest(known.started_at, excluded.started_at)`,
		`SELECT tally_runs(@runs)`)
}

// retractUnfounded retracts those of some new runs that claim more than the records show, as a repair would.
func (m *merger) retractUnfounded(ctx context.Context, g *arrival, ids []int64) error {
	g.Runs = len(ids)
	if g.Runs == 0 {
		return nil
	}
	a := auditor{tx: m.tx, instance: g.instance}
	if err := a.checkRuns(ctx); err != nil {
		return err
	}
	slices.Sort(ids)
	var unfounded []int64
	for _, r := range a.repairs {
		if _, isNew := slices.BinarySearch(ids, r.id); isNew {
			unfounded = append(unfounded, r.id)
		}
	}
	if unfounded == nil {
		return nil
	}
	const reason = "no stored coloring or certificate is as good as the claim"
	g.warn("%s came in as retracted, since %s", english.Plural(len(unfounded), "run", ""), reason)
	return amendment{m.tx, g.instance}.setRetracted(ctx, unfounded, true, reason)
}
