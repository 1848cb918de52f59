package book

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/internal/postgres"
	"github.com/colorbase/colorbase/internal/postgres/pgarray"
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
	err := s.tx.QueryRow(ctx, `SELECT colors, array_send(assignment), array_remove(angles, NULL),
			coalesce(other_rounding_colors, 0), coalesce(sectors, 0), array_remove(piercing_cuts, NULL) FROM colorings
		WHERE id = (SELECT id FROM colorings WHERE instance_id = $1 AND $2::bigint IN (0, colors) ORDER BY colors LIMIT 1)`,
		r.InstanceID, colors).Scan(&c.Colors, (*pgarray.FromZero)(&c.Assignment), &c.Angles, &c.OtherColors, &c.Sectors, &c.PiercingCuts)
	switch {
	case errors.Is(err, pgx.ErrNoRows) && colors == 0:
		return c, NotFoundError(fmt.Sprintf("%q has no coloring yet", r.Instance))
	case errors.Is(err, pgx.ErrNoRows):
		return c, NotFoundError(fmt.Sprintf("the record of %q never stood at %d colors", r.Instance, colors))
	}
	return c, postgres.Wrap("read the coloring", err)
}

// Labels returns what an instance's file called its vertices, or nil if they are
// simply 1 to n.
func (s Snapshot) Labels(ctx context.Context, r Record) ([]string, error) {
	labels, err := column[string](ctx, s, "the labels", `SELECT label FROM instance_vertices
		WHERE instance = $1 AND (SELECT labels_sha256 FROM instance_names WHERE name = $1) IS NOT NULL ORDER BY vertex`, r.Instance)
	if len(labels) == 0 {
		return nil, err
	}
	return labels, nil
}

// LabelsOf returns what some vertices, from 1 and ascending, are called.
func (s Snapshot) LabelsOf(ctx context.Context, r Record, vertices []int) ([]string, error) {
	return column[string](ctx, s, "the labels", `SELECT coalesce(l.label, v::text) FROM unnest($2::int[]) v
		LEFT JOIN (SELECT first_vertex + place - 1 AS v, label FROM label_chunks, unnest(labels) WITH ORDINALITY l (label, place)
		           WHERE name = $1 AND first_vertex <= ANY ($2) AND first_vertex + place - 1 = ANY ($2)) l USING (v)
		ORDER BY v`, r.Instance, vertices)
}

// Named is a vertex, from 1, with what it is called.
type Named struct {
	Vertex int
	Label  string
}

// Search returns the first of the vertices whose label holds some text, in any letter
// case, up to most.
func (s Snapshot) Search(ctx context.Context, r Record, text string, most int) ([]Named, error) {
	return collect[Named](ctx, s, "the labels", `SELECT vertex, label FROM instance_vertices
		WHERE instance = $1 AND label ~ $2 LIMIT $3`, r.Instance, anyCase(text), most)
}

// anyCase returns a regular expression for some text. Under the C locale PostgreSQL
// knows the cases of ASCII only.
func anyCase(text string) string {
	var pattern strings.Builder
	for _, r := range text {
		pattern.WriteString("(?:" + regexp.QuoteMeta(string(r)))
		for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
			pattern.WriteString("|" + string(other))
		}
		pattern.WriteByte(')')
	}
	return pattern.String()
}

// Degrees returns those of an instance's vertices, ascending. It reads every edge.
func (s Snapshot) Degrees(ctx context.Context, r Record) ([]int32, error) {
	edges, err := s.edges(ctx, r, r.Edges)
	degrees := make([]int32, r.Vertices)
	for _, e := range edges {
		if min(e.U, e.V) < 0 || int(max(e.U, e.V)) >= len(degrees) {
			return nil, fmt.Errorf(`an edge of %q is damaged; "colorbase verify" says more`, r.Instance)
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
