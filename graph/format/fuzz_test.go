package format_test

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/testkit/readtest"
)

var fuzzLimits = format.Limits{Vertices: 2000, Edges: 20_000, LineBytes: 1 << 16, DecompressedBytes: 1 << 18, XMLDepth: 20}

func checkMessage(t *testing.T, message string) {
	t.Helper()
	if strings.ContainsFunc(message, unicode.IsControl) || len(message) > 1500 {
		t.Fatalf("unfit for a terminal: %q", message)
	}
}

// fuzzReader checks that any input gives a printable error, or documents that
// keep their promises and survive being written and read again. The flags pick the options.
func fuzzReader(f *testing.F, kind format.Format, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed, uint16(0))
	}
	f.Fuzz(func(t *testing.T, content string, flags uint16) {
		choose := func() format.Choice {
			choice := format.Choice(flags % 3)
			flags /= 3
			return choice
		}
		opts := format.Options{
			Format: kind, Limits: fuzzLimits,
			Header: choose(), Comments: choose(), Bipartite: choose(), ZeroBased: choose(), NumericIDs: choose(), DropZeros: choose(), FillDown: choose(),
		}
		opts.Columns = [][2]string{{}, {"3", "1"}, {"a", "b"}}[choose()]
		opts.LabelKey = []string{"", "name", "x"}[choose()]
		checkReading(t, content, opts)
	})
}

func checkReading(t *testing.T, content string, opts format.Options) {
	docs, err := readtest.All(content, opts)
	if err != nil {
		checkMessage(t, err.Error())
	}
	for _, doc := range docs[:min(len(docs), 3)] {
		g, r := doc.Graph, doc.Report
		if int64(g.Vertices()) > fuzzLimits.Vertices || int64(g.Edges()) > fuzzLimits.Edges || min(r.Repeats, r.Loops, r.Weights, r.Directed) < 0 {
			t.Fatalf("%d vertices, %d edges, %+v", g.Vertices(), g.Edges(), r)
		}
		for _, message := range append(r.Notes, r.Warnings...) {
			checkMessage(t, message)
		}
		var written bytes.Buffer
		if err := format.WriteGraph(&written, g, doc.Labels, format.DIMACS); err != nil {
			t.Fatal(err)
		}
		again, err := readtest.All(written.String(), format.Options{Format: format.DIMACS})
		if err != nil || readtest.Describe(again[0]) != readtest.Describe(doc) {
			t.Fatalf("%q does not read back: %v", &written, err)
		}
	}
}

func FuzzDetection(f *testing.F) {
	seeds := []string{
		readtest.Zip("a", samples["snap"]), readtest.Tar("a", samples["csv"]), gzipped(samples["snap"]), zstded(samples["csv"]),
		savedForms["UTF-16LE"](samples["mtx"]), "11\np edge 2 1\n\x00\x80",
	}
	for _, content := range samples {
		seeds = append(seeds, content)
	}
	fuzzReader(f, "", seeds...)
}

func FuzzDIMACS(f *testing.F) {
	fuzzReader(f, format.DIMACS, samples["dimacs"], "title\np band 3 4\ne 1 2 5\nn 1 2\nf 1 2 3\n2 3\n", "c label 1 \"a\"\ne 7 09\n")
}

func FuzzDIMACSBinary(f *testing.F) {
	fuzzReader(f, format.DIMACSBinary, "11\np edge 9 2\n\x00\x80\x00\x00\x00\x00\x00\x00\x01\x00")
}

func FuzzMatrixMarket(f *testing.F) {
	fuzzReader(f, format.MatrixMarket, samples["mtx"], "%%MatrixMarket matrix array real skew-symmetric\n3 3\n0\n4\n7\n", "%MatrixMarket pattern\n2 3 1\n1 3\n")
}

func FuzzMETIS(f *testing.F) {
	fuzzReader(f, format.METIS, samples["metis"], "3 1 111 2\n9 8 7 3 5\n1 1 1\n9 8 7 1 5\n", "3 1\n3\n\n1\n")
}

func FuzzEdgeList(f *testing.F) {
	fuzzReader(f, format.EdgeList, samples["snap"], samples["n m"],
		"% bip x\n% 2 2 3\n2 1\n1 1\n", "# vertex \"a\"\n(0, 1) b {}\n", "1\n5\n7 8", "4\n2\n0 1 .5\n-1 2.0 3\n")
}

func FuzzCSV(f *testing.F) {
	fuzzReader(f, format.CSV, samples["csv"], samples["bare csv"], "title\n,a,b\n0,\"x\"\"\ny\",#z\n1,q,\n", "Id\tLabel\n1\t2\n")
}

func FuzzGraph6(f *testing.F) {
	fuzzReader(f, format.Graph6, samples["graph6"], ">>graph6<<A_\n&DI?AO?\n", "~??A_\n")
}

func FuzzSparse6(f *testing.F) {
	fuzzReader(f, format.Sparse6, samples["sparse6"], ":Fa@x^\n", ":~~?????An\n")
}

