// Package write writes graphs and colorings.
package write

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/format/internal/build"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
	"github.com/colorbase/colorbase/internal/base/text"
)

// Form is a way to write down a graph or a coloring.
type Form struct {
	write func(*output)
	spell func(label string) string // how it puts a label in place of a vertex
}

// The forms of a graph.
var (
	DIMACS       = &Form{write: writeDIMACS}
	DIMACSBinary = &Form{write: writeDIMACSBinary}
	MatrixMarket = &Form{write: writeMatrixMarket}
	METIS        = &Form{write: writeMETIS}
	Graph6       = &Form{write: writeGraph6}
	Sparse6      = &Form{write: writeSparse6}
	GraphML      = &Form{writeGraphML, xmlText}
	JSON         = &Form{writeJSON, jsonText}
	EdgeList     = &Form{writeEdgeList, scan.QuoteWord}
	CSV          = &Form{func(out *output) { writeDelimited(out, ',') }, spreadsheetCell}
	TSV          = &Form{func(out *output) { writeDelimited(out, '\t') }, spreadsheetCell}
)

// Graph writes g. Labels is nil or has one for each vertex.
func (f *Form) Graph(w io.Writer, g *graph.Graph, labels []string) error {
	return f.run(newOutput(w, g, labels), g.Vertices())
}

func (f *Form) run(out *output, vertices int) error {
	if err := build.CheckLabels(out.labels, vertices); err != nil {
		return err
	}
	if err := out.spellLabels(f.spell); err != nil {
		return err
	}
	f.write(out)
	return out.Flush()
}

func spreadsheetCell(label string) string { return scan.QuoteCell(text.CSVCell(label)) }

// output is where a writer puts its text. The first error sticks and comes back
// from Flush, so writers check none.
type output struct {
	*bufio.Writer
	g       *graph.Graph
	labels  []string
	spelled []string
}

func newOutput(w io.Writer, g *graph.Graph, labels []string) *output {
	return &output{Writer: bufio.NewWriterSize(w, 64<<10), g: g, labels: labels}
}

func (out *output) put(s string)      { _, _ = out.WriteString(s) }
func (out *output) putByte(c byte)    { _ = out.WriteByte(c) }
func (out *output) putBytes(b []byte) { _, _ = out.Write(b) }

// number writes a vertex or a color, counted from 1.
func (out *output) number(n int32) {
	out.putBytes(strconv.AppendInt(out.AvailableBuffer(), int64(n)+1, 10))
}

// pair writes a line of two numbers.
func (out *output) pair(a int32, separator byte, b int32) {
	out.number(a)
	out.putByte(separator)
	out.number(b)
	out.putByte('\n')
}

// spellLabels puts the labels into the form that the format needs, once for all their uses.
func (out *output) spellLabels(spell func(string) string) error {
	if spell == nil || out.labels == nil {
		return nil
	}
	out.spelled = make([]string, len(out.labels))
	for v, label := range out.labels {
		out.spelled[v] = spell(label)
	}
	if err := build.CheckLabels(out.spelled, len(out.labels)); err != nil {
		return fmt.Errorf("once escaped for this format, %w: choose another", err)
	}
	return nil
}

// vertex writes a vertex's label, or else its number.
func (out *output) vertex(v int32) {
	if out.spelled == nil {
		out.number(v)
	} else {
		out.put(out.spelled[v])
	}
}

// labelComments writes the labels of a format that has no place for them.
func (out *output) labelComments(mark string) {
	for v, label := range out.labels {
		fmt.Fprintf(out, "%s label %d %q\n", mark, v+1, label)
	}
}

// below returns the neighbors of v that are less than v.
func below(g *graph.Graph, v int32) []int32 {
	row := g.Neighbors(v)
	end, _ := slices.BinarySearch(row, v)
	return row[:end]
}
