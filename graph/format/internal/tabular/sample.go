package tabular

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize/english"

	"github.com/colorbase/colorbase/graph/format/internal/build"
	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// mostHeadRows is the most rows of titles and headings above lists, a matrix or memberships.
const mostHeadRows = 3

// sample is the start of a text, split into cells once for all layouts.
type sample struct {
	*build.Source
	splitting
	margin        int  // the empty columns to the left
	tiedDelimiter byte // another delimiter that splits the rows as evenly, or 0
}

// splitting is the sample under one delimiter, and how well that fits.
type splitting struct {
	delimiter byte
	all, rows []scan.Row // with and without the comments
	fit       splitFit
}

// splitFit says how well a delimiter splits the rows. An earlier field counts for more than any later one.
type splitFit struct {
	numeric int // rows that start with two integers, or are those of a matrix
	headed  int // 1 if some row has headings such as Source and Target
	even    int // rows of the usual width
}

func (t *sample) hasMembers() bool { return t.Group != "" || t.Item != "" }

func (t *sample) isComment(line []byte) bool { return t.Comments != build.No && scan.IsComment(line) }

func newSample(s *build.Source) *sample {
	t := &sample{Source: s}
	candidates := scan.Delimiters()
	switch {
	case s.Delimiter != 0:
		candidates = []byte{s.Delimiter}
	case s.Format == "tsv":
		candidates = []byte{'\t'}
	}
	var splits []splitting
	for _, delimiter := range candidates {
		if len(candidates) == 1 || delimiter == scan.Blanks || bytes.IndexByte(s.Sample.Text, delimiter) >= 0 {
			splits = append(splits, t.split(delimiter))
		}
	}
	slices.SortStableFunc(splits, func(a, b splitting) int {
		return cmp.Or(b.fit.numeric-a.fit.numeric, b.fit.headed-a.fit.headed, b.fit.even-a.fit.even, b.fallback()-a.fallback())
	})
	t.splitting = splits[0]
	t.margin = marginOf(t.rows)
	tied := len(splits) > 1 && splits[1].fit == t.fit && t.fit.numeric == 0 && t.fit.even > 0
	if tied && splits[1].delimiter != scan.Blanks && t.delimiter != '\t' {
		t.tiedDelimiter = splits[1].delimiter
	}
	return t
}

// marginOf counts the columns that are empty in every row but a title.
func marginOf(rows []scan.Row) int {
	var margins []int
	for _, r := range rows {
		if first := slices.IndexFunc(r.Cells, isFilled); first+1 < scan.Filled(r.Cells) {
			margins = append(margins, first)
		}
	}
	if margins == nil {
		return 0
	}
	return slices.Min(margins)
}

func (t *sample) delimiterDoubt() error {
	if t.tiedDelimiter == 0 {
		return nil
	}
	return fmt.Errorf("the rows split evenly at both %q and %q: say which with --delimiter", t.delimiter, t.tiedDelimiter)
}

func (t *sample) split(delimiter byte) splitting {
	enough := 300
	if t.hasMembers() { // lists in a cell may be rare
		enough = len(t.Sample.Lines)
	}
	split := splitting{delimiter: delimiter, all: t.Sample.Rows(delimiter, enough)}
	split.rows = scan.Without(split.all, func(r scan.Row) bool { return r.Comment && t.Comments != build.No })
	width := scan.UsualWidth(split.rows)
	var numeric, headed, even int
	gapless := delimiter != scan.Blanks && scan.AnyIn(split.rows, 1, isFilled) // unlike columns that tabs align
	for i, r := range split.rows {
		if len(r.Cells) < 2 || r.Stray || width < 2 {
			continue
		}
		if scan.IsWhole(r.Cells[0]) && scan.IsWhole(r.Cells[1]) || gapless && len(r.Cells) == width && areEntries(r.Cells) {
			numeric++
		}
		if _, _, found := scan.EndColumns(r.Cells); found && i < scan.MostTitleRows && len(r.Cells) == width {
			headed = 1
		}
		if len(r.Cells) == width && !isCutAmiss(r, delimiter) {
			even++
		}
	}
	if 2*numeric < len(split.rows) {
		numeric = 0
	}
	// Labels with spaces split evenly at blanks by chance. Commas do not.
	if delimiter != scan.Blanks && 2*even > len(split.rows) {
		even += len(split.rows)
	}
	split.fit = splitFit{numeric: min(numeric, len(split.rows)*9/10+1), headed: headed, even: even}
	return split
}

// isCutAmiss reports whether a delimiter only ends a row of words, or cuts it inside
// brackets, as a comma does "(0, 1) (0, 2) {'a': 1, 'b': 2}".
func isCutAmiss(r scan.Row, delimiter byte) bool {
	endsRow := len(r.Cells) == 2 && r.Cells[1] == "" && strings.Contains(r.Cells[0], " ")
	return endsRow || delimiter != '\t' && (opensBracket(r.Cells[0]) || opensBracket(r.Cells[1]))
}

func opensBracket(cell string) bool {
	count := func(brackets string) int {
		return strings.Count(cell, brackets[:1]) - strings.Count(cell, brackets[1:])
	}
	return count("()")+count("[]")+count("{}") > 0
}

// fallback prefers blanks when nothing speaks for any delimiter.
func (s splitting) fallback() int {
	if s.fit == (splitFit{}) && s.delimiter == scan.Blanks {
		return 1
	}
	return 0
}

