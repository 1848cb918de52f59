package postgres

import (
	"context"
	"fmt"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/internal/storage/postgres/pgarray"
)

// AddCheckedBound returns a statement, with its arguments, that stores a bound which
// Colorbase has checked, so that it counts at once if the role may vouch for it. The source
// is a query that gives instance_id and run_id from @id. The caller may add @author and @note.
// There is a row if the bound beat the record.
func AddCheckedBound(source string, id int64, b bound.Bound) (string, pgx.NamedArgs) {
	args := pgx.NamedArgs{"id": id, "colors": b.Colors}
	switch b.Kind() {
	case bound.CliqueKind:
		args["clique"] = pgarray.FromOne(b.Clique)
	case bound.WeightsKind:
		args["weights"] = b.Weights
	case bound.TowerKind:
		args["vertices"] = pgarray.FromOne(b.Tower.Vertices)
		args["layers"] = b.Tower.Layers
	case bound.RefutationKind:
		args["vertices"] = pgarray.FromOne(b.Refutation.Vertices)
		args["ordered"] = b.Refutation.Ordered
		args["steps"] = b.Refutation.Steps
		args["cliques"] = append([]int32{}, pgarray.FromOne(b.Refutation.Cliques)...)
	case bound.FractionalKind:
		args["vertices"] = pgarray.FromOne(b.Fractional.Vertices)
		args["vertex_weights"] = b.Fractional.Weights
	}
	return `WITH added AS (
			INSERT INTO bounds (instance_id, run_id, lower_bound, clique, weights, proof_vertices, layers, vertex_weights,
				ordered, cliques, steps, author, note)
			SELECT *, @colors::int, @clique::int[], @weights::float8[], @vertices::int[], @layers::int[], @vertex_weights::int[],
				@ordered::int, @cliques::int[], @steps::int[], nullif(@author::text, ''), nullif(@note::text, '')
			FROM (` + source + `) source RETURNING id, status)
		SELECT CASE WHEN status <> 'checked' AND has_table_privilege('runs', 'UPDATE') THEN report_bound_check(id, NULL) END FROM added`, args
}

// BestBound is a condition for [LoadBound]: the one that counts for the instance $1.
const BestBound = `instance_id = $1 AND status = 'checked' ORDER BY lower_bound DESC LIMIT 1`

// LoadBound reads the bound that meets a condition on $1, or returns [pgx.ErrNoRows].
// Whatever the shape of its arrays, it comes back as something to check.
func LoadBound(ctx context.Context, db RowQuerier, condition string, id int64) (b bound.Bound, err error) {
	var columns strings.Builder
	for _, column := range []string{"clique", "proof_vertices", "cliques", "layers", "vertex_weights", "steps"} {
		fmt.Fprintf(&columns, `, array_send(array_replace(CASE WHEN array_ndims(%[1]s) > 1 THEN ARRAY(SELECT unnest(%[1]s)) ELSE %[1]s END, NULL, 0))`, column)
	}
	var vertices, cliques, layers, weights, steps pgarray.FromZero
	var ordered int32
	query := `SELECT lower_bound, coalesce(ordered, 0), array_replace(weights, NULL, 'NaN')` + columns.String() + ` FROM bounds WHERE ` + condition
	err = db.QueryRow(ctx, query, id).Scan(&b.Colors, &ordered, &b.Weights, (*pgarray.FromZero)(&b.Clique), &vertices, &cliques, &layers, &weights, &steps)
	switch {
	case layers != nil:
		b.Tower = &bound.Tower{Layers: pgarray.FromOne(layers), Vertices: vertices}
	case weights != nil:
		b.Fractional = &bound.Fractional{Vertices: vertices, Weights: pgarray.FromOne(weights)}
	case steps != nil:
		b.Refutation = &bound.Refutation{Vertices: vertices, Ordered: ordered, Cliques: cliques, Steps: pgarray.FromOne(steps)}
	}
	return b, err
}
