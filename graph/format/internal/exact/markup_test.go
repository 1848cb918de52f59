package exact_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/testkit/readtest"
)

const gexfSample = `<gexf><graph><nodes><node id="0" label="Ann"/><node id="1" label="Bo"/><node id="2" label="Cy"/></nodes>
<edges><edge source="0" target="1" weight="2"/></edges></graph></gexf>`

func TestFormatsOfOtherPrograms(t *testing.T) {
	readtest.Run(t, []readtest.Case{
		{Name: "GEXF", Content: gexfSample, Want: "Ann Bo Cy: Ann-Bo"},
		{
			Name: "GML", Content: `graph [ node [ id 1 label "A &amp; B" graphics [ id 9 ] ] node [ id 2 label "C" ] edge [ source 2 target 1 ] ]`,
			Want: "A & B C: A & B-C",
		},
		{Name: "GML cut short", Content: "graph [\nnode [ id 1 ]\n", Refusal: "cut short"},
		{Name: "DOT", Content: `digraph { a -> {b "c d"}; e; node [shape=box] }`, Want: "a b c d e: a-b a-c d"},
		{Name: "DOT cut short", Content: "graph { a -- b", Refusal: "truncated DOT"},
		{Name: "Pajek", Content: "*Vertices 3\n*Edges\n1 2 5\n", Want: "1 2 3: 1-2"},
		{Name: "Pajek out of range", Content: "*Vertices 2\n*Edges\n1 3\n", Refusal: "in:3: expected a Pajek vertex"},
		{Name: "D3", Content: `{"nodes": [{"id": "a"}, {"id": "b"}, {"id": "c"}], "links": [{"source": "a", "target": "c"}]}`, Want: "a b c: a-c"},
		{Name: "links to no node", Content: `{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 1, "target": 2}]}`, Refusal: "no node has"},
		{
			Name: "no GML entities", Content: `graph [ node [ id 1 label "Law&regulation" ] node [ id 2 label "&regular; &#233;" ] ]`,
			Want: "Law&regulation &regular; é:",
		},
		{Name: "Python pairs", Content: "(1, 2)\n(2, 3)\n", Want: "1 2 3: 1-2 2-3"},
		{Name: "other JSON", Content: `{"name": "x"}`, Refusal: "is no graph"},
		{Name: "SIF", Content: "a pp b\nb pp c\n", Refusal: "SIF"},
		{Name: "ASP", Content: "node(1..2).\nedge(1, 2).\n", Refusal: "ASP"},
	})
}

func TestDOTByItsGrammar(t *testing.T) {
	dot := format.Options{Format: format.DOT}
	readtest.Run(t, []readtest.Case{
		{Name: "lists of nodes", Content: "graph { a, b -- {c, d} -- e:p:n, f [weight=2] }", Want: "a b c d e f: a-c a-d b-c b-d c-e c-f d-e d-f"},
		{Name: "joined strings", Content: "graph { \"r\" + \"1\" -- \"r\\\n2\" -- r1 }", Want: "r1 r2: r1-r2"},
		{Name: "escapes", Content: `graph { "a\\" -- "\"b\n" }`, Want: `a\\ "b\n: a\\-"b\n`},
		{Name: "HTML", Content: `graph { <a> -- b; "a" -- <<b>c</b>> [label=<x<br/>}>] }`, Want: "a b <b>c</b>: a-b a-<b>c</b>"},
		{Name: "a subgraph again", Content: "graph { subgraph s {a {b}} c -- subgraph s {d} }", Want: "a b c d: a-c b-c c-d"},
		{Name: "its name under another parent", Content: "graph { subgraph s {a} { c -- subgraph s {d} } }", Want: "a c d: c-d"},
		{
			Name: "settings", Content: "STRICT Digraph \"g\" { rank = same; NODE [a=b; c=d][e=f] /***/ -1 -> .5 // x -> y\n}",
			Opts: format.Options{NumericIDs: format.No}, Want: "-1 .5: -1-.5",
		},
		{Name: "two graphs", Content: "graph { a -- b }\ngraph g { c }", Want: "a b: a-b | c:"},
		{
			Name: "labels", Content: `graph { a [label="Ann"]; b [label=Bo]; a -- b [label=no] }`,
			Opts: format.Options{LabelKey: "label"}, Want: "Ann Bo: Ann-Bo",
		},
		{Name: "an id that Graphviz would split", Content: "graph {\n1a -- 2b }", Refusal: `in:2: malformed DOT: "1a"`},
		{Name: "an edge to a setting", Content: "graph { a -- b = c }", Refusal: "malformed DOT"},
		{Name: "an open comment", Content: "graph { a } /*/", Opts: dot, Refusal: "truncated DOT"},
		{
			Name: "a product", Content: "graph { {a b c} -- {d e f} }",
			Opts: format.Options{Limits: format.Limits{Edges: 8}}, Refusal: "9 edges are over the limit",
		},
	})
}

