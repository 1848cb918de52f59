package markup

import (
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// heldRow is a value that is kept until those after it show what it means.
type heldRow struct {
	Value
	line int
}

func (r *literalReader) row() heldRow {
	line := r.line
	return heldRow{r.value(), line}
}

// replay takes each held row at its own line, for the sake of messages.
func (r *literalReader) replay(held []heldRow, take func(i int)) {
	line := r.line
	for i := 0; i < len(held) && r.err == nil; i++ {
		r.line = held[i].line
		take(i)
	}
	r.line = line
}

// mayBeSquare reports whether the last row leaves room for more in a square matrix.
func mayBeSquare(held []heldRow) bool {
	width := len(held[0].Items)
	return len(held) < width && len(held[len(held)-1].Items) == width
}

var listStart = regexp.MustCompile(`^\s*[\[{(\]]`)

// rows reads pairs, a matrix or the neighbors of each vertex in turn, in a list or
// one after another.
func (r *literalReader) rows() {
	const sampled = 1 << 13 // cells
	if ahead, _ := r.input.Peek(64); r.kind == '[' && listStart.Match(ahead) {
		r.next()
		defer r.next()
	}
	var held []heldRow
	for cells := 0; !r.closes() && (cells < sampled || mayBeSquare(held)); {
		held = append(held, r.row())
		cells += 1 + len(held[len(held)-1].Items)
	}
	lists, numeric := neighborNumbers(held)
	_, mutual := mutualBase(lists, r.closes())
	mutual = mutual && numeric
	pairs := scan.All(held, func(row heldRow) bool { return len(row.Items) == 2 })
	switch {
	case r.closes() && len(held) > 2 && len(held[0].Items) == len(held) && held[0].Keys == nil:
		r.square(held)
	case r.Lists || mutual && !pairs:
		r.listsInTurn(held)
	case mutual && !r.Chosen && len(held) > 3 && held[0].kind != '(': // for a triangle, the two readings agree
		r.fail(errors.New("the pairs could be the neighbors of each vertex in turn, or edges: say which with --format adjlist or --format json"))
	default:
		r.replay(held, func(i int) { r.edge(held[i].Value) })
		for !r.closes() {
			r.edge(r.value())
		}
	}
}

// neighborNumbers returns each row's numbers, sorted, if the rows hold nothing else.
func neighborNumbers(rows []heldRow) ([][]int64, bool) {
	lists := make([][]int64, len(rows))
	for i, row := range rows {
		if row.Scalar() || row.Keys != nil {
			return nil, false
		}
		for _, item := range row.Items {
			n, ok := scan.Natural(item.Text)
			if !ok {
				return nil, false
			}
			lists[i] = append(lists[i], n)
		}
		slices.Sort(lists[i])
	}
	return lists, true
}

// mutualBase finds the number of the first vertex under which the lists name each
// other. Unless they are whole, they may name later ones too.
func mutualBase(lists [][]int64, whole bool) (base int64, found bool) {
	for base := range int64(2) {
		confirmed, refuted := false, false
		for u, list := range lists {
			for i, id := range list {
				if v := id - base; v >= int64(len(lists)) {
					refuted = refuted || whole
				} else if v < 0 || v == int64(u) || i > 0 && id == list[i-1] {
					refuted = true
				} else {
					_, back := slices.BinarySearch(lists[v], int64(u)+base)
					confirmed = true
					refuted = refuted || !back
				}
			}
		}
		if confirmed && !refuted {
			return base, true
		}
	}
	return 0, false
}

func (r *literalReader) listsInTurn(held []heldRow) {
	lists, numeric := neighborNumbers(held)
	for numeric && !r.closes() {
		var next [][]int64
		next, numeric = neighborNumbers([]heldRow{r.row()})
		lists = append(lists, next...)
	}
	base, mutual := mutualBase(lists, true)
	if !numeric || !mutual {
		r.fail(errors.New("the rows do not all list each other, so they are not the neighbors of the vertices in order: " +
			"write a dictionary with each vertex as a key"))
	}
	for u := 0; u < len(lists) && r.err == nil; u++ {
		vertex := strconv.FormatInt(base+int64(u), 10)
		r.fail(r.Node(vertex))
		for _, v := range lists[u] {
			r.fail(r.Edge(vertex, strconv.FormatInt(v, 10), false))
		}
	}
}

func isBit(v Value) bool {
	plain, _ := scan.WholeNumber(v.Text)
	return plain == "0" || plain == "1" || strings.EqualFold(v.Text, "true") || strings.EqualFold(v.Text, "false")
}

func allBits(row Value) bool { return scan.All(row.Items, isBit) }

// isMatrix looks for a square of 0 and 1, or of numbers with zeros down its diagonal.
func isMatrix(rows []heldRow) bool {
	bits, hollow := true, true
	for i, row := range rows {
		if row.Keys != nil || len(row.Items) != len(rows) {
			return false
		}
		bits = bits && allBits(row.Value)
		hollow = hollow && scan.IsZero(row.Items[i].Text) && scan.All(row.Items, func(v Value) bool { return scan.IsNumber(v.Text) })
	}
	return bits || hollow
}

// square reads a list of as many rows as the first has entries.
func (r *literalReader) square(rows []heldRow) {
	names := make([]string, len(rows))
	for u, row := range rows {
		names[u] = strconv.Itoa(u + 1)
		if len(row.Items) != len(rows) || !allBits(row.Value) {
			r.fail(errors.New("a square list of lists must be a matrix of 0 and 1: for anything else, write node-link JSON or a table"))
			return
		}
	}
	r.matrix(rows, names)
}

func (r *literalReader) matrix(rows []heldRow, names []string) {
	for _, name := range names {
		r.fail(r.Node(name))
	}
	for u, row := range rows {
		for v, entry := range row.Items {
			if holds, _ := scan.ReadMark(entry.Text); holds {
				r.fail(r.Edge(names[u], names[v], false))
				if !isBit(entry) {
					r.Weight()
				}
			}
		}
	}
}
