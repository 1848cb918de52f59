package format

import (
	"fmt"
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
