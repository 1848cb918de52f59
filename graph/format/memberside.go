package format

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// memberSide is where a table has its groups, or its items.
type memberSide struct {
	opts    Options
	columns []int
	rest    bool   // also the cells beyond the headings
	marks   bool   // the headings are the ids, and the cells say which apply
	inner   string // the characters that separate several ids in a cell
	lists   bool   // the sample shows that they do
	// parse, if set, cuts a cell that is a list in brackets, or codes with spaces between.
	parse   func(cell string) []string
	above   []string // the ids of the last row that had both sides
	rowEach bool     // no id of the other side has two rows

	// The first of each kind that may call for a warning.
	split, whole string // cells that were cut into several ids, and that were not
	twice        string // an id that a row repeats
	// Whether 0 ends a row, as padding does, and whether it comes before another id.
	zeroLast, zeroInside bool
}

// idSeparators are rare in names, unlike the comma.
const idSeparators = "\n;|"

func (side *memberSide) wide() bool    { return len(side.columns) > 1 || side.rest }
func (side *memberSide) several() bool { return side.wide() || side.marks || side.lists }

func (side *memberSide) has(column int) bool {
	at, found := slices.BinarySearch(side.columns, column)
	return found || side.rest && at == len(side.columns)
}

func (side *memberSide) ids(r scan.Row, headings []string) (ids []string, err error) {
	if side.marks {
		return side.marked(r, headings)
	}
	for column, cell := range r.Cells {
		switch {
		case cell == "" || !side.has(column):
		case side.parse != nil:
			parts := side.parse(cell)
			if ids = append(ids, parts...); len(parts) > 1 {
				side.split = cmp.Or(side.split, cell)
			}
		case strings.ContainsAny(cell, side.inner):
			side.split, ids = cmp.Or(side.split, cell), append(ids, cellParts(cell, side.inner)...)
		default:
			ids = append(ids, cell)
		}
	}
	if side.wide() {
		ids = side.lessPadding(ids)
	}
	return ids, nil
}

func cellParts(cell, separators string) (parts []string) {
	for part := range strings.FieldsFuncSeq(cell, func(c rune) bool { return strings.ContainsRune(separators, c) }) {
		if part = strings.TrimSpace(part); part != "" {
			parts = append(parts, part)
		}
	}
	return parts
}

func (side *memberSide) marked(r scan.Row, headings []string) (ids []string, err error) {
	for _, column := range side.columns {
		switch holds, _ := scan.ReadMark(r.Cell(column)); {
		case column >= len(headings) || headings[column] == "":
			return nil, fmt.Errorf("column %d of a table of marks has no heading: give it one, or remove it", column+1)
		case !isMark(r.Cell(column)):
			return nil, fmt.Errorf("expected a mark such as x, 1 or 0 under %s, found %s: correct the cell, or remove a row or column of names or totals; if the cells are ids, give --ids text",
				intake.Excerpt(headings[column]), intake.Excerpt(r.Cell(column)))
		case holds:
			ids = append(ids, headings[column])
		}
	}
	return ids, nil
}

func isMark(cell string) bool { return allMarks([]string{cell}, true) }

// lessPadding watches the ids of a wide row for what only fills it up.
func (side *memberSide) lessPadding(ids []string) []string {
	isZero := func(id string) bool { return scan.IsNumber(id) && scan.IsZero(id) }
	if first := slices.IndexFunc(ids, isZero); first >= 0 {
		others := slices.DeleteFunc(slices.Clone(ids), isZero)
		side.zeroLast, side.zeroInside = true, side.zeroInside || len(others) > first && len(others) == len(ids)-1
		if side.opts.DropZeros == Yes {
			ids = others
		}
	}
	sorted := slices.Sorted(slices.Values(ids))
	for i := 1; i < len(sorted) && side.twice == ""; i++ {
		if id := sorted[i]; id == sorted[i-1] && !isPlaceholder(id) && (!isZero(id) || side.zeroInside) {
			side.twice = id
		}
	}
	return ids
}

func (side *memberSide) raiseDoubts(report *Report) {
	switch {
	case !side.zeroLast:
	case side.opts.DropZeros == Yes && side.zeroInside:
		report.warn("took 0 for an empty cell, though it comes before other ids: --zeros keep makes it one")
	case side.opts.DropZeros == Yes:
		report.note("took 0 for an empty cell")
	case side.opts.DropZeros == Auto && !side.zeroInside:
		report.warn("kept 0 as an id, though it may only fill up the rows: --zeros drop leaves it out, --zeros keep confirms this")
	}
	if side.split != "" && side.lists {
		report.note("took cells such as %s to hold several ids", intake.Excerpt(side.split))
	} else if side.split != "" {
		report.warn("took cells such as %s to hold several ids: --ids text keeps each whole", intake.Excerpt(side.split))
	}
	if side.opts.NumericIDs == No {
		return
	}
	if side.whole != "" {
		report.warn("took cells such as %s as one id: if they hold several, put semicolons between them; --ids text confirms one", intake.Excerpt(side.whole))
	}
	if side.twice != "" {
		report.warn("a row has %s twice, so it may be padding or a mark: empty such cells, or confirm that it is an id with --ids text", intake.Excerpt(side.twice))
	}
}

