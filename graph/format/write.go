package format

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
	"github.com/colorbase/colorbase/internal/text"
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
	if err := checkLabels(labels, g.Vertices()); err != nil {
		return err
	}
	out := newOutput(w, g, labels)
	if err := out.spellLabels(c.spell); err != nil {
		return err
	}
	c.write(out)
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
	if err := checkLabels(out.spelled, len(out.labels)); err != nil {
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

// labelComments writes what [labelComments] reads.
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
