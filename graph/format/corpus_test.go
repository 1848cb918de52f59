package format_test

import (
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/testkit/corpus"
	"github.com/colorbase/colorbase/internal/testkit/readtest"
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
		doc, err := format.ReadFile(path)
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

func TestEachPublishedGraphFileGivesItsStatedResult(t *testing.T) {
	for _, row := range corpusRows(t, "files", "graphs.tsv") {
		t.Run(row[0], func(t *testing.T) {
			content, err := os.ReadFile(corpus.Path(t, "files", row[0]))
			if err != nil {
				t.Fatal(err)
			}
			// The content decides, so the name must make no difference.
			for _, name := range []string{row[0], ""} {
				docs, err := readtest.All(string(content), format.Options{Name: name})
				if (err != nil) != (row[1] == "refuse") {
					t.Fatalf("expected to %s, got error %v", row[1], err)
				}
				if err != nil {
					t.Log(err)
					continue
				}
				vertices, edges := 0, 0
				for _, doc := range docs {
					vertices += doc.Graph.Vertices()
					edges += doc.Graph.Edges()
				}
				if strconv.Itoa(vertices) != row[2] || strconv.Itoa(edges) != row[3] || (len(docs) > 1) != (row[1] == "many") {
					t.Errorf("got %d vertices and %d edges in %d graphs, want %v", vertices, edges, len(docs), row[1:4])
				}
				t.Logf("%s %+v", docs[0].Format, docs[0].Report)
			}
		})
	}
}

func TestEachLayoutGivesItsStatedResult(t *testing.T) {
	for _, row := range corpusRows(t, "layouts", "graphs.tsv") {
		t.Run(row[0]+row[1], func(t *testing.T) {
			content, err := os.ReadFile(corpus.Path(t, "layouts", row[0]))
			if err != nil {
				t.Fatal(err)
			}
			opts, expect := format.Options{Name: row[0]}, row[2]
			if flags := strings.Fields(row[1]); len(flags) > 0 {
				opts.Group, opts.Item = flags[1], flags[3]
			}
			if expect == "limit" { // lower limits, for a quick test
				opts.Limits = format.Limits{Edges: 1 << 20, Graphs: 1000, DecompressedBytes: 64 << 20}
			}
			docs, err := readtest.All(string(content), opts)
			switch {
			case expect == "limit":
				if err == nil || !strings.Contains(err.Error(), "[limits]") {
					t.Errorf("got %v, want a limit", err)
				}
			case err != nil:
				if !strings.HasSuffix(expect, "refuse") {
					t.Error(err)
				}
			case expect == "refuse", expect == "warn-or-refuse" && len(docs[0].Report.Warnings) == 0:
				t.Errorf("got %q, want %s", readtest.Describe(docs[0]), expect)
			case expect == "many":
				if len(docs) != 2 {
					t.Errorf("got %d graphs", len(docs))
				}
			case expect != "warn-or-refuse":
				checkCounts(t, docs[0], row[3], row[4])
			}
		})
	}
}

func checkCounts(t *testing.T, doc *format.Document, vertices, edges string) {
	t.Helper()
	if strconv.Itoa(doc.Graph.Vertices()) != vertices || strconv.Itoa(doc.Graph.Edges()) != edges {
		t.Errorf("got %d vertices and %d edges, want %s and %s", doc.Graph.Vertices(), doc.Graph.Edges(), vertices, edges)
	}
}

func TestAppliedGraphsHaveTheirStatedSizes(t *testing.T) {
	for _, row := range corpusRows(t, "applied", "graphs.tsv") {
		t.Run(row[0], func(t *testing.T) {
			doc, err := format.ReadFile(corpus.Path(t, "applied", row[0]))
			if err != nil {
				t.Fatal(err)
			}
			checkCounts(t, doc, row[1], row[2])
			if format.Stem(row[0]) == "reecn3382" {
				if colors, err := verifiedColors(t, doc, "applied", "reecn3382.solution.json.gz"); colors != 77 {
					t.Errorf("the solution has %d colors: %v", colors, err)
				}
			}
		})
	}
}

func verifiedColors(t *testing.T, of *format.Document, elements ...string) (int, error) {
	t.Helper()
	file, err := os.Open(corpus.Path(t, elements...))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	doc, err := format.ReadColoring(file, of.Graph, of.Labels, format.ColoringOptions{})
	if err != nil {
		return 0, err
	}
	if err := of.Graph.Verify(doc.Coloring); err != nil {
		t.Fatal(err)
	}
	return doc.Coloring.Colors(), nil
}

func TestEachColoringLayoutGivesItsStatedResult(t *testing.T) {
	cycle, err := format.ReadFile(corpus.Path(t, "layouts", "c5.col"))
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range corpusRows(t, "layouts", "colorings.tsv") {
		colors, err := verifiedColors(t, cycle, "layouts", row[0])
		if err != nil && row[1] == "accept" || err == nil && strconv.Itoa(colors) != row[2] {
			t.Errorf("%s: got %d colors and %v, want %v", row[0], colors, err, row[1:3])
		}
	}
}

func readCorpusGraph(t *testing.T, elements ...string) *graph.Graph {
	t.Helper()
	doc, err := format.ReadFile(corpus.Path(t, elements...))
	if err != nil {
		t.Fatal(err)
	}
	return doc.Graph
}

func TestOneGraphInTwoFormatsHasOneHash(t *testing.T) {
	twins := [][2]string{
		{"graph6/cagesk7g05.g6", "graph6/cagesk7g05.s6"},
		{"dimacs/DSJC125.1.col", "nm/DSJC0125.1.txt"},
		{"dimacs_bin/DSJC1000.5.col.b", "../dimacs/DSJC1000.5.col.gz"},
	}
	for _, name := range []string{"myciel3", "homer", "queen5_5", "DSJC125.1", "DSJC500.5"} {
		twins = append(twins, [2]string{"dimacs/" + name + ".col", "dimacs_bin/" + name + ".col.b"})
	}
	for _, pair := range twins {
		if readCorpusGraph(t, "files", pair[0]).Hash() != readCorpusGraph(t, "files", pair[1]).Hash() {
			t.Errorf("%s and %s differ", pair[0], pair[1])
		}
	}
}

func TestEachPublishedColoringGivesItsStatedResult(t *testing.T) {
	for _, row := range corpusRows(t, "files", "colorings.tsv") {
		t.Run(row[0], func(t *testing.T) {
			g := readCorpusGraph(t, "dimacs", row[1]+".col.gz")
			file, err := os.Open(corpus.Path(t, "files", row[0]))
			if err != nil {
				t.Fatal(err)
			}
			defer file.Close()
			doc, err := format.ReadColoring(file, g, nil, format.ColoringOptions{})
			if err != nil {
				t.Fatal(err)
			}
			verdict, conflicts := "accept", 0
			if conflict, improper := errors.AsType[*graph.ConflictError](g.Verify(doc.Coloring)); improper {
				verdict, conflicts = "refuse", conflict.Conflicts
			}
			got := []string{verdict, strconv.Itoa(doc.Coloring.Colors()), strconv.Itoa(conflicts)}
			if !slices.Equal(got, row[2:5]) {
				t.Errorf("got %v, want %v", got, row[2:5])
			}
		})
	}
}

var caseCounts = regexp.MustCompile(`^(\d+) vertices, (\d+) edges$`)

func TestEachGraphCaseGivesItsStatedResult(t *testing.T) {
	for _, row := range corpusRows(t, "cases", "cases.tsv") {
		command, expect := strings.Fields(row[1]), row[2]
		if command[0] != "import" && command[0] != "color" {
			continue
		}
		t.Run(row[0], func(t *testing.T) {
			content, err := os.ReadFile(corpus.Path(t, "cases", row[0]))
			if err != nil {
				t.Fatal(err)
			}
			flags := map[string]string{}
			for pair := range slices.Chunk(command[2:], 2) {
				flags[pair[0]] = pair[1]
			}
			docs, err := readtest.All(string(content), format.Options{
				Name: row[0], Group: flags["--group"], Item: flags["--item"], Format: format.Format(flags["--format"]), Limits: format.Limits{Memory: 1 << 30},
			})
			switch counts := caseCounts.FindStringSubmatch(row[3]); {
			case err != nil && (expect == "accept" || expect == "limit" && !strings.Contains(err.Error(), "limit")):
				t.Error(err)
			case err != nil:
			case counts == nil:
				t.Errorf("got %d vertices, want a refusal", docs[0].Graph.Vertices())
			default:
				checkCounts(t, docs[0], counts[1], counts[2])
			}
		})
	}
}
