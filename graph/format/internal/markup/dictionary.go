package markup

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// neighborsByKey reads {vertex: neighbors}, unless the members prove to be the rows
// of a matrix or the columns of a table. Many dictionaries have that shape, so
// unless the format was named, each neighbor must be a key too.
func (r *literalReader) neighborsByKey() {
	const mostColumns = 16
	var keys []string
	var held []heldRow
	for r.next(); !r.closes() && (len(held) <= mostColumns || mayBeSquare(held)); {
		key, row := r.member()
		keys = append(keys, key)
		held = append(held, row)
	}
	isKey := map[string]bool{}
	switch from, to, named := endKeys(keys); {
	case r.closes() && named && len(held[from].Items) > 0 && !namesAny(held, keys):
		r.columns(held[from].Value, held[to].Value, scan.FindHeading(keys, scan.WeightHeadings...) >= 0)
	case r.closes() && len(held) > 1 && isMatrix(held):
		r.matrix(held, keys)
	default:
		r.replay(held, func(i int) { r.neighbors(keys[i], held[i].Value, isKey) })
	}
	for !r.closes() {
		key, row := r.member()
		r.neighbors(key, row.Value, isKey)
	}
	r.next()
	for _, id := range slices.Sorted(maps.Keys(isKey)) {
		if !isKey[id] {
			r.fail(fmt.Errorf("%s is in a list but is no key, so this JSON or Python dictionary may not be adjacency lists: "+
				"--format json confirms that each key is a vertex with its neighbors", intake.Excerpt(id)))
		}
	}
}

func (r *literalReader) member() (key string, row heldRow) {
	key = r.key()
	row = r.row()
	if row.Text == "set" && r.kind == '(' { // Python's empty one
		row = r.row()
	}
	if row.Scalar() {
		r.fail(fmt.Errorf(`this JSON or Python dictionary is no graph: it has no "edges" or "links", and %s has no list of neighbors`, intake.Excerpt(key)))
	}
	return key, row
}

// endKeys finds the keys that could head the columns of an edge's ends.
func endKeys(keys []string) (from, to int, found bool) {
	if len(keys) == 2 || len(keys) == 3 && scan.FindHeading(keys, scan.WeightHeadings...) == 2 {
		if slices.Contains([]string{"u v", "i j", "row col"}, strings.ToLower(keys[0]+" "+keys[1])) {
			return 0, 1, true
		}
	}
	return scan.EndColumns(keys)
}

// namesAny tells vertices called "source" and "sink" from columns.
func namesAny(rows []heldRow, keys []string) bool {
	isKey := func(id string) bool { return slices.Contains(keys, id) }
	return slices.ContainsFunc(rows, func(row heldRow) bool {
		return slices.ContainsFunc(row.Keys, isKey) || slices.ContainsFunc(row.Items, func(v Value) bool {
			return isKey(v.Text) || len(v.Items) > 0 && isKey(v.Items[0].Text)
		})
	})
}

// columns reads {"source": […], "target": […]}, where pandas puts an index on each cell.
func (r *literalReader) columns(from, to Value, weighted bool) {
	if len(from.Items) != len(to.Items) || !slices.Equal(from.Keys, to.Keys) {
		r.fail(fmt.Errorf("the sources and the targets differ in length or index: there are %d and %d", len(from.Items), len(to.Items)))
	}
	for i := 0; i < len(from.Items) && r.err == nil; i++ {
		r.fail(r.Edge(from.Items[i].ID(), to.Items[i].ID(), false))
		if weighted {
			r.Weight()
		}
	}
}

func (r *literalReader) neighbors(vertex string, list Value, isKey map[string]bool) {
	if list.Keys == nil && len(list.Items) > 2 && allBits(list) {
		r.fail(fmt.Errorf("%s has a row of a matrix, but the keys are not as many as its columns: the file may be cut short", intake.Excerpt(vertex)))
	}
	isKey[vertex] = true
	r.fail(r.Node(vertex))
	inMatrix := slices.Contains(list.Keys, vertex) // only a matrix has the diagonal, as a rule
	for i, item := range list.Items {
		id, value := r.neighbor(vertex, list, i)
		isKey[id] = isKey[id] || r.Chosen
		switch holds, ok := scan.ReadMark(value.Text); {
		case inMatrix && item.Scalar() && (ok && !holds || item.ID() == "" || strings.EqualFold(item.Text, "nan")):
			r.fail(r.Node(id))
		case value.Scalar() && value.Text != "" && ok && !holds:
			r.fail(r.ZeroEdge(vertex, id))
		default:
			r.fail(r.Edge(vertex, id, false))
			if scan.IsNumber(value.Text) && !isBit(value) {
				r.Weight()
			}
		}
	}
}

// neighbor reads an element of a vertex's list: an id, or an id with its value.
func (r *literalReader) neighbor(vertex string, list Value, i int) (id string, value Value) {
	item := list.Items[i]
	switch {
	case list.Keys != nil:
		return list.Keys[i], item
	case item.Keys != nil:
		return item.Member("id", "node", "to", "target", "neighbor").ID(), Value{}
	case item.Scalar() || strings.HasPrefix(vertex, "("): // the vertices are tuples
		return item.ID(), Value{}
	case len(item.Items) == 2 && scan.IsNumber(item.Items[1].Text):
		id = item.Items[0].ID()
		if id != vertex && scan.IsWhole(id) == scan.IsWhole(vertex) {
			return id, item.Items[1]
		}
	}
	r.fail(fmt.Errorf(`expected a neighbor of %s, or a neighbor and its weight, found %s: put pairs of vertices under "edges"`,
		intake.Excerpt(vertex), intake.Excerpt(cmp.Or(item.ID(), "[]"))))
	return vertex, Value{}
}
