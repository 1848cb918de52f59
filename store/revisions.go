package store

import (
	"context"
	"regexp"
	"slices"

	"github.com/jackc/pgx/v5"
)

// replace moves a name on to an entry. What it stood for becomes NAME@1, NAME@2
// and so on, and is archived unless it has a name of another kind.
func replace(ctx context.Context, tx pgx.Tx, old Instance, entry Entry, hash string) (result Registration, err error) {
	a, err := beginAmendment(ctx, tx, old.ID)
	if err != nil {
		return result, err
	}
	revision := "^" + regexp.QuoteMeta(entry.Name) + "@([0-9]+)$"
	var previous string
	err = tx.QueryRow(ctx, `SELECT $1 || '@' || coalesce(max(substring(name FROM $2)::numeric), 0) + 1 FROM instance_names`, entry.Name, revision).Scan(&previous)
	if err == nil {
		err = checkName("name", previous)
	}
	if err == nil {
		err = a.rename(ctx, "replace", entry.Name, previous)
	}
	if err == nil {
		_, err = tx.Exec(ctx, `UPDATE instances SET archived_at = coalesce(archived_at, now())
			WHERE id = $1 AND NOT EXISTS (SELECT FROM instance_names WHERE instance_id = $1 AND name !~ $2)`, old.ID, revision)
	}
	if err != nil {
		return result, err
	}
	entry.Tags = slices.Concat(entry.Tags, old.Tags)
	if result, err = register(ctx, tx, entry, hash); err != nil {
		return result, err
	}
	// The graph may be that of an earlier revision, which is then current again.
	if regexp.MustCompile(revision).MatchString(result.Instance.Name) {
		result.Instance.Name, result.Instance.Archived = entry.Name, false
		_, err = tx.Exec(ctx, `UPDATE instances SET name = $2, archived_at = NULL WHERE id = $1`, result.Instance.ID, entry.Name)
	}
	result.Outcome, result.Previous = Replaced, previous
	return result, err
}