func TestMembersOfJSONComeInAnyOrder(t *testing.T) {
	const named, places = `"nodes": [{"id": "p"}, {"id": "q"}, {"id": "r"}]`, `"links": [{"source": 2, "target": 1}]`
	for _, c := range []struct{ name, nodes, edges string }{
		{"places", named, places},
		{"adjacency", named, `"adjacency": [[], [{"id": "r"}], [{"id": "q"}]]`},
		{"names", `"nodes": [{"name": "p"}, {"name": "q"}, {"name": "r"}]`, `"links": [{"source": "r", "target": "q"}]`},
	} {
		opts := format.Options{}
		if c.name == "names" {
			opts.LabelKey = "name"
		}
		readtest.Run(t, []readtest.Case{
			{Name: c.name + " last", Content: "{" + c.nodes + "," + c.edges + "}", Opts: opts, Want: "p q r: q-r"},
			{Name: c.name + " first", Content: "{" + c.edges + "," + c.nodes + "}", Opts: opts, Want: "p q r: q-r"},
		})
	}
	readtest.Run(t, []readtest.Case{
		{Name: "ids first", Content: `{"links": [{"source": "r", "target": "q"}], ` + named + "}", Want: "r q p: r-q"},
		{Name: "numbers are ids where nodes have them", Content: `{"nodes": [{"id": 2}, {"id": 1}, {"id": 0}], ` + places + "}", Want: "0 1 2: 1-2"},
		{Name: "too many lists", Content: `{"adjacency": [[], [], [], [{"id": "p"}]], ` + named + "}", Refusal: "more lists"},
		{Name: "the exact key", Content: `{"edges": [{"Source": 1, "source": 2, "Target": 3}]}`, Want: "2 3: 2-3"},
		{Name: "another name for the count", Content: `{"nbNodes": 3, "edges": [[0, 1]]}`, Want: "0 1 2: 0-1"},
	})
}

func TestShapesOfJSON(t *testing.T) {
	const path, square = "a b c: a-b b-c", "[[1,3],[0,2],[1,3],[0,2]]"
	const zero = `{"a": {"b": 2, "c": 0}, "b": {"c": 1}, "c": {}}`
	json, lists := format.Options{Format: format.JSON}, format.Options{Format: format.AdjacencyList}
	readtest.Run(t, []readtest.Case{
		{Name: "a matrix of pandas", Content: `{"a": {"a": 0, "b": 1, "c": 0}, "b": {"a": 1, "b": 0, "c": 1}, "c": {"a": 0.0, "b": 1, "c": null}}`, Want: path},
		{Name: "a zero weight", Content: zero, Want: "a b c: a-b a-c b-c", Note: "--zeros drop"},
		{Name: "a zero weight, dropped", Content: zero, Opts: format.Options{DropZeros: format.Yes}, Want: path},
		{Name: "rows by number", Content: `{"0": [0,1,0], "1": [1,0,1], "2": [0,1,0]}`, Want: "0 1 2: 0-1 1-2"},
		{Name: "rows by name", Content: `{"a": [0,5,0], "b": [5,0,1], "c": [0,1,0]}`, Opts: json, Want: path},
		{Name: "too few rows", Content: `{"A": [0,1,0]}`, Opts: json, Refusal: "matrix"},
		{Name: "a count", Content: `{"n": 4, "edges": [[0,1]]}`, Want: "0 1 2 3: 0-1"},
		{Name: "a count below", Content: `{"edges": [[1,4]], "vertices": 4}`, Want: "1 2 3 4: 1-4"},
		{Name: "a count of names", Content: `{"num_nodes": 3, "edges": [["a","b"]]}`, Want: "a b: a-b", Warning: "declares 3 vertices"},
		{Name: "weighted lists", Content: `{"0": [[1,5]]}`, Opts: json, Want: "0 1: 0-1"},
		{Name: "tuples as vertices", Content: `{(0, 1): [(0, 2)], (0, 2): []}`, Want: "(0, 1) (0, 2): (0, 1)-(0, 2)"},
		{Name: "pairs under another key", Content: `{"pairs": [[1,2],[2,3]]}`, Opts: json, Refusal: "expected a neighbor"},
		{Name: "columns", Content: `{"source": ["a","b"], "target": ["b","c"], "weight": [1,2]}`, Opts: json, Want: path},
		{Name: "columns of pandas", Content: `{"from": {"0":"a","1":"b"}, "to": {"0":"b","1":"c"}}`, Want: path},
		{Name: "columns u and v", Content: `{"u": ["a","b"], "v": ["b","c"]}`, Want: path},
		{Name: "uneven columns", Content: `{"source": ["a","b"], "target": ["b"]}`, Opts: json, Refusal: "differ in length"},
		{Name: "vertices named like columns", Content: `{"source": ["a"], "a": ["sink"], "sink": ["a"]}`, Want: "source a sink: source-a a-sink"},
		{Name: "lists or pairs", Content: square, Refusal: "--format adjlist or --format json"},
		{Name: "said to be lists", Content: square, Opts: lists, Want: "0 1 2 3: 0-1 0-3 1-2 2-3"},
		{Name: "said to be pairs", Content: square, Opts: json, Want: "0 1 2 3: 0-2 1-3"},
		{Name: "lists of three", Content: "[[1,2,3],[0,2,3],[0,1,3],[0,1,2]]", Want: "0 1 2 3: 0-1 0-2 0-3 1-2 1-3 2-3"},
		{Name: "lists from 1", Content: "[[2,3],[1],[1],[]]", Want: "1 2 3 4: 1-2 1-3"},
		{Name: "lists that disagree", Content: "[[1,2],[0],[1]]", Opts: lists, Refusal: "list each other"},
		{Name: "a bad pair", Content: "[[1,2],\n[2,null],\n[3,4],\n[4,5],\n[5,6]]", Refusal: "in:2:"},
	})
}

