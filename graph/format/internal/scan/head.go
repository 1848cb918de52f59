package scan

import (
	"regexp"
	"slices"
)

// How long a title may be above the first real line of a format, and above the headings of a table.
const (
	MostTitleLines = 10
	MostTitleRows  = 20
)

// Head parts the rows of a table into its data and what stands above that.
type Head struct {
	Titles   []Row
	Headings Row  // has no cells if there are none
	Named    bool // they are those that the layout looks for
	Body     []Row
}

// HeadTest judges a row against some rows below it.
type HeadTest func(row Row, below []Row) bool

// FindHead is the one search for titles and headings. A layout says which row names
// its columns, and which rows cannot be part of a body; either test may be nil.
//
// The first row that names the columns is the headings, and all above it are titles.
// Without one, the head is the most rows that are all unlike the rest. The last of
// them is the headings if it has several cells: where blanks part those, about as many as the row right below.
func FindHead(rows []Row, names, unlike HeadTest) Head {
	for at := 0; names != nil && at < min(len(rows), MostTitleRows); at++ {
		if names(rows[at], rows[at+1:]) {
			return Head{Titles: rows[:at], Headings: rows[at], Named: true, Body: rows[at+1:]}
		}
	}
	for at := min(len(rows)-1, MostTitleRows); unlike != nil && at > 0; at-- {
		if !All(rows[:at], func(r Row) bool { return unlike(r, rows[at:]) }) {
			continue
		}
		last := rows[at-1]
		width := UsualWidth(rows[at:])
		fits := len(last.Cells) == width || len(last.Cells) == width-1
		if Filled(last.Cells) > 1 && (last.delimiter != Blanks || fits && rows[at].Line == last.Last+1) {
			return Head{Titles: rows[:at-1], Headings: last, Body: rows[at:]}
		}
		return Head{Titles: rows[:at], Body: rows[at:]}
	}
	return Head{Body: rows}
}

// Headed returns the head with the first row of its body as the headings, if it has none.
func (h Head) Headed() Head {
	if h.Headings.Cells == nil && len(h.Body) > 0 {
		h.Headings, h.Body = h.Body[0], h.Body[1:]
	}
	return h
}

// End returns the last line of the head, or 0.
func (h Head) End() int {
	if len(h.Titles) > 0 {
		return max(h.Headings.Last, h.Titles[len(h.Titles)-1].Last)
	}
	return h.Headings.Last
}

// LinkHeading matches a heading over the vertices that another is joined to.
var LinkHeading = regexp.MustCompile(`(?i)neighbo|adjacen|border|conflict|clash|target|friend|link|edge|connect|other`)

// thingHeading matches the key of a heading over people, exams, nodes and the like.
var thingHeading = regexp.MustCompile(`^(student|pupil|candidate|person|teacher|user|member|group|item|exam|course|class|subject|module|event|` +
	`node|vertex|name|id|code|room|day|slot)s?(id|no|nr|name|code)?\d*$`)

func isUsualHeading(cell string) bool {
	return thingHeading.MatchString(HeadingKey(cell)) || LinkHeading.MatchString(cell)
}

// StandsOut reports whether a row heads those below it. It is all text that does not come
// again, and either has two usual headings, or has a word above a column of numbers or of codes.
func StandsOut(row Row, below []Row) bool {
	if slices.ContainsFunc(row.Cells, IsNumber) || SharesCell(row, below) {
		return false
	}
	usual := 0
	for column, cell := range row.Used() {
		if cell == "" || IsPlaceholder(cell) {
			continue
		}
		overNumbers := (len(below) > 2 || column > 1) && AllIn(below, column, IsNumber)
		overCodes := len(below) > 2 && !HasDigit(cell) && AllIn(below, column, HasDigit)
		if overNumbers || overCodes {
			return true
		}
		if isUsualHeading(cell) && !AnyIn(below, column, isUsualHeading) {
			usual++
		}
	}
	return usual > 1
}

// SharesCell reports whether any text of a row comes again.
func SharesCell(row Row, below []Row) bool {
	own := map[string]bool{}
	for _, cell := range row.Cells {
		own[cell] = cell != "" && !IsPlaceholder(cell)
	}
	return AnyCell(below, func(cell string) bool { return own[cell] })
}

var total = regexp.MustCompile(`(?i)^\W*(sum|all|gesamt|summe|somme|suma|totaa?le?)\W*$|^\W*(sub|grand ?)?totals?\b|\btotal\W*$`)

// IsTotal reports whether a cell heads a row or a column of sums.
func IsTotal(cell string) bool {
	return len(cell) < 80 && total.MatchString(cell)
}
