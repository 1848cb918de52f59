package format

import "testing"

func TestMETIS(t *testing.T) {
	const cycle = "5 5\n2 5\n1 3\n2 4\n3 5\n1 4\n"
	metis := Options{Format: METIS}
	runReadCases(t, []readCase{
		{name: "a blank line is an isolated vertex", content: "3 1\n3\n\n1\n", want: "1 2 3: 1-3"},
		{name: "first vertex isolated", content: "% c\n3 1\n\n3\n% c\n2\n", want: "1 2 3: 2-3"},
		{name: "last blank lines stripped", content: "4 1\n2\n1\n", want: "1 2 3 4: 1-2", warning: "only 2 have a line"},
		{name: "no edges", content: "2 0\n\n\n", want: "1 2:"},
		{name: "edge weights", content: "3 2 001\n2 7\n1 7 3 9\n2 9\n", want: "1 2 3: 1-2 2-3"},
		{name: "sizes and two constraints", content: "2 1 111 2\n9 8 7 2 5\n9 8 7 1 5\n", want: "1 2: 1-2"},
		{name: "three neighbors each", content: "4 6\n2 3 4\n1 3 4\n1 2 4\n1 2 3\n", want: "1 2 3 4: 1-2 1-3 1-4 2-3 2-4 3-4"},
		{name: "two neighbors each", content: cycle, want: "1 2 3 4 5: 1-2 1-5 2-3 3-4 4-5", warning: "--format edgelist"},
		{name: "the same lines as edges", content: cycle, opts: Options{Format: EdgeList, Header: Yes}, want: "1 2 3 4 5: 1-3 1-4 2-4 2-5 3-5"},
		{name: "an edge list with the ending", content: "1 2\n2 3\n3 4\n", opts: Options{Name: "a.graph"}, want: "1 2 3 4: 1-2 2-3 3-4"},

		{name: "stray blank line", content: "3 2\n2\n\n1 3\n2\n", refusal: "in:5: more lines than the 3 vertices"},
		{name: "one-sided", content: "3 2\n2 3\n1\n2\n", refusal: "vertex 2 lists 1 neighbor but has 2"},
		{name: "cut short", content: "4 3\n2\n1 3\n", refusal: "cut short"},
		{name: "edges missing", content: "3 3\n2\n1 3\n2\n", refusal: "cut short"},
		{name: "neighbor 0", content: "2 1\n1\n0\n", opts: metis, refusal: "in:3: expected a neighbor from 1 to 2"},
		{name: "missing weight", content: "2 1 1\n2 4\n1\n", opts: metis, refusal: "in:3: the line lacks a weight"},
		{name: "bad header", content: "2 1 7\n2\n1\n", opts: metis, refusal: "in:1: expected the METIS header"},
	})
}
