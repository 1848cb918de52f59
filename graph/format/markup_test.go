package format

import (
	"fmt"
	"strings"
	"testing"
)

const gexfSample = `<gexf><graph><nodes><node id="0" label="Ann"/><node id="1" label="Bo"/><node id="2" label="Cy"/></nodes>
<edges><edge source="0" target="1" weight="2"/></edges></graph></gexf>`

func TestFormatsOfOtherPrograms(t *testing.T) {
	runReadCases(t, []readCase{
		{name: "GEXF", content: gexfSample, want: "Ann Bo Cy: Ann-Bo"},
		{name: "GML", content: `graph [ node [ id 1 label "A &amp; B" graphics [ id 9 ] ] node [ id 2 label "C" ] edge [ source 2 target 1 ] ]`, want: "A & B C: A & B-C"},
		{name: "GML cut short", content: "graph [\nnode [ id 1 ]\n", refusal: "cut short"},
		{name: "DOT", content: `digraph { a -> {b "c d"}; e; node [shape=box] }`, want: "a b c d e: a-b a-c d"},
		{name: "DOT cut short", content: "graph { a -- b", refusal: "truncated DOT"},
		{name: "Pajek", content: "*Vertices 3\n*Edges\n1 2 5\n", want: "1 2 3: 1-2"},
		{name: "Pajek out of range", content: "*Vertices 2\n*Edges\n1 3\n", refusal: "in:3: expected a Pajek vertex"},
		{name: "D3", content: `{"nodes": [{"id": "a"}, {"id": "b"}, {"id": "c"}], "links": [{"source": "a", "target": "c"}]}`, want: "a b c: a-c"},
		{name: "links to no node", content: `{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 1, "target": 2}]}`, refusal: "no node has"},
		{name: "no GML entities", content: `graph [ node [ id 1 label "Law&regulation" ] node [ id 2 label "&regular; &#233;" ] ]`, want: "Law&regulation &regular; é:"},
		{name: "Python pairs", content: "(1, 2)\n(2, 3)\n", want: "1 2 3: 1-2 2-3"},
		{name: "other JSON", content: `{"name": "x"}`, refusal: "is no graph"},
		{name: "SIF", content: "a pp b\nb pp c\n", refusal: "SIF"},
		{name: "ASP", content: "node(1..2).\nedge(1, 2).\n", refusal: "ASP"},
	})
}

func TestDOTByItsGrammar(t *testing.T) {
	dot := Options{Format: DOT}
	runReadCases(t, []readCase{
		{name: "lists of nodes", content: "graph { a, b -- {c, d} -- e:p:n, f [weight=2] }", want: "a b c d e f: a-c a-d b-c b-d c-e c-f d-e d-f"},
		{name: "joined strings", content: "graph { \"r\" + \"1\" -- \"r\\\n2\" -- r1 }", want: "r1 r2: r1-r2"},
		{name: "escapes", content: `graph { "a\\" -- "\"b\n" }`, want: `a\\ "b\n: a\\-"b\n`},
		{name: "HTML", content: `graph { <a> -- b; "a" -- <<b>c</b>> [label=<x<br/>}>] }`, want: "a b <b>c</b>: a-b a-<b>c</b>"},
		{name: "a subgraph again", content: "graph { subgraph s {a {b}} c -- subgraph s {d} }", want: "a b c d: a-c b-c c-d"},
		{name: "its name under another parent", content: "graph { subgraph s {a} { c -- subgraph s {d} } }", want: "a c d: c-d"},
		{name: "settings", content: "STRICT Digraph \"g\" { rank = same; NODE [a=b; c=d][e=f] /***/ -1 -> .5 // x -> y\n}", opts: Options{NumericIDs: No}, want: "-1 .5: -1-.5"},
		{name: "two graphs", content: "graph { a -- b }\ngraph g { c }", want: "a b: a-b | c:"},
		{name: "labels", content: `graph { a [label="Ann"]; b [label=Bo]; a -- b [label=no] }`, opts: Options{LabelKey: "label"}, want: "Ann Bo: Ann-Bo"},
		{name: "an id that Graphviz would split", content: "graph {\n1a -- 2b }", refusal: `in:2: malformed DOT: "1a"`},
		{name: "an edge to a setting", content: "graph { a -- b = c }", refusal: "malformed DOT"},
		{name: "an open comment", content: "graph { a } /*/", opts: dot, refusal: "truncated DOT"},
		{name: "a product", content: "graph { {a b c} -- {d e f} }", opts: Options{Limits: Limits{Edges: 8}}, refusal: "9 edges are over the limit"},
	})
}

