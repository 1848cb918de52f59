package store

import (
	"cmp"
	"context"
	"slices"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/internal/base/text"
	"github.com/colorbase/colorbase/internal/storage/postgres"
)

// Tag is one of an instance's tags.
type Tag struct {
	Tag string
	// Names are those that were given it. There are none if that is not known.
	Names []string
}

// Tags returns those of an instance, in order.
func (s *Store) Tags(ctx context.Context, instance Instance) ([]Tag, error) {
	tags, err := postgres.Rows[Tag](ctx, s.pool, `SELECT DISTINCT tag,
			ARRAY(SELECT instance FROM instance_tags t WHERE (instance_id, t.tag, claim) = ($1, own.tag, 'given') ORDER BY 1)
		FROM instances, unnest(tags) own (tag) WHERE id = $1 AND tag IS NOT NULL ORDER BY 1`, instance.ID)
	return tags, postgres.Wrap("list the tags", err)
}

// Retag adds some tags to an instance's first name and removes others from all its
// names. It returns those that the instance then has.
func (s *Store) Retag(ctx context.Context, instance Instance, add, remove []string) (tags []string, err error) {
	return s.retag(ctx, instance.ID, "", add, remove)
}

// RetagName is [Store.Retag] for one name or alias. A tag that another name was given
// stays with that name.
func (s *Store) RetagName(ctx context.Context, name string, add, remove []string) (tags []string, err error) {
	instance, err := s.Instance(ctx, name)
	if err != nil {
		return nil, err
	}
	return s.retag(ctx, instance.ID, name, add, remove)
}

// RetagNames is [Store.RetagName] for several names, all or none.
func (s *Store) RetagNames(ctx context.Context, names, add, remove []string) error {
	if err := checkTags(slices.Concat(add, remove)); err != nil {
		return err
	}
	err := pgx.BeginTxFunc(ctx, s.pool, readCommitted, func(tx pgx.Tx) error {
		// Two writers of several instances could each hold one that the other needs.
		if len(names) > 1 {
			if _, err := tx.Exec(ctx, lockAllNames); err != nil {
				return err
			}
		}
		for _, name := range names {
			holder, err := holderOf(ctx, tx, text.MakeStorable(name))
			if err != nil || holder.ID == 0 {
				return cmp.Or[error](err, &NotFoundError{Name: name})
			}
			if err := changeTags(ctx, tx, holder.ID, name, add, remove); err != nil {
				return err
			}
		}
		return nil
	})
	return postgres.Wrap("change the tags", err)
}

func checkTags(tags []string) error {
	for _, tag := range tags {
		if err := checkName("tag", tag); err != nil {
			return err
		}
	}
	return nil
}

func (s *Store) retag(ctx context.Context, id int64, name string, add, remove []string) (tags []string, err error) {
	if err := checkTags(slices.Concat(add, remove)); err != nil {
		return nil, err
	}
	err = pgx.BeginTxFunc(ctx, s.pool, readCommitted, func(tx pgx.Tx) error {
		if err := changeTags(ctx, tx, id, name, add, remove); err != nil {
			return err
		}
		instance, err := instanceByID(ctx, tx, id, "")
		tags = instance.Tags
		return err
	})
	if postgres.Code(err) == "" {
		return tags, err
	}
	return nil, postgres.Wrap("change the tags", err)
}

// pinTags stores in name_tags what the view instance_tags infers about which names have an instance's
// tags. It goes before each change to its names or tags, after which the view would infer something else.
var pinTags = []string{
	`SELECT FROM instances WHERE id = @id FOR NO KEY UPDATE`,
	`DELETE FROM name_tags t USING instance_names n, instances i
		WHERE (n.name, n.instance_id, i.id) = (t.name, @id, @id) AND (t.tag = ANY (i.tags)) IS NOT TRUE`,
	`INSERT INTO name_tags SELECT instance, tag, claim FROM instance_tags WHERE instance_id = @id
		ON CONFLICT (name, tag) DO UPDATE SET claim = excluded.claim`,
}

// gatherTags gives an instance the tags of its names, and takes away those in @remove that none has.
const gatherTags = `UPDATE instances SET tags = gathered FROM (SELECT ARRAY(
		(SELECT unnest(tags) FROM instances WHERE id = @id EXCEPT SELECT unnest(@remove::text[] || NULL::text))
		UNION SELECT unnest(@add::text[])
		UNION SELECT tag FROM name_tags JOIN instance_names USING (name) WHERE instance_id = @id ORDER BY 1)) g (gathered)
	WHERE id = @id AND tags <> gathered`

// changeTags adds tags to a name and removes others from it and its revisions. With no
// name, it adds to the first and removes from all. A tag that it touches is no longer in doubt.
func changeTags(ctx context.Context, tx pgx.Tx, id int64, name string, add, remove []string) error {
	return execAll(ctx, tx, pgx.NamedArgs{"id": id, "name": name, "revisions": revisionsOf(name), "add": add, "remove": remove}, append(slices.Clip(pinTags),
		`DELETE FROM name_tags t USING instance_names n WHERE (n.name, n.instance_id) = (t.name, @id)
			AND (claim <> 'given' AND tag = ANY (@add::text[] || @remove::text[])
			     OR tag = ANY (@remove) AND (@name IN ('', t.name) OR t.name ~ @revisions))`,
		`INSERT INTO name_tags SELECT name, unnest(@add::text[]), 'given' FROM instance_names
			WHERE instance_id = @id AND name = coalesce(nullif(@name, ''), (SELECT name FROM instances WHERE id = @id)) ON CONFLICT DO NOTHING`,
		gatherTags)...)
}

// inheritTags gives the new revision of a name the tags of the one before. Its labels are
// new, so a tag that may have been another name's is in doubt.
func inheritTags(ctx context.Context, tx pgx.Tx, id int64, name, previous string) error {
	return execAll(ctx, tx, pgx.NamedArgs{"id": id, "name": name, "previous": previous, "add": []string{}, "remove": []string{}},
		`INSERT INTO name_tags SELECT @name, tag, replace(claim, 'shared', 'doubtful') FROM name_tags WHERE name = @previous ON CONFLICT DO NOTHING`,
		gatherTags)
}
