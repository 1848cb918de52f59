package download

import (
	"io"
	"time"

	"github.com/colorbase/colorbase/internal/present/table"
	"github.com/colorbase/colorbase/internal/web/book"
)

// RecordsCSV writes records for a spreadsheet.
func RecordsCSV(w io.Writer, records []book.Record) error {
	t := table.New("instance", "vertices", "edges", "sha256", "colors", "lower_bound", "gap", "optimal",
		"published_colors", "published_gap", "algorithm", "found_at")
	for _, r := range records {
		t.Add(table.Text(r.Instance), table.Int(r.Vertices), table.Int(r.Edges), table.Text(r.SHA256),
			cell(r.Colors, table.Int), cell(r.LowerBound, table.Int), cell(r.Gap, table.Int), table.Bool(r.Optimal),
			cell(r.PublishedColors, table.Int), cell(r.PublishedGap, table.Int), cell(r.Algorithm, table.Text), cell(r.FoundAt, table.Time))
	}
	return t.Write(w, table.CSV)
}

func cell[T int | string | time.Time](value *T, as func(T) table.Cell) table.Cell {
	if value == nil {
		return table.Cell{}
	}
	return as(*value)
}
