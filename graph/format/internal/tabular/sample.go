package tabular

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/build"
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

// fallback prefers blanks when nothing speaks for any delimiter.
func (s splitting) fallback() int {
	if s.fit == (splitFit{}) && s.delimiter == scan.Blanks {
		return 1
	}
	return 0
}

// areEntries reports whether cells are mostly those of a matrix.
func areEntries(cells []string) bool {
	return len(cells) > 3 && 3*len(scan.Without(cells, isWord)) >= 2*len(cells)
}