// passHead passes over a line that has no data: one of the head, a comment or an empty one.
func passHead(l *build.Line, head *scan.Head, comment bool) bool {
	switch {
	case comment:
		l.PassAll(build.Comments)
	case scan.IsBlankRow(l.Text):
	case l.Number > head.End():
		return false
	case l.Number >= head.Headings.Line && head.Headings.Cells != nil:
		l.PassAll(build.Headings)
	default:
		l.PassAll(build.Title)
	}
	return true
}

// tally counts the rows of some kind, and keeps the line of the first.
type tally struct{ rows, first int }

func (t *tally) add(line int) {
	t.rows++
	t.first = cmp.Or(t.first, line)
}

// yesNoColumn watches the column in which a zero or a no may deny its row.
type yesNoColumn struct {
	tally
	column  int  // or -1
	affirms bool // some row has neither
	amounts bool // it also has numbers other than 0 and 1
}

// denies reports whether a row has a zero or a no.
func (z *yesNoColumn) denies(line int, cell []byte) bool {
	if saysNo(cell) {
		z.add(line)
		return true
	}
	z.affirms = true
	z.amounts = z.amounts || scan.IsNumber(cell) && !isMark(string(cell))
	return false
}

// saysNo reports whether a cell is a zero or a word for no. An empty cell is neither.
func saysNo(cell []byte) bool {
	return isZero(cell) || len(cell) <= len("false") && (scan.Is(cell, "no") || scan.Is(cell, "false") || scan.Is(cell, "n"))
}

func isZero[T string | []byte](cell T) bool { return scan.IsNumber(cell) && scan.IsZero(cell) }

// settle says what became of those rows. Without a flag, they stay only if the zeros are amounts like the others, or there is nothing else.
func (z *yesNoColumn) settle(b *build.Builder, amounts bool) error {
	rows := fmt.Sprintf("%s with a zero or a no in column %d", intake.Count(z.rows, "row"), z.column+1)
	switch {
	case z.rows == 0 || b.DropZeros == build.No:
	case b.DropZeros == build.Yes:
		b.Note("left out %s", rows)
	case amounts || !z.affirms:
		b.Note("kept %s, from line %d on: --zeros drop leaves them out", rows, z.first)
	default:
		return intake.AtLine(z.first, fmt.Errorf("%s, from here on, may not hold: "+
			"give --zeros keep if the column is about something else, or --zeros drop to leave out such rows", rows))
	}
	return nil
}

// describeColumns words the reason for passing over some columns.
func describeColumns(headings scan.Row, columns []int) build.Reason {
	var names []string
	for _, column := range columns[:min(len(columns), 8)] {
		if heading := headings.Cell(column); heading != "" {
			names = append(names, intake.Excerpt(intake.LegacyText(heading)))
		} else {
			names = append(names, strconv.Itoa(column+1))
		}
	}
	if columns == nil {
		return "further columns"
	} else if len(columns) > len(names) {
		names = append(names, "…")
	}
	return build.Reason(english.PluralWord(len(names), "column", "") + " " + strings.Join(names, ", "))
}

// doubtStrayRows looks for a row that is about the table and not part of it: a second row of headings,
// a note below it, or the start of another table. Neither of its two ids comes again.
func (t *sample) doubtStrayRows(body []scan.Row, one, other int) error {
	if t.NumericIDs == build.No || len(body) < 3 {
		return nil
	}
	uses := map[string]int{}
	for _, r := range body {
		uses[r.Cell(one)]++
		uses[r.Cell(other)]++
	}
	for i, r := range body {
		first, second := r.Cell(one), r.Cell(other)
		afterGap := i > 0 && r.Line > body[i-1].Last+1
		last := i == len(body)-1 && t.Sample.Whole
		if i > 0 && !afterGap && !last {
			continue
		}
		others := slices.Delete(slices.Clone(body), i, i+1)
		none := func(test func(string) bool) bool {
			return !scan.AnyIn(others, one, test) && !scan.AnyIn(others, other, test)
		}
		endMark := first == second && uses[first] == 2 && last && (first == "0" || first == "-1")
		alone := uses[first] == 1 && (second == "" || uses[second] == 1) && !sharesStem(first, others)
		footer := last && (afterGap || scan.IsNumber(second) && none(scan.IsNumber))
		if endMark || alone && (footer || isNote(first) && none(isNote) || i > 0 && scan.StandsOut(r, body[:i])) {
			return intake.AtLine(r.Line, fmt.Errorf("%s is unlike the other rows, and may be a note or headings: "+
				"remove it and any table below it, or keep it with --ids text", r))
		}
	}
	return nil
}

// isNote reports whether a cell reads like a caption, an aside or a sentence.
func isNote(cell string) bool {
	return strings.HasSuffix(cell, ":") || strings.HasPrefix(cell, "(") || strings.Count(cell, " ") > 2
}

// areEntries reports whether cells are mostly those of a matrix.
func areEntries(cells []string) bool {
	return len(cells) > 3 && 3*len(scan.Without(cells, isWord)) >= 2*len(cells)
}

// isWord reports whether a cell is text, and neither an amount nor a placeholder.
func isWord(cell string) bool { return !isAmount(cell) && !scan.IsPlaceholder(cell) }
