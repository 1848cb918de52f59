package format

import (
	"fmt"
	"strings"
	"testing"
)

func readAll(content string, opts Options) ([]*Document, error) {
	var docs []*Document
	for doc, err := range Read(strings.NewReader(content), opts) {
		if err != nil {
			return nil, err
		}
		docs = append(docs, doc)
	}
	return docs, nil
}

// describe spells out a graph as its vertices in order, then its edges: "a b c: a-b b-c".
func describe(doc *Document) string {
	names := doc.Labels
	if names == nil {
		names = numberLabels("", 1, int64(doc.Graph.Vertices()))
	}
	described := strings.Join(names, " ") + ":"
	for u, v := range doc.Graph.AllEdges() {
		described += fmt.Sprintf(" %s-%s", names[u], names[v])
	}
	return described
}

// readCase is a file and what reading it gives.
type readCase struct {
	name    string
	content string
	opts    Options
	want    string // as describe puts it
	warning string // part of a warning; if empty, there must be none
	refusal string // part of the error, if there is to be one
}

func runReadCases(t *testing.T, cases []readCase) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			if c.opts.Name == "" {
				c.opts.Name = "in"
			}
			docs, err := readAll(c.content, c.opts)
			if c.refusal != "" {
				if err == nil {
					t.Fatalf("got %q, want a refusal with %q", describe(docs[0]), c.refusal)
				} else if !strings.Contains(err.Error(), c.refusal) {
					t.Fatalf("got %q, want a refusal with %q", err, c.refusal)
				}
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			var got, warnings []string
			for _, doc := range docs {
				got, warnings = append(got, describe(doc)), append(warnings, doc.Report.Warnings...)
			}
			if strings.Join(got, " | ") != c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
			if joined := strings.Join(warnings, "\n"); !strings.Contains(joined, c.warning) || c.warning == "" && joined != "" {
				t.Errorf("got the warnings %q, want %q", warnings, c.warning)
			}
		})
	}
}
