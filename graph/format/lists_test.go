package format

import (
	"strings"
	"testing"
)

func TestAdjacencyLists(t *testing.T) {
	const star = "0 1 2: 0-1 0-2"
	lists := Options{Format: AdjacencyList}
	const triangle = "1 2 3\n2 3\n3 1\n"
	runReadCases(t, []readCase{
		{name: "after a colon", content: "1: 2 3\n2: 1\n3: 1\n4:\n", want: "1 2 3 4: 1-2 1-3"},
		{name: "two graphs", content: "1: 2\n2: 1\n\n1: 3\n2:\n3: 1\n", want: "1 2: 1-2 | 1 2 3: 1-3"},
		{name: "under a title", content: "Graph 1\n1 2 3\n2 1 3\n3 1 2\n", want: "1 2 3: 1-2 1-3 2-3"},
		{name: "only the neighbors", content: "4\n1 2 3\n0\n0\n0\n", want: "0 1 2 3: 0-1 0-2 0-3"},
		{name: "floats of pandas", content: "0,1,2.0\n1,0,\n2,0,3.0\n3,2,\n", want: "0 1 2 3: 0-1 0-2 2-3"},
		{name: "under a title and headings", content: "Our map,\nregion,neighbors\na,\"b,c\"\nb,a\nc,a\n", want: "a b c: a-b a-c"},
		{name: "a slip", content: "1 2 3 4\n2 1 3 4\n3 1 2 4\n4 1 2 33\n", opts: Options{Header: No}, refusal: "amiss as lists"},
		{name: "neighbors first", content: "\"b,c\",a\na,b\na,c\n", opts: Options{Format: AdjacencyList}, refusal: "a list of other ids"},
		{name: "no-break spaces in a line", content: "a\u00a0b\u00a0c\nb c d\nc\nd\n", refusal: "no-break space"},
		{name: "no-break spaces in each line", content: "a\u00a0b\u00a0c\nb\u00a0c\nc\n", opts: lists, refusal: "no-break space"},
		{name: "no-break spaces between numbers", content: "1\u00a02\u00a03\n2\u00a03\n3\n", opts: lists, refusal: "no-break space"},
		{name: "a no-break space in a title", content: "Graph\u00a01\n0 1 2\n1 0\n2 0\n", want: star},
		{name: "a no-break space in a name", content: "a\u00a0b c\nc\n", opts: Options{Format: AdjacencyList, NumericIDs: No}, want: "a\u00a0b c: a\u00a0b-c"},
		{name: "in a code block", content: "```\n1: 2\n2: 1\n```\n", refusal: "Markdown"},
		{name: "cut short", content: "1: 2 3\n2: 1\n", want: "1 2 3: 1-2 1-3", warning: "cut short"},
		{name: "lists or weights", content: triangle, refusal: "--format adjlist or --format edgelist"},
		{name: "said to be lists", content: triangle, opts: Options{Format: AdjacencyList}, want: "1 2 3: 1-2 1-3 2-3"},
		{name: "arrows to a vertex without a line", content: "1 -> 2, 3\n2 -> 3, 4\n", want: "1 2 3 4: 1-2 1-3 2-3 2-4", warning: "no line starts"},
		{name: "a name without a line", content: "A: B, C\nB: C, D\n", want: "A B C D: A-B A-C B-C B-D", warning: "no line starts"},
		{name: "one name each", content: "A: B\nB: C\n", want: "A B C: A-B B-C", warning: "no line starts"},
		{name: "no neighbor has a line", content: "A: X, Y\nB: X, Y\n", refusal: "--format adjlist"},
		{name: "no neighbor has a line, as said", content: "A: X, Y\nB: X, Y\n", opts: lists, want: "A X Y B: A-X A-Y X-B Y-B"},
		{name: "arrows from one vertex twice", content: "1 -> 2, 3\n1 -> 4, 5\n", refusal: "--format adjlist"},
		{name: "arrows to tight lists", content: "a -> x,y\nb -> x\nc -> y\nd -> z\n", refusal: "--format adjlist"},
		{name: "colons in labels", content: "CS: Logic,Art: Clay\nArt: Clay,Bio: Cells\n", want: "CS: Logic Art: Clay Bio: Cells: CS: Logic-Art: Clay Art: Clay-Bio: Cells"},
		{name: "a caption", content: "Vertex 0: 1 2\nVertex 1: 0\nVertex 2: 0\n", opts: lists, want: star},
		{name: "a long caption", content: "Neighbors of 0 -> 1, 2\nNeighbors of 1 -> 0\nNeighbors of 2 -> 0\n", want: star},
		{name: "no caption but a name", content: "Exam 1: Exam 2\nExam 2: Exam 1\n", opts: lists, want: "Exam 1 Exam 2: Exam 1-Exam 2"},
		{name: "weights in brackets", content: "0: 1(5) 2(3)\n1: 0(5)\n2: 0(3)\n", opts: lists, want: star},
		{name: "weights in pairs", content: "0: [(1, 5), (2, 0.5)]\n1: [(0, 5)]\n2: []\n", want: star},
		{name: "brackets in names", content: "f(1): f(2)\nf(2): f(1)\n", opts: lists, want: "f(1) f(2): f(1)-f(2)"},
		{name: "linked", content: "0 -> 1 -> 2\n1 -> 0\n2 -> 0\n", opts: lists, want: star},
		{name: "linked to an end", content: "0: 1 -> 2 -> NULL\n1: 0 -> NULL\n2: NULL\n", opts: lists, want: star},
		{name: "repeats that nothing confirms", content: "0: 0 5 5 0\n1: 5 0 0 7\n2: 5 0 0 0\n", refusal: "--format adjlist or --format matrix"},
		{name: "weights without a marker", content: "0 1(5) 2(3)\n1 0(5)\n", opts: lists, want: star},
		{name: "numbered rooms", content: "Room 1: 7 8\nRoom 2: 8\n", opts: lists, want: "Room 1 7 8 Room 2: Room 1-7 Room 1-8 8-Room 2"},
		{name: "a tight colon", content: "A:B,C\nB:D,C\n", want: "A B C D: A-B A-C B-C B-D", warning: "no line starts"},
		{name: "times of day", content: "a b 12:30:04\nb c 12:30:05\n", want: "a b c: a-b b-c", warning: "--columns"},
		{name: "a loop", content: "1: 1 2\n2: 1\n", want: "1 2: 1-2"},
		{name: "a tab, then a weight", content: "2\t3 9\n1\t2 3\n1\t3 7\n", want: "1 2 3: 1-2 1-3 2-3"},
		{name: "a tab, then a weight, along a path", content: "1\t2 7\n2\t3 9\n3\t4 8\n", want: "1 2 3 4: 1-2 2-3 3-4", warning: "--format adjlist"},
		{name: "thousands", content: "1,2\n2,3\n3,1 000\n", want: "1 2 3 1 000: 1-2 2-3 3-1 000", warning: "most ids are whole"},
		{name: "weights under counts", content: "4 4\n1 2 3\n2 3 4\n3 4 1\n4 1 2\n", want: "1 2 3 4: 1-2 1-4 2-3 3-4"},
		{name: "a spreadsheet's error", content: "1: 2 3\n2: 1 #REF!\n3: 1\n", opts: Options{Format: AdjacencyList}, refusal: "#REF!"},
	})
}

