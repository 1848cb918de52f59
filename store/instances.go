package store

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/colorbase/colorbase/internal/base/text"
	"github.com/colorbase/colorbase/internal/base/text/glob"
	"github.com/colorbase/colorbase/internal/storage/postgres"
)

// Instance is a registered graph.
type Instance struct {
	ID       int64
	Name     string // its first name, which the views show
	SHA256   string
	Vertices int
	Edges    int
	Tags     []string // of all its names
	Archived bool
}

// CheckColors refuses a number of colors that no coloring of the instance has.
func (i Instance) CheckColors(colors int) error {
	if colors < 1 || colors > i.Vertices {
		return fmt.Errorf("a coloring of %q has 1 to %d colors, not %d", i.Name, i.Vertices, colors)
	}
	return nil
}

const instanceColumns = `i.id, i.name, i.sha256, i.vertices, i.edges,
	ARRAY(SELECT tag FROM unnest(i.tags) tag WHERE tag IS NOT NULL), i.archived_at IS NOT NULL`

// isNamed says that the instance i has the name $1.
const isNamed = `i.id = (SELECT instance_id FROM all_names WHERE name = $1)`

// ErrRemoved says that an instance is no longer in the registry.
var ErrRemoved = errors.New("the instance has been removed")

// NotFoundError says that no instance has a name.
type NotFoundError struct {
	Name    string
	Nearest []string // names that it could be a slip for
}

func (e *NotFoundError) Error() string {
	if len(e.Nearest) == 0 {
		return fmt.Sprintf(`no instance %q; "colorbase best" lists them`, e.Name)
	}
	quoted := make([]string, len(e.Nearest))
	for i, name := range e.Nearest {
		quoted[i] = strconv.Quote(name)
	}
	return fmt.Sprintf("no instance %q; did you mean %s?", e.Name, strings.Join(quoted, " or "))
}

// Instance returns the instance with a name or alias, or a [*NotFoundError].
func (s *Store) Instance(ctx context.Context, name string) (Instance, error) {
	instance, err := postgres.First[Instance](ctx, s.pool, `SELECT `+instanceColumns+` FROM instances i WHERE `+isNamed, text.MakeStorable(name))
	if err != nil || instance.ID != 0 {
		return instance, postgres.Wrap("find instance", err)
	}
	names, err := postgres.Column[string](ctx, s.pool, `SELECT name FROM instance_names`)
	if err != nil {
		return Instance{}, postgres.Wrap("find instance", err)
	}
	return Instance{}, &NotFoundError{Name: name, Nearest: text.Nearest(name, names)}
}

// InstanceByID returns an instance whatever it is called now, or [ErrRemoved].
func (s *Store) InstanceByID(ctx context.Context, id int64) (Instance, error) {
	return instanceByID(ctx, s.pool, id, "")
}

// minHashDigits keeps a mistyped name from passing for a hash.
const minHashDigits = 8

// InstanceByHash returns the instance whose content hash starts with at least 8 hex
// digits, or the zero one if there is none.
func (s *Store) InstanceByHash(ctx context.Context, start string) (Instance, error) {
	if len(start) < minHashDigits {
		return Instance{}, nil
	}
	found, err := postgres.Rows[Instance](ctx, s.pool, `SELECT `+instanceColumns+` FROM instances i
		WHERE starts_with(sha256, lower($1)) ORDER BY name`, text.MakeStorable(start))
	switch {
	case len(found) == 0:
		return Instance{}, postgres.Wrap("find instance", err)
	case len(found) > 1:
		return Instance{}, fmt.Errorf("the hashes of %q and %q both start with %s: give more of it", found[0].Name, found[1].Name, start)
	}
	return found[0], nil
}

// instanceByHash takes a whole hash, and returns the zero instance for a graph that is not registered.
func instanceByHash(ctx context.Context, db postgres.Querier, hash string) (Instance, error) {
	return postgres.First[Instance](ctx, db, `SELECT `+instanceColumns+` FROM instances i WHERE sha256 = $1`, hash)
}

// instanceByID takes a locking clause such as FOR UPDATE, or "".
func instanceByID(ctx context.Context, db postgres.Querier, id int64, locking string) (Instance, error) {
	instance, err := postgres.First[Instance](ctx, db, `SELECT `+instanceColumns+` FROM instances i WHERE id = $1 `+locking, id)
	if err == nil && instance.ID == 0 {
		return Instance{}, ErrRemoved
	}
	return instance, postgres.Wrap("find instance", err)
}

// Filter selects instances. The zero value selects all that are not archived.
type Filter struct {
	Match    string   // a glob with *, ? and [a-z], for the name or an alias
	Tags     []string // any one of them is enough
	Archived bool     // include archived instances
}

// Instances returns the instances that pass a filter, by name.
func (s *Store) Instances(ctx context.Context, filter Filter) ([]Instance, error) {
	regex, err := glob.Regex(filter.Match)
	if err != nil {
		return nil, err
	}
	instances, err := postgres.Rows[Instance](ctx, s.pool, `SELECT `+instanceColumns+` FROM instances i
		WHERE passes_filter(i.archived_at IS NOT NULL, i.tags, $1, $2, $3 = '' OR i.id IN (SELECT instance_id FROM all_names WHERE name ~ $3))
		ORDER BY i.name`, filter.Archived, filter.Tags, regex)
	return instances, postgres.Wrap("list instances", err)
}

// Names returns the names and aliases that match a glob, but for those of archived instances.
func (s *Store) Names(ctx context.Context, match string) ([]string, error) {
	regex, err := glob.Regex(match)
	if err != nil {
		return nil, err
	}
	names, err := postgres.Column[string](ctx, s.pool, `SELECT n.name FROM all_names n JOIN instances i ON i.id = n.instance_id
		WHERE n.name ~ $1 AND i.archived_at IS NULL ORDER BY 1`, regex)
	return names, postgres.Wrap("list names", err)
}

// SetArchived hides an instance from schedules, or brings it back. Its history
// stays either way.
func (s *Store) SetArchived(ctx context.Context, instance Instance, archived bool) error {
	_, err := s.pool.Exec(ctx, `UPDATE instances
		SET archived_at = CASE WHEN $2 THEN coalesce(archived_at, now()) END WHERE id = $1`, instance.ID, archived)
	return postgres.Wrap("archive", err)
}
