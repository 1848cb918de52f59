package markup

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// pajekReader reads Pajek's .net files, and the networks of a project file.
type pajekReader struct {
	Text
	section  string
	vertices int64 // -1 outside a network
	offset   int64 // of the second mode's vertices, in a two-mode matrix
	entries  int64 // of the matrix so far
}

// ParsePajek reads each network of a Pajek file.
func ParsePajek(m Text) error {
	r := &pajekReader{Text: m, vertices: -1}
	splitter := scan.RowSplitter{Lines: m.Lines, Delimiter: scan.Blanks}
	for line, ok := m.Lines.Next(); ok; line, ok = m.Lines.Next() {
		if scan.IsComment(line) || scan.IsBlankRow(line) {
			continue
		}
		err := splitter.Split(line)
		if cells := splitter.Keep(0).Cells; err == nil && len(cells) > 0 {
			if strings.HasPrefix(cells[0], "*") {
				err = r.begin(strings.ToLower(cells[0]), cells[1:])
			} else {
				err = r.row(cells)
			}
		}
		if err != nil {
			return intake.AtLine(m.Lines.Number, err)
		}
	}
	if err := m.Lines.Err(); err != nil {
		return err
	}
	return r.begin("*network", nil)
}

func (r *pajekReader) begin(section string, args []string) error {
	if rows, columns := r.shape(); r.section == "*matrix" && r.entries != rows*columns {
		return fmt.Errorf("the Pajek matrix has %d entries for %d by %d: fetch the file again", r.entries, rows, columns)
	}
	previous := r.section
	r.section = section
	r.entries = 0
	switch section {
	case "*vertices":
		if previous == "*partition" || previous == "*vector" || previous == "*permutation" || previous == "*cluster" {
			r.section = "*values"
			return nil
		}
		sizes, ok := scan.Naturals(args)
		if !ok || r.vertices >= 0 {
			return errors.New(`expected one line "*Vertices COUNT" in a Pajek network`)
		}
		r.vertices = sizes[0]
		r.offset = 0
		if len(sizes) > 1 {
			r.offset = sizes[1]
		}
		return r.Range(r.vertices)
	case "*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix":
		if r.vertices < 0 {
			return fmt.Errorf(`%s comes before "*Vertices"`, intake.Excerpt(section))
		}
	case "*network", "*partition", "*vector", "*permutation", "*cluster":
		if r.vertices >= 0 {
			r.vertices = -1
			return r.End(Optional)
		}
	default:
		return fmt.Errorf("the Pajek section %s is not supported", intake.Excerpt(section))
	}
	return nil
}

func (r *pajekReader) shape() (rows, columns int64) {
	return cmp.Or(r.offset, r.vertices), r.vertices - r.offset
}

func (r *pajekReader) id(cell string) (string, error) {
	if v, ok := scan.Natural(cell); ok && v >= 1 && v <= r.vertices {
		return strconv.FormatInt(v, 10), nil
	}
	return "", fmt.Errorf("expected a Pajek vertex from 1 to %d, found %s", r.vertices, intake.Excerpt(cell))
}

func (r *pajekReader) row(cells []string) error {
	switch r.section {
	case "*values", "*cluster":
		return nil
	case "*matrix":
		return r.matrixRow(cells)
	case "*edges", "*arcs":
		if len(cells) > 2 && scan.IsNumber(cells[2]) {
			r.Weight()
		}
		cells = append(cells, "")[:2]
	}
	from, err := r.id(cells[0])
	if r.section == "*vertices" && len(cells) > 1 {
		r.Attribute(from, "label", cells[1])
		return err
	}
	for i := 1; i < len(cells) && err == nil; i++ {
		var to string
		if to, err = r.id(cells[i]); err == nil {
			err = r.Edge(from, to, strings.HasPrefix(r.section, "*arcs"))
		}
	}
	return err
}

func (r *pajekReader) matrixRow(cells []string) error {
	rows, columns := r.shape()
	for _, cell := range cells {
		if !scan.IsNumber(cell) || columns <= 0 || r.entries >= rows*columns {
			return fmt.Errorf("%s does not fit the Pajek matrix of %d by %d", intake.Excerpt(cell), rows, columns)
		}
		if !scan.IsZero(cell) {
			from, to := r.entries/columns+1, r.offset+r.entries%columns+1
			if err := r.Edge(strconv.FormatInt(from, 10), strconv.FormatInt(to, 10), false); err != nil {
				return err
			}
		}
		r.entries++
	}
	return nil
}
