package solution

import (
	"fmt"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// findPairHeadings looks for the row that names the color's column, below any title.
func (r *coloringReader) findPairHeadings(rows []scan.Row) (scan.Head, pairTable) {
	head := scan.FindHead(rows, func(row scan.Row, below []scan.Row) bool {
		isData := len(rows) == r.n && r.names.isVertex(row.Cells[0])
		return r.colorHeading(row.Cells) >= 0 && len(row.Cells) > 1 && len(row.Cells) == len(rows[len(rows)-1].Cells) && !isData &&
			(scan.FindHeading(row.Cells, vertexHeadings...) >= 0 || len(below) >= r.n)
	}, nil)
	if !head.Named {
		return head, pairTable{width: 2, color: 1}
	}
	row := head.Headings
	t := pairTable{width: len(row.Cells), vertex: scan.FindHeading(row.Cells, vertexHeadings...)}
	if id := scan.FindHeading(row.Cells, "id"); id >= 0 && r.names.isVertex(rows[len(rows)-1].Cells[id]) {
		t.vertex = id
	}
	if t.vertex < 0 {
		t.vertex = r.vertexColumn(row, head.Body)
	}
	if color := r.colorHeading(row.Cells); !r.findColors(&t, row, head.Body) {
		t.vertex, t.color = max(0, 1-color), color
	}
	return head, t
}

// readPairs reads a vertex and its color from each row.
func (r *coloringReader) readPairs(rows []scan.Row, chosen bool) attempt {
	if r.names.partial {
		return r.readPartialPairs(rows, chosen)
	}
	head, t := r.findPairHeadings(rows)
	rows = head.Body
	if !head.Named {
		rows = r.skipPreamble(rows, func(row scan.Row) bool {
			return len(row.Cells) == 2 && r.names.isVertex(strings.TrimSuffix(row.Cells[0], ":"))
		})
		if len(rows) == r.n+1 && r.isSummary(rows[0]) {
			rows = rows[1:]
		}
	}
	shaped := len(scan.Where(rows, func(row scan.Row) bool { return len(row.Cells) == t.width }))
	likely := hardly
	if chosen || head.Named || shaped > 0 && 10*shaped >= 9*(len(rows)-1) {
		likely = probably
	}
	return r.pairs(rows, t, likely)
}

// pairs reads the rows of a table whose columns are known.
func (r *coloringReader) pairs(rows []scan.Row, t pairTable, likely likelihood) attempt {
	least := max(t.vertex, t.color)
	if r.names.partial && likely == certainly { // under headings, a new vertex may have a row and no color yet
		least = t.vertex
	}
	assignments := make([]assignment, len(rows))
	for i, row := range rows {
		if len(row.Cells) > t.width || len(row.Cells) <= least {
			return failure(likely, intake.AtLine(row.Line, fmt.Errorf("expected a vertex and its color, found %s", row)))
		}
		color, err := r.color(t.colorIn(row))
		if err != nil {
			return failure(likely, intake.AtLine(row.Line, err))
		}
		assignments[i] = assignment{row.Line, r.names.bare(row.Cells[t.vertex]), color}
	}
	c, _, err := r.resolve(assignments, t.labels)
	return attempt{c, err, likely}
}
