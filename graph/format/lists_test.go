package format

import "testing"

func TestAdjacencyLists(t *testing.T) {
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
		{name: "in a code block", content: "```\n1: 2\n2: 1\n```\n", refusal: "Markdown"},
		{name: "cut short", content: "1: 2 3\n2: 1\n", want: "1 2 3: 1-2 1-3", warning: "cut short"},
		{name: "lists or weights", content: triangle, refusal: "--format adjlist or --format edgelist"},
		{name: "said to be lists", content: triangle, opts: Options{Format: AdjacencyList}, want: "1 2 3: 1-2 1-3 2-3"},
		{name: "a spreadsheet's error", content: "1: 2 3\n2: 1 #REF!\n3: 1\n", opts: Options{Format: AdjacencyList}, refusal: "#REF!"},
	})
}

func TestAdjacencyMatrices(t *testing.T) {
	runReadCases(t, []readCase{
		{name: "plain", content: "0 1 0\n1 0 1\n0 1 0\n", want: "1 2 3: 1-2 2-3"},
		{name: "weights under names", content: ",a,b\na,0,5\nb,5,0\n", want: "a b: a-b"},
		{name: "a triangle of crosses", content: ",a,b,c\na,,x,\nb,,,x\nc,,,\n", want: "a b c: a-b b-c"},
		{name: "cut short", content: "0 1 0 0\n1 0 1 0\n0 1 0 1\n", refusal: "cut short"},
		{name: "a bad entry", content: ",a,b,c\na,n/a,1,1\nb,1,0,0\nc,1,0,0\n", refusal: "in:2: expected an entry"},
		{name: "a bad entry without headings", content: "0 1 0 0\n1 0 ? 0\n0 1 0 1\n0 0 1 0\n", refusal: "in:2: expected an entry"},
		{name: "a total", content: ",a,b,c\na,0,1,1\nb,1,0,0\nc,1,0,0\nTotal,2,1,1\n", refusal: "in:5: the matrix has more rows"},
		{name: "rows in another order", content: ",a,b,c,d\nb,1,0,0,0\na,0,1,0,0\nc,0,0,0,1\nd,0,0,1,0\n", refusal: "in the order of its columns"},
	})
}

func TestMemberships(t *testing.T) {
	const want = "art bio chem: art-bio bio-chem"
	const long = "Student,Exam\nann,bio\nann,art\nbo,chem\nbo,bio\ncy,art\n"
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
		{name: "merged cells", content: "Student,Exam\nann,bio\n,art\n", opts: both, refusal: "in:3: the row"},
	})
}