func FuzzGraphML(f *testing.F) {
	fuzzReader(f, format.GraphML, samples["graphml"], "<"+strings.Repeat("\x93", 2000)+">", `<?xml version="`+strings.Repeat("9", 2000)+`"?>`,
		`<graphml><key id="k" attr.name="name"/><graph><node id="1"><data key="k">a</data><graph/></node></graph></graphml>`)
}

func FuzzColoring(f *testing.F) {
	for _, sample := range coloringSamples {
		f.Add(sample.content, sample.labels != nil, uint8(0))
	}
	g := readtest.Path(f, len(people))
	layouts := append([]format.Layout{""}, format.Layouts()...)
	f.Fuzz(func(t *testing.T, content string, labelled bool, layout uint8) {
		var labels []string
		if labelled {
			labels = people
		}
		opts := format.ColoringOptions{Limits: fuzzLimits, Layout: layouts[int(layout)%len(layouts)]}
		doc, err := format.ReadColoring(strings.NewReader(content), g, labels, opts)
		if err != nil {
			checkMessage(t, err.Error())
			return
		}
		if err := g.Verify(doc.Coloring); err != nil {
			if _, improper := errors.AsType[*graph.ConflictError](err); !improper {
				t.Fatalf("not a complete coloring: %v", err)
			}
		}
	})
}

func FuzzAdjacencyList(f *testing.F) {
	fuzzReader(f, format.AdjacencyList, samples["lists"], "3\n2 3\n1\n1\n", "node,next\na,\"b, c\"\nb,a\n", "1: 2\n2: 1\n\n1 -> [3]\n")
}

func FuzzAdjacencyMatrix(f *testing.F) {
	fuzzReader(f, format.AdjacencyMatrix, samples["matrix"], ",a,b\na,0,x\nb,2,\n", "01\n10\n\n00\n00\n", "[[0 1]\n [1 0]]")
}

func FuzzToronto(f *testing.F) { fuzzReader(f, format.Toronto, "0001 0002\n0003\n\n0002 0003 0004\n") }

func FuzzGML(f *testing.F) { fuzzReader(f, format.GML, samples["gml"]) }

func FuzzDOT(f *testing.F) {
	fuzzReader(f, format.DOT, samples["dot"], `digraph { a -> {b "c d"} [weight=1]; e [name=x] }`)
}

func FuzzPajek(f *testing.F) {
	fuzzReader(f, format.Pajek, samples["pajek"], "*Network a\n*Vertices 3 1\n*Matrix\n1 0\n*Partition\n*Vertices 1\n1\n")
}

func FuzzGEXF(f *testing.F) {
	fuzzReader(f, format.GEXF, `<gexf><graph><nodes><node id="0" label="Ann"/><node id="1"/></nodes>`+
		`<edges><edge source="0" target="1" weight="2"/></edges></graph></gexf>`)
}

func FuzzITC(f *testing.F) { fuzzReader(f, format.ITC, "[Exams:2]\n180, 0, 1\n90, 1\n[Periods:0]\n") }

func FuzzJSON(f *testing.F) {
	fuzzReader(f, format.JSON, `{"nodes":[{"id":1,"name":"\u00e9"},{"id":2}],"links":[{"source":1,"target":2}]}`, "{(0, 1): {'a'}, 'a': set()}",
		"[[0,1,0],[1,0,0],[0,0,0]]", "(1, 2, {})\n", `{"nodes":[1],"adjacency":[[{"id":1}]]}`)
}

func FuzzCGSHOP(f *testing.F) {
	fuzzReader(f, format.CGSHOP, `{"x": [0,4,0,4], "y": [0,4,4,0], "edge_i": [0,2], "edge_j": [1,3]}`)
}

func FuzzMemberships(f *testing.F) {
	for _, seed := range []string{"a,b\n1,x\n1,y\n", "a,b1,b2\n1,x,y\n2,z\n", "a,x,y\n1,1,\n2,x,1\n", "a;b\n1;x, y, z\n", "a,x,y\n1,1,,1\n"} {
		f.Add(seed, uint8(0))
		f.Add(seed, uint8(1))
	}
	f.Fuzz(func(t *testing.T, content string, flags uint8) {
		sides := [][2]string{{"a", "b"}, {"a", ""}, {"", "a"}, {"1", "2"}, {"3", ""}}[flags%5]
		checkReading(t, content, format.Options{Limits: fuzzLimits, Group: sides[0], Item: sides[1], Header: format.Choice(flags / 5 % 3)})
	})
}

func FuzzResults(f *testing.F) {
	f.Add("instance,algorithm,colors,seconds\na,b,3,0.5\n")
	f.Add("| graph | tabu-colors | tabu-time | x-colors |\n|---|\n| a | **1,024** | 3 ms | - |\n")
	f.Fuzz(func(t *testing.T, content string) {
		doc, err := format.ReadResults(t.Context(), strings.NewReader(content), format.Options{Limits: fuzzLimits})
		if err != nil {
			checkMessage(t, err.Error())
		} else if slices.ContainsFunc(doc.Results, func(r format.Result) bool { return r.Colors < 1 || r.Instance == "" }) {
			t.Fatalf("got %+v", doc.Results)
		}
	})
}
