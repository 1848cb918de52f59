package scan

import (
	"bytes"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
)

// Blanks is the delimiter that stands for any run of spaces and tabs.
const Blanks = ' '

// RowSplitter cuts lines into cells with the quoting of RFC 4180. It differs
// from [encoding/csv] in what real edge lists need: runs of blanks as the
// delimiter, padding around cells, and no allocation.
type RowSplitter struct {
	Lines     *intake.LineReader // where a quoted cell goes on
	Delimiter byte
	Cells     [][]byte // of the row last split
	Remark    []byte   // the comment that ends it, or nil
	stray     bool     // it has a quote that is not at both ends of a cell
	copied    []byte
}

// ErrOpenQuote says that a quoted cell runs to the end of the text.
var ErrOpenQuote = errors.New(`a quote opens here and never closes: close it, and write "" for a quote inside a label`)

// LineSplitter splits single lines, on which each quote must close.
func LineSplitter(delimiter byte) *RowSplitter {
	return &RowSplitter{Lines: &intake.LineReader{Longest: math.MaxInt64, End: ErrOpenQuote}, Delimiter: delimiter}
}

// Delimiters returns those that a table may have, the surest first.
func Delimiters() []byte { return []byte{'\t', ';', ',', '|', Blanks} }

// Split sets Cells, which are valid until the next line is read.
func (s *RowSplitter) Split(line []byte) error {
	s.Cells = s.Cells[:0]
	s.Remark, s.stray = nil, false
	if end := len(line) - 1; s.Delimiter == Blanks && end > 0 && (line[end] == ';' || line[end] == ',') {
		line = line[:end] // it ends the row, as in a program's source
	}
	quotes := bytes.IndexByte(line, '"') >= 0
	if quotes { // reading on for the end of a quote would overwrite the line
		s.copied = append(s.copied[:0], line...)
		line = s.copied
	}
	for {
		line = s.skipPadding(line)
		if s.Delimiter == Blanks && len(line) == 0 {
			return nil
		} else if s.Delimiter == Blanks && len(s.Cells) >= 2 && (line[0] == '#' || line[0] == '%') {
			s.Remark = line
			return nil
		}
		var cell []byte
		if quotes && len(line) > 0 && line[0] == '"' {
			var err error
			if cell, line, err = s.quotedCell(line); err != nil {
				return err
			}
		} else {
			cell, line = s.BareCell(line)
			s.stray = s.stray || quotes && bytes.IndexByte(cell, '"') >= 0
		}
		s.Cells = append(s.Cells, cell)
		if quotes && s.Lines.Cells > 0 && int64(len(s.Cells)) > s.Lines.Cells { // the row can span lines
			return intake.RowTooWide(s.Lines.Cells)
		}
		if len(line) == 0 {
			return nil
		}
		line = line[1:]
	}
}

func (s *RowSplitter) skipPadding(line []byte) []byte {
	for len(line) > 0 && (line[0] == ' ' || line[0] == '\t' && s.Delimiter != '\t') {
		line = line[1:]
	}
	return line
}

// BareCell returns the unquoted cell that starts the line, and the rest from its delimiter on.
func (s *RowSplitter) BareCell(line []byte) (cell, rest []byte) {
	end := 0
	if s.Delimiter == Blanks { // NetworkX writes tuples as ids, and attributes as a dictionary
		if line[0] == '{' && len(s.Cells) >= 2 {
			return line, nil
		}
		if line[0] == '(' {
			end = max(0, bytes.IndexByte(line[:min(len(line), 256)], ')'))
		}
	}
	if s.Delimiter != Blanks {
		end = int(min(uint(bytes.IndexByte(line, s.Delimiter)), uint(len(line)))) // or the end, for -1
	}
	for s.Delimiter == Blanks && end < len(line) && line[end] != ' ' && line[end] != '\t' {
		end++
	}
	cell = line[:end]
	if end > 0 && (cell[0] > '~' || cell[end-1] <= ' ' || cell[end-1] > '~') {
		cell = bytes.Trim(cell, " \t\u00a0\ufeff\x1a")
	}
	return cell, line[end:]
}

