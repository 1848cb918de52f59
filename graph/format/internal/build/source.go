// Package build makes graphs of what readers find. It numbers the ids, holds a
// file to the limits, and keeps the account of every line and cell.
package build

import (
	"context"
	"fmt"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// Options are those of package format that steer a reader.
type Options struct {
	Ending       string // of the file's name, in lower case
	EndingFormat string // the format that has this ending, or ""
	Format       string // that the user chose, or ""
	Limits       Limits
	Delimiter    byte
	Columns      [2]string

	LabelKey, Group, Item                                                   string
	Header, Comments, Bipartite, ZeroBased, NumericIDs, DropZeros, FillDown Choice
}

// Choice answers a question that a file may leave open.
type Choice int8

// The answers.
const (
	Auto Choice = iota
	Yes
	No
)

// Or returns the answer, or what the content suggests if there is none.
func (c Choice) Or(suggested bool) bool { return c == Yes || c == Auto && suggested }

// Source is one file that is being read. A reader emits at least one graph, or returns an error.
type Source struct {
	Options
	Ctx     context.Context
	Lines   *intake.LineReader
	Decoded bool         // the encoding of Lines was known
	Sample  *scan.Sample // the start of Lines
	Deliver func(*Document) error
	account
}

// Emit hands on a graph, with the account of what was passed over since the one before it.
func (s *Source) Emit(doc *Document, err error) error {
	if err != nil {
		return err
	}
	s.close(&doc.Report)
	return s.Deliver(doc)
}

// Document is one graph of a file.
type Document struct {
	Graph  *graph.Graph
	Labels []string
	Format string // if the reader has several
	Report Report
}

// Report is that of package format.
type Report struct {
	Listed, Repeats, Loops, Directed, Weights int64

	Notes, Warnings []string
	PassedOver      []PassedOver
}

// Note says how the file was read.
func (r *Report) Note(format string, args ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(format, args...))
}

// Warn tells of a flaw in the file. It is not for a doubt: where a flag would give
// another graph, either the evidence decides, with a note, or the file is refused.
func (r *Report) Warn(format string, args ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
}
