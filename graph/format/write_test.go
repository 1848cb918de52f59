package format

import (
	"bytes"
	"errors"
	"flag"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/internal/text"
)

func TestMain(m *testing.M) {
	// A default only: -rapid.seed on the command line is parsed later.
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

func drawGraph(t *rapid.T) *graph.Graph {
	n := rapid.OneOf(rapid.IntRange(1, 9), rapid.IntRange(1, 70)).Draw(t, "vertices")
	end := rapid.Int32Range(0, int32(n-1))
	edges := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) graph.Edge {
		return graph.Edge{U: end.Draw(t, "u"), V: end.Draw(t, "v")}
	}), 0, 4*n).Draw(t, "edges")
	g, err := graph.New(n, edges)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// drawLabels gives none, ascending integers, or text that tries to look like syntax.
func drawLabels(t *rapid.T, n int) []string {
	switch rapid.IntRange(0, 2).Draw(t, "kind") {
	case 0:
		return nil
	case 1:
		labels := make([]string, n)
		id := rapid.IntRange(-3, 3).Draw(t, "first")
		for v := range labels {
			labels[v] = strconv.Itoa(id)
			id += rapid.SampledFrom([]int{1, 1, 1, 2, 1 << 40}).Draw(t, "step")
		}
		return unlessCounting(labels)
	}
	label := rapid.OneOf(
		rapid.SampledFrom([]string{"source", "target", "vertex", "color", "c", "e", "p", "l", "s", "CLRS", "graph", "--", "a:"}),
		rapid.StringMatching(`[a-c#%"',;|=<>&(){}\[\] \t\n\\@é日\x1b-]{1,4}`))
	return rapid.SliceOfNDistinct(label, n, n, text.CSVCell).Draw(t, "labels")
}

func TestEachGraphFormatRoundTrips(t *testing.T) {
	for _, f := range Formats() {
		t.Run(string(f), rapid.MakeCheck(func(t *rapid.T) {
			g := drawGraph(t)
			labels := drawLabels(t, g.Vertices())
			var written bytes.Buffer
			if err := WriteGraph(&written, g, labels, f); err != nil {
				t.Fatal(err)
			}
			docs, err := readAll(written.String(), Options{})
			if err != nil {
				t.Fatalf("%v in %q", err, &written)
			}
			want := slices.Clone(labels)
			for v, label := range want {
				switch f {
				case CSV, TSV:
					want[v] = text.CSVCell(label)
				case GraphML:
					want[v] = strings.ReplaceAll(label, "\x1b", `\u001b`)
				}
			}
			if f == Graph6 || f == Sparse6 {
				want = nil
			}
			if len(docs) != 1 || docs[0].Graph.Hash() != g.Hash() || !slices.Equal(docs[0].Labels, want) || docs[0].Report.Loops > 0 {
				t.Fatalf("got %q from %q", describe(docs[0]), &written)
			}
		}))
	}
}

func TestEachColoringLayoutRoundTrips(t *testing.T) {
	for _, layout := range Layouts() {
		t.Run(string(layout), rapid.MakeCheck(func(t *rapid.T) {
			g := drawGraph(t)
			labels := drawLabels(t, g.Vertices())
			c := make(graph.Coloring, g.Vertices())
			for v := range int32(len(c)) {
				c[v] = rapid.Int32Range(0, 8).Draw(t, "color")
				for slices.ContainsFunc(below(g, v), func(u int32) bool { return c[u] == c[v] }) {
					c[v]++
				}
			}
			var written bytes.Buffer
			if err := WriteColoring(&written, c, labels, layout); err != nil {
				t.Fatal(err)
			}
			for _, given := range []Layout{layout, ""} {
				doc, err := ReadColoring(bytes.NewReader(written.Bytes()), g, labels, ColoringOptions{Layout: given})
				if err != nil || !slices.Equal(doc.Coloring, c.Canonical()) {
					t.Fatalf("got %+v and %v from %q as %q", doc, err, &written, given)
				}
			}
		}))
	}
}

func TestCSVHoldsNoFormula(t *testing.T) {
	labels := []string{"=1+1", "@x", "-3", `a"b`}
	var edges, colors strings.Builder
	if err := errors.Join(WriteGraph(&edges, pathGraph(t, 4), labels, CSV), WriteColoring(&colors, graph.Coloring{5, 2, 5, 2}, labels, CSVLayout)); err != nil {
		t.Fatal(err)
	}
	if want := "source,target\n'=1+1,'@x\n'@x,-3\n-3,\"a\"\"b\"\n"; edges.String() != want {
		t.Errorf("got %q, want %q", &edges, want)
	}
	if want := "vertex,color\n'=1+1,1\n'@x,2\n-3,1\n\"a\"\"b\",2\n"; colors.String() != want {
		t.Errorf("got %q, want %q", &colors, want)
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, os.ErrClosed }

func TestWritersReportFailure(t *testing.T) {
	g := pathGraph(t, 2)
	for _, f := range Formats() {
		if err := WriteGraph(fullDisk{}, g, nil, f); !errors.Is(err, os.ErrClosed) {
			t.Errorf("%s: got %v", f, err)
		}
	}
	for _, labels := range [][]string{{"a"}, {"a", "a"}, {"a", ""}, {"=a", "'=a"}} {
		if err := WriteGraph(new(bytes.Buffer), g, labels, CSV); err == nil {
			t.Errorf("wrote the labels %q", labels)
		}
	}
}
