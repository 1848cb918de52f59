package store

import (
	"context"
	"fmt"

	"github.com/dustin/go-humanize/english"

	"github.com/colorbase/colorbase/internal/storage/postgres"
)

// Footprint is what a registry holds of an instance.
type Footprint struct {
	Names                   []string // its first name, then its aliases
	Runs, Colorings, Bounds int
}

// Footprint returns what [Store.Remove] would erase, besides the graph itself.
func (s *Store) Footprint(ctx context.Context, instance Instance) (Footprint, error) {
	return footprint(ctx, s.pool, instance)
}

func footprint(ctx context.Context, db postgres.Querier, instance Instance) (Footprint, error) {
	f, err := postgres.First[Footprint](ctx, db, `SELECT $2::text || ARRAY(SELECT name FROM instance_names WHERE instance_id = $1 AND name <> $2 ORDER BY name),
		(SELECT count(*) FROM runs WHERE instance_id = $1), (SELECT count(*) FROM colorings WHERE instance_id = $1),
		(SELECT count(*) FROM bounds WHERE instance_id = $1)`, instance.ID, instance.Name)
	return f, postgres.Wrap("count the history", err)
}

// String counts the history.
func (f Footprint) String() string {
	return fmt.Sprintf("%s, %s and %s", english.Plural(f.Runs, "run", ""), english.Plural(f.Colorings, "coloring", ""), english.Plural(f.Bounds, "bound", ""))
}

// sizeInTrace starts the trace of a removal. A merge looks for it.
func sizeInTrace(vertices, edges int) string {
	return fmt.Sprintf("%d vertices and %d edges", vertices, edges)
}

// Remove erases an instance with its edges, labels, runs, records and requests,
// and frees its names. Runs under way on it end within a heartbeat. Citations
// stay, since they go by content. It needs the registry's owner, like all that
// leaves a row in the view amendment_history.
func (s *Store) Remove(ctx context.Context, instance Instance) error {
	return s.amend(ctx, "remove", instance.ID, func(a amendment) error {
		f, err := footprint(ctx, a, a.instance)
		if err != nil {
			return err
		}
		detail := fmt.Sprintf("%s under the names %q, with %s", sizeInTrace(a.instance.Vertices, a.instance.Edges), f.Names, f)
		return a.run(ctx, "remove", detail, nil,
			`DELETE FROM queued_jobs WHERE instance_id = @id`,
			`DELETE FROM bounds WHERE instance_id = @id`,
			`DELETE FROM circles WHERE instance_id = @id`,
			// These two refer to each other.
			`WITH records AS (DELETE FROM colorings WHERE instance_id = @id) DELETE FROM runs WHERE instance_id = @id`,
			`DELETE FROM requests WHERE instance_id = @id`,
			`DELETE FROM priorities WHERE instance_id = @id`,
			`DELETE FROM schedule_progress WHERE instance_id = @id`,
			`DELETE FROM hunt_progress WHERE instance_id = @id`,
			`DELETE FROM search_states WHERE instance_id = @id`,
			`DELETE FROM standings WHERE instance_id = @id`,
			`DELETE FROM label_chunks WHERE name IN (SELECT name FROM instance_names WHERE instance_id = @id)`,
			`DELETE FROM instance_names WHERE instance_id = @id`,
			`DELETE FROM edge_chunks WHERE instance_id = @id`,
			`DELETE FROM instances WHERE id = @id`,
			recount,
			// A checker's objection can name an edge.
			`UPDATE amendments SET detail = split_part(detail, ':', 1) WHERE instance_id = @id AND action IN ('retract bound', 'retract coloring')`,
		)
	})
}
