package store

import (
	"context"
	"regexp"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/internal/base/text"
	"github.com/colorbase/colorbase/internal/storage/postgres"
)

// revisionsOf matches the names NAME@1, NAME@2 and so on, and captures the number.
func revisionsOf(name string) string { return "^" + regexp.QuoteMeta(name) + postgres.RevisionEnding }

// isRevision says that the row n has the name of an earlier revision, of any name.
const isRevision = `EXISTS (SELECT FROM instance_names base WHERE base.name = substring(n.name FROM '^(.*)` + postgres.RevisionEnding + `'))`

// Revisions returns what the earlier revisions of a name are called, the latest first.
func (s *Store) Revisions(ctx context.Context, name string) ([]string, error) {
	names, err := postgres.Column[string](ctx, s.pool, `SELECT name FROM instance_names WHERE name ~ $1 ORDER BY substring(name FROM $1)::numeric DESC`,
		revisionsOf(text.MakeStorable(name)))
	return names, postgres.Wrap("list revisions", err)
}

// replace moves a name on to an entry. What it stood for becomes NAME@1, NAME@2
// and so on, and is archived unless it has a name of another kind.
func replace(ctx context.Context, tx pgx.Tx, old Instance, entry Entry, hash string) (result Registration, err error) {
	a, err := beginAmendment(ctx, tx, old.ID)
	if err != nil {
		return result, err
	}
	var previous string
	err = tx.QueryRow(ctx, `SELECT $1 || '@' || coalesce(max(substring(name FROM $2)::numeric), 0) + 1 FROM instance_names`,
		entry.Name, revisionsOf(entry.Name)).Scan(&previous)
	if err == nil {
		err = checkName("name", previous)
	}
	if err == nil {
		err = execAll(ctx, tx, pgx.NamedArgs{"id": old.ID}, pinTags...)
	}
	if err == nil {
		err = a.rename(ctx, "replace", entry.Name, previous)
	}
	if err != nil {
		return result, err
	}
	if result, err = register(ctx, tx, entry, hash); err != nil {
		return result, err
	}
	if err := inheritTags(ctx, tx, result.Instance.ID, entry.Name, previous); err != nil {
		return result, err
	}
	result.Outcome, result.Previous = Replaced, previous
	// The graph may be that of an earlier revision, which is then current again. One
	// that is in use under another name is not archived for this one's sake.
	err = tx.QueryRow(ctx, `UPDATE instances n SET name = CASE WHEN `+isRevision+` THEN $2 ELSE name END,
			archived_at = CASE WHEN $3 AND (name = $2 OR archived_at IS NOT NULL OR `+isRevision+`) THEN coalesce(archived_at, now()) END
		WHERE id = $1 RETURNING name, archived_at IS NOT NULL, tags`, result.Instance.ID, entry.Name, a.instance.Archived).
		Scan(&result.Instance.Name, &result.Instance.Archived, &result.Instance.Tags)
	if err != nil {
		return result, err
	}
	_, err = tx.Exec(ctx, `UPDATE instances SET name = CASE WHEN name = $2 THEN coalesce(alias, name) ELSE name END,
			archived_at = CASE WHEN alias IS NULL THEN coalesce(archived_at, now()) ELSE archived_at END
		FROM (SELECT min(name) AS alias FROM instance_names n WHERE instance_id = $1 AND NOT `+isRevision+`) other WHERE id = $1`, old.ID, previous)
	return result, err
}
