package exact_test

import (
	"testing"

	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/testkit/readtest"
)

func TestMETIS(t *testing.T) {
	const cycle = "5 5\n2 5\n1 3\n2 4\n3 5\n1 4\n"
	metis := format.Options{Format: format.METIS}
	readtest.Run(t, []readtest.Case{
		{Name: "a blank line is an isolated vertex", Content: "3 1\n3\n\n1\n", Want: "1 2 3: 1-3"},
		{Name: "first vertex isolated", Content: "% c\n3 1\n\n3\n% c\n2\n", Want: "1 2 3: 2-3"},
		{Name: "last blank lines stripped", Content: "4 1\n2\n1\n", Want: "1 2 3 4: 1-2", Warning: "only 2 have a line"},
		{Name: "no edges", Content: "2 0\n\n\n", Want: "1 2:"},
		{Name: "edge weights", Content: "3 2 001\n2 7\n1 7 3 9\n2 9\n", Want: "1 2 3: 1-2 2-3"},
		{Name: "sizes and two constraints", Content: "2 1 111 2\n9 8 7 2 5\n9 8 7 1 5\n", Want: "1 2: 1-2"},
		{Name: "three neighbors each", Content: "4 6\n2 3 4\n1 3 4\n1 2 4\n1 2 3\n", Want: "1 2 3 4: 1-2 1-3 1-4 2-3 2-4 3-4"},
		{Name: "two neighbors each", Content: cycle, Want: "1 2 3 4 5: 1-2 1-5 2-3 3-4 4-5", Note: "--format edgelist"},
		{
			Name: "the same lines as edges", Content: cycle,
			Opts: format.Options{Format: format.EdgeList, Header: format.Yes}, Want: "1 2 3 4 5: 1-3 1-4 2-4 2-5 3-5",
		},
		{Name: "an edge list with the ending", Content: "1 2\n2 3\n3 4\n", Opts: format.Options{Name: "a.graph"}, Want: "1 2 3 4: 1-2 2-3 3-4"},

		{Name: "stray blank line", Content: "3 2\n2\n\n1 3\n2\n", Refusal: "in:5: more lines than the 3 vertices"},
		{Name: "one-sided", Content: "3 2\n2 3\n1\n2\n", Refusal: "vertex 2 lists 1 neighbor but has 2"},
		{Name: "cut short", Content: "4 3\n2\n1 3\n", Refusal: "cut short"},
		{Name: "edges missing", Content: "3 3\n2\n1 3\n2\n", Refusal: "cut short"},
		{Name: "neighbor 0", Content: "2 1\n1\n0\n", Opts: metis, Refusal: "in:3: expected a neighbor from 1 to 2"},
		{Name: "missing weight", Content: "2 1 1\n2 4\n1\n", Opts: metis, Refusal: "in:3: the line lacks a weight"},
		{Name: "bad header", Content: "2 1 7\n2\n1\n", Opts: metis, Refusal: "in:1: expected the METIS header"},
	})
}