func TestAdjacencyMatrices(t *testing.T) {
	runReadCases(t, []readCase{
		{name: "plain", content: "0 1 0\n1 0 1\n0 1 0\n", want: "1 2 3: 1-2 2-3"},
		{name: "weights under names", content: ",a,b\na,0,5\nb,5,0\n", want: "a b: a-b"},
		{name: "beside a margin", content: ",,a,b\n,a,0,1\n,b,1,0\n", want: "a b: a-b"},
		{name: "in the middle of a sheet", content: workbookOf("Clashes\n\n,,,a,b,c\n,,a,,x,\n,,b,,,x\n,,c,,,"), want: "a b c: a-b b-c"},
		{name: "headings beside a margin", content: ",a,b,c\n,0,1,0\n,1,0,1\n,0,1,0\n", want: "a b c: a-b b-c"},
		{name: "a triangle of crosses", content: ",a,b,c\na,,x,\nb,,,x\nc,,,\n", want: "a b c: a-b b-c"},
		{name: "cut short", content: "0 1 0 0\n1 0 1 0\n0 1 0 1\n", refusal: "cut short"},
		{name: "a bad entry", content: ",a,b,c\na,n/a,1,1\nb,1,0,0\nc,1,0,0\n", refusal: "in:2: expected an entry"},
		{name: "a bad entry without headings", content: "0 1 0 0\n1 0 ? 0\n0 1 0 1\n0 0 1 0\n", refusal: "in:2: expected an entry"},
		{name: "after colons", content: "0: 0 1 1 0\n1: 1 0 0 0\n2: 1 0 0 1\n3: 0 0 1 0\n", want: "0 1 2 3: 0-1 0-2 2-3"},
		{name: "after colons, under a title", content: "Adjacency matrix:\n0: 0 1 1\n1: 1 0 0\n2: 1 0 0\n", want: "0 1 2: 0-1 0-2"},
		{name: "weights after colons", content: "a: [0, 5, 2]\nb: [5, 0, 0]\nc: [2, 0, 0]\n", want: "a b c: a-b a-c"},
		{name: "a total", content: ",a,b,c\na,0,1,1\nb,1,0,0\nc,1,0,0\nTotal,2,1,1\n", refusal: "in:5: the matrix has more rows"},
		{name: "rows in another order", content: ",a,b,c,d\nb,1,0,0,0\na,0,1,0,0\nc,0,0,0,1\nd,0,0,1,0\n", refusal: "in the order of its columns"},
	})
}

