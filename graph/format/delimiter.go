package format

import (
	"bytes"
	"cmp"
	"io"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// sampleRows splits the first rows of a table, less comments and empty rows.
func sampleRows(s scan.Sample, delimiter byte, comments bool, most int) []scan.Row {
	text := s.Text
	if end := bytes.LastIndexByte(text, '\n'); !s.Whole && end >= 0 {
		text = text[:end]
	}
	lines := &intake.LineReader{Unread: text, Longest: int64(len(text)), End: io.EOF}
	splitter := scan.RowSplitter{Lines: lines, Delimiter: delimiter}
	var rows []scan.Row
	for line, ok := lines.Next(); ok && len(rows) < most; line, ok = lines.Next() {
		if comments && scan.IsComment(line) || scan.IsBlankRow(line) {
			continue
		}
		number := lines.Number
		if splitter.Split(line) != nil {
			break // the reader will meet it again
		}
		if scan.Filled(splitter.Cells) > 0 {
			rows = append(rows, splitter.Keep(number))
		}
	}
	return rows
}

// splitting is a table's sample under one delimiter, and how well that fits.
type splitting struct {
	delimiter byte
	rows      []scan.Row
	evidence  [3]int // strongest first
}

func splitSample(s scan.Sample, delimiter byte, comments bool) splitting {
	split := splitting{delimiter: delimiter, rows: sampleRows(s, delimiter, comments, 300)}
	width := scan.UsualWidth(split.rows)
	var numeric, headed, even int
	for i, r := range split.rows {
		if len(r.Cells) < 2 || r.Stray || width < 2 {
			continue
		}
		if scan.IsWhole(r.Cells[0]) && scan.IsWhole(r.Cells[1]) {
			numeric++
		}
		if _, _, found := scan.EndColumns(r.Cells); found && i < scan.MostTitleRows && len(r.Cells) == width {
			headed = 1
		}
		// Another delimiter also cuts "(0, 1) (0, 2) {'a': 1, 'b': 2}" evenly, but in the wrong places.
		if endsRow := width == 2 && r.Cells[1] == "" && strings.Contains(r.Cells[0], " "); len(r.Cells) == width && !endsRow && (delimiter == '\t' || !opensBracket(r.Cells[0]) && !opensBracket(r.Cells[1])) {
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
	split.evidence = [3]int{min(numeric, len(split.rows)*9/10+1), headed, even}
	return split
}

func opensBracket(cell string) bool {
	text := []byte(cell)
	return bytes.Count(text, []byte("("))+bytes.Count(text, []byte("["))+bytes.Count(text, []byte("{")) >
		bytes.Count(text, []byte(")"))+bytes.Count(text, []byte("]"))+bytes.Count(text, []byte("}"))
}

// chooseDelimiter returns the splitting that fits best. If text splits as well
// at another delimiter, it reports that too.
func chooseDelimiter(s scan.Sample, opts Options, report *Report) splitting {
	comments := opts.Comments != No
	candidates := scan.Delimiters()
	switch {
	case opts.Delimiter != 0:
		candidates = []byte{opts.Delimiter}
	case opts.Format == TSV:
		candidates = []byte{'\t'}
	}
	var splits []splitting
	for _, delimiter := range candidates {
		if len(candidates) == 1 || delimiter == scan.Blanks || bytes.IndexByte(s.Text, delimiter) >= 0 {
			splits = append(splits, splitSample(s, delimiter, comments))
		}
	}
	slices.SortStableFunc(splits, func(a, b splitting) int {
		return cmp.Or(slices.Compare(b.evidence[:], a.evidence[:]), cmp.Compare(b.fallback(), a.fallback()))
	})
	best := splits[0]
	if len(splits) > 1 && splits[1].evidence == best.evidence && best.evidence[0] == 0 && best.evidence[2] > 0 &&
		splits[1].delimiter != scan.Blanks && best.delimiter != '\t' {
		report.warn("the rows split evenly at both %q and %q: took the first; --delimiter settles it", best.delimiter, splits[1].delimiter)
	}
	return best
}

// fallback prefers blanks when nothing speaks for any delimiter.
func (s splitting) fallback() int {
	if s.evidence == [3]int{} && s.delimiter == scan.Blanks {
		return 1
	}
	return 0
}
