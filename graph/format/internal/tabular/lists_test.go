package tabular_test

import (
	"strings"
	"testing"

	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/testkit/readtest"
)

func TestAdjacencyLists(t *testing.T) {
	const star = "0 1 2: 0-1 0-2"
	lists := format.Options{Format: format.AdjacencyList}
	const triangle = "1 2 3\n2 3\n3 1\n"
	readtest.Run(t, []readtest.Case{
		{Name: "after a colon", Content: "1: 2 3\n2: 1\n3: 1\n4:\n", Want: "1 2 3 4: 1-2 1-3"},
		{Name: "two graphs", Content: "1: 2\n2: 1\n\n1: 3\n2:\n3: 1\n", Want: "1 2: 1-2 | 1 2 3: 1-3"},
		{Name: "under a title", Content: "Graph 1\n1 2 3\n2 1 3\n3 1 2\n", Want: "1 2 3: 1-2 1-3 2-3"},
		{Name: "only the neighbors", Content: "4\n1 2 3\n0\n0\n0\n", Want: "0 1 2 3: 0-1 0-2 0-3"},
		{Name: "floats of pandas", Content: "0,1,2.0\n1,0,\n2,0,3.0\n3,2,\n", Want: "0 1 2 3: 0-1 0-2 2-3"},
		{Name: "under a title and headings", Content: "Our map,\nregion,neighbors\na,\"b,c\"\nb,a\nc,a\n", Want: "a b c: a-b a-c"},
		{Name: "a slip", Content: "1 2 3 4\n2 1 3 4\n3 1 2 4\n4 1 2 33\n", Opts: format.Options{Header: format.No}, Refusal: "some do not list each other"},
		{Name: "neighbors first", Content: "\"b,c\",a\na,b\na,c\n", Opts: format.Options{Format: format.AdjacencyList}, Refusal: "a list of other ids"},
		{Name: "no-break spaces in a line", Content: "a\u00a0b\u00a0c\nb c d\nc\nd\n", Refusal: "no-break space"},
		{Name: "no-break spaces in each line", Content: "a\u00a0b\u00a0c\nb\u00a0c\nc\n", Opts: lists, Refusal: "no-break space"},
		{Name: "no-break spaces between numbers", Content: "1\u00a02\u00a03\n2\u00a03\n3\n", Opts: lists, Refusal: "no-break space"},
		{Name: "a no-break space in a title", Content: "Graph\u00a01\n0 1 2\n1 0\n2 0\n", Want: star},
		{
			Name: "a no-break space in a name", Content: "a\u00a0b c\nc\n",
			Opts: format.Options{Format: format.AdjacencyList, NumericIDs: format.No}, Want: "a\u00a0b c: a\u00a0b-c",
		},
		{Name: "in a code block", Content: "```\n1: 2\n2: 1\n```\n", Refusal: "Markdown"},
		{Name: "cut short", Content: "1: 2 3\n2: 1\n", Refusal: "cut short"},
		{Name: "lists or weights", Content: triangle, Refusal: "--format adjlist or --format edgelist"},
		{Name: "said to be lists", Content: triangle, Opts: format.Options{Format: format.AdjacencyList}, Want: "1 2 3: 1-2 1-3 2-3"},
		{Name: "arrows to a vertex without a line", Content: "1 -> 2, 3\n2 -> 3, 4\n", Want: "1 2 3 4: 1-2 1-3 2-3 2-4", Warning: "no line starts"},
		{Name: "a name without a line", Content: "A: B, C\nB: C, D\n", Want: "A B C D: A-B A-C B-C B-D", Warning: "no line starts"},
		{Name: "one name each", Content: "A: B\nB: C\n", Want: "A B C: A-B B-C", Warning: "no line starts"},
		{Name: "no neighbor has a line", Content: "A: X, Y\nB: X, Y\n", Refusal: "--format adjlist"},
		{Name: "no neighbor has a line, as said", Content: "A: X, Y\nB: X, Y\n", Opts: lists, Want: "A X Y B: A-X A-Y X-B Y-B"},
		{Name: "arrows from one vertex twice", Content: "1 -> 2, 3\n1 -> 4, 5\n", Refusal: "--format adjlist"},
		{Name: "arrows to tight lists", Content: "a -> x,y\nb -> x\nc -> y\nd -> z\n", Refusal: "--format adjlist"},
		{
			Name: "colons in labels", Content: "CS: Logic,Art: Clay\nArt: Clay,Bio: Cells\n",
			Want: "CS: Logic Art: Clay Bio: Cells: CS: Logic-Art: Clay Art: Clay-Bio: Cells",
		},
		{Name: "a caption", Content: "Vertex 0: 1 2\nVertex 1: 0\nVertex 2: 0\n", Opts: lists, Want: star},
		{Name: "a long caption", Content: "Neighbors of 0 -> 1, 2\nNeighbors of 1 -> 0\nNeighbors of 2 -> 0\n", Want: star},
		{Name: "no caption but a name", Content: "Exam 1: Exam 2\nExam 2: Exam 1\n", Opts: lists, Want: "Exam 1 Exam 2: Exam 1-Exam 2"},
		{Name: "weights in brackets", Content: "0: 1(5) 2(3)\n1: 0(5)\n2: 0(3)\n", Opts: lists, Want: star},
		{Name: "weights in pairs", Content: "0: [(1, 5), (2, 0.5)]\n1: [(0, 5)]\n2: []\n", Want: star},
		{Name: "brackets in names", Content: "f(1): f(2)\nf(2): f(1)\n", Opts: lists, Want: "f(1) f(2): f(1)-f(2)"},
		{Name: "linked", Content: "0 -> 1 -> 2\n1 -> 0\n2 -> 0\n", Opts: lists, Want: star},
		{Name: "linked to an end", Content: "0: 1 -> 2 -> NULL\n1: 0 -> NULL\n2: NULL\n", Opts: lists, Want: star},
		{Name: "repeats that nothing confirms", Content: "0: 0 5 5 0\n1: 5 0 0 7\n2: 5 0 0 0\n", Refusal: "--format adjlist or --format matrix"},
		{Name: "weights without a marker", Content: "0 1(5) 2(3)\n1 0(5)\n", Opts: lists, Want: star},
		{Name: "numbered rooms", Content: "Room 1: 7 8\nRoom 2: 8\n", Opts: lists, Want: "Room 1 7 8 Room 2: Room 1-7 Room 1-8 8-Room 2"},
		{Name: "a tight colon", Content: "A:B,C\nB:D,C\n", Want: "A B C D: A-B A-C B-C B-D", Warning: "no line starts"},
		{Name: "times of day", Content: "a b 12:30:04\nb c 12:30:05\n", Want: "a b c: a-b b-c", Note: "2 cells of column 3"},
		{Name: "a tab before lists of names", Content: "a a\tb;c\nb\tc\nd d\tb;c\nc\t\n", Want: "a a b c d d: a a-b a a-c b-c b-d d c-d d"},
		{Name: "a loop", Content: "1: 1 2\n2: 1\n", Want: "1 2: 1-2"},
		{Name: "a tab, then a weight", Content: "2\t3 9\n1\t2 3\n1\t3 7\n", Want: "1 2 3: 1-2 1-3 2-3"},
		{Name: "a tab, then a weight, along a path", Content: "1\t2 7\n2\t3 9\n3\t4 8\n", Want: "1 2 3 4: 1-2 2-3 3-4"},
		{Name: "thousands", Content: "1,2\n2,3\n3,1 000\n", Refusal: "is not a whole number"},
		{Name: "weights under counts", Content: "4 4\n1 2 3\n2 3 4\n3 4 1\n4 1 2\n", Want: "1 2 3 4: 1-2 1-4 2-3 3-4"},
		{Name: "a spreadsheet's error", Content: "1: 2 3\n2: 1 #REF!\n3: 1\n", Opts: format.Options{Format: format.AdjacencyList}, Refusal: "#REF!"},
	})
}

func TestAListMayHaveQuotesInALabel(t *testing.T) {
	for doc, err := range format.Read(strings.NewReader("a,b,\"c \"\"x\"\"\"\nb,a\n\"c \"\"x\"\"\",a\n"), format.Options{Format: format.AdjacencyList}) {
		if err != nil || strings.Join(doc.Labels, "|") != `a|b|c "x"` {
			t.Errorf("got %+v, %v", doc, err)
		}
	}
}
