package queries

import (
	"context"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/internal/base/text"
	"github.com/colorbase/colorbase/internal/base/text/glob"
)

// Found has, for the key of each instance that was found, the name by which it was.
type Found map[int64]string

// IDs returns the keys, and never nil.
func (f Found) IDs() []int64 { return slices.AppendSeq([]int64{}, maps.Keys(f)) }

type instanceName struct {
	InstanceID int64
	Name       string
}

// firstOfEach keeps one of the names of each instance.
func firstOfEach(names []instanceName, keep func(name string) bool) Found {
	found := Found{}
	for _, n := range names {
		if found[n.InstanceID] == "" && keep(n.Name) {
			found[n.InstanceID] = n.Name
		}
	}
	return found
}

var hashStart = regexp.MustCompile(`^[0-9a-f]{4,64}$`)

// Find returns the instances with a name that holds some text or matches it as a glob. Names and
// text are compared after [text.Fold]. If none is found, the text is tried as the start of a content hash.
func (s Snapshot) Find(ctx context.Context, search string) (Found, error) {
	return s.find(ctx, search, false)
}

// FindNamed is [Snapshot.Find] for text that may be a whole name, which then finds no other.
func (s Snapshot) FindNamed(ctx context.Context, search string) (Found, error) {
	return s.find(ctx, search, true)
}

func (s Snapshot) find(ctx context.Context, search string, wholeOnly bool) (Found, error) {
	names, err := collect[instanceName](ctx, s, "the names", `SELECT n.instance_id, n.name
		FROM all_names n JOIN instances i ON i.id = n.instance_id ORDER BY n.name <> i.name, n.name`)
	if err != nil {
		return nil, err
	}
	exact := firstOfEach(names, func(name string) bool { return name == search })
	if wholeOnly && len(exact) > 0 {
		return exact, nil
	}
	folded := text.Fold(search)
	var pattern *regexp.Regexp
	if regex, err := glob.Regex(folded); err == nil && strings.ContainsAny(folded, "*?[") {
		pattern = regexp.MustCompile(regex)
	}
	var whole []instanceName
	found := Found{}
	for _, n := range names {
		name := text.Fold(n.Name)
		if name == folded {
			whole = append(whole, n)
		}
		if found[n.InstanceID] == "" && (strings.Contains(name, folded) || pattern != nil && pattern.MatchString(name)) {
			found[n.InstanceID] = n.Name
		}
	}
	if wholeOnly && len(whole) > 0 {
		clear(found)
	}
	for _, n := range whole {
		found[n.InstanceID] = n.Name
	}
	if len(found) > 0 || !hashStart.MatchString(folded) {
		return found, nil
	}
	names, err = collect[instanceName](ctx, s, "the hashes", `SELECT id AS instance_id, name FROM instances WHERE starts_with(sha256, $1)`, folded)
	return firstOfEach(names, anyName), err
}

func anyName(string) bool { return true }

// namesTagged returns, for those of some records that have aliases, a name that has a tag.
func (s Snapshot) namesTagged(ctx context.Context, tag string, records []Record) (Found, error) {
	var ids []int64
	for _, r := range records {
		if len(r.Aliases) > 0 {
			ids = append(ids, r.InstanceID)
		}
	}
	names, err := collect[instanceName](ctx, s, "the tags", `SELECT instance_id, instance AS name FROM instance_tags
		WHERE tag = $1 AND instance_id = ANY ($2) ORDER BY instance NOT IN (SELECT name FROM instances WHERE id = ANY ($2)), instance`, tag, ids)
	return firstOfEach(names, anyName), err
}

// Tags returns the tags in use, in order.
func (s Snapshot) Tags(ctx context.Context) ([]string, error) {
	if s.public != nil {
		return s.public.tags(s.public.ids...), nil
	}
	return column[string](ctx, s, "the tags", `SELECT DISTINCT unnest(tags) FROM instances ORDER BY 1`)
}

// TagsOf returns the tags of a record's name.
func (s Snapshot) TagsOf(ctx context.Context, r Record) ([]string, error) {
	if s.public != nil {
		return s.public.name(r).tags, nil
	}
	return column[string](ctx, s, "the tags", `SELECT tag FROM instance_tags WHERE (instance_id, instance) = ($1, $2) ORDER BY tag`, r.InstanceID, r.Name)
}

// Others returns the instance's names beside that of the record.
func (r Record) Others() []string {
	return slices.DeleteFunc(append([]string{r.Instance}, r.Aliases...), func(name string) bool { return name == r.Name })
}
