package format

import (
	"cmp"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/format/internal/build"
)

// Document is one graph of a file.
type Document struct {
	Graph  *graph.Graph
	Labels []string // by vertex: distinct, valid UTF-8, without NUL; nil when the vertices are simply 1 to n
	Format Format
	Member string // its path within an archive, or ""
	Report Report
}

// Report says what was dropped to make a simple undirected graph. Listed is the
// sum of the graph's edges, Repeats and Loops.
type Report struct {
	Listed   int64 // edges as the file lists them
	Repeats  int64 // listings of an edge after its first, in either direction
	Loops    int64
	Directed int64 // listings that the file marks as directed
	Weights  int64 // of edges and of vertices

	Notes    []string // how the file was read, where that is not plain
	Warnings []string // flaws of the file, about which no option would decide otherwise

	PassedOver []PassedOver // all of a file by lines that is in neither the graph nor the counts above
}

// PassedOver counts the whole lines, and the cells of other lines, that were left out for one reason.
type PassedOver struct {
	Reason       string // such as "comments", "title" or `column "Room"`
	Lines, Cells int64
	FirstLine    int
	Example      string // quoted, from that line
}

func newDocument(doc *build.Document, format string) *Document {
	r := doc.Report
	report := Report{Listed: r.Listed, Repeats: r.Repeats, Loops: r.Loops, Directed: r.Directed, Weights: r.Weights, Notes: r.Notes, Warnings: r.Warnings}
	for _, passed := range r.PassedOver {
		report.PassedOver = append(report.PassedOver, PassedOver(passed))
	}
	return &Document{Graph: doc.Graph, Labels: doc.Labels, Format: Format(cmp.Or(doc.Format, format)), Report: report}
}
