package queries

import (
	"cmp"
	"context"
	"regexp"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/internal/base/text/glob"
	"github.com/colorbase/colorbase/internal/storage/postgres"
)

// public is what a published site or a bundle may show.
type public struct {
	ids   []int64
	names map[int64][]publicName // the first of each stands for the instance
	shown map[string]string      // that name, by the instance's first
}

type publicName struct {
	name     string
	tags     []string
	withheld bool // its labels
}

// claim is a row of instance_tags.
type claim struct{ Instance, Tag, Claim string }

// Public returns the snapshot as a site may show it: the names that have a tag, or with ""
// all, but none that is archived or an earlier revision. Its records, runs and tags tell
// of no other name.
func (s Snapshot) Public(ctx context.Context, tag string) (Snapshot, error) {
	return s.Select(ctx, Selection{Tags: []string{tag}})
}

// Selection chooses names, where a store.Filter chooses instances: a tag or a glob that selects one
// name of an instance does not give away its others.
// The zero value has all but the archived and the earlier revisions.
type Selection struct {
	Names    []string // only these
	Match    string   // a glob
	Tags     []string // any one of them is enough
	Archived bool     // include archived instances
}

// Select is [Snapshot.Public] for any choice of names.
func (s Snapshot) Select(ctx context.Context, sel Selection) (Snapshot, error) {
	regex, err := glob.Regex(sel.Match)
	if err != nil {
		return s, err
	}
	matches, err := regexp.Compile(regex)
	if err != nil {
		return s, err
	}
	records, err := list[Record](ctx, s, "the records", `instance, aliases, instance_id`, RecordList{WithArchived: sel.Archived})
	if err != nil {
		return s, err
	}
	all, err := collect[claim](ctx, s, "the tags", `SELECT instance, tag, claim FROM instance_tags ORDER BY tag`)
	if err != nil {
		return s, err
	}
	claims := map[string][]claim{}
	for _, c := range all {
		// A tag that may be another name's would tell of that name.
		if c.Claim == "given" || slices.Contains(sel.Tags, c.Tag) || sel.Match == "" && len(sel.Names) == 0 {
			claims[c.Instance] = append(claims[c.Instance], c)
		}
	}
	if len(sel.Tags) == 0 {
		sel.Tags = []string{""}
	}
	s.public = &public{ids: []int64{}, names: map[int64][]publicName{}, shown: map[string]string{}}
	for _, r := range records {
		names := slices.DeleteFunc(append([]string{r.Instance}, r.Aliases...), func(name string) bool {
			return !matches.MatchString(name) || len(sel.Names) > 0 && !slices.Contains(sel.Names, name)
		})
		for _, tag := range sel.Tags {
			s.public.add(r, publicNames(names, tag, claims))
		}
	}
	return s, nil
}

// add makes some names of a record public.
func (p *public) add(r Record, names []publicName) {
	for _, n := range names {
		known := p.names[r.InstanceID]
		if known == nil {
			p.ids = append(p.ids, r.InstanceID)
			p.shown[r.Instance] = n.name
		}
		if !slices.ContainsFunc(known, func(other publicName) bool { return other.name == n.name }) {
			p.names[r.InstanceID] = append(known, n)
		}
	}
}

// Selected returns how many instances a snapshot from [Snapshot.Select] has.
func (s Snapshot) Selected() int { return len(s.public.ids) }

// hiddenNames returns those that are not public, the longest first.
func (s Snapshot) hiddenNames(ctx context.Context) ([]string, error) {
	shown := []string{}
	for _, names := range s.public.names {
		for _, n := range names {
			shown = append(shown, n.name)
		}
	}
	return column[string](ctx, s, "the names", `SELECT name FROM (SELECT name FROM instance_names EXCEPT SELECT unnest($1::text[])) hidden
		ORDER BY length(name) DESC`, shown)
}

// revision matches an earlier revision, also of a name that has since been changed or removed.
var revision = regexp.MustCompile(postgres.RevisionEnding)

// publicNames picks among the names of an instance. If it is not known which of them was
// given the tag, one stands for all, and without its labels where those differ.
func publicNames(names []string, tag string, claims map[string][]claim) (picked []publicName) {
	if present := slices.DeleteFunc(slices.Clone(names), revision.MatchString); len(present) > 0 {
		names = present
	}
	for _, name := range names {
		own := claims[name]
		i := slices.IndexFunc(own, func(c claim) bool { return c.Tag == tag })
		if tag != "" && (i < 0 || own[i].Claim != "given" && len(picked) > 0) {
			continue
		}
		p := publicName{name: name, tags: []string{}, withheld: i >= 0 && own[i].Claim == "doubtful"}
		for _, c := range own {
			if tag == "" || c.Tag == tag || own[i].Claim == "given" && c.Claim == "given" {
				p.tags = append(p.tags, c.Tag)
			}
		}
		picked = append(picked, p)
	}
	return picked
}

// Shown returns what to call the instance that has some first name.
func (s Snapshot) Shown(instance string) string {
	if s.public == nil {
		return instance
	}
	return s.public.shown[instance]
}

func (p *public) tags(ids ...int64) []string {
	tags := []string{}
	for _, id := range ids {
		for _, n := range p.names[id] {
			tags = append(tags, n.tags...)
		}
	}
	slices.Sort(tags)
	return slices.Compact(tags)
}

// name returns that of a record if it is public, and otherwise the one that stands for its instance.
func (p *public) name(r Record) publicName {
	names := p.names[r.InstanceID]
	if len(names) == 0 {
		return publicName{withheld: true}
	}
	return names[max(0, slices.IndexFunc(names, func(n publicName) bool { return n.name == r.Name }))]
}

func (p *public) record(r Record) Record {
	own := p.name(r)
	r.Name, r.Withheld = own.name, own.withheld
	r.Instance = p.shown[r.Instance]
	r.Tags = p.tags(r.InstanceID)
	r.Aliases = []string{}
	for _, n := range p.names[r.InstanceID] {
		if n.name != r.Instance {
			r.Aliases = append(r.Aliases, n.name)
		}
	}
	return r
}

// records returns them by their public names.
func (p *public) records(records []Record) []Record {
	for i, r := range records {
		records[i] = p.record(r)
	}
	slices.SortStableFunc(records, func(a, b Record) int { return CompareNames(a.Instance, b.Instance) })
	return records
}

// CompareNames gives the order of names in a list.
func CompareNames(a, b string) int {
	return cmp.Or(strings.Compare(strings.ToLower(a), strings.ToLower(b)), strings.Compare(a, b))
}
