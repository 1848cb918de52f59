package format

import (
	"fmt"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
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
	Warnings []string // why the graph may not be the one that was meant
}

func (r *Report) note(format string, args ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(format, args...))
}

func (r *Report) warn(format string, args ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
}

func (r *Report) noteTitles(t scan.Titles) {
	if t.Count > 0 {
		r.note("passed over %s", t.String())
	}
}
