package write_test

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
	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/graph/format/internal/build"
	"github.com/colorbase/colorbase/internal/base/text"
	"github.com/colorbase/colorbase/internal/testkit/readtest"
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
		return build.NilIfOneToN(labels)
	}
	label := rapid.OneOf(
		rapid.SampledFrom([]string{"source", "target", "vertex", "color", "c", "e", "p", "l", "s", "CLRS", "graph", "--", "a:"}),
		rapid.StringMatching(`[a-c#%"',;|=<>&(){}\[\] \t\n\\@é日\x1b-]{1,4}`))
	return rapid.SliceOfNDistinct(label, n, n, text.CSVCell).Draw(t, "labels")
}

func TestEachGraphFormatRoundTrips(t *testing.T) {
	for _, f := range format.Formats() {
		t.Run(string(f), rapid.MakeCheck(func(t *rapid.T) {
			g := drawGraph(t)
			labels := drawLabels(t, g.Vertices())
			var written bytes.Buffer
			if err := format.WriteGraph(&written, g, labels, f); err != nil {
				t.Fatal(err)
			}
			docs, err := readtest.All(written.String(), format.Options{})
			if err != nil {
				t.Fatalf("%v in %q", err, &written)
			}
			want := slices.Clone(labels)
			for v, label := range want {
				switch f {
				case format.CSV, format.TSV:
					want[v] = text.CSVCell(label)
				case format.GraphML:
					want[v] = strings.ReplaceAll(label, "\x1b", `\u001b`)
				}
			}
			if f == format.Graph6 || f == format.Sparse6 {
				want = nil
			}
			if len(docs) != 1 || docs[0].Graph.Hash() != g.Hash() || !slices.Equal(docs[0].Labels, want) || docs[0].Report.Loops > 0 {
				t.Fatalf("got %q from %q", readtest.Describe(docs[0]), &written)
			}
		}))
	}
}

func TestEachColoringLayoutRoundTrips(t *testing.T) {
	for _, layout := range format.Layouts() {
		t.Run(string(layout), rapid.MakeCheck(func(t *rapid.T) {
			g := drawGraph(t)
			labels := drawLabels(t, g.Vertices())
			c := make(graph.Coloring, g.Vertices())
			for v := range int32(len(c)) {
				c[v] = rapid.Int32Range(0, 8).Draw(t, "color")
				for slices.ContainsFunc(g.Neighbors(v), func(u int32) bool { return u < v && c[u] == c[v] }) {
					c[v]++
				}
			}
			var written bytes.Buffer
			if err := format.WriteColoring(&written, c, labels, layout); err != nil {
				t.Fatal(err)
			}
			for _, given := range []format.Layout{layout, ""} {
				doc, err := format.ReadColoring(bytes.NewReader(written.Bytes()), g, labels, format.ColoringOptions{Layout: given})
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
	err := errors.Join(
		format.WriteGraph(&edges, readtest.Path(t, 4), labels, format.CSV),
		format.WriteColoring(&colors, graph.Coloring{5, 2, 5, 2}, labels, format.CSVLayout),
	)
	if err != nil {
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
	g := readtest.Path(t, 2)
	for _, f := range format.Formats() {
		if err := format.WriteGraph(fullDisk{}, g, nil, f); !errors.Is(err, os.ErrClosed) {
			t.Errorf("%s: got %v", f, err)
		}
	}
	for _, labels := range [][]string{{"a"}, {"a", "a"}, {"a", ""}, {"=a", "'=a"}} {
		if err := format.WriteGraph(new(bytes.Buffer), g, labels, format.CSV); err == nil {
			t.Errorf("wrote the labels %q", labels)
		}
	}
}
