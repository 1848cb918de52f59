package format

import (
	"fmt"
	"strings"
	"testing"
)

func TestEdgeListIDs(t *testing.T) {
	var long strings.Builder
	for v := range 30 {
		fmt.Fprintf(&long, "%d %d\n", v, v+1)
	}
	runReadCases(t, []readCase{
		{name: "gaps create no vertices", content: "10 2\n2 700\n", want: "2 10 700: 2-10 2-700"},
		{name: "from zero", content: "0 1\n1 2\n", want: "0 1 2: 0-1 1-2"},
		{name: "one edge", content: "1 2", want: "1 2: 1-2"},
		{name: "sparse ids", content: "5 999999999\n5 80000000\n", want: "5 80000000 999999999: 5-80000000 5-999999999"},
		{name: "beyond 64 bits", content: "9 100000000000000000000000\n-3 9\n-20 10\n", want: "-20 -3 9 10 100000000000000000000000: -20-10 -3-9 9-100000000000000000000000"},
		{name: "only a loop", content: "1 2\n5 5\n", want: "1 2 5: 1-2"},
		{name: "text by first appearance", content: "z y\ny a\n", want: "z y a: z-y y-a"},
		{name: "numbers among text", content: "9 2\n2 x\nx y\ny z\n", want: "9 2 x y z: 9-2 2-x x-y y-z"},
		{name: "a hash in mid-line is a label", content: "C# F#\nF# #1 # a comment\n", want: "C# F# #1: C#-F# F#-#1"},
		{name: "letters of DIMACS", content: "a c\nc e\ne p\np a\n", want: "a c e p: a-c a-p c-e e-p"},
		{name: "leading zeros", content: "010 002\n002 003\n", want: "002 003 010: 002-003 002-010"},
		{name: "two spellings", content: "07 1\n7 2\n", refusal: "--ids numbers or --ids text"},
		{name: "two spellings as numbers", content: "07 1\n7 2\n", opts: Options{NumericIDs: Yes}, want: "1 2 7: 1-7 2-7"},
		{name: "two spellings as text", content: "07 1\n7 2\n", opts: Options{NumericIDs: No}, want: "1 2 07 7: 1-07 2-7"},
		{name: "floats", content: "1,2.0\n2,3.0\n", want: "1 2 3: 1-2 2-3"},
		{name: "NumPy", content: "1.000000000000000000e+00 2.000000000000000000e+01\n", want: "1 20: 1-20"},
		{name: "R", content: "1e+05 2\n2 100000\n2 3\n", want: "2 3 100000: 2-3 2-100000"},
		{name: "rounded by a spreadsheet", content: "1 2\n2 1.23457E+11\n", want: "1 2 1.23457E+11: 1-2 2-1.23457E+11", warning: "most ids are whole numbers"},
		{name: "a no-break space", content: "a b,c\nc,a\u00a0b\n", want: "a b c a\u00a0b: a b-c c-a\u00a0b", warning: "look alike"},
		{name: "NetworkX", content: "(0, 1) (0, 2) {'weight': 1, 'x': 2}\n(0, 2) (1, 2) {}\n", want: "(0, 1) (0, 2) (1, 2): (0, 1)-(0, 2) (0, 2)-(1, 2)"},
		{name: "arrows", content: "a -> b\nb -> c\n", want: "a b c: a-b b-c"},
		{name: "look-alikes", content: "ann bo\nbo Ann\n", want: "ann bo Ann: ann-bo bo-Ann", warning: "look alike"},
		{name: "padded, with weights", content: "001 002 100\n001 003\n002 003 250\n", want: "001 002 003: 001-002 001-003 002-003", warning: "--format stu"},
		{name: "padded, and one longer", content: "001 002\n002 003\n003 1000\n", want: "001 002 003 1000: 001-002 002-003 003-1000"},
		{name: "a name and a year", content: "\"Smith, 2001\",Smith\nSmith,Jones\n", want: "Smith, 2001 Smith Jones: Smith, 2001-Smith Smith-Jones"},
		{name: "an empty comment", content: "1 2\n2 3\n3 4\n#\n1 3\n", want: "1 2 3 4: 1-2 1-3 2-3 3-4"},
		{name: "an empty comment among names", content: "a b\nb c\n#\na b\n", want: "a b c: a-b b-c"},
		{name: "TGF", content: "1 1\n2 2\n#\n1 2\n", refusal: "TGF"},
		{name: "a typo among numbers", content: long.String() + "3 4x\n", refusal: `in:31: the id "4x" is not a whole number`},
		{name: "a footer", content: long.String() + "Total 30\n", refusal: "--ids text"},
		{name: "NUL", content: strings.Repeat("a b\n", 2000) + "a \x00\n", refusal: "NUL"},
	})
}