func TestMemberships(t *testing.T) {
	const want = "art bio chem: art-bio bio-chem"
	const long = "Student,Exam\nann,bio\nann,art\nbo,chem\nbo,bio\ncy,art\n"
	const marks = "Student,art,bio,chem\nann,x,x,\nbo,,x,x\n"
	const padded = "Student,Exam 1,Exam 2\nann,5,6\nbo,6,0\ncy,7,0\n"
	const flagged = "Student,Exam,Sits\nann,bio,1\nann,art,1\nann,chem,0\n"
	group, dropping := Options{Group: "Student"}, Options{Group: "Student", Item: "Exam", DropZeros: Yes}
	both := Options{Group: "student", Item: "exam"}
	runReadCases(t, []readCase{
		{name: "no flags", content: long, opts: Options{Header: Yes}, want: "ann bio art bo chem cy: ann-bio ann-art bio-bo art-cy bo-chem", warning: `--group "Student" --item "Exam"`},
		{name: "long", content: long, opts: both, want: want},
		{name: "by position", content: long, opts: Options{Group: "1", Item: "2", Header: Yes}, want: want},
		{name: "wide", content: "Student,Year,Exam 1,Exam 2\nann,1,bio,art\nbo,2,chem,bio\ncy,2,art,\n", opts: both, want: want},
		{name: "in one cell", content: "Student,Exam\nann,bio; art\nbo,chem; bio\ncy,art\n", opts: both, want: want},
		{name: "marks", content: "Student,art,bio,chem\nann,x,x,\nbo,,x,x\n", opts: Options{Group: "Student"}, want: want},
		{name: "a workbook", content: workbookOf(long), opts: both, want: want},
		{name: "Toronto", content: "0001 0002 0003\n0004\n0004 0001\n", want: "0001 0002 0003 0004: 0001-0002 0001-0003 0001-0004 0002-0003"},
		{name: "a dash for no item", content: long + "cy,-\n", opts: both, want: want, warning: "empty cell"},
		{name: "no group", content: long + "n/a,art\n", opts: both, refusal: "in:7:"},
		{name: "a group in two spellings", content: long + "CY,chem\n", opts: both, want: want, warning: `"cy" and "CY" look alike`},
		{name: "no such heading", content: long, opts: Options{Group: "Student", Item: "Course"}, refusal: `no column "Course"`},
		{name: "advice for numbered columns", content: "Student,Exam 1,Exam 2\nann,bio,art\nbo,chem,bio\n", refusal: `--item "Exam" joins the items that share a group (the item is what gets the color)`},
		{name: "marks beside names", content: "Student,Name,art,bio\n1,Ann,x,x\n2,Bo,,x\n", opts: group, refusal: `under "Name"`},
		{name: "marks beside totals", content: "Student,art,bio,Sum\nann,1,1,2\nbo,0,1,1\n", opts: group, refusal: `"Sum"`},
		{name: "marks above totals", content: marks + "All,1,2,1\n", opts: group, refusal: `in:4: expected a mark such as x, 1 or 0 under "bio"`},
		{name: "totals that could be marks", content: "Student,art,bio\nann,1,0\nbo,0,1\nTotal,1,1\n", opts: group, refusal: `in:4: "Total"`},
		{name: "totals far down", content: marks + strings.Repeat("cy,x,,\n", 2000) + "All,2001,2,1\n", opts: group, refusal: "in:2004:"},
		{name: "an odd mark", content: "Student,art,bio\nann,x,?\nbo,x,\n", opts: group, refusal: `in:2: expected a mark such as x, 1 or 0 under "bio"`},
		{name: "ids like marks", content: "Student,a,b\nann,1,2\nbo,1,3\n", opts: Options{Group: "Student", NumericIDs: No}, want: "1 2 3: 1-2 1-3", warning: "neither marks"},
		{name: "marks without a heading", content: "Student,art,,bio\nann,x,x,x\n", opts: group, refusal: "column 3"},
		{name: "grades", content: "Student,CS101,CS102\nann,A,B\nbo,,A\n", opts: group, want: "A B: A-B", warning: "neither marks"},
		{name: "numbered columns", content: "Student,Exam 1,Exam 2\nann,bio,art\nbo,chem,bio\n", opts: group, want: want},
		{name: "marks from column B", content: workbookOf(",Student,art,bio,chem\n,ann,x,x,\n,bo,,x,x"), opts: group, want: want},
		{name: "marks and a mistyped item", content: marks, opts: both, refusal: "leave out --item"},
		{name: "several in a cell of a long table", content: "Student,Exam\nann,bio; art\nbo,chem|bio\nann,art\n", opts: both, want: want},
		{name: "several groups in a cell", content: "Student,Exam\n\"ann\nbo\",bio\nann,art\nbo,chem\ncy,art\n", opts: both, want: want},
		{name: "a semicolon in doubt", content: "Student,Exam\nann,a; b\nann,c\n", opts: both, want: "a b c: a-b a-c b-c", warning: "--ids text"},
		{name: "a semicolon in a name", content: "Student,Exam\nann,a; b\nann,c\n", opts: Options{Group: "Student", NumericIDs: No}, want: "a; b c: a; b-c"},
		{name: "two in every cell", content: "Student,Exam\nann,\"a, b\"\nann,\"c, d\"\n", opts: both, want: "a, b c, d: a, b-c, d", warning: "semicolons"},
		{name: "commas in people's names", content: "Student,Exam\n\"Lee, Ann\",bio\n\"Lee, Ann\",art\n\"Ann, Bo\",bio\n", opts: both, want: "art bio: art-bio"},
		{name: "zeros as padding", content: padded, opts: both, want: "0 5 6 7: 0-6 0-7 5-6", warning: "--zeros drop"},
		{name: "zeros said to be padding", content: padded, opts: dropping, want: "5 6 7: 5-6"},
		{name: "an item zero", content: "Student,Exam 1,Exam 2\nann,0,1\nbo,2,0\ncy,2,3\n", opts: both, want: "0 1 2 3: 0-1 0-2 2-3"},
		{name: "NA as padding", content: "Student,Exam 1,Exam 2\nann,bio,art\nbo,chem,bio\ncy,art,NA\n", opts: both, want: want, warning: "empty cell"},
		{name: "other padding", content: "Student,Exam 1,Exam 2\nann,a,b\nbo,tba,tba\n", opts: both, want: "a b tba: a-b", warning: `"tba" twice`},
		{name: "rows that say no", content: flagged, opts: both, want: "art bio chem: art-bio art-chem bio-chem", warning: "--zeros drop"},
		{name: "rows that say no, dropped", content: flagged, opts: dropping, want: "art bio chem: art-bio"},
		{name: "two columns that say no", content: "Student,Exam,Paid,Sits\nann,bio,0,1\nann,art,1,0\n", opts: dropping, refusal: "--zeros drop"},
		{name: "merged cells", content: "Student,Exam\nann,bio\n,art\n", opts: both, refusal: "in:3: the row"},
	})
}

func TestAListMayHaveQuotesInALabel(t *testing.T) {
	for doc, err := range Read(strings.NewReader("a,b,\"c \"\"x\"\"\"\nb,a\n\"c \"\"x\"\"\",a\n"), Options{Format: AdjacencyList}) {
		if err != nil || strings.Join(doc.Labels, "|") != `a|b|c "x"` {
			t.Errorf("got %+v, %v", doc, err)
		}
	}
}
