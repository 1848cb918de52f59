package solution

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// The keys of headings, the likeliest first.
var (
	vertexHeadings = []string{"label", "vertex", "node", "nodes", "vertices", "nodeid", "vertexid", "id", "name"}
	slotHeadings   = []string{"color", "colour", "colors", "colours", "colorid", "colourid", "colorclass", "slot", "timeslot"}
	colorHeadings  = slices.Concat(slotHeadings, []string{"class", "group"})
	// A timetable's class is more often who sits an exam than when.
	timetableHeadings = slices.Concat(slotHeadings, []string{"period", "session", "class", "group"})
	// These may be only a part of a slot.
	timeHeadings = []string{"day", "date", "time"}
)

// pairTable says where the rows of a table have a vertex and its color.
type pairTable struct {
	width, vertex, color int
	labels               bool // the vertices are given by label, even where that is a number
}

// colorHeading returns the likeliest heading of the colors, or -1.
func (r *coloringReader) colorHeading(cells []string) int {
	if r.names.partial {
		return scan.FindHeading(cells, timetableHeadings...)
	}
	return scan.FindHeading(cells, colorHeadings...)
}

// colorColumn is colorHeading beside the vertices' column. It warns if there is a choice.
func (r *coloringReader) colorColumn(head scan.Row, vertex int) int {
	others := slices.Clone(head.Cells)
	others[vertex] = ""
	color := r.colorHeading(others)
	if color < 0 {
		return -1
	}
	others[color] = ""
	rival := max(r.colorHeading(others), scan.FindHeading(others, timeHeadings...))
	if rival >= 0 && !strings.HasPrefix(scan.HeadingKey(head.Cells[color]), "colo") {
		r.warnings = append(r.warnings, fmt.Sprintf(`took the colors from %s alone, and not from %s: a column headed "color" would settle it`,
			intake.Excerpt(head.Cells[color]), intake.Excerpt(head.Cells[rival])))
	}
	return color
}

// vertexColumn returns the column that names the most vertices. Numbers can fit in
// several columns, and then the headings decide.
func (r *coloringReader) vertexColumn(head scan.Row, rows []scan.Row) int {
	width := cmp.Or(len(head.Cells), widest(rows))
	known, best := make([]map[string]bool, width), 0
	for _, row := range rows {
		for column, cell := range row.Cells[:min(len(row.Cells), width)] {
			if cell = r.names.bare(cell); r.names.isVertex(cell) {
				if known[column] == nil {
					known[column] = map[string]bool{}
				}
				known[column][cell] = true
			}
		}
	}
	named, labelled := scan.FindHeading(head.Cells, vertexHeadings...), scan.FindHeading(head.Cells, "label") >= 0
	merit := func(column int) []int {
		key, count := scan.HeadingKey(head.Cell(column)), len(known[column])
		switch {
		case labelled && key == "vertex": // the color command numbers its rows so
			return []int{-1}
		case 2*count < min(len(rows), r.n) || !r.names.partial && count < r.n:
			return []int{0, count}
		case column == named:
			return []int{4}
		case slices.Contains(timetableHeadings, key):
			return []int{1, count}
		case slices.Contains(scan.IndexHeadings, key) && r.names.partial:
			return []int{2, count}
		}
		return []int{3, count}
	}
	for column := range width {
		if slices.Compare(merit(column), merit(best)) > 0 {
			best = column
		}
	}
	return best
}

func widest(rows []scan.Row) (width int) {
	for _, row := range rows {
		width = max(width, len(row.Cells))
	}
	return width
}
