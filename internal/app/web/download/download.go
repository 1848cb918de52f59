// Package download writes the files that visitors take away from the record book.
package download

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/app/queries"
)

// File is a download that each instance may have. Its value ends its address.
type File string

// The files.
const (
	Coloring         File = "coloring.txt"  // one color a line, in vertex order
	ColoringCSV      File = "coloring.csv"  // with the vertices' labels
	ColoringWorkbook File = "coloring.xlsx" // the same, for spreadsheets that would misread the CSV
	Clique           File = "clique.txt"    // one vertex number a line
	Proof            File = "proof.txt"     // the certificate of the best bound
	Graph            File = "graph.col"     // DIMACS
)

// Files returns every file.
func Files() []File { return []File{Coloring, ColoringCSV, ColoringWorkbook, Clique, Proof, Graph} }

// Content writes a file. It needs the database no longer, so a slow receiver
// holds no connection.
type Content func(io.Writer) error

// Load reads a file of an instance. Colors picks an earlier record's coloring,
// and 0 the best. A file that the instance lacks is a [queries.NotFoundError].
func Load(ctx context.Context, s queries.Snapshot, r queries.Record, file File, colors int) (Content, error) {
	switch file {
	case Coloring:
		return coloring(ctx, s, r, colors, nil, format.ListLayout)
	case ColoringCSV:
		labels, err := s.Labels(ctx, r)
		if err != nil {
			return nil, err
		}
		return coloring(ctx, s, r, colors, labels, format.CSVLayout)
	case ColoringWorkbook:
		return coloringWorkbook(ctx, s, r, colors)
	case Clique:
		return clique(ctx, s, r)
	case Proof:
		b, err := s.Proof(ctx, r)
		return func(w io.Writer) error { return bound.Write(w, b) }, err
	case Graph:
		labels, err := s.Labels(ctx, r)
		if err != nil {
			return nil, err
		}
		g, err := s.Graph(ctx, r)
		return func(w io.Writer) error { return format.WriteGraph(w, g, labels, format.DIMACS) }, err
	}
	return nil, queries.NotFoundError(fmt.Sprintf("no download is named %q; choose from %v", file, Files()))
}

func coloring(ctx context.Context, s queries.Snapshot, r queries.Record, colors int, labels []string, layout format.Layout) (Content, error) {
	c, err := s.Coloring(ctx, r, colors)
	return func(w io.Writer) error { return format.WriteNumberedColoring(w, c.Assignment, labels, layout) }, err
}

func clique(ctx context.Context, s queries.Snapshot, r queries.Record) (Content, error) {
	bounds, err := s.Bounds(ctx, r)
	if err != nil {
		return nil, err
	}
	vertices := queries.LargestClique(bounds)
	if vertices == nil {
		return nil, queries.NotFoundError(fmt.Sprintf("%q has no clique on record", r.Name))
	}
	return func(w io.Writer) error {
		for _, v := range slices.Sorted(slices.Values(vertices)) {
			if _, err := fmt.Fprintln(w, v); err != nil {
				return err
			}
		}
		return nil
	}, nil
}
