package queries

import "context"

// Tagged returns the keys of the instances with a tag that are not archived. For
// no tag it returns nil, which to a report means all of them.
func (s Snapshot) Tagged(ctx context.Context, tag string) ([]int64, error) {
	switch {
	case tag == "":
		return nil, nil
	case s.public != nil:
		return s.public.ids, nil
	}
	return column[int64](ctx, s, "the instances", `SELECT instance_id FROM best_results WHERE passes_filter(archived, tags, false, $1)`, []string{tag})
}

// Compared returns the keys of one page of the instances, by name, that any of
// some setups has been run on. Among is as [Snapshot.Tagged] returns it. A limit of 0 is none.
func (s Snapshot) Compared(ctx context.Context, setupIDs []int32, among []int64, offset, limit int) ([]int64, error) {
	return column[int64](ctx, s, "the instances", `SELECT id FROM instances
		WHERE archived_at IS NULL AND ($2::bigint[] IS NULL OR id = ANY ($2))
		  AND id IN (SELECT instance_id FROM benchmark_samples WHERE setup_id = ANY ($1))
		ORDER BY lower(name), name OFFSET $3 LIMIT nullif($4::bigint, 0)`, setupIDs, among, offset, limit)
}
