package format

import (
	"bytes"
	"errors"
	"strings"
)

// blanks is the delimiter that stands for any run of spaces and tabs.
const blanks = ' '

// rowSplitter cuts lines into cells with the quoting of RFC 4180. It differs
// from [encoding/csv] in what real edge lists need: runs of blanks as the
// delimiter, padding around cells, and no allocation.
type rowSplitter struct {
	lines     *lineReader // where a quoted cell goes on
	delimiter byte
	cells     [][]byte // of the row last split
	stray     bool     // it has a quote that is not at both ends of a cell
	copied    []byte
}

var errOpenQuote = errors.New(`a quote opens here and never closes: close it, and write "" for a quote inside a label`)

// split sets cells, which are valid until the next line is read.
func (s *rowSplitter) split(line []byte) error {
	s.cells, s.stray = s.cells[:0], false
	quotes := bytes.IndexByte(line, '"') >= 0
	if quotes { // reading on for the end of a quote would overwrite the line
		s.copied = append(s.copied[:0], line...)
		line = s.copied
	}
	for {
		line = s.skipPadding(line)
		if s.delimiter == blanks && (len(line) == 0 || len(s.cells) >= 2 && (line[0] == '#' || line[0] == '%')) {
			return nil
		}
		var cell []byte
		if quotes && len(line) > 0 && line[0] == '"' {
			var err error
			if cell, line, err = s.quotedCell(line); err != nil {
				return err
			}
		} else {
			cell, line = s.bareCell(line)
			s.stray = s.stray || quotes && bytes.IndexByte(cell, '"') >= 0
		}
		s.cells = append(s.cells, cell)
		if len(line) == 0 {
			return nil
		}
		line = line[1:]
	}
}

func (s *rowSplitter) skipPadding(line []byte) []byte {
	for len(line) > 0 && (line[0] == ' ' || line[0] == '\t' && s.delimiter != '\t') {
		line = line[1:]
	}
	return line
}

// bareCell returns the unquoted cell that starts the line, and the rest from its delimiter on.
func (s *rowSplitter) bareCell(line []byte) (cell, rest []byte) {
	end := 0
	if s.delimiter == blanks { // NetworkX writes tuples as ids, and attributes as a dictionary
		if line[0] == '{' && len(s.cells) >= 2 {
			return line, nil
		}
		if line[0] == '(' {
			end = max(0, bytes.IndexByte(line[:min(len(line), 256)], ')'))
		}
	}
	for end < len(line) && line[end] != s.delimiter && (s.delimiter != blanks || line[end] != '\t') {
		end++
	}
	cell = line[:end]
	if end > 0 && (cell[0] > '~' || cell[end-1] <= ' ' || cell[end-1] > '~') {
		cell = bytes.Trim(cell, " \t\u00a0\ufeff\x1a")
	}
	return cell, line[end:]
}

// quotedCell is bareCell for a line that starts with a quote. Text such as
// `"Bud" Abbott` turns out not to be quoted, and is taken as it stands.
func (s *rowSplitter) quotedCell(line []byte) (cell, rest []byte, err error) {
	opened := s.lines.number
	for rest = line[1:]; int64(len(cell)) <= s.lines.longest; {
		text, after, closed := bytes.Cut(rest, []byte(`"`))
		cell = append(cell, text...)
		padded := s.skipPadding(after)
		switch {
		case !closed:
			next, ok := s.lines.next()
			if !ok && s.lines.err() != nil {
				return nil, nil, s.lines.err()
			} else if !ok {
				return nil, nil, atLine(opened, errOpenQuote)
			}
			cell, rest = append(cell, '\n'), bytes.Clone(next)
		case len(after) > 0 && after[0] == '"':
			cell, rest = append(cell, '"'), after[1:]
		case s.delimiter == blanks && len(padded) < len(after):
			return cell, after, nil
		case len(padded) == 0 || padded[0] == s.delimiter:
			return cell, padded, nil
		case s.lines.number > opened:
			return nil, nil, atLine(opened, errOpenQuote)
		default:
			s.stray = true
			cell, rest = s.bareCell(line)
			return cell, rest, nil
		}
	}
	return nil, nil, atLine(opened, errOpenQuote)
}

// filled returns the number of cells up to the last that is not empty.
func filled[T string | []byte](cells []T) int {
	n := len(cells)
	for n > 0 && len(cells[n-1]) == 0 {
		n--
	}
	return n
}

// row is a row that is kept.
type row struct {
	line, last int // its first and last lines
	cells      []string
	stray      bool
	delimiter  byte
}

func (s *rowSplitter) keep(line int) row {
	kept := row{line: line, last: s.lines.number, stray: s.stray, delimiter: s.delimiter, cells: make([]string, len(s.cells))}
	for i, cell := range s.cells {
		kept.cells[i] = string(cell)
	}
	return kept
}

func (r row) cell(column int) string {
	if column < len(r.cells) {
		return r.cells[column]
	}
	return ""
}

func (r row) String() string {
	return excerpt(strings.Join(r.cells[:filled(r.cells)], string(r.delimiter)))
}

// quoteCell quotes a label if a reader could take any of it for a delimiter,
// padding or a comment.
func quoteCell(label string) string {
	if strings.ContainsAny(label, "\",;|\t\n\r") || strings.ContainsAny(label[:1], "#%/([{<*") ||
		label != strings.Trim(label, " \u00a0\ufeff\x1a") {
		return quoted(label)
	}
	return label
}

// quoteWord is quoteCell where blanks are delimiters too.
func quoteWord(label string) string {
	if strings.Contains(label, " ") {
		return quoted(label)
	}
	return quoteCell(label)
}

func quoted(label string) string { return `"` + strings.ReplaceAll(label, `"`, `""`) + `"` }
