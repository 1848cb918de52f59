package format

import (
	"fmt"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// matrixPlan is what the start of a text says about it as an adjacency matrix.
type matrixPlan struct {
	delimiter byte
	start     int      // the first line of entries
	margin    int      // the empty columns to its left
	bits      bool     // nothing stands between the entries
	headings  []string // of the columns, or nil
	rowLabels bool
	colons    bool // end the row labels
}

// marginOf counts the columns that are empty in every row but a title.
func marginOf(rows []scan.Row) int {
	var margins []int
	for _, r := range rows {
		if first := slices.IndexFunc(r.Cells, func(cell string) bool { return cell != "" }); first+1 < scan.Filled(r.Cells) {
			margins = append(margins, first)
		}
	}
	if margins == nil {
		return 0
	}
	return slices.Min(margins)
}

// inside cuts the margin off a row, unless something is written there.
func (p matrixPlan) inside(cells []string) []string {
	if len(cells) > p.margin && scan.Filled(cells[:p.margin]) == 0 {
		return cells[p.margin:]
	}
	return cells
}

// cells strips a row of brackets, or cuts a run of bits apart.
func (p matrixPlan) cells(cells []string) []string {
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

func isMatrix(s *source) bool {
	_, found := planMatrix(s.start, s.opts)
	return found
}

// planMatrix looks for entries of 0 and 1, for rows named like the columns, or for
// a square with zeros down its diagonal.
func planMatrix(s scan.Sample, opts Options) (plan matrixPlan, found bool) {
	split := chooseDelimiter(s, opts, &Report{})
	plan.delimiter, plan.margin = split.delimiter, marginOf(split.rows)
	for i, r := range split.rows {
		split.rows[i].Cells = plan.inside(r.Cells)
	}
	rows := belowTitle(split.rows)
	if len(rows) == 0 {
		return plan, false
	}
	if plan.start = rows[0].Line; !slices.ContainsFunc(rows, func(r scan.Row) bool { return !isBits(r) }) {
		plan.bits = true
		return plan, len(rows) > 1 && len(rows[0].Cells[0]) == len(rows[1].Cells[0])
	}
	if len(rows) < 3 {
		return plan, false
	}
	top, body := rows[0].Cells[:scan.Filled(rows[0].Cells)], rows[1:]
	_, _, edges := scan.EndColumns(top)
	for _, names := range [][]string{top[1:], top} {
		if namesRows(names, rows) {
			plan.headings, plan.rowLabels, plan.start = names, true, rows[0].Last+1
			return plan, true
		}
	}
	hasColon := func(r scan.Row) bool { return strings.Contains(r.Cells[0]+" ", ": ") }
	if first := slices.IndexFunc(rows, hasColon); first >= 0 && first <= mostAboveLists && len(rows)-first > 2 &&
		!slices.ContainsFunc(rows[first:], func(r scan.Row) bool { return !hasColon(r) }) {
		plan.colons, plan.rowLabels, plan.start = true, true, rows[first].Line
		return plan, plan.fitsAfterColons(rows[first:])
	}
	for i := range rows {
		rows[i].Cells = plan.cells(slices.Clone(rows[i].Cells))
	}
	width := scan.UsualWidth(rows)
	switch {
	case width < 3 || edges:
		return plan, false
	case zeroOne(rows, 0):
		return plan, width > 3 || len(rows)%3 == 0
	case zeroOne(body, 0) && (width > 3 || len(body) == 3):
		plan.headings, plan.start = top, rows[0].Last+1
		return plan, true
	case zeroOne(body, 1) && (width > 4 || width == 4 && len(rows) >= 3): // its rows are named, if not like its columns
		if plan.rowLabels = true; !zeroOne(rows[:1], 1) {
			plan.headings, plan.start = top[1:], rows[0].Last+1
		}
		return plan, true
	}
	flawed := len(slices.DeleteFunc(slices.Clone(rows), func(r scan.Row) bool { return allMarks(r.Cells, true) }))
	return plan, width > 3 && 4*flawed <= len(rows) || isHollow(rows, width) || isSymmetric(rows, width)
}

// fitsAfterColons tells "0: 0 1 1" from a list of neighbors.
func (p matrixPlan) fitsAfterColons(rows []scan.Row) bool {
	for i, r := range rows {
		cells := p.cells(r.Cells)
		if rows[i].Cells = cells[min(1, len(cells)):]; len(rows[i].Cells) != len(rows[0].Cells) {
			return false
		}
	}
	width := len(rows[0].Cells)
	return width > 2 && (zeroOne(rows, 0) || isHollow(rows, width))
}

func allMarks(cells []string, binary bool) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool {
		holds, ok := scan.ReadMark(cell)
		plain, _ := scan.WholeNumber(cell)
		return !ok || binary && holds && scan.IsNumber(cell) && plain != "1"
	})
}

