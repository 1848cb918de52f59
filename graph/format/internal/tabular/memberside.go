package tabular

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/build"
	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// memberSide is where a table has its groups, or its items.
type memberSide struct {
	build.Options
	columns []int
	rest    bool   // also the cells beyond the headings
	marks   bool   // the headings are the ids, and the cells say which apply
	inner   string // the characters that separate several ids in a cell
	lists   bool   // the sample shows that they do
	// parse, if set, cuts a cell that is a list in brackets, or codes with spaces between.
	parse func(cell string) []string
	above []string // the ids of the last row that had both sides

	// The first of each kind that calls for a note or a refusal.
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
			ids = append(ids, parts...)
			if len(parts) > 1 {
				side.split = cmp.Or(side.split, cell)
			}
		case strings.ContainsAny(cell, side.inner):
			side.split = cmp.Or(side.split, cell)
			ids = append(ids, cellParts(cell, side.inner)...)
		default:
			ids = append(ids, cell)
		}
	}
	if side.wide() {
		ids = side.withoutPadding(ids)
	}
	return ids, nil
}

func (side *memberSide) marked(r scan.Row, headings []string) (ids []string, err error) {
	for _, column := range side.columns {
		switch {
		case column >= len(headings) || headings[column] == "":
			return nil, fmt.Errorf("column %d of a table of marks has no heading: give it one, or remove it", column+1)
		case !isMark(r.Cell(column)):
			return nil, fmt.Errorf("expected a mark such as x, 1 or 0 under %s, found %s: "+
				"correct the cell, or remove a row or column of names or totals; if the cells are ids, give --ids text",
				intake.Excerpt(headings[column]), intake.Excerpt(r.Cell(column)))
		case holds(r.Cell(column)):
			ids = append(ids, headings[column])
		}
	}
	return ids, nil
}

// withoutPadding watches the ids of a wide row for what only fills it up.
func (side *memberSide) withoutPadding(ids []string) []string {
	if first := slices.IndexFunc(ids, isZero); first >= 0 {
		others := scan.Without(ids, isZero)
		side.zeroLast = true
		side.zeroInside = side.zeroInside || len(others) > first && len(others) == len(ids)-1
		if side.DropZeros == build.Yes {
			ids = others
		}
	}
	sorted := slices.Sorted(slices.Values(ids))
	for i := 1; i < len(sorted) && side.twice == ""; i++ {
		if id := sorted[i]; id == sorted[i-1] && !scan.IsPlaceholder(id) && (!isZero(id) || side.zeroInside) {
			side.twice = id
		}
	}
	return ids
}

// settle says how the cells were read, or refuses what they leave open.
func (side *memberSide) settle(b *build.Builder) error {
	sure := side.NumericIDs == build.No
	switch {
	case side.zeroLast && side.DropZeros == build.Auto && !side.zeroInside:
		return errors.New("0 could be an id, or could only fill up the rows: say which with --zeros keep or --zeros drop")
	case side.split != "" && !side.lists:
		return severalDoubt(side.split, "give each a row or a column of its own")
	case side.twice != "" && !sure:
		return fmt.Errorf("a row has %s twice, so it may be padding or a mark: empty such cells, or confirm that it is an id with --ids text",
			intake.Excerpt(side.twice))
	}
	if side.zeroLast && side.DropZeros == build.Yes {
		b.Note("took 0 for an empty cell: --zeros keep makes it an id")
	}
	if side.split != "" {
		b.Note("took cells such as %s to hold several ids", intake.Excerpt(side.split))
	}
	if side.whole != "" && !sure {
		b.Note("took cells such as %s as one id: if they hold several, put semicolons between them", intake.Excerpt(side.whole))
	}
	return nil
}

func severalDoubt(cell, advice string) error {
	return fmt.Errorf("cells such as %s could be one id or several: %s, or keep each whole with --ids text", intake.Excerpt(cell), advice)
}

// takeOthers gives a side the columns in use that the other lacks. Where enough of
// them hold marks, all must, so that the reader names the odd cell.
func (side *memberSide) takeOthers(headings []string, width int, taken []int, rows []scan.Row) error {
	var names []string
	clean, marked := 0, 0
	for column := range width {
		heading := scan.Row{Cells: headings}.Cell(column)
		if slices.Contains(taken, column) || heading == "" && !scan.AnyIn(rows, column, isFilled) {
			continue
		}
		side.columns = append(side.columns, column)
		if heading == "" {
			continue
		}
		names = append(names, heading)
		marks := scan.Where(rows, func(r scan.Row) bool { return isMark(r.Cell(column)) })
		yes := len(scan.Where(marks, func(r scan.Row) bool { return holds(r.Cell(column)) }))
		odd := len(rows) - len(marks)
		if odd == 0 {
			clean++
		}
		if yes > odd {
			marked++
		}
	}
	numbered := areNumbered(names)
	mostly := side.NumericIDs != build.No && (marked > 1 || 2*marked >= len(names) && !numbered)
	side.marks = len(names) > 1 && (clean == len(names) || mostly)
	side.rest = !side.marks && !slices.Contains(taken, width-1)
	if !side.marks && !numbered && side.NumericIDs != build.No && !side.sharesIDs(rows) {
		return fmt.Errorf(`the columns %s are neither marks nor numbered: `+
			`name the column with --group and --item, write x for a mark, or take each cell as an id with --ids text`, intake.Excerpt(strings.Join(names, ",")))
	}
	return nil
}

