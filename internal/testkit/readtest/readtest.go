// Package readtest checks what the readers of graphs make of a file.
package readtest

import (
	"strconv"
	"strings"
	"testing"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/format"
)

// All returns the graphs of a file, or the first error.
func All(content string, opts format.Options) ([]*format.Document, error) {
	var docs []*format.Document
	for doc, err := range format.Read(strings.NewReader(content), opts) {
		if err != nil {
			return nil, err
		}
		docs = append(docs, doc)
	}
	return docs, nil
}

// Describe spells out a graph as its vertices in order, then its edges: "a b c: a-b b-c".
func Describe(doc *format.Document) string {
	names := doc.Labels
	if names == nil {
		for v := range doc.Graph.Vertices() {
			names = append(names, strconv.Itoa(v+1))
		}
	}
	described := []string{strings.Join(names, " ") + ":"}
	for u, v := range doc.Graph.AllEdges() {
		described = append(described, names[u]+"-"+names[v])
	}
	return strings.Join(described, " ")
}

// Case is a file and what reading it gives.
type Case struct {
	Name    string
	Content string
	Opts    format.Options
	Want    string // as [Describe] puts it
	Warning string // part of a warning; if empty, there must be none
	Note    string // part of a note
	Refusal string // part of the error, if there is to be one
}

// Run reads each case as a file named "in".
func Run(t *testing.T, cases []Case) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) {
			if c.Opts.Name == "" {
				c.Opts.Name = "in"
			}
			docs, err := All(c.Content, c.Opts)
			if c.Refusal != "" {
				if err == nil {
					t.Fatalf("got %q, want a refusal with %q", Describe(docs[0]), c.Refusal)
				} else if !strings.Contains(err.Error(), c.Refusal) {
					t.Fatalf("got %q, want a refusal with %q", err, c.Refusal)
				}
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			var got, notes, warnings []string
			for _, doc := range docs {
				got = append(got, Describe(doc))
				warnings = append(warnings, doc.Report.Warnings...)
				notes = append(notes, doc.Report.Notes...)
			}
			if !strings.Contains(strings.Join(notes, "\n"), c.Note) {
				t.Errorf("got the notes %q, want %q", notes, c.Note)
			}
			if strings.Join(got, " | ") != c.Want {
				t.Errorf("got %q, want %q", got, c.Want)
			}
			if joined := strings.Join(warnings, "\n"); !strings.Contains(joined, c.Warning) || c.Warning == "" && joined != "" {
				t.Errorf("got the warnings %q, want %q", warnings, c.Warning)
			}
		})
	}
}

// Path returns the path on n vertices.
func Path(tb testing.TB, n int) *graph.Graph {
	tb.Helper()
	var edges []graph.Edge
	for v := range int32(n - 1) {
		edges = append(edges, graph.Edge{U: v, V: v + 1})
	}
	g, err := graph.New(n, edges)
	if err != nil {
		tb.Fatal(err)
	}
	return g
}
