package tabular

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/build"
	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// squareReader reads one adjacency matrix.
type squareReader struct {
	*build.EdgeBuilder
	plan        *matrixPlan
	order, rows int
	labels      []string
	amounts     bool  // off the diagonal
	diagonal    int64 // its entries that are not zero
}

// read takes one square matrix after another. Any entry but zero is an edge.
func (p *matrixPlan) read() error {
	var r *squareReader
	afterBlank := false
	unused := describeColumns(p.head.Headings, p.unused)
	err := p.EachLine(func(l *build.Line) error {
		if passHead(l, &p.head, scan.IsComment(l.Text) && (p.headings == nil || l.Number < p.head.End())) {
			afterBlank = true
			return nil
		}
		if err := l.Split(p.delimiter); err != nil {
			return err
		}
		cells := p.cells(p.inside(l.Row().Cells))
		switch full := r != nil && r.rows == r.order; {
		case full && p.rowLabels && len(cells) > 0 && scan.IsTotal(cells[0]):
			l.PassAll("totals")
			return nil
		case full && (!afterBlank || p.rowLabels):
			return fmt.Errorf("the matrix has more rows than columns%s", notSquare)
		case full:
			if err := p.Emit(r.finish()); err != nil {
				return err
			}
			fallthrough
		case r == nil:
			r = &squareReader{EdgeBuilder: build.NewEdgeBuilder(p.Options), plan: p, order: len(p.headings)}
		}
		for _, column := range p.unused {
			l.Pass(p.margin+column, p.margin+column+1, unused)
		}
		afterBlank = false
		l.TakeAll()
		return r.addRow(p.withoutUnused(cells))
	})
	switch {
	case err != nil:
		return err
	case r == nil:
		return build.ErrNoGraph
	case r.rows < r.order:
		return fmt.Errorf("the matrix has %s and %s, so it may be cut short (truncated)%s",
			intake.Count(r.rows, "row"), intake.Count(r.order, "column"), notSquare)
	}
	return p.Emit(r.finish())
}

const notSquare = "; an adjacency matrix is square, with its rows in the order of its columns. " +
	"For a table of who belongs to what, give --group or --item with the first heading; for one with an edge in each row, name the ends with --columns"

func (r *squareReader) addRow(cells []string) error {
	if r.plan.rowLabels && len(cells) > 0 {
		if r.plan.headings != nil && !strings.EqualFold(cells[0], r.plan.headings[r.rows]) {
			return fmt.Errorf("the row %s stands where the column %s does%s", intake.Excerpt(cells[0]), intake.Excerpt(r.plan.headings[r.rows]), notSquare)
		}
		r.labels = append(r.labels, cells[0])
		cells = cells[1:]
	}
	if r.rows == 0 && r.plan.headings == nil {
		r.order = len(cells)
	}
	triangle := r.plan.headings != nil && r.plan.rowLabels && len(cells) >= r.rows // enough, where rows and columns are named
	if scan.Filled(cells) > r.order || len(cells) < r.order && !triangle || r.order == 0 {
		return fmt.Errorf("a row of %s in a matrix of %s%s", intake.Count(len(cells), "entry"), intake.Count(r.order, "column"), notSquare)
	}
	if err := r.Limits.CheckSize(int64(r.order), 0); err != nil {
		return err
	}
	for column, cell := range cells {
		holds, ok := scan.ReadMark(cell)
		if !ok && (column != r.rows || !fillsDiagonal(cell, scan.Row{Cells: r.labels}.Cell(column))) {
			return fmt.Errorf("expected an entry of an adjacency matrix in column %d, found %s", column+1, intake.Excerpt(cell))
		}
		if !holds {
			continue
		}
		if column == r.rows {
			r.diagonal++
		} else if !isMark(cell) {
			r.amounts = true
		}
		if !isMark(cell) {
			r.Weights++
		}
		if err := r.Add(int32(r.rows), int32(column)); err != nil {
			return err
		}
	}
	r.rows++
	return nil
}

func (r *squareReader) finish() (*build.Document, error) {
	if r.labels == nil {
		r.labels = slices.Clone(r.plan.headings)
	}
	for v, label := range r.labels {
		r.labels[v] = intake.LegacyText(label)
	}
	if err := build.CheckLabels(r.labels, r.order); err != nil {
		return nil, err
	}
	if n := int64(r.order); r.amounts && n > 2 && r.Listings()-r.diagonal == n*(n-1) && r.Format == "" {
		return nil, errors.New("no two vertices have a zero between them, so another number may stand for no edge: " +
			"write 0 for that, or give --format matrix if all pairs are edges")
	}
	if r.Weights > 0 {
		r.Note("took every entry but zero as an edge, whatever its weight")
	}
	return r.Build(r.order, build.NilIfOneToN(r.labels))
}