func TestEdgeListCounts(t *testing.T) {
	runReadCases(t, []readCase{
		{name: "n m", content: "5 2\n0 1\n1 2\n", want: "0 1 2 3 4: 0-1 1-2"},
		{name: "n m k", content: "4 2 9\n1 2\n2 4\n", want: "1 2 3 4: 1-2 2-4"},
		{name: "n n m", content: "4 4 2\n2 1\n4 2\n", want: "1 2 3 4: 1-2 2-4"},
		{name: "n m over weights", content: "4 2\n0 1 .5\n1 2 .5\n", want: "0 1 2 3: 0-1 1-2"},
		{name: "n and m on two lines", content: "4\n2\n0 1\n1 2\n", want: "0 1 2 3: 0-1 1-2"},
		{name: "n and m that fit nothing", content: "1\n5\n7 8\n", refusal: "seems to declare 1 vertex"},
		{name: "n alone", content: "4\n0 1\n1 2\n", want: "0 1 2 3: 0-1 1-2"},
		{name: "n m over text", content: "3 2\na b\nb c\n", want: "a b c: a-b b-c"},
		{name: "base unknown", content: "4 1 2\n1 2\n", want: "1 2 3 4: 1-2", warning: "--base 0"},
		{name: "base given", content: "4 1 2\n1 2\n", opts: Options{ZeroBased: Yes}, want: "0 1 2 3: 1-2"},
		{name: "counts or an edge", content: "3 2\n1 2\n1 3\n", want: "1 2 3: 1-2 1-3", warning: "--header no"},
		{name: "said to be an edge", content: "3 2\n1 2\n1 3\n", opts: Options{Header: No}, want: "1 2 3: 1-2 1-3 2-3"},
		{name: "cut short or an edge", content: "5 7\n0 1\n1 2\n", refusal: "--header no or --header yes"},
		{name: "cut short", content: "5 7\n0 1\n1 2\n", opts: Options{Header: Yes}, refusal: "in:1: the header declares 7 edges"},
		{name: "n m k cut short", content: "5 7 3\n0 1\n1 2\n", refusal: "cut short"},
		{name: "ids outside the count", content: "3 3 2\n0 1\n1 3\n0 2\n", refusal: "in:1:"},
		{name: "counts in words", content: "Number of nodes: 4, edges: 1\n1 4\n", want: "1 2 3 4: 1-4"},
		{name: "a count in a sentence", content: "Subgraph of 1000 nodes\n1 2\n2 3\n", want: "1 2 3: 1-2 2-3", warning: "the title has the number 1000"},
		{name: "SNAP", content: "# Nodes: 4 Edges: 2\n# FromNodeId\tToNodeId\n0\t1\n1\t3\n", want: "0 1 2 3: 0-1 1-3"},
		{name: "SNAP with gaps", content: "# Nodes: 3 Edges: 2\n5\t10\n10 30\n", want: "5 10 30: 5-10 10-30"},
		{name: "SNAP cut short", content: "# Nodes: 4 Edges: 5\n0\t1\n1\t3\n", refusal: "cut short"},
		{name: "KONECT", content: "% sym unweighted\n% 1 3 3\n1 2\n", want: "1 2 3: 1-2"},
		{name: "KONECT bipartite", content: "% bip unweighted\n% 2 2 3\n2 1\n1 1\n", want: "L1 L2 R1 R2 R3: L1-R1 L2-R1"},
		{name: "KONECT as one set", content: "% bip unweighted\n2 1\n1 1\n", opts: Options{Bipartite: No}, want: "1 2: 1-2"},
		{name: "sizes in a comment", content: "% 3 3 1\n3 1\n", want: "1 2 3: 1-3"},
	})
}

