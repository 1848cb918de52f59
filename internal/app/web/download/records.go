package download

import (
	"io"

	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/internal/app/queries"
)

// Records lays out records for a spreadsheet.
func Records(records ...queries.Record) *table.Table {
	t := table.New("instance", "vertices", "edges", "sha256", "colors", "lower_bound", "gap", "optimal",
		"published_colors", "published_gap", "algorithm", "found_at")
	for _, r := range records {
		t.Add(table.Text(r.Instance), table.Int(r.Vertices), table.Int(r.Edges), table.Text(r.SHA256),
			table.Maybe(r.Colors, table.Int), table.Maybe(r.LowerBound, table.Int), table.Maybe(r.Gap, table.Int), table.Bool(r.Optimal),
			table.Maybe(r.PublishedColors, table.Int), table.Maybe(r.PublishedGap, table.Int),
			table.Maybe(r.Algorithm, table.Text), table.Maybe(r.FoundAt, table.Time))
	}
	return t
}

// CSV writes a table as a CSV file.
func CSV(t *table.Table) Content {
	return func(w io.Writer) error { return t.Write(w, table.CSV) }
}
