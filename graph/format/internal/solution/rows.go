package solution

import (
	"bytes"
	"io"
	"slices"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// skipPreamble drops the titles and headings above the first row that is data. It keeps them
// all if one is nothing but vertices, unless the rows below are one for each vertex.
func (r *coloringReader) skipPreamble(rows []scan.Row, isData func(scan.Row) bool) []scan.Row {
	titles := scan.FindHead(rows, func(row scan.Row, _ []scan.Row) bool { return isData(row) }, nil).Titles
	onlyVertices := func(row scan.Row) bool { return len(row.Cells) > 1 && scan.All(row.Cells, r.names.isVertex) }
	if len(rows)-len(titles) != r.n && slices.ContainsFunc(titles, onlyVertices) {
		return rows
	}
	return rows[len(titles):]
}

// isSummary reports whether a first row could be counts, such as "K" or "N K".
func (r *coloringReader) isSummary(first scan.Row) bool {
	numbers, ok := scan.Naturals(first.Cells)
	return ok && len(numbers) <= 3 && (len(numbers) == 1 || slices.Contains(numbers, int64(r.n)))
}

func countCells(rows []scan.Row) int {
	n := 0
	for _, row := range rows {
		n += len(row.Cells)
	}
	return n
}

// splittings returns the rows under each delimiter that the text has.
func (r *coloringReader) splittings() []splitting {
	var splits []splitting
	for _, delimiter := range []byte{'\t', ';', ',', scan.Blanks} {
		if delimiter == scan.Blanks || bytes.IndexByte(r.text, delimiter) >= 0 {
			splits = append(splits, r.rows(delimiter))
		}
	}
	// The delimiter that cuts the most rows explains a failure best.
	cut := func(s splitting) int {
		return len(scan.Where(s.rows, func(row scan.Row) bool { return len(row.Cells) > 1 }))
	}
	slices.SortStableFunc(splits, func(a, b splitting) int { return cut(b) - cut(a) })
	return splits
}

// rows splits the text, less comments and empty rows and cells. A row that
// starts with a label is no comment, whatever it looks like.
func (r *coloringReader) rows(delimiter byte) splitting {
	lines := &intake.LineReader{Unread: r.text, Longest: int64(len(r.text)), End: io.EOF}
	splitter := scan.RowSplitter{Lines: lines, Delimiter: delimiter}
	var rows []scan.Row
	for line, ok := lines.Next(); ok; line, ok = lines.Next() {
		number := lines.Number
		if scan.IsComment(line) {
			first, _ := splitter.BareCell(scan.TrimLeftBlanks(line))
			if _, isLabel := r.names.byLabel(string(first)); !isLabel {
				continue
			}
		}
		if scan.IsBlankRow(line) {
			continue
		}
		if err := splitter.Split(line); err != nil {
			return splitting{delimiter, rows, err}
		}
		kept := splitter.Keep(number)
		kept.Cells = kept.Used()
		if len(kept.Cells) > 0 {
			rows = append(rows, kept)
		}
	}
	return splitting{delimiter, rows, nil}
}

// splitting is the text under one delimiter.
type splitting struct {
	delimiter byte
	rows      []scan.Row
	err       error // that cut the rows short
}

func widest(rows []scan.Row) (width int) {
	for _, row := range rows {
		width = max(width, len(row.Cells))
	}
	return width
}
