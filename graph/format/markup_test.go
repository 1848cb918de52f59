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
		{name: "links to no node", content: `{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 0, "target": 1}]}`, refusal: "no node has"},
		{name: "Python pairs", content: "(1, 2)\n(2, 3)\n", want: "1 2 3: 1-2 2-3"},
		{name: "other JSON", content: `{"name": "x"}`, refusal: "is no graph"},
		{name: "SIF", content: "a pp b\nb pp c\n", refusal: "SIF"},
		{name: "ASP", content: "node(1..2).\nedge(1, 2).\n", refusal: "ASP"},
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
		{name: "fractions", content: segmentsOf("0.5,1", "0,1", "0", "1"), refusal: "whole number"},
	})
}
