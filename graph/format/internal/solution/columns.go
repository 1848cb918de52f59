package solution

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// The keys of headings, the likeliest first.
var (
	vertexHeadings = []string{"label", "vertex", "node", "nodes", "vertices", "nodeid", "vertexid", "id", "name"}
	slotHeadings   = []string{"color", "colour", "colors", "colours", "colorid", "colourid", "colorclass", "slotid", "timeslotid", "slotno", "slot", "timeslot"}
	colorHeadings  = slices.Concat(slotHeadings, []string{"class", "group"})
	// These may be only a part of a slot.
	timeHeadings = []string{"periodid", "period", "session", "time", "starttime", "hour", "day", "weekday", "date", "examdate", "week"}
	// A timetable's class is more often who sits an exam than when.
	timetableHeadings = slices.Concat(slotHeadings, timeHeadings, []string{"class", "group"})
)

var (
	dayOrHour = regexp.MustCompile(`^(?i)(\d\d?:\d\d(:00)?( ?[ap]m)?|\d{0,2} ?[ap]m|morning|afternoon|evening|` +
		`(mon?|tues?|wed(nes)?|thu(rs)?|fri?|sat?(ur)?|sun|di(ens)?|mi(ttwoch)?|do(nners)?|frei)(day|tag)?)$`)
	duration = regexp.MustCompile(`^(?i)[\d.]+ ?(h|hrs?|hours?|mins?|minutes)$`)
	notStart = regexp.MustCompile(`(?i)end|until|finish|durat|dauer|length|^to$|^bis$`)
)

// pairTable says where the rows of a table have a vertex and its color.
type pairTable struct {
	width, vertex, color int
	parts                []int // if the color is spread over several columns, as in Day and Slot
	labels               bool  // the vertices are given by label, even where that is a number
}

// colorIn returns the color of a row, or "" if a part of it is missing.
func (t pairTable) colorIn(row scan.Row) string {
	if t.parts == nil {
		return row.Cell(t.color)
	}
	words := make([]string, len(t.parts))
	for i, column := range t.parts {
		words[i] = row.Cell(column)
		if isMissing(words[i]) {
			return words[i]
		} else if column != t.parts[len(t.parts)-1] || scan.IsWhole(words[i]) { // the palette sees through the last
			words[i] = plainColor(words[i])
		}
	}
	return strings.Join(words, " ")
}

// colorHeading returns the likeliest heading of the colors, or -1.
func (r *coloringReader) colorHeading(cells []string) int {
	if at := scan.FindHeading(cells, colorHeadings...); at >= 0 && !r.names.partial {
		return at
	}
	return scan.FindHeading(cells, timetableHeadings...)
}

// findColors sets the columns of the colors, beside that of the vertices, and reports whether there
// are any. A slot takes in each further column of times that it does not decide: 1 on Monday is not 1 on Tuesday.
func (r *coloringReader) findColors(t *pairTable, head scan.Row, rows []scan.Row) bool {
	others := slices.Clone(head.Cells)
	others[t.vertex] = ""
	if r.colorHeading(others) < 0 {
		return false
	}
	for column, heading := range others { // the cells say more of a time than its heading does
		filled := scan.Without(scan.Column(rows, column), isMissing)
		all := func(form *regexp.Regexp) bool { return len(filled) > 0 && scan.All(filled, form.MatchString) }
		switch known := r.colorHeading([]string{heading}) >= 0; {
		case known && all(duration) && slices.Contains(timeHeadings, scan.HeadingKey(heading)) && scan.FindHeading(others, slotHeadings...) >= 0:
			others[column] = ""
		case !known && heading != "" && !notStart.MatchString(heading) && all(dayOrHour):
			others[column] = "week"
		}
	}
	color := r.colorHeading(others)
	t.color = color
	if strings.HasPrefix(scan.HeadingKey(others[color]), "colo") {
		return true
	}
	whole := pairTable{parts: []int{color}}
	others[color] = ""
	for r.colorHeading(others) >= 0 {
		further := r.colorHeading(others)
		switch {
		case scan.FindHeading([]string{head.Cells[color], others[further]}, "class", "group") >= 0:
			r.warn(`took the colors from %s alone, and not from %s: a column headed "color" would settle it`,
				intake.Excerpt(head.Cells[color]), intake.Excerpt(head.Cells[further]))
		case !whole.decides(further, rows):
			whole.parts = append(whole.parts, further)
		}
		others[further] = ""
	}
	if len(whole.parts) > 1 {
		t.parts = slices.Sorted(slices.Values(whole.parts))
	}
	if t.parts != nil && !r.names.partial { // a partial coloring has a note on its columns
		r.warn(`took the colors from %s together: a column headed "color" would be taken alone`, intake.Excerpt(t.colorIn(head)))
	}
	return true
}

// decides reports whether rows of one color agree in a column.
func (t pairTable) decides(column int, rows []scan.Row) bool {
	values := map[string]string{}
	for _, row := range rows {
		color, value := t.colorIn(row), row.Cell(column)
		if isMissing(color) {
			continue
		}
		if known, seen := values[color]; seen && known != value {
			return false
		}
		values[color] = value
	}
	return true
}

// vertexColumn returns the column that names the most vertices. Numbers can fit in
// several columns, and then the headings decide.
func (r *coloringReader) vertexColumn(head scan.Row, rows []scan.Row) int {
	width := cmp.Or(len(head.Cells), widest(rows))
	known := r.verticesByColumn(rows, width)
	named := scan.FindHeading(head.Cells, vertexHeadings...)
	labelled := scan.FindHeading(head.Cells, "label") >= 0
	// A column's merit is a rank, and within some ranks the number of vertices that it names.
	merit := func(column int) []int {
		key := scan.HeadingKey(head.Cell(column))
		count := len(known[column])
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
	best := 0
	bestMerit := []int{-1}
	for column := range width {
		if own := merit(column); slices.Compare(own, bestMerit) > 0 {
			best, bestMerit = column, own
		}
	}
	return best
}

// verticesByColumn returns the vertices that each column names.
func (r *coloringReader) verticesByColumn(rows []scan.Row, width int) []map[string]bool {
	known := make([]map[string]bool, width)
	for _, row := range rows {
		for column, cell := range row.Cells[:min(len(row.Cells), width)] {
			cell = r.names.bare(cell)
			if !r.names.isVertex(cell) {
				continue
			}
			if known[column] == nil {
				known[column] = map[string]bool{}
			}
			known[column][cell] = true
		}
	}
	return known
}
