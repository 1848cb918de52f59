package download

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/xuri/excelize/v2"

	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/internal/app/queries"
)

// MostRows is what a sheet holds below its headings.
const MostRows = excelize.TotalRows - 1

func coloringWorkbook(ctx context.Context, s queries.Snapshot, r queries.Record, colors int) (Content, error) {
	if r.Vertices > MostRows {
		return nil, queries.NotFoundError(fmt.Sprintf("%q has more vertices than a sheet has rows; take %s", r.Name, ColoringCSV))
	}
	c, err := s.Coloring(ctx, r, colors)
	if err != nil {
		return nil, err
	}
	labels, err := s.Labels(ctx, r)
	t := table.New("vertex", "color")
	for v, color := range c.Assignment {
		vertex := table.Int(v + 1)
		if v < len(labels) {
			vertex = table.Text(labels[v])
		}
		t.Add(vertex, table.Int(color+1))
	}
	return Workbook(t), err
}

// Workbook writes a table for Excel. Unlike a CSV file it needs no guess at the encoding or
// the delimiter, and text such as "007" or "=A1" stays text.
func Workbook(t *table.Table) Content {
	return func(w io.Writer) (err error) {
		file := excelize.NewFile()
		defer func() { err = errors.Join(err, file.Close()) }()
		sheet, err := file.NewStreamWriter(file.GetSheetName(0))
		if err != nil {
			return err
		}
		headings := make([]table.Cell, len(t.Columns))
		for i, column := range t.Columns {
			headings[i] = table.Text(column.Name)
		}
		if err := sheet.SetColWidth(1, 1, 30); err != nil {
			return err
		}
		for i, row := range append([][]table.Cell{headings}, t.Rows...) {
			values := make([]any, len(row)) // as the library takes them
			for j, cell := range row {
				if number, err := strconv.ParseFloat(cell.Text, 64); err == nil && cell.Kind == table.KindNumber {
					values[j] = number
				} else if cell.Kind != table.KindNull {
					values[j] = cell.Text
				}
			}
			if err := sheet.SetRow(fmt.Sprint("A", i+1), values); err != nil {
				return err
			}
		}
		if err := sheet.Flush(); err != nil {
			return err
		}
		return file.Write(w)
	}
}