// zeroOne reports whether the rows hold only yes and no, from some column on.
func zeroOne(rows []scan.Row, from int) bool {
	return !slices.ContainsFunc(rows, func(r scan.Row) bool { return !allMarks(r.Cells[min(from, len(r.Cells)):], true) })
}

// isHollow looks for a matrix of weights. Three rows of three may be edges, unless
// they are symmetric.
func isHollow(rows []scan.Row, width int) bool {
	hollow := width == len(rows) || width > len(rows) && len(rows) > 4
	for i := 0; hollow && i < len(rows); i++ {
		hollow = scan.IsNumber(rows[i].Cell(i)) && scan.IsZero(rows[i].Cell(i)) && allMarks(rows[i].Cells, false) &&
			(width > 3 || rows[i].Cell((i+1)%3) == rows[(i+1)%3].Cell(i))
	}
	return hollow
}

// isSymmetric looks for a matrix with something on its diagonal, such as the sizes of classes.
func isSymmetric(rows []scan.Row, width int) bool {
	symmetric := width > 3 && (width == len(rows) || width > len(rows) && len(rows) > 4)
	for i := 0; symmetric && i < len(rows); i++ {
		symmetric = len(rows[i].Cells) == width && allMarks(rows[i].Cells, false)
		for j := 0; symmetric && j < i; j++ {
			symmetric = rows[i].Cells[j] == rows[j].Cells[i]
		}
	}
	return symmetric
}

// squareReader reads one adjacency matrix.
type squareReader struct {
	*draft
	matrixPlan
	order, rows int
	labels      []string
}

// readMatrices reads one square matrix after another. Any entry but zero is an edge.
func readMatrices(s *source) error {
	plan, _ := planMatrix(s.start, s.opts)
	splitter := scan.RowSplitter{Lines: s.lines, Delimiter: plan.delimiter}
	var r *squareReader
	graphs, afterBlank := 0, true
	for line, ok := s.lines.Next(); ok; line, ok = s.lines.Next() {
		number := s.lines.Number
		if number < plan.start || scan.IsComment(line) && plan.headings == nil || scan.IsBlankRow(line) {
			afterBlank = true
			continue
		}
		if r == nil && graphs > 0 && (!afterBlank || plan.rowLabels) {
			return intake.AtLine(number, fmt.Errorf("the matrix has more rows than columns%s", notSquare))
		} else if r == nil {
			r = &squareReader{draft: &draft{opts: s.opts}, matrixPlan: plan, order: len(plan.headings)}
		}
		err := splitter.Split(line)
		if afterBlank = false; err == nil {
			err = r.addRow(plan.cells(plan.inside(splitter.Keep(number).Cells)))
		}
		if err == nil && r.rows == r.order {
			err, r, graphs = r.finish(s), nil, graphs+1
		}
		if err != nil {
			return intake.AtLine(number, err)
		}
	}
	switch {
	case s.lines.Err() != nil:
		return s.lines.Err()
	case r != nil:
		return fmt.Errorf("the matrix has %s and %s, so it may be cut short (truncated)%s", intake.Count(r.rows, "row"), intake.Count(r.order, "column"), notSquare)
	case graphs == 0:
		return errNoGraph
	}
	return nil
}

