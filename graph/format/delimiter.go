package format

import (
	"bytes"
	"cmp"
	"io"
	"slices"
)

// sampleRows splits the first rows of a table, less comments and empty rows.
func sampleRows(s sample, delimiter byte, comments bool) []row {
	const most = 300
	text := s.text
	if end := bytes.LastIndexByte(text, '\n'); !s.whole && end >= 0 {
		text = text[:end]
	}
	lines := &lineReader{unread: text, longest: int64(len(text)), end: io.EOF}
	splitter := rowSplitter{lines: lines, delimiter: delimiter}
	var rows []row
	for line, ok := lines.next(); ok && len(rows) < most; line, ok = lines.next() {
		if comments && isComment(line) || isBlankRow(line) {
			continue
		}
		number := lines.number
		if splitter.split(line) != nil {
			break // the reader will meet it again
		}
		if filled(splitter.cells) > 0 {
			rows = append(rows, splitter.keep(number))
		}
	}
	return rows
}

// isBlankRow also accepts a spreadsheet's empty row, whatever its delimiter.
func isBlankRow(line []byte) bool {
	return !slices.ContainsFunc(line, func(c byte) bool { return !separatesWords[c] || c == '"' })
}

// usualWidth returns the commonest number of cells. A tie goes to the later
// rows, which are less likely to be headings.
func usualWidth(rows []row) (width int) {
	tally, times := map[int]int{}, 0
	for _, r := range rows {
		if tally[len(r.cells)]++; tally[len(r.cells)] >= times {
			width, times = len(r.cells), tally[len(r.cells)]
		}
	}
	return width
}

// splitting is a table's sample under one delimiter, and how well that fits.
type splitting struct {
	delimiter byte
	rows      []row
	evidence  [3]int // strongest first
}

func splitSample(s sample, delimiter byte, comments bool) splitting {
	split := splitting{delimiter: delimiter, rows: sampleRows(s, delimiter, comments)}
	width := usualWidth(split.rows)
	var numeric, headed, even int
	for i, r := range split.rows {
		if len(r.cells) < 2 || r.stray || width < 2 {
			continue
		}
		if isWhole(r.cells[0]) && isWhole(r.cells[1]) {
			numeric++
		}
		if _, _, found := endColumns(r.cells); found && i < mostTitleRows && len(r.cells) == width {
			headed = 1
		}
		// Another delimiter also cuts "(0, 1) (0, 2) {'a': 1, 'b': 2}" evenly, but in the wrong places.
		if len(r.cells) == width && (delimiter == '\t' || !opensBracket(r.cells[0]) && !opensBracket(r.cells[1])) {
			even++
		}
	}
	if 2*numeric < len(split.rows) {
		numeric = 0
	}
	// Labels with spaces split evenly at blanks by chance. Commas do not.
	if delimiter != blanks && 2*even > len(split.rows) {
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
func chooseDelimiter(s sample, opts Options, report *Report) splitting {
	comments := opts.Comments != No
	candidates := []byte{'\t', ';', ',', '|', blanks}
	switch {
	case opts.Delimiter != 0:
		candidates = []byte{opts.Delimiter}
	case opts.Format == TSV:
		candidates = []byte{'\t'}
	}
	var splits []splitting
	for _, delimiter := range candidates {
		if len(candidates) == 1 || delimiter == blanks || bytes.IndexByte(s.text, delimiter) >= 0 {
			splits = append(splits, splitSample(s, delimiter, comments))
		}
	}
	slices.SortStableFunc(splits, func(a, b splitting) int {
		return cmp.Or(slices.Compare(b.evidence[:], a.evidence[:]), cmp.Compare(b.fallback(), a.fallback()))
	})
	best := splits[0]
	if len(splits) > 1 && splits[1].evidence == best.evidence && best.evidence[0] == 0 && best.evidence[2] > 0 &&
		splits[1].delimiter != blanks && best.delimiter != '\t' {
		report.warn("the rows split evenly at both %q and %q: took the first; --delimiter settles it", best.delimiter, splits[1].delimiter)
	}
	return best
}

// fallback prefers blanks when nothing speaks for any delimiter.
func (s splitting) fallback() int {
	if s.evidence == [3]int{} && s.delimiter == blanks {
		return 1
	}
	return 0
}
