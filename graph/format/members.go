package format

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// memberships gathers which items are in which groups. Items that share a group
// conflict. The groups' ids go no further.
type memberships struct {
	items  *vertexTable
	groups labelIndex
	pairs  draft  // of a group and an item
	blank  string // a placeholder that was taken for no item
}

func newMemberships(opts Options) *memberships {
	return &memberships{items: newVertexTable(opts), pairs: draft{opts: opts}}
}

// add takes a membership, or with an empty group an item that may have none.
func (m *memberships) add(group, item string) error {
	if scan.IsSheetError([]byte(group)) || scan.IsSheetError([]byte(item)) {
		return fmt.Errorf("%s and %s: one is a spreadsheet's error, not an id; correct the cell", intake.Excerpt(group), intake.Excerpt(item))
	}
	if m.items.opts.NumericIDs != No && isPlaceholder(group) {
		return fmt.Errorf("%s stands where a group should: fill in the cell, or keep it as an id with --ids text", intake.Excerpt(group))
	} else if m.items.opts.NumericIDs != No && isPlaceholder(item) {
		m.blank = item
		return nil
	}
	v, err := m.items.intern(0, []byte(item))
	if err != nil || group == "" {
		return err
	}
	if plain, whole := scan.WholeNumber(group); whole && strings.Contains(group, ".") {
		group = plain
	}
	g, _ := m.groups.number([]byte(group), m.groups.hash([]byte(group)))
	if limit := m.items.opts.Limits.Vertices; int64(g) >= limit {
		return intake.OverLimit("the number of groups is", limit, "vertices")
	}
	return m.pairs.add(^g, v) // apart from the items, since a draft takes its pairs as undirected
}

// build numbers the items in sorted order, so that the order of the rows does not matter.
func (m *memberships) build(ctx context.Context, f Format) (*Document, error) {
	t := m.items
	if len(t.labels) == 0 {
		return nil, errors.New("found no item below the headings: check --group and --item")
	}
	itemsOf, groupsOf := make([][]int32, len(m.groups.labels)), make([][]int32, len(t.labels))
	for pair := range m.pairs.edges() {
		itemsOf[^pair.U] = append(itemsOf[^pair.U], pair.V)
	}
	var listings, largest int64
	for g, items := range itemsOf {
		slices.Sort(items)
		itemsOf[g] = slices.Compact(items)
		pairs := int64(len(itemsOf[g])) * int64(len(itemsOf[g])-1) / 2
		listings, largest = listings+pairs, max(largest, pairs)
		for _, v := range itemsOf[g] {
			groupsOf[v] = append(groupsOf[v], int32(g))
		}
	}
	if listings > t.opts.Limits.Edges {
		return nil, intake.OverLimit("the number of pairs within the groups is", t.opts.Limits.Edges, "edges")
	}
	if err := t.opts.Limits.checkMemory(int64(len(t.labels)), largest); err != nil {
		return nil, err
	}
	joined := make([]int32, len(t.labels)) // to which later item, plus one
	for v, groups := range groupsOf {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, g := range groups {
			for i := 0; itemsOf[g][i] < int32(v); i++ {
				if u := itemsOf[g][i]; joined[u] != int32(v)+1 {
					joined[u] = int32(v) + 1
					if err := t.add(u, int32(v)); err != nil {
						return nil, err
					}
				}
			}
		}
	}
	t.note("joined the %s that share one of %s", intake.Count(len(t.labels), "item"), intake.Count(len(itemsOf), "group"))
	m.raiseDoubts()
	if listings == 0 {
		t.warn("no group has two items, so nothing conflicts: check --group and --item")
	}
	if err := t.refuseListLabels("give each item a cell or a row of its own"); err != nil {
		return nil, err
	}
	t.sorted = true
	return t.buildSeen(f)
}

// isPlaceholder reports whether a cell only says that it is empty.
func isPlaceholder(cell string) bool {
	return len(cell) <= 4 && slices.Contains([]string{"-", "--", "–", "—", "n/a", "N/A", "NA", "NaN", "nan", "NULL", "null", "None", "none"}, cell)
}

// raiseDoubts looks for one group under two spellings, which would hide its conflicts.
func (m *memberships) raiseDoubts() {
	t := m.items
	if m.blank != "" {
		t.warn("took %s for an empty cell: --ids text keeps it as an item", intake.Excerpt(m.blank))
	}
	if t.opts.NumericIDs == No {
		return
	}
	spelled, words := make(map[string]string, len(m.groups.labels)), []string(nil)
	for _, group := range m.groups.labels {
		key, whole := scan.WholeNumber(group)
		if !whole {
			key, words = looks(intake.LegacyText(group)), append(words, group)
		}
		if other, clash := spelled[key]; clash {
			t.warn("the groups %s and %s look alike, but were kept apart; --ids text confirms that", intake.Excerpt(other), intake.Excerpt(group))
			return
		}
		spelled[key] = group
	}
	if len(words) > 0 && 2*len(words) < len(m.groups.labels) {
		t.warn("most groups are whole numbers, but not %s; --ids text confirms that it is one", intake.Excerpt(words[0]))
	}
}
