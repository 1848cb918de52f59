package format

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/colorbase/colorbase/internal/corpus"
)

// corpusRows returns the rows of a tab-separated table, less its header.
func corpusRows(t *testing.T, elements ...string) [][]string {
	t.Helper()
	table, err := os.ReadFile(corpus.Path(t, elements...))
	if err != nil {
		t.Fatal(err)
	}
	var rows [][]string
	for line := range strings.Lines(string(table)) {
		rows = append(rows, strings.Split(strings.TrimRight(line, "\r\n"), "\t"))
	}
	return rows[1:]
}

func TestStandardGraphsHaveTheirPublishedHashes(t *testing.T) {
	hashes := map[string]string{}
	for _, row := range corpusRows(t, "published.tsv") {
		hashes[row[0]] = row[5]
	}
	paths, err := filepath.Glob(corpus.Path(t, "dimacs", "*.col.gz"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no standard graphs: %v", err)
	}
	for _, path := range paths {
		doc, err := ReadFile(path)
		if err != nil {
			t.Error(err)
			continue
		}
		name := strings.TrimSuffix(filepath.Base(path), ".col.gz")
		if got := doc.Graph.Hash(); got != hashes[name] {
			t.Errorf("%s has hash %s, want %s", name, got, hashes[name])
		}
	}
}
