package store

import (
	"context"
	"fmt"
	"slices"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/internal/storage/postgres"
	"github.com/colorbase/colorbase/internal/storage/postgres/pgarray"
)

const (
	edgesPerChunk = 65536 // the schema insists on it
	// Labels are cut by size, so that long ones stay within a message.
	labelBytesPerChunk = 1 << 20
)

func writeEdges(ctx context.Context, tx pgx.Tx, id int64, g *graph.Graph) error {
	var us, vs []int32
	written := 0
	for u, v := range g.AllEdges() {
		us, vs = append(us, u+1), append(vs, v+1)
		if len(us) < edgesPerChunk && written+len(us) < g.Edges() {
			continue
		}
		_, err := tx.Exec(ctx, `INSERT INTO edge_chunks (instance_id, chunk, u, v) VALUES ($1, $2, $3, $4)`,
			id, written/edgesPerChunk, us, vs)
		if err != nil {
			return err
		}
		written += len(us)
		us, vs = us[:0], vs[:0]
	}
	return nil
}

func writeLabels(ctx context.Context, tx pgx.Tx, name string, labels []string) error {
	first, size := 0, 0
	for v, label := range labels {
		size += len(label) + 4
		if size < labelBytesPerChunk && v < len(labels)-1 {
			continue
		}
		_, err := tx.Exec(ctx, `INSERT INTO label_chunks (name, first_vertex, labels) VALUES ($1, $2, $3)`,
			name, first+1, labels[first:v+1])
		if err != nil {
			return err
		}
		first, size = v+1, 0
	}
	return nil
}

// Graph loads the graph of an instance.
func (s *Store) Graph(ctx context.Context, instance Instance) (*graph.Graph, error) {
	return loadGraph(ctx, s.pool, instance)
}

// damaged reports whether a graph failed to load because its stored rows are wrong, and not because of the connection.
func damaged(ctx context.Context, err error) bool {
	return err != nil && ctx.Err() == nil && postgres.Code(err) == "" && !postgres.Transient(err)
}

func loadGraph(ctx context.Context, db postgres.Querier, instance Instance) (*graph.Graph, error) {
	doing := fmt.Sprintf("load %q", instance.Name)
	rows, _ := db.Query(ctx, `SELECT array_send(u), array_send(v)
		FROM (SELECT u, v FROM edge_chunks WHERE instance_id = $1 ORDER BY chunk) chunks`, instance.ID)
	edges, err := pgarray.AppendEdges(make([]graph.Edge, 0, instance.Edges), rows)
	if err != nil {
		return nil, postgres.Wrap(doing, err)
	}
	g, err := graph.New(instance.Vertices, edges)
	if err == nil && g.Edges() != instance.Edges {
		return nil, fmt.Errorf("%s: the database holds %d of its %d edges", doing, g.Edges(), instance.Edges)
	}
	return g, postgres.Wrap(doing, err)
}

// Labels returns the vertex labels that came with a name or alias, or nil if
// its vertices are simply 1 to n.
func (s *Store) Labels(ctx context.Context, name string) ([]string, error) {
	return loadLabels(ctx, s.pool, name)
}

func loadLabels(ctx context.Context, db postgres.Querier, name string) ([]string, error) {
	chunks, err := postgres.Column[[]string](ctx, db, `SELECT array_replace(labels, NULL, '') FROM label_chunks WHERE name = $1 ORDER BY first_vertex`, name)
	return slices.Concat(chunks...), postgres.Wrap("load labels", err)
}
