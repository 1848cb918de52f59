package queries

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/internal/storage/postgres"
	"github.com/colorbase/colorbase/internal/storage/postgres/pgarray"
)

// Coloring is a stored coloring.
type Coloring struct {
	Colors     int
	Assignment graph.Coloring
	Angles     []float32 // each vertex's angle in radians, if 2SDP found it
	// These say how the two roundings cut that circle, if that was recorded.
	OtherColors, Sectors int
	PiercingCuts         []float32
}

// Coloring returns the coloring that set an instance's record at some number of
// colors, or for 0 the best.
func (s Snapshot) Coloring(ctx context.Context, r Record, colors int) (Coloring, error) {
	var c Coloring
	err := s.tx.QueryRow(ctx, `SELECT colors, array_send(assignment), CASE WHEN array_ndims(angles) = 1 THEN array_remove(angles, NULL) END,
			coalesce(other_rounding_colors, 0), coalesce(sectors, 0), array_remove(piercing_cuts, NULL) FROM colorings
		WHERE id = (SELECT id FROM colorings WHERE instance_id = $1 AND $2::bigint IN (0, colors) ORDER BY colors LIMIT 1)`,
		r.InstanceID, colors).Scan(&c.Colors, (*pgarray.FromZero)(&c.Assignment), &c.Angles, &c.OtherColors, &c.Sectors, &c.PiercingCuts)
	switch {
	case errors.Is(err, pgx.ErrNoRows) && colors == 0:
		return c, NotFoundError(fmt.Sprintf("%q has no coloring yet", r.Name))
	case errors.Is(err, pgx.ErrNoRows):
		return c, NotFoundError(fmt.Sprintf("the record of %q never stood at %d colors", r.Name, colors))
	}
	return c, postgres.Wrap("read the coloring", err)
}

// Labels returns what the file of a record's name called the vertices, or nil if they
// are simply 1 to n.
func (s Snapshot) Labels(ctx context.Context, r Record) ([]string, error) {
	chunks, err := column[[]string](ctx, s, "the labels", `SELECT array_replace(labels, NULL, '') FROM label_chunks
		WHERE name = $1 AND NOT $2 ORDER BY first_vertex`, r.Name, r.Withheld)
	return slices.Concat(chunks...), err
}

// LabelsOf returns what some vertices, from 1 and ascending, are called.
func (s Snapshot) LabelsOf(ctx context.Context, r Record, vertices []int) ([]string, error) {
	return column[string](ctx, s, "the labels", `SELECT coalesce(l.label, v::text) FROM unnest($2::int[]) v
		LEFT JOIN (SELECT first_vertex + place - 1 AS v, label FROM label_chunks, unnest(labels) WITH ORDINALITY l (label, place)
		           WHERE name = $1 AND NOT $3 AND first_vertex <= ANY ($2) AND first_vertex + place - 1 = ANY ($2)) l USING (v)
		ORDER BY v`, r.Name, vertices, r.Withheld)
}

// Degrees returns those of an instance's vertices, ascending. It reads every edge.
func (s Snapshot) Degrees(ctx context.Context, r Record) ([]int32, error) {
	edges, err := s.edges(ctx, r, r.Edges)
	degrees := make([]int32, r.Vertices)
	for _, e := range edges {
		if min(e.U, e.V) < 0 || int(max(e.U, e.V)) >= len(degrees) {
			return nil, fmt.Errorf(`an edge of %q is damaged; "colorbase verify" says more`, r.Name)
		}
		degrees[e.U]++
		degrees[e.V]++
	}
	slices.Sort(degrees)
	return degrees, err
}

// Graph returns the graph of an instance.
func (s Snapshot) Graph(ctx context.Context, r Record) (*graph.Graph, error) {
	edges, err := s.edges(ctx, r, r.Edges)
	if err != nil {
		return nil, err
	}
	return graph.New(r.Vertices, edges)
}

// SomeEdges returns all edges of an instance, or if there are more than most,
// that many from all over the graph. Its cost does not grow with the graph.
func (s Snapshot) SomeEdges(ctx context.Context, r Record, most int) ([]graph.Edge, error) {
	const chunks = 3
	edges, err := s.edges(ctx, r, chunks)
	if len(edges) <= most {
		return edges, err
	}
	sample := make([]graph.Edge, most)
	for i := range sample {
		sample[i] = edges[i*len(edges)/most]
	}
	return sample, err
}

// edges reads at most the given number of an instance's chunks, evenly spaced.
func (s Snapshot) edges(ctx context.Context, r Record, chunks int) ([]graph.Edge, error) {
	rows, _ := s.tx.Query(ctx, `SELECT array_send(u), array_send(v) FROM edge_chunks
		WHERE instance_id = $1 AND chunk % (SELECT max(chunk) / $2::bigint + 1 FROM edge_chunks WHERE instance_id = $1) = 0
		ORDER BY chunk`, r.InstanceID, max(chunks, 1))
	edges, err := pgarray.AppendEdges(nil, rows)
	return edges, postgres.Wrap("read the edges", err)
}
