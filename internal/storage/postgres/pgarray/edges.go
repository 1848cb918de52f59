package pgarray

import (
	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/graph"
)

// AppendEdges appends the edges in rows of array_send(u), array_send(v) from the
// table edge_chunks, and closes the rows.
func AppendEdges(edges []graph.Edge, rows pgx.Rows) ([]graph.Edge, error) {
	var us, vs FromZero
	_, err := pgx.ForEachRow(rows, []any{&us, &vs}, func() error {
		for i := range min(len(us), len(vs)) {
			edges = append(edges, graph.Edge{U: us[i], V: vs[i]})
		}
		return nil
	})
	return edges, err
}
