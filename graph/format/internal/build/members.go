package build

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// Memberships gathers which items are in which groups. Items that share a group
// conflict. The groups' ids go no further.
type Memberships struct {
	Items  *Builder
	groups labelIndex
	pairs  EdgeBuilder // of a group and an item
	blank  string      // a placeholder that was taken for no item
}

// NewMemberships returns memberships of nothing.
func NewMemberships(opts Options) *Memberships {
	return &Memberships{Items: New(opts), pairs: EdgeBuilder{Options: opts}}
}

// Add takes a membership, or with an empty group an item that may have none.
func (m *Memberships) Add(group, item string) error {
	if scan.IsSheetError([]byte(group)) || scan.IsSheetError([]byte(item)) {
		return fmt.Errorf("%s and %s: one is a spreadsheet's error, not an id; correct the cell", intake.Excerpt(group), intake.Excerpt(item))
	}
	if m.Items.NumericIDs != No && scan.IsPlaceholder(group) {
		return fmt.Errorf("%s stands where a group should: fill in the cell, or keep it as an id with --ids text", intake.Excerpt(group))
	} else if m.Items.NumericIDs != No && scan.IsPlaceholder(item) {
		m.blank = item
		return nil
	}
	v, err := m.Items.Intern(0, []byte(item))
	if err != nil || group == "" {
		return err
	}
	if plain, whole := scan.WholeNumber(group); whole && (strings.Contains(group, ".") || m.Items.NumericIDs == Yes) {
		group = plain
	}
	g, _ := m.groups.number([]byte(group), m.groups.hash([]byte(group)))
	if limit := m.Items.Limits.Vertices; int64(g) >= limit {
		return intake.OverLimit("the number of groups is", limit, "vertices")
	}
	return m.pairs.Add(^g, v) // apart from the items, since a EdgeBuilder takes its pairs as undirected
}

// Build numbers the items in sorted order, so that the order of the rows does not matter.
func (m *Memberships) Build(ctx context.Context) (*Document, error) {
	b := m.Items
	if len(b.labels) == 0 {
		return nil, errors.New("found no item below the headings: check --group and --item")
	}
	itemsOf, groupsOf := make([][]int32, len(m.groups.labels)), make([][]int32, len(b.labels))
	for pair := range m.pairs.Edges() {
		itemsOf[^pair.U] = append(itemsOf[^pair.U], pair.V)
	}
	var listings, largest int64
	for g, items := range itemsOf {
		slices.Sort(items)
		itemsOf[g] = slices.Compact(items)
		pairs := int64(len(itemsOf[g])) * int64(len(itemsOf[g])-1) / 2
		listings += pairs
		largest = max(largest, pairs)
		for _, v := range itemsOf[g] {
			groupsOf[v] = append(groupsOf[v], int32(g))
		}
	}
	if listings > b.Limits.Edges {
		return nil, intake.OverLimit("the number of pairs within the groups is", b.Limits.Edges, "edges")
	}
	if err := b.Limits.checkMemory(int64(len(b.labels)), largest); err != nil {
		return nil, err
	}
	joined := make([]int32, len(b.labels)) // to which later item, plus one
	for v, groups := range groupsOf {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, g := range groups {
			for i := 0; itemsOf[g][i] < int32(v); i++ {
				if u := itemsOf[g][i]; joined[u] != int32(v)+1 {
					joined[u] = int32(v) + 1
					if err := b.Add(u, int32(v)); err != nil {
						return nil, err
					}
				}
			}
		}
	}
	b.Note("joined the %s that share one of %s", intake.Count(len(b.labels), "item"), intake.Count(len(itemsOf), "group"))
	if m.blank != "" {
		b.Note("took %s for an empty cell: --ids text keeps it as an item", intake.Excerpt(m.blank))
	}
	if listings == 0 {
		b.Warn("no group has two items, so nothing conflicts: check --group and --item")
	}
	if err := cmp.Or(m.checkSpellings(), b.RefuseListLabels("give each item a cell or a row of its own")); err != nil {
		return nil, err
	}
	b.sorted = true
	return b.BuildSeen()
}

// checkSpellings refuses one group or item under two spellings, which would hide its conflicts.
func (m *Memberships) checkSpellings() error {
	b := m.Items
	if b.NumericIDs == No {
		return nil
	}
	words := scan.Without(m.groups.labels, scan.IsWhole)
	if len(words) > 0 && 2*len(words) < len(m.groups.labels) {
		b.Warn("most groups are whole numbers, but not %s; --ids text confirms that it is one", intake.Excerpt(words[0]))
	}
	for _, ids := range [][]string{m.groups.labels, scan.Without(b.labels, scan.IsWhole)} {
		if one, other, found := lookAlike(ids); found {
			return fmt.Errorf("%s and %s look alike: spell them the same, or keep them apart with --ids text", intake.Excerpt(one), intake.Excerpt(other))
		}
	}
	return nil
}