func TestTables(t *testing.T) {
	const path = "a b c: a-b b-c"
	runReadCases(t, []readCase{
		{name: "headings", content: "Source,Target,Weight\na,b,1\nb,c,2\n", want: path},
		{name: "headings in any order", content: "Id;Target;Source\n7;b;a\n8;c;b\n", want: path},
		{name: "no headings", content: "a,b\nb,c\n", want: path},
		{name: "unknown headings over numbers", content: "exam,clash\n1,2\n", want: "1 2: 1-2"},
		{name: "unknown headings over weights", content: "who,whom,times\na,b,1\nb,c,2\n", want: path},
		{name: "twin headings", content: "course_1\tcourse_2\na\tb\nb\tc\n", want: path},
		{name: "u and v", content: "u,v\nAnn,Bo\n", want: "Ann Bo: Ann-Bo"},
		{name: "title that looks like an edge", content: "Graph 1\n4 1\n0 1\n", opts: Options{Header: Yes}, want: "0 1 2 3: 0-1"},
		{name: "headings or an edge", content: "who,whom\na,b\nb,c\n", refusal: "in:1: \"who,whom\" could be headings or an edge"},
		{name: "said to be headings", content: "who,whom\na,b\nb,c\n", opts: Options{Header: Yes}, want: path},
		{name: "said to be an edge", content: "x,y\na,b\n", opts: Options{Header: No}, want: "x y a b: x-y a-b"},
		{name: "headings or an edge, with blanks", content: "x y\na b\n", want: "x y a b: x-y a-b", warning: "--header yes"},
		{name: "pandas index", content: ",p,q\n0,a,b\n1,b,c\n", want: path},
		{name: "pandas numbered headings", content: "0,1\n5,6\n", opts: Options{Header: Yes}, want: "5 6: 5-6"},
		{name: "R row names", content: "\"from\" \"to\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"c\"\n", want: path},
		{name: "numbered rows", content: "#,Source,Target\n1,a,b\n2,b,c\n", want: path},
		{name: "columns by name", content: "p,q,r\na,1,b\nb,1,c\n", opts: Options{Columns: [2]string{"P", "r"}}, want: path},
		{name: "columns by position", content: "a pp b\nb pp c\n", opts: Options{Columns: [2]string{"1", "3"}}, want: path},
		{name: "unknown column", content: "p,q\na,b\n", opts: Options{Columns: [2]string{"p", "z"}}, refusal: "--columns"},
		{name: "third column of text", content: "a is b\nb is c\n", want: "a is b: a-is is-b", warning: "--columns"},
		{name: "spaces in labels", content: "Ann Lee,Bo\nBo , Cy Young\n", want: "Ann Lee Bo Cy Young: Ann Lee-Bo Bo-Cy Young"},
		{name: "quotes", content: "from,to\n\"Lee, A\",\"say \"\"hi\"\"\"\n\"two\nlines\",5\" nail\n", want: "Lee, A say \"hi\" two\nlines 5\" nail: Lee, A-say \"hi\" two\nlines-5\" nail"},
		{name: "decimal commas", content: "1;2;0,5\n2;3;1,5\n", want: "1 2 3: 1-2 2-3"},
		{name: "decimal commas after blanks", content: "1 2 0,5\n2 3 1,5\n", want: "1 2 3: 1-2 2-3"},
		{name: "bars", content: "a|b\nb|c\n", want: path},
		{name: "Excel's sep line", content: "sep=;\nSource;Target\na;b\n;\nb;c\n", want: path},
		{name: "empty first column", content: ",a,b\n,b,c\n", want: path},
		{name: "headings again", content: "from,to\n1,2\n1,3\n1,4\n1,5\n1,6\n1,7\n1,8\n1,9\n1,2\nfrom,to\n2,3\n", want: "1 2 3 4 5 6 7 8 9: 1-2 1-3 1-4 1-5 1-6 1-7 1-8 1-9 2-3"},
		{name: "hashtags", content: "Source,Target\n#a,#b\n# a comment\n", want: "#a #b: #a-#b", warning: "--comments yes"},
		{name: "hashtags without headings", content: "#a,b\nb,c\n", want: "b c: b-c", warning: "--comments no"},
		{name: "hashtags said to be edges", content: "#a,b\nb,c\n", opts: Options{Comments: No}, want: "#a b c: #a-b b-c"},
		{name: "lone vertex", content: "from,to\na,b\nc,\n", want: "a b c: a-b", warning: "no second vertex"},
		{name: "two sets of text", content: "from,to\na,a\nb,a\n", opts: Options{Bipartite: Yes}, want: "La Lb Ra: La-Ra Lb-Ra"},
		{name: "odd first weight", content: "1,2,NaN\n2,3,5\n3,4,6\n", want: "1 2 3 4: 1-2 2-3 3-4", warning: "--columns"},
		{name: "no first weight", content: "1,2,\n2,3,5\n3,4,6\n4,5,6\n", want: "1 2 3 4 5: 1-2 2-3 3-4 4-5", warning: "read it as an edge"},
		{name: "optional weight", content: "1 2\n2 3 5\n3 4\n", want: "1 2 3 4: 1-2 2-3 3-4", warning: "unlike the others"},

		{name: "unquoted comma", content: "from,to\na,b\nLee, A,b\n", refusal: "in:3: 3 columns where other rows have 2"},
		{name: "open quote", content: "from,to\na,b\n\"a,c\nb,c\n", refusal: "in:3: a quote opens here"},
		{name: "one vertex", content: "1 2\n2 3\n3", refusal: "in:3: expected two vertices"},
		{name: "no first vertex", content: "from,to\n,b\n", refusal: "in:2: expected two vertices"},
		{name: "wide table", content: "city,land,people,area,year\na,b,1,2,3\n" + "c,b,4,5,6\n", refusal: "in:1: none of the headings"},
		{name: "total row", content: "from,to,weight\na,b,1\nTotal,,1\n", refusal: "in:3: expected two vertices"},
		{name: "no first id", content: ",2\n2,3\n3,4\n", refusal: "in:1: expected two vertices"},
		{name: "one end missing", content: "Target,Weight\n1,2\n2,2\n", refusal: "table of nodes"},
		{name: "a column of numbers", content: "3\n1\n2\n", refusal: "in:1: expected two vertices"},
		{name: "node table of text", content: "Id,Label\na,a\nb,b\n", refusal: "table of nodes"},
		{name: "node table", content: "Id,Label\n1,a\n2,b\n3,c\n", refusal: "table of nodes"},
		{name: "only headings", content: "Source,Target\n", refusal: "found no graph"},
		{name: "prose", content: "This folder holds the graphs\nof our paper.\nPlease cite it if you use any of them.\n", refusal: "columns"},
	})
}
