package format

import (
	"cmp"
	"fmt"
	"io"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/format/internal/write"
)

// WriteGraph writes g in format f, or as DIMACS if f is empty. Labels is nil or
// as in a [Document]. Every format but graph6 and sparse6 keeps them, and [Read]
// gives back the same graph. CSV and TSV put an apostrophe before a label that looks like a formula.
func WriteGraph(w io.Writer, g *graph.Graph, labels []string, f Format) error {
	c, err := findCodec(string(cmp.Or(f, DIMACS)))
	if err != nil {
		return err
	}
	if c.write == nil {
		return fmt.Errorf("%s can be read but not written: choose from %s", c.format, joinNames(Formats()))
	}
	return c.write.Graph(w, g, labels)
}

// WriteColoring writes the canonical form of c, with colors from 1, in the given
// layout, or as a list if that is empty. Labels is nil or as in a [Document];
// pairs, classes and CSV name the vertices by them.
func WriteColoring(w io.Writer, c graph.Coloring, labels []string, layout Layout) error {
	return WriteNumberedColoring(w, c.Canonical(), labels, layout)
}

// WriteNumberedColoring is [WriteColoring] that keeps the numbers of the colors,
// counted from 1, as where they stand for time slots. It refuses a coloring that skips a
// color or leaves a vertex without one.
func WriteNumberedColoring(w io.Writer, c graph.Coloring, labels []string, layout Layout) error {
	layout, err := ParseLayout(string(cmp.Or(layout, ListLayout)))
	if err != nil {
		return err
	}
	return write.Coloring(w, c, labels, string(layout))
}