// The faults at the ends would be named if the texts were held whole.
func TestMarkupIsRefusedBeforeItIsHeld(t *testing.T) {
	readtest.Run(t, []readtest.Case{
		{Name: "wide rows", Content: "[" + strings.Repeat("[1,2,3,4],", 20_000), Refusal: "expected an edge"},
		{Name: "deep DOT", Content: "graph {" + strings.Repeat("{", 1000), Refusal: "xml_depth"},
		{Name: "braces in DOT's strings", Content: `graph { a [label="\"` + strings.Repeat("{", 200) + `"] /*` + strings.Repeat("{", 200) + "*/ }", Want: "a:"},
	})
}

func segmentsOf(x, y, from, to string) string {
	return fmt.Sprintf(`{"type": "Instance_CGSHOP2022", "x": [%s], "y": [%s], "edge_i": [%s], "edge_j": [%s], "coloring": [[0]]}`, x, y, from, to)
}

func TestSegmentsConflictWhereTheyShareMoreThanAnEnd(t *testing.T) {
	const conflict, apart = "0 1: 0-1", "0 1:"
	readtest.Run(t, []readtest.Case{
		{Name: "crossing", Content: segmentsOf("0,4,0,4", "0,4,4,0", "0,2", "1,3"), Want: conflict},
		{Name: "one end", Content: segmentsOf("0,4,4", "0,4,0", "0,0", "1,2"), Want: apart},
		{Name: "an end on the other", Content: segmentsOf("0,4,2,2", "0,0,0,5", "0,2", "1,3"), Want: conflict},
		{Name: "end to end", Content: segmentsOf("0,2,4", "0,2,4", "0,1", "1,2"), Want: apart},
		{Name: "along each other", Content: segmentsOf("0,2,4", "0,2,4", "0,0", "1,2"), Want: conflict},
		// The cross product is 1, of terms near 2¹⁰⁰.
		{
			Name:    "nearer than a float can tell",
			Content: segmentsOf("0,1000000000000001,1000000000000000,1000000000000000", "0,1000000000000000,999999999999999,0", "0,2", "1,3"),
			Want:    apart,
		},
		{Name: "keys beyond the sample", Want: conflict, Content: `{"x": [0,4,0,4` + strings.Repeat(",1.0", 200_000) + `], "y": [0,4,4,0` +
			strings.Repeat(",1.0", 200_000) + `], "edge_i": [0,2], "edge_j": [1,3]}`},
		{Name: "fractions", Content: segmentsOf("0.5,1", "0,1", "0", "1"), Refusal: "whole number"},
	})
}