func TestMembersOfJSONComeInAnyOrder(t *testing.T) {
	const named, places = `"nodes": [{"id": "p"}, {"id": "q"}, {"id": "r"}]`, `"links": [{"source": 2, "target": 1}]`
	for _, c := range []struct{ name, nodes, edges string }{
		{"places", named, places},
		{"adjacency", named, `"adjacency": [[], [{"id": "r"}], [{"id": "q"}]]`},
		{"names", `"nodes": [{"name": "p"}, {"name": "q"}, {"name": "r"}]`, `"links": [{"source": "r", "target": "q"}]`},
	} {
		opts := Options{}
		if c.name == "names" {
			opts.LabelKey = "name"
		}
		runReadCases(t, []readCase{
			{name: c.name + " last", content: "{" + c.nodes + "," + c.edges + "}", opts: opts, want: "p q r: q-r"},
			{name: c.name + " first", content: "{" + c.edges + "," + c.nodes + "}", opts: opts, want: "p q r: q-r"},
		})
	}
	runReadCases(t, []readCase{
		{name: "ids first", content: `{"links": [{"source": "r", "target": "q"}], ` + named + "}", want: "r q p: r-q"},
		{name: "numbers are ids where nodes have them", content: `{"nodes": [{"id": 2}, {"id": 1}, {"id": 0}], ` + places + "}", want: "0 1 2: 1-2"},
		{name: "too many lists", content: `{"adjacency": [[], [], [], [{"id": "p"}]], ` + named + "}", refusal: "more lists"},
		{name: "the exact key", content: `{"edges": [{"Source": 1, "source": 2, "Target": 3}]}`, want: "2 3: 2-3"},
		{name: "another name for the count", content: `{"nbNodes": 3, "edges": [[0, 1]]}`, want: "0 1 2: 0-1"},
	})
}

func TestShapesOfJSON(t *testing.T) {
	const path, square = "a b c: a-b b-c", "[[1,3],[0,2],[1,3],[0,2]]"
	const zero = `{"a": {"b": 2, "c": 0}, "b": {"c": 1}, "c": {}}`
	json, lists := Options{Format: JSON}, Options{Format: AdjacencyList}
	runReadCases(t, []readCase{
		{name: "a matrix of pandas", content: `{"a": {"a": 0, "b": 1, "c": 0}, "b": {"a": 1, "b": 0, "c": 1}, "c": {"a": 0.0, "b": 1, "c": null}}`, want: path},
		{name: "a zero weight", content: zero, want: "a b c: a-b a-c b-c", warning: "--zeros drop"},
		{name: "a zero weight, dropped", content: zero, opts: Options{DropZeros: Yes}, want: path},
		{name: "rows by number", content: `{"0": [0,1,0], "1": [1,0,1], "2": [0,1,0]}`, want: "0 1 2: 0-1 1-2"},
		{name: "rows by name", content: `{"a": [0,5,0], "b": [5,0,1], "c": [0,1,0]}`, opts: json, want: path},
		{name: "too few rows", content: `{"A": [0,1,0]}`, opts: json, refusal: "matrix"},
		{name: "a count", content: `{"n": 4, "edges": [[0,1]]}`, want: "0 1 2 3: 0-1"},
		{name: "a count below", content: `{"edges": [[1,4]], "vertices": 4}`, want: "1 2 3 4: 1-4"},
		{name: "a count of names", content: `{"num_nodes": 3, "edges": [["a","b"]]}`, want: "a b: a-b", warning: "declares 3 vertices"},
		{name: "weighted lists", content: `{"0": [[1,5]]}`, opts: json, want: "0 1: 0-1"},
		{name: "tuples as vertices", content: `{(0, 1): [(0, 2)], (0, 2): []}`, want: "(0, 1) (0, 2): (0, 1)-(0, 2)"},
		{name: "pairs under another key", content: `{"pairs": [[1,2],[2,3]]}`, opts: json, refusal: "expected a neighbor"},
		{name: "columns", content: `{"source": ["a","b"], "target": ["b","c"], "weight": [1,2]}`, opts: json, want: path},
		{name: "columns of pandas", content: `{"from": {"0":"a","1":"b"}, "to": {"0":"b","1":"c"}}`, want: path},
		{name: "columns u and v", content: `{"u": ["a","b"], "v": ["b","c"]}`, want: path},
		{name: "uneven columns", content: `{"source": ["a","b"], "target": ["b"]}`, opts: json, refusal: "differ in length"},
		{name: "vertices named like columns", content: `{"source": ["a"], "a": ["sink"], "sink": ["a"]}`, want: "source a sink: source-a a-sink"},
		{name: "lists or pairs", content: square, refusal: "--format adjlist or --format json"},
		{name: "said to be lists", content: square, opts: lists, want: "0 1 2 3: 0-1 0-3 1-2 2-3"},
		{name: "said to be pairs", content: square, opts: json, want: "0 1 2 3: 0-2 1-3"},
		{name: "lists of three", content: "[[1,2,3],[0,2,3],[0,1,3],[0,1,2]]", want: "0 1 2 3: 0-1 0-2 0-3 1-2 1-3 2-3"},
		{name: "lists from 1", content: "[[2,3],[1],[1],[]]", want: "1 2 3 4: 1-2 1-3"},
		{name: "lists that disagree", content: "[[1,2],[0],[1]]", opts: lists, refusal: "list each other"},
		{name: "a bad pair", content: "[[1,2],\n[2,null],\n[3,4],\n[4,5],\n[5,6]]", refusal: "in:2:"},
	})
}

