package tabular

import (
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/build"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// matrixPlan is what the start of a text says about it as an adjacency matrix.
type matrixPlan struct {
	*sample
	head      scan.Head
	bits      bool     // nothing stands between the entries
	headings  []string // of the columns, or nil
	rowLabels bool
	colons    bool  // end the row labels
	unused    []int // the columns beside the entries, such as totals or remarks, ascending
}

// inside cuts the margin off a row, unless something is written there.
func (p *matrixPlan) inside(cells []string) []string {
	if len(cells) > p.margin && scan.Filled(cells[:p.margin]) == 0 {
		return cells[p.margin:]
	}
	return cells
}

// cells strips a row of brackets, or cuts a run of bits apart.
func (p *matrixPlan) cells(cells []string) []string {
	if p.bits && len(cells) == 1 {
		return strings.Split(cells[0], "")
	}
	if p.colons && len(cells) > 0 {
		cells = append(strings.SplitN(cells[0], ":", 2), cells[1:]...)
	}
	if p.colons || !p.rowLabels && p.headings == nil {
		for i, cell := range cells {
			cells[i] = strings.Trim(cell, "[], ")
		}
		return slices.DeleteFunc(cells, func(cell string) bool { return cell == "" })
	}
	return cells
}

// findMatrix looks for entries of 0 and 1, for rows named like the columns, or for
// a square that is symmetric or has zeros down its diagonal.
func findMatrix(t *sample) build.Reading {
	p := &matrixPlan{sample: t}
	rows := slices.Clone(t.rows)
	for i, r := range rows {
		rows[i].Cells = p.inside(r.Cells)
	}
	p.head = scan.FindHead(rows, func(r scan.Row, below []scan.Row) bool {
		above := rows[:len(rows)-len(below)-1]
		isTitle := func(title scan.Row) bool {
			return scan.Filled(title.Cells) == 1 || isWord(title.Cells[0]) && !scan.SharesCell(title, []scan.Row{r})
		}
		return len(above) <= mostHeadRows && scan.All(above, isTitle) && p.takeNames(r, below)
	}, unlikeMatrix)
	reading := build.Reading{What: "an adjacency matrix", Evidence: build.Strong, Read: p.read}
	if !p.head.Named {
		reading.Evidence = p.judge(p.head.Body)
	}
	if reading.Evidence == build.Possible && t.Format == "" {
		reading.Doubt = errors.New("the table is a square of numbers, but is not symmetric and has no zeros down its diagonal: " +
			"if it is an adjacency matrix, give --format matrix")
	} else if t.Bipartite == build.Yes {
		reading.Doubt = errors.New("this is an adjacency matrix, whose rows and columns are one set of vertices: " +
			"leave out --bipartite, or give --group for a table of marks")
	}
	return reading
}

func hasColon(r scan.Row) bool { return strings.Contains(r.Cells[0]+" ", ": ") }

// unlikeMatrix reports whether a row is a title, or the count.
func unlikeMatrix(r scan.Row, below []scan.Row) bool {
	if scan.Filled(r.Cells) == 1 {
		return !isBits(r) || len(r.Cells[0]) != len(below[0].Cells[0])
	}
	entries := func(r scan.Row) bool {
		return isBits(r) || allAmounts(r) || strings.HasPrefix(r.Cells[0], "[")
	}
	return len(below) > 2 && (!hasColon(r) && scan.All(below, hasColon) ||
		!entries(r) && len(r.Cells) != len(below[0].Cells) && scan.All(below, entries))
}

// judge plans the rows below any title, if they are not named like the columns.
func (p *matrixPlan) judge(rows []scan.Row) build.Evidence {
	strongIf := func(found bool) build.Evidence {
		if found {
			return build.Strong
		}
		return build.None
	}
	switch {
	case len(rows) > 0 && scan.All(rows, isBits):
		p.bits = true
		return strongIf(len(rows) > 1 && len(rows[0].Cells[0]) == len(rows[1].Cells[0]))
	case len(rows) < 3:
		return build.None
	case scan.All(rows, hasColon):
		p.colons, p.rowLabels = true, true
		return strongIf(p.fitsAfterColons(rows))
	}
	top := rows[0].Used()
	for i := range rows {
		rows[i].Cells = p.cells(slices.Clone(rows[i].Cells))
	}
	width := scan.UsualWidth(rows)
	if _, _, edges := scan.EndColumns(top); edges || width < 3 {
		return build.None
	}
	if onlyMarks(rows, 0) {
		return strongIf(width > 3 || len(rows)%3 == 0)
	}
	return p.judgeMixed(rows, top, width)
}

// judgeMixed plans rows that hold more than yes and no: names above or beside the entries, or weights.
// Top is the first row as it is written.
func (p *matrixPlan) judgeMixed(rows []scan.Row, top []string, width int) build.Evidence {
	body := rows[1:]
	symmetric, hollow := isSymmetric(rows, width), isHollow(rows, width)
	headedMarks := onlyMarks(body, 0) && (width > 3 || len(body) == 3) && !symmetric
	headedWeights := len(body) == width && len(top) == width && (isHollow(body, width) || width > 3 && isSymmetric(body, width))
	switch {
	case headedMarks, headedWeights:
		p.headings = top
		p.head = scan.Head{Headings: rows[0]}
		return build.Strong
	case onlyMarks(body, 1) && width > 3 && !symmetric && !hollow: // its rows are named, if not like its columns
		p.rowLabels = true
		if !onlyMarks(rows[:1], 1) {
			p.headings = top[1:]
			p.head = scan.Head{Headings: rows[0]}
		} else if !mayBeAdjacent(rows) {
			return build.Possible
		}
		return build.Strong
	}
	flawed := len(scan.Without(rows, func(r scan.Row) bool { return scan.All(r.Cells, isMark) }))
	if width > 3 && (4*flawed <= len(rows) || symmetric) || hollow {
		return build.Strong
	}
	if isSquare(rows, width) && scan.All(rows, allAmounts) && (width > 3 || symmetric || isTriangle(rows)) {
		return build.Possible
	}
	return build.None
}

// mayBeAdjacent tells rows that start with their names from those of a table of marks, by the diagonal or by symmetry.
func mayBeAdjacent(rows []scan.Row) bool {
	entries := make([]scan.Row, len(rows))
	for i, r := range rows {
		entries[i].Cells = r.Cells[min(1, len(r.Cells)):]
	}
	width := scan.UsualWidth(entries)
	return width != len(rows) || isHollow(entries, width) || isSymmetric(entries, width)
}

// isSquare also accepts the first rows of a square.
func isSquare(rows []scan.Row, width int) bool {
	return width == len(rows) || width > len(rows) && len(rows) > 4
}

// isTriangle reports whether three rows have nothing on one side of the diagonal.
func isTriangle(rows []scan.Row) bool {
	none := func(cells ...string) bool { return scan.All(cells, isNo) }
	return none(rows[0].Cell(1), rows[0].Cell(2), rows[1].Cell(2)) || none(rows[1].Cell(0), rows[2].Cell(0), rows[2].Cell(1))
}

// fitsAfterColons tells "0: 0 1 1" from a list of neighbors.
func (p *matrixPlan) fitsAfterColons(rows []scan.Row) bool {
	for i, r := range rows {
		cells := p.cells(r.Cells)
		rows[i].Cells = cells[min(1, len(cells)):]
		if len(rows[i].Cells) != len(rows[0].Cells) {
			return false
		}
	}
	width := len(rows[0].Cells)
	return width > 2 && (onlyMarks(rows, 0) || isHollow(rows, width))
}

// isHollow looks for a matrix of weights, with zeros down its diagonal. Three rows of three may be edges, unless
// they are symmetric.
func isHollow(rows []scan.Row, width int) bool {
	hollow := isSquare(rows, width)
	for i := 0; hollow && i < len(rows); i++ {
		hollow = isZero(rows[i].Cell(i)) && allAmounts(rows[i]) &&
			(width > 3 || rows[i].Cell((i+1)%3) == rows[(i+1)%3].Cell(i))
	}
	return hollow
}

// isSymmetric looks for a matrix with something on its diagonal, such as the sizes of classes.
func isSymmetric(rows []scan.Row, width int) bool {
	symmetric := isSquare(rows, width)
	for i := 0; symmetric && i < len(rows); i++ {
		symmetric = len(rows[i].Cells) == width && allAmounts(rows[i])
		for j := 0; symmetric && j < i; j++ {
			symmetric = rows[i].Cells[j] == rows[j].Cells[i]
		}
	}
	return symmetric
}

func isBits(r scan.Row) bool {
	return scan.Filled(r.Cells) == 1 && len(r.Cells[0]) > 1 && strings.Trim(r.Cells[0], "01") == ""
}

// takeNames keeps the headings of a row, with or without its corner, if they are those of the rows too.
func (p *matrixPlan) takeNames(r scan.Row, below []scan.Row) bool {
	top := r.Used()
	if len(below) < 2 || len(top) < 2 {
		return false
	}
	corner := top[0]
	even := scan.All(below, func(r scan.Row) bool { return len(r.Cells) == len(top) })
	holdsNothing := func(r scan.Row) bool { return !slices.ContainsFunc(r.Used()[1:], holds) }
	if corner != "" && (isAmount(corner) || !even) && scan.All(below, holdsNothing) {
		return false
	}
	onDiagonal := corner == below[0].Cell(1) && corner == below[1].Cell(2)
	if corner != "" && corner != "0" && isAmount(corner) && onDiagonal && !slices.ContainsFunc(top, isWord) {
		return false // the corner is the start of the diagonal
	}
	if scan.IsTotal(below[len(below)-1].Cells[0]) {
		below = below[:len(below)-1]
	}
	p.unused = nil
	for column := 1; column < len(top); column++ {
		remarks := (column < 3 || column > len(below)) && scan.AnyIn(below, column, isWord)
		namesRow := func(cell string) bool { return strings.EqualFold(cell, top[column]) }
		if (remarks || scan.IsTotal(top[column]) || besideMatrix.MatchString(top[column])) && !scan.AnyIn(below, 0, namesRow) {
			p.unused = append(p.unused, column)
		}
	}
	rows := slices.Concat([]scan.Row{r}, below)
	for i := range rows {
		rows[i].Cells = p.withoutUnused(rows[i].Cells)
	}
	top = rows[0].Used()
	for _, names := range [][]string{top[min(1, len(top)):], top} {
		if namesRows(names, rows[0], rows[1:]) {
			p.headings = names
			p.rowLabels = true
			return true
		}
	}
	p.unused = nil
	return false
}

var besideMatrix = regexp.MustCompile(`^(?i)(size|students|degree|count|remarks?|notes?|comments?)$`)

func (p *matrixPlan) withoutUnused(cells []string) []string {
	if p.unused != nil {
		cells = slices.Clone(cells)
	}
	for _, column := range slices.Backward(p.unused) {
		cells = slices.Delete(cells, min(column, len(cells)), min(column+1, len(cells)))
	}
	return cells
}

// namesRows reports whether some headings of the first row are those of the rows
// below too. Three words show a matrix even if it has a flaw, which its reader will name.
func namesRows(names []string, first scan.Row, body []scan.Row) bool {
	top := first.Used()
	if len(names) < 2 || len(scan.Distinct(names)) < len(names) {
		return false
	}
	shared := min(len(names), len(body))
	flaws := 0
	for i, r := range body[:shared] {
		if !strings.EqualFold(r.Cells[0], names[i]) || names[i] == "" {
			return false
		} else if slices.ContainsFunc(r.Cells[1:], func(cell string) bool { return isWord(cell) && !fillsDiagonal(cell, r.Cells[0]) }) {
			flaws++
		}
	}
	if !scan.IsWhole(top[0]) && shared > 2 && 2*flaws < shared {
		return true
	}
	square := len(names) == len(body) || len(names) > len(body) && len(body) > 4
	if flaws > 0 || !square || len(body[0].Cells)+len(body[len(body)-1].Cells) <= 3 {
		return false
	}
	if !scan.IsWhole(top[0]) {
		return true
	}
	// A first row of numbers may be one of entries.
	return len(body[0].Cells) > len(names) && (len(names) == len(top) || onlyMarks(body, 1) && !scan.All(top, isMark))
}

// fillsDiagonal reports whether a cell that is no entry may stand where a vertex meets itself.
func fillsDiagonal(cell, label string) bool {
	return cell == label || scan.IsPlaceholder(cell) || scan.HeadingKey(cell) == ""
}
