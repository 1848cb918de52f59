package store

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/jackc/pgx/v5"
)

// amendName is amend for a change to one name, which an instance must still have.
func (s *Store) amendName(ctx context.Context, doing, name string, change func(amendment) error) error {
	instance, err := s.Instance(ctx, name)
	if err != nil {
		return err
	}
	return s.amend(ctx, doing, instance.ID, func(a amendment) error {
		if holder, err := holderOf(ctx, a, name); err != nil || holder.ID != instance.ID {
			return cmp.Or[error](err, &NotFoundError{Name: name})
		}
		return change(a)
	})
}

// Rename changes a first name or an alias. The labels and the history follow.
func (s *Store) Rename(ctx context.Context, oldName, newName string) error {
	if err := checkName("name", newName); err != nil {
		return err
	}
	return s.amendName(ctx, "rename", oldName, func(a amendment) error {
		if holder, err := holderOf(ctx, a, newName); err != nil || holder.ID != 0 {
			return cmp.Or(err, fmt.Errorf("the name %q is taken, by a graph of %d vertices and %d edges", newName, holder.Vertices, holder.Edges))
		}
		return a.rename(ctx, "rename", oldName, newName)
	})
}

func (a amendment) rename(ctx context.Context, action, oldName, newName string) error {
	return a.run(ctx, action, fmt.Sprintf("%q became %q", oldName, newName), pgx.NamedArgs{"old": oldName, "new": newName},
		`WITH labels AS (UPDATE label_chunks SET name = @new WHERE name = @old) UPDATE instance_names SET name = @new WHERE name = @old`,
		`UPDATE instances SET name = @new WHERE name = @old`)
}

// RemoveAlias frees a name other than an instance's first, and erases its labels and
// the tags that no other name has.
func (s *Store) RemoveAlias(ctx context.Context, alias string) error {
	return s.amendName(ctx, "remove the alias", alias, func(a amendment) error {
		if alias == a.instance.Name {
			return fmt.Errorf("%q is the first name of its instance, not an alias", alias)
		}
		return a.run(ctx, "remove alias", strconv.Quote(alias), pgx.NamedArgs{"name": alias}, append(slices.Clip(pinTags),
			`DELETE FROM label_chunks WHERE name = @name`, `DELETE FROM instance_names WHERE name = @name`,
			`UPDATE instances SET tags = ARRAY(SELECT DISTINCT tag FROM name_tags JOIN instance_names USING (name) WHERE instance_id = @id ORDER BY 1)
				WHERE id = @id`)...)
	})
}

// relabel gives a known name the labels of an entry.
func relabel(ctx context.Context, tx pgx.Tx, instance Instance, entry Entry) error {
	a, err := beginAmendment(ctx, tx, instance.ID)
	if err == nil {
		err = a.run(ctx, "relabel", fmt.Sprintf("the labels of %q", entry.Name), pgx.NamedArgs{"name": entry.Name, "hash": labelsHash(entry.Labels)},
			`DELETE FROM label_chunks WHERE name = @name`, `UPDATE instance_names SET labels_sha256 = nullif(@hash, '') WHERE name = @name`)
	}
	if err != nil {
		return err
	}
	return writeLabels(ctx, tx, entry.Name, entry.Labels)
}
