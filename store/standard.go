package store

import (
	"context"
	_ "embed"
	"fmt"
	"strings"

	"github.com/colorbase/colorbase/internal/storage/postgres"
)

// StandardGraph is a graph of the literature that Colorbase knows by its hash, or else by its file.
type StandardGraph struct {
	Name, SHA256 string // the hash is "" if only GitBlob is known
	Published    int    // the fewest colors in a shipped citation that stands, or 0
	Registered   bool   // under this name
	Optimum      int    // the fewest colors that a shipped citation reports to be optimal, or 0
	Family       string // the tag that it gets
	GitBlob      string // the id that git gives its file, or ""
}

//go:embed vertices.txt
var standardVertices string

// Vertices returns how many it has, without the graph.
func (g StandardGraph) Vertices() (vertices int) {
	_, rest, _ := strings.Cut("\n"+standardVertices, "\n"+g.Name+" ")
	_, _ = fmt.Sscan(rest, &vertices) // a test holds that each has its line
	return vertices
}

// StandardGraphs returns them all, by name.
func (s *Store) StandardGraphs(ctx context.Context) ([]StandardGraph, error) {
	graphs, err := postgres.Rows[StandardGraph](ctx, s.pool, `SELECT name, coalesce(g.sha256, ''), coalesce(min(colors), 0),
			EXISTS (SELECT FROM instance_names n JOIN instances i ON i.id = n.instance_id WHERE n.name = g.name AND i.sha256 = g.sha256),
			coalesce(min(colors) FILTER (WHERE reported_optimal), 0), family, coalesce(git_blob, '')
		FROM standard_graphs g
		LEFT JOIN (SELECT published_name, colors, reported_optimal FROM citations WHERE shipped AND withdrawn_at IS NULL
		           UNION ALL SELECT published_name, colors, reported_optimal FROM published_values WHERE sha256 = '') c ON published_name = name
		GROUP BY name, g.sha256, family, git_blob ORDER BY name COLLATE "C"`)
	return graphs, postgres.Wrap("list the standard graphs", err)
}

// Identify gives a standard graph that has no hash, and its published value, that of the
// graph in its file. The caller has checked the file against GitBlob.
func (s *Store) Identify(ctx context.Context, g StandardGraph, hash string) error {
	_, err := s.pool.Exec(ctx, `INSERT INTO citations (sha256, colors, reported_optimal, published_name, citation, shipped)
		SELECT $1, colors, reported_optimal, published_name, citation, true FROM published_values WHERE sha256 = '' AND published_name = $2`, hash, g.Name)
	return postgres.Wrap("store the published value", err)
}