// The faults at the ends would be named if the texts were held whole.
func TestMarkupIsRefusedBeforeItIsHeld(t *testing.T) {
	runReadCases(t, []readCase{
		{name: "wide rows", content: "[" + strings.Repeat("[1,2,3,4],", 20_000), refusal: "expected an edge"},
		{name: "deep DOT", content: "graph {" + strings.Repeat("{", 1000), refusal: "xml_depth"},
		{name: "braces in DOT's strings", content: `graph { a [label="\"` + strings.Repeat("{", 200) + `"] /*` + strings.Repeat("{", 200) + "*/ }", want: "a:"},
	})
}

func segmentsOf(x, y, from, to string) string {
	return fmt.Sprintf(`{"type": "Instance_CGSHOP2022", "x": [%s], "y": [%s], "edge_i": [%s], "edge_j": [%s], "coloring": [[0]]}`, x, y, from, to)
}

func TestSegmentsConflictWhereTheyShareMoreThanAnEnd(t *testing.T) {
	const conflict, apart = "0 1: 0-1", "0 1:"
	runReadCases(t, []readCase{
		{name: "crossing", content: segmentsOf("0,4,0,4", "0,4,4,0", "0,2", "1,3"), want: conflict},
		{name: "one end", content: segmentsOf("0,4,4", "0,4,0", "0,0", "1,2"), want: apart},
		{name: "an end on the other", content: segmentsOf("0,4,2,2", "0,0,0,5", "0,2", "1,3"), want: conflict},
		{name: "end to end", content: segmentsOf("0,2,4", "0,2,4", "0,1", "1,2"), want: apart},
		{name: "along each other", content: segmentsOf("0,2,4", "0,2,4", "0,0", "1,2"), want: conflict},
		// The cross product is 1, of terms near 2¹⁰⁰.
		{name: "nearer than a float can tell", content: segmentsOf("0,1000000000000001,1000000000000000,1000000000000000", "0,1000000000000000,999999999999999,0", "0,2", "1,3"), want: apart},
		{name: "keys beyond the sample", want: conflict, content: `{"x": [0,4,0,4` + strings.Repeat(",1.0", 200_000) + `], "y": [0,4,4,0` +
			strings.Repeat(",1.0", 200_000) + `], "edge_i": [0,2], "edge_j": [1,3]}`},
		{name: "fractions", content: segmentsOf("0.5,1", "0,1", "0", "1"), refusal: "whole number"},
	})
}