// quotedCell is BareCell for a line that starts with a quote. Text such as
// `"Bud" Abbott` turns out not to be quoted, and is taken as it stands.
func (s *RowSplitter) quotedCell(line []byte) (cell, rest []byte, err error) {
	opened := s.Lines.Number
	for rest = line[1:]; int64(len(cell)) <= s.Lines.Longest; {
		text, after, closed := bytes.Cut(rest, []byte(`"`))
		cell = append(cell, text...)
		padded := s.skipPadding(after)
		switch {
		case !closed:
			next, ok := s.Lines.Next()
			if !ok && s.Lines.Err() != nil {
				return nil, nil, s.Lines.Err()
			} else if !ok {
				return nil, nil, intake.AtLine(opened, ErrOpenQuote)
			}
			cell = append(cell, '\n')
			rest = bytes.Clone(next)
		case len(after) > 0 && after[0] == '"':
			cell = append(cell, '"')
			rest = after[1:]
		case s.Delimiter == Blanks && len(padded) < len(after):
			return cell, after, nil
		case len(padded) == 0 || padded[0] == s.Delimiter:
			return cell, padded, nil
		case s.Lines.Number > opened:
			return nil, nil, intake.AtLine(opened, ErrOpenQuote)
		default:
			s.stray = true
			cell, rest = s.BareCell(line)
			return cell, rest, nil
		}
	}
	return nil, nil, intake.AtLine(opened, ErrOpenQuote)
}

// Filled returns the number of cells up to the last that is not empty.
func Filled[T string | []byte](cells []T) int {
	n := len(cells)
	for n > 0 && len(cells[n-1]) == 0 {
		n--
	}
	return n
}

// Row is a row that is kept.
type Row struct {
	Line, Last int // its first and last lines
	Cells      []string
	Stray      bool // it has a quote that is not at both ends of a cell
	Comment    bool // it starts with a comment mark
	delimiter  byte
}

// Keep copies the row last split, which began on the given line.
func (s *RowSplitter) Keep(line int) Row {
	kept := Row{Line: line, Last: s.Lines.Number, Stray: s.stray, delimiter: s.Delimiter, Cells: make([]string, len(s.Cells))}
	for i, cell := range s.Cells {
		kept.Cells[i] = string(cell)
	}
	return kept
}

// Cell returns "" for a column that the row lacks.
func (r Row) Cell(column int) string {
	if column >= 0 && column < len(r.Cells) {
		return r.Cells[column]
	}
	return ""
}

// Used returns the cells up to the last that is not empty.
func (r Row) Used() []string { return r.Cells[:Filled(r.Cells)] }

func (r Row) String() string { return intake.Excerpt(strings.Join(r.Used(), string(r.delimiter))) }

// QuoteCell quotes a label if a reader could take any of it for a delimiter,
// padding or a comment.
func QuoteCell(label string) string {
	if strings.ContainsAny(label, "\",;|\t\n\r") || strings.ContainsAny(label[:1], "#%/([{<*") ||
		label != strings.Trim(label, " \u00a0\ufeff\x1a") {
		return quoted(label)
	}
	return label
}

// QuoteWord is [QuoteCell] where blanks are delimiters too.
func QuoteWord(label string) string {
	if strings.Contains(label, " ") {
		return quoted(label)
	}
	return QuoteCell(label)
}

func quoted(label string) string { return `"` + strings.ReplaceAll(label, `"`, `""`) + `"` }

// IsBlankRow also accepts a spreadsheet's empty row, whatever its delimiter, and the rule in a Markdown table.
func IsBlankRow(line []byte) bool {
	if len(line) > 3 && line[0] == '|' && len(bytes.Trim(line, "|-: ")) == 0 {
		return true
	}
	return !slices.ContainsFunc(line, func(c byte) bool { return !separatesWords[c] || c == '"' })
}

// UsualWidth returns the commonest number of cells. A tie goes to the later
// rows, which are less likely to be headings.
func UsualWidth(rows []Row) (width int) {
	tally := map[int]int{}
	times := 0
	for _, r := range rows {
		tally[len(r.Cells)]++
		if tally[len(r.Cells)] >= times {
			width, times = len(r.Cells), tally[len(r.Cells)]
		}
	}
	return width
}