// takeOthers gives a side the columns in use that the other lacks. Where enough of
// them hold marks, all must, so that the reader names the odd cell.
func (side *memberSide) takeOthers(headings []string, width int, taken []int, rows []scan.Row, report *Report) {
	var names []string
	clean, marked := 0, 0
	for column := range width {
		filled, yes, odd := 0, 0, 0
		for _, r := range rows {
			if holds, _ := scan.ReadMark(r.Cell(column)); !isMark(r.Cell(column)) {
				odd++
			} else if holds {
				yes++
			}
			filled += len(r.Cell(column))
		}
		heading := scan.Row{Cells: headings}.Cell(column)
		if slices.Contains(taken, column) || heading == "" && filled == 0 {
			continue
		}
		if side.columns = append(side.columns, column); heading == "" {
			continue
		}
		if names = append(names, heading); odd == 0 {
			clean++
		}
		if yes > odd {
			marked++
		}
	}
	numbered := areNumbered(names)
	mostly := side.opts.NumericIDs != No && (marked > 1 || 2*marked >= len(names) && !numbered)
	side.marks = len(names) > 1 && (clean == len(names) || mostly)
	side.rest = !side.marks && !slices.Contains(taken, width-1)
	if !side.marks && !numbered {
		report.warn("the columns %s are neither marks nor numbered: took each of their cells as an id; name the column with --group and --item, number the headings as in \"Exam 1\", or write x for a mark", intake.Excerpt(strings.Join(names, ",")))
	}
}

// areNumbered reports whether headings are one word, each with its place or without a number.
func areNumbered(headings []string) bool {
	for i := 1; i < len(headings); i++ {
		stem := strings.TrimRight(scan.HeadingKey(headings[0]), "0123456789")
		number, shared := strings.CutPrefix(scan.HeadingKey(headings[i]), stem)
		if !shared || !slices.Contains([]string{"", strconv.Itoa(i), strconv.Itoa(i + 1)}, strings.TrimLeft(number, "0")) {
			return false
		}
	}
	return true
}

// findSeveral looks for more ids than one in a row. Where each row is about
// another group, one item a row would leave nothing in conflict. It returns a cell
// with a comma that is to stay whole, if there is one.
func (side *memberSide) findSeveral(other *memberSide, headings []string, rows []scan.Row) (whole string) {
	if side.marks || side.parse != nil {
		return ""
	}
	side.rowEach = other.hasRowEach(rows)
	last := slices.Max(side.columns)
	if side.rowEach && last > other.columns[0] && last >= len(headings)-1 && slices.ContainsFunc(rows, func(r scan.Row) bool { return scan.Filled(r.Cells) > last+1 }) {
		side.rest = true
	}
	example := func(separators string) string {
		if i := slices.IndexFunc(rows, func(r scan.Row) bool { return strings.ContainsAny(r.Cell(last), separators) }); i >= 0 {
			return rows[i].Cell(last)
		}
		return ""
	}
	inCells := side.rowEach && len(side.columns) == 1
	separated := example(idSeparators) != ""
	if side.lists = separated && (inCells || hasPartAlone(rows, side.columns, idSeparators)); side.lists || side.opts.NumericIDs != No {
		side.inner = idSeparators
	}
	if separated || len(side.columns) > 1 || example(",") == "" {
		return ""
	}
	if !inCells || !hasCommaLists(rows, last) {
		return example(",")
	}
	side.inner, side.lists = idSeparators+",", true
	return ""
}

// hasRowEach reports whether each row is about one id of this side, and no id has two.
func (side *memberSide) hasRowEach(rows []scan.Row) bool {
	seen := map[string]bool{}
	for _, r := range rows {
		seen[r.Cell(side.columns[0])] = true
	}
	return len(seen) == len(rows) && !side.several()
}

// hasPartAlone reports whether a part of one cell is the whole of another.
func hasPartAlone(rows []scan.Row, columns []int, separators string) bool {
	cells := map[string]bool{}
	for _, r := range rows {
		for _, column := range columns {
			cells[r.Cell(column)] = true
		}
	}
	for cell := range cells {
		if parts := cellParts(cell, separators); len(parts) > 1 && slices.ContainsFunc(parts, func(part string) bool { return cells[part] }) {
			return true
		}
	}
	return false
}

// hasCommaLists reports whether the cells of a column are unlike names such as "Lee, Ann".
func hasCommaLists(rows []scan.Row, column int) bool {
	cells := make([]string, len(rows))
	for i, r := range rows {
		if cells[i] = r.Cell(column); len(cellParts(cells[i], ",")) != 2 {
			return true
		}
	}
	return sharesParts(cells, ",")
}