const notSquare = "; an adjacency matrix is square, with its rows in the order of its columns. " +
	"For a table of who belongs to what, give --group or --item with the first heading; for one with an edge in each row, name the ends with --columns"

func (r *squareReader) addRow(cells []string) error {
	if r.rowLabels && len(cells) > 0 {
		if r.headings != nil && cells[0] != r.headings[r.rows] {
			return fmt.Errorf("the row %s stands where the column %s does%s", intake.Excerpt(cells[0]), intake.Excerpt(r.headings[r.rows]), notSquare)
		}
		r.labels, cells = append(r.labels, cells[0]), cells[1:]
	}
	if r.rows == 0 && r.headings == nil {
		r.order = len(cells)
	}
	// Under row labels, a triangle is enough.
	if scan.Filled(cells) > r.order || len(cells) < r.order && (r.headings == nil || !r.rowLabels || len(cells) < r.rows) || r.order == 0 {
		return fmt.Errorf("a row of %s in a matrix of %s%s", intake.Count(len(cells), "entry"), intake.Count(r.order, "column"), notSquare)
	}
	if err := r.opts.Limits.checkSize(int64(r.order), 0); err != nil {
		return err
	}
	for column, cell := range cells {
		holds, ok := scan.ReadMark(cell)
		if !ok {
			return fmt.Errorf("expected an entry of an adjacency matrix in column %d, found %s", column+1, intake.Excerpt(cell))
		}
		if !holds {
			continue
		}
		if !allMarks(cells[column:column+1], true) {
			r.Weights++
		}
		if err := r.add(int32(r.rows), int32(column)); err != nil {
			return err
		}
	}
	r.rows++
	return nil
}

func (r *squareReader) finish(s *source) error {
	if r.headings != nil {
		r.labels = slices.Clone(r.headings)
	}
	for v, label := range r.labels {
		r.labels[v] = intake.LegacyText(label)
	}
	if err := checkLabels(r.labels, r.order); err != nil {
		return err
	}
	if r.Weights > 0 {
		r.note("took every entry but zero as an edge, whatever its weight")
	}
	doc, err := r.build(AdjacencyMatrix, r.order, unlessCounting(r.labels))
	if err != nil {
		return err
	}
	return s.emit(doc)
}

func isBits(r scan.Row) bool {
	return scan.Filled(r.Cells) == 1 && len(r.Cells[0]) > 1 && strings.Trim(r.Cells[0], "01") == ""
}

func belowTitle(rows []scan.Row) []scan.Row {
	for above := 0; len(rows) > 1 && above < mostAboveLists; above++ {
		first, next := rows[0].Cells, rows[1].Cells
		lone := scan.Filled(first) == 1 && (!isBits(rows[0]) || len(first[0]) != len(next[0]))
		if sentence := !allMarks(first, false) && zeroOne(rows[1:], 0) && len(rows) > 3 && len(first) != len(next); !lone && !sentence {
			break
		}
		rows = rows[1:] // a title, or the count
	}
	return rows
}

// namesRows reports whether some headings of the first row are those of the rows
// below too. Three words show a matrix even if it has a flaw, which its reader will name.
func namesRows(names []string, rows []scan.Row) bool {
	top, body := rows[0].Cells[:scan.Filled(rows[0].Cells)], rows[1:]
	if len(names) < 2 || len(slices.Compact(slices.Sorted(slices.Values(names)))) < len(names) {
		return false
	}
	flaws, shared := 0, min(len(names), len(body))
	for i, r := range body[:shared] {
		if r.Cells[0] != names[i] || names[i] == "" {
			return false
		} else if !allMarks(r.Cells[1:], false) {
			flaws++
		}
	}
	if !scan.IsWhole(top[0]) && shared > 2 && 2*flaws < shared {
		return true
	}
	fits := flaws == 0 && len(names) >= len(body) && len(body[0].Cells)+len(body[len(body)-1].Cells) > 3 && (len(names) == len(body) || len(body) > 4)
	return fits && (!scan.IsWhole(top[0]) || len(body[0].Cells) > len(names) && (len(names) == len(top) || zeroOne(body, 1) && !zeroOne(rows[:1], 0)))
}
