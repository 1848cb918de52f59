package solution

// A coloring of an earlier graph need not cover this one, so nearly any reading of
// it goes through. What tells a table from classes is where the known vertices stand.

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

var (
	errByPosition = errors.New(`these colors go by position, and the graph's vertices by label: ` +
		`start from a coloring that has the labels, as from "colorbase export coloring NAME --format csv"`)
	errOneEach = errors.New(`each row has about one vertex, but no column is clearly its color: ` +
		`put "label" and "color" above the columns of a table, or a name such as "Mon:" before each class`)
	errNoPairs = errors.New("expected a vertex and its color on each line")
)

// readPartialPairs is readPairs for a partial coloring.
func (r *coloringReader) readPartialPairs(rows []scan.Row, chosen bool) attempt {
	head, body, vertex := r.partialTable(rows)
	if len(body) == 0 {
		return failure(hardly, errNoPairs)
	}
	t := pairTable{width: 2, vertex: vertex, color: 1 - vertex}
	// Numbers where the colors would stand may be those of another graph's vertices.
	swapped := (vertex > 0 || r.colorHeading(head.Cells) == vertex) && scan.FindHeading(head.Cells, vertexHeadings...) != vertex &&
		scan.IsNumber(body[len(body)-1].Cell(vertex))
	if head.Cells == nil {
		if vertex > 1 || swapped || scan.UsualWidth(body) != 2 || !chosen && r.colorsAreVertices(body, t) {
			return failure(hardly, errNoPairs)
		}
		return r.pairs(body, t, probably)
	}
	t.width = len(head.Cells)
	if !r.findColors(&t, head, body) && (t.width > 2 || swapped || r.colorsAreVertices(body, t)) {
		return failure(certainly, intake.AtLine(head.Line, fmt.Errorf(`cannot tell which of the columns %s holds the colors: `+
			`give each vertex a row, with its name under "label" and its whole color under "color"`, head)))
	}
	r.columns = fmt.Sprintf(", with the vertices under %s and the colors under %s",
		intake.Excerpt(intake.LegacyText(head.Cells[vertex])), intake.Excerpt(intake.LegacyText(t.colorIn(head))))
	t.labels = scan.HeadingKey(head.Cells[vertex]) == "label"
	return r.pairs(body, t, certainly)
}

// partialTable finds the headings, if there are any, the rows below them and the
// vertices' column. There are no such rows in what is not a table.
//
// Unlike [scan.FindHead] it takes the last row that could be the headings, since a title may mention slots too.
func (r *coloringReader) partialTable(rows []scan.Row) (head scan.Row, body []scan.Row, vertex int) {
	for i, row := range rows[:min(len(rows), scan.MostTitleRows)] {
		known := slices.ContainsFunc(row.Cells, r.names.isVertex)
		namesColors := len(row.Cells) > 1 && r.colorHeading(row.Cells) >= 0
		mayHead := !known || head.Cells == nil && scan.FindHeading(row.Cells, vertexHeadings...) >= 0
		if namesColors && mayHead && !r.isNamedClass(row) && scan.UsualWidth(rows[i+1:]) <= len(row.Cells) {
			head, body = row, rows[i+1:]
		} else if known && head.Cells != nil || r.isNoTitle(row) {
			break
		}
	}
	if head.Cells != nil {
		return head, body, r.vertexColumn(head, body)
	}
	if len(rows) == r.n+1 && r.isSummary(rows[0]) {
		rows = rows[1:]
	}
	vertex = r.vertexColumn(head, rows)
	first := slices.IndexFunc(rows, func(row scan.Row) bool { return r.names.isVertex(r.names.bare(row.Cell(vertex))) })
	if first < 0 || slices.ContainsFunc(rows[:first], r.isNoTitle) || vertex > 0 && r.isNamedClass(rows[len(rows)-1]) {
		return head, nil, 0
	}
	if vertex < 2 {
		first = firstPair(rows, first, 1-vertex)
	}
	if first > 0 {
		above := rows[first-1]
		if len(above.Cells) > 1 && len(above.Cells) == widest(rows[first:]) && scan.HasText(above.Cells) && !r.isNamedClass(above) {
			head = above
		}
	}
	return head, rows[first:], vertex
}

// firstPair returns where rows of two begin. One above the first known vertex is of a
// vertex that has gone, and no title, if it is all numbers or its color comes again.
func firstPair(rows []scan.Row, known, colorColumn int) int {
	first := known
	colors := map[string]bool{}
	for i := len(rows) - 1; i >= 0 && (i >= known || len(rows[i].Cells) == 2); i-- {
		color := rows[i].Cell(colorColumn)
		if i < known && (colors[color] || !scan.HasText(rows[i].Cells)) {
			first = i
		}
		colors[color] = true
	}
	return first
}

// isNoTitle reports whether a row names a vertex. A number among words does not count.
func (r *coloringReader) isNoTitle(row scan.Row) bool {
	words := scan.HasText(row.Cells)
	return slices.ContainsFunc(row.Cells, func(cell string) bool { return r.names.isVertex(cell) && (!words || !scan.IsNumber(cell)) })
}

func (r *coloringReader) isNamedClass(row scan.Row) bool {
	name, _ := r.members(row.Cells)
	return strings.HasSuffix(name, ":") || strings.HasSuffix(name, "=")
}

// colorsAreVertices reports whether rows of two are rather classes: nothing in them
// comes twice, and the supposed colors include a vertex.
func (r *coloringReader) colorsAreVertices(rows []scan.Row, t pairTable) bool {
	seen := map[string]bool{}
	for _, row := range rows {
		for _, cell := range row.Cells {
			seen[r.names.bare(cell)] = true
		}
	}
	return len(seen) == countCells(rows) && slices.ContainsFunc(rows, func(row scan.Row) bool { return r.names.isVertex(row.Cell(t.color)) })
}