// sharesIDs reports whether each column has an id that another has too. Grades, which are short, do not count.
func (side *memberSide) sharesIDs(rows []scan.Row) bool {
	first, shared := map[string]int{}, map[int]bool{}
	for _, r := range rows {
		for _, column := range side.columns {
			cell := r.Cell(column)
			if other, seen := first[cell]; !seen {
				first[cell] = column
			} else if other != column && len(cell) > 2 && !scan.IsNumber(cell) && !scan.IsPlaceholder(cell) {
				shared[column], shared[other] = true, true
			}
		}
	}
	return len(shared) == len(side.columns)
}

var ordinal = regexp.MustCompile(`(?i)first|second|third|fourth|fifth|\d(st|nd|rd|th)\b`)

// areNumbered reports whether headings count their columns: in words, or as one word with its place or without a number.
func areNumbered(headings []string) bool {
	if scan.All(headings, ordinal.MatchString) {
		return true
	}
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
// another group, one item a row would leave nothing in conflict.
func (side *memberSide) findSeveral(other *memberSide, headings []string, rows []scan.Row) error {
	if side.marks || side.parse != nil {
		return nil
	}
	rowEach := other.hasRowEach(rows)
	last := slices.Max(side.columns)
	goesOn := func(r scan.Row) bool { return scan.Filled(r.Cells) > last+1 }
	if rowEach && last > other.columns[0] && last >= len(headings)-1 && slices.ContainsFunc(rows, goesOn) {
		side.rest = true
	}
	example := func(separators string) string {
		if i := slices.IndexFunc(rows, func(r scan.Row) bool { return strings.ContainsAny(r.Cell(last), separators) }); i >= 0 {
			return rows[i].Cell(last)
		}
		return ""
	}
	inCells := rowEach && len(side.columns) == 1
	separated := example(idSeparators) != ""
	withComma := example(",")
	side.lists = separated && (inCells || sharesAnyPart(rows, side.columns, idSeparators))
	if side.lists || side.NumericIDs != build.No {
		side.inner = idSeparators
	}
	switch {
	case separated || len(side.columns) > 1 || withComma == "":
	case inCells && hasCommaLists(rows, last):
		side.inner = idSeparators + ","
		side.lists = true
	case side.NumericIDs != build.No && (inCells && side.hasRowEach(rows) || hasPartAlone(rows, last) || areCodes(cellParts(withComma, ","))):
		return severalDoubt(withComma, "put semicolons between several")
	default:
		side.whole = withComma // most likely a name, such as "Lee, Ann"
	}
	return nil
}

// sharesAnyPart reports whether a part of a cell is in another cell too.
func sharesAnyPart(rows []scan.Row, columns []int, separators string) bool {
	cellOf := map[string]string{}
	for _, r := range rows {
		for _, column := range columns {
			cell := r.Cell(column)
			for _, part := range cellParts(cell, separators) {
				if cmp.Or(cellOf[part], cell) != cell {
					return true
				}
				cellOf[part] = cell
			}
		}
	}
	return false
}

// hasRowEach reports whether each row is about one id of this side, and no id has two.
func (side *memberSide) hasRowEach(rows []scan.Row) bool {
	return !side.several() && len(scan.Distinct(scan.Column(rows, side.columns[0]))) == len(rows)
}

// hasPartAlone reports whether a part of one cell, between commas, is the whole of another in its column.
func hasPartAlone(rows []scan.Row, column int) bool {
	cells := scan.Distinct(scan.Column(rows, column))
	isCell := func(part string) bool {
		_, found := slices.BinarySearch(cells, part)
		return found
	}
	return slices.ContainsFunc(cells, func(cell string) bool {
		parts := cellParts(cell, ",")
		return len(parts) > 1 && slices.ContainsFunc(parts, isCell)
	})
}

// hasCommaLists reports whether the cells of a column are unlike names such as "Lee, Ann".
func hasCommaLists(rows []scan.Row, column int) bool {
	notTwo := func(cell string) bool { return len(cellParts(cell, ",")) != 2 }
	return scan.AnyIn(rows, column, notTwo) || sharesParts(scan.Column(rows, column), ",")
}
