package queries

import (
	"context"

	"github.com/colorbase/colorbase/internal/app/present/table"
)

// PublishedFilter selects published values. The zero value selects those in force for
// the registered graphs.
type PublishedFilter struct {
	Hashes       []string // only of these graphs; nil for any
	Unregistered bool     // also of graphs that are not in the registry
	History      bool     // also those that have been corrected or withdrawn
}

// Published returns published values by name, the latest first.
func Published(ctx context.Context, db table.Querier, filter PublishedFilter) (*table.Table, error) {
	source := "(SELECT *, NULL::timestamptz AS withdrawn_at FROM published_values)"
	if filter.History {
		source = "citations"
	}
	return table.Query(ctx, db, `SELECT coalesce(b.instance, p.published_name) AS instance,
			p.colors AS published_colors, p.reported_optimal, b.colors AS verified_colors,
			b.instance IS NOT NULL AS registered, p.citation, p.published_name, p.shipped, p.added_at, p.sha256, p.withdrawn_at
		FROM `+source+` p LEFT JOIN best_results b USING (sha256)
		WHERE ($1::text[] IS NULL OR p.sha256 = ANY ($1)) AND ($2 OR b.instance IS NOT NULL)
		ORDER BY lower(coalesce(b.instance, p.published_name)), p.sha256, p.shipped, p.added_at DESC`,
		filter.Hashes, filter.Unregistered)
}

// PublishedResults returns rows of published_results. It has no use for History.
func PublishedResults(ctx context.Context, db table.Querier, filter PublishedFilter) (*table.Table, error) {
	return table.Query(ctx, db, `SELECT * FROM published_results
		WHERE ($1::text[] IS NULL OR sha256 = ANY ($1)) AND ($2 OR instance_id IS NOT NULL)
		ORDER BY lower(instance), instance, algorithm, citation`, filter.Hashes, filter.Unregistered)
}
