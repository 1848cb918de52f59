package tabular_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/testkit/readtest"
)

func TestEdgeListIDs(t *testing.T) {
	var long strings.Builder
	for v := range 30 {
		fmt.Fprintf(&long, "%d %d\n", v, v+1)
	}
	readtest.Run(t, []readtest.Case{
		{Name: "gaps create no vertices", Content: "10 2\n2 700\n", Want: "2 10 700: 2-10 2-700"},
		{Name: "from zero", Content: "0 1\n1 2\n", Want: "0 1 2: 0-1 1-2"},
		{Name: "one edge", Content: "1 2", Want: "1 2: 1-2"},
		{Name: "sparse ids", Content: "5 999999999\n5 80000000\n", Want: "5 80000000 999999999: 5-80000000 5-999999999"},
		{
			Name: "beyond 64 bits", Content: "9 100000000000000000000000\n-3 9\n-20 10\n",
			Want: "-20 -3 9 10 100000000000000000000000: -20-10 -3-9 9-100000000000000000000000",
		},
		{Name: "only a loop", Content: "1 2\n5 5\n", Want: "1 2 5: 1-2"},
		{Name: "text by first appearance", Content: "z y\ny a\n", Want: "z y a: z-y y-a"},
		{Name: "numbers among text", Content: "9 2\n2 x\nx y\ny z\n", Want: "9 2 x y z: 9-2 2-x x-y y-z"},
		{Name: "a hash in mid-line is a label", Content: "C# F#\nF# #1 # a comment\n", Want: "C# F# #1: C#-F# F#-#1"},
		{Name: "letters of DIMACS", Content: "a c\nc e\ne p\np a\n", Want: "a c e p: a-c a-p c-e e-p"},
		{Name: "leading zeros", Content: "010 002\n002 003\n", Want: "002 003 010: 002-003 002-010"},
		{Name: "two spellings", Content: "07 1\n7 2\n", Refusal: "--ids numbers or --ids text"},
		{Name: "two spellings as numbers", Content: "07 1\n7 2\n", Opts: format.Options{NumericIDs: format.Yes}, Want: "1 2 7: 1-7 2-7"},
		{Name: "two spellings as text", Content: "07 1\n7 2\n", Opts: format.Options{NumericIDs: format.No}, Want: "1 2 07 7: 1-07 2-7"},
		{Name: "floats", Content: "1,2.0\n2,3.0\n", Want: "1 2 3: 1-2 2-3"},
		{Name: "NumPy", Content: "1.000000000000000000e+00 2.000000000000000000e+01\n", Want: "1 20: 1-20"},
		{Name: "R", Content: "1e+05 2\n2 100000\n2 3\n", Want: "2 3 100000: 2-3 2-100000"},
		{Name: "rounded by a spreadsheet", Content: "1 2\n2 1.23457E+11\n", Refusal: "is not a whole number"},
		{Name: "a no-break space", Content: "a b,c\nc,a\u00a0b\n", Want: "a b c a\u00a0b: a b-c c-a\u00a0b", Warning: "look alike"},
		{Name: "NetworkX", Content: "(0, 1) (0, 2) {'weight': 1, 'x': 2}\n(0, 2) (1, 2) {}\n", Want: "(0, 1) (0, 2) (1, 2): (0, 1)-(0, 2) (0, 2)-(1, 2)"},
		{Name: "arrows", Content: "a -> b\nb -> c\n", Want: "a b c: a-b b-c"},
		{Name: "look-alikes", Content: "ann bo\nbo Ann\n", Want: "ann bo Ann: ann-bo bo-Ann", Warning: "look alike"},
		{Name: "padded, with weights", Content: "001 002 100\n001 003\n002 003 250\n", Want: "001 002 003: 001-002 001-003 002-003"},
		{Name: "padded, and one longer", Content: "001 002\n002 003\n003 1000\n", Want: "001 002 003 1000: 001-002 002-003 003-1000"},
		{Name: "a name and a year", Content: "\"Smith, 2001\",Smith\nSmith,Jones\n", Want: "Smith, 2001 Smith Jones: Smith, 2001-Smith Smith-Jones"},
		{Name: "an empty comment", Content: "1 2\n2 3\n3 4\n#\n1 3\n", Want: "1 2 3 4: 1-2 1-3 2-3 3-4"},
		{Name: "an empty comment among names", Content: "a b\nb c\n#\na b\n", Want: "a b c: a-b b-c"},
		{Name: "TGF", Content: "1 1\n2 2\n#\n1 2\n", Refusal: "TGF"},
		{Name: "a typo among numbers", Content: long.String() + "3 4x\n", Refusal: `in:31: the id "4x" is not a whole number`},
		{Name: "a footer", Content: long.String() + "Total 30\n", Refusal: "--ids text"},
		{Name: "NUL", Content: strings.Repeat("a b\n", 2000) + "a \x00\n", Refusal: "NUL"},
	})
}

func TestEdgeListCounts(t *testing.T) {
	readtest.Run(t, []readtest.Case{
		{Name: "n m", Content: "5 2\n0 1\n1 2\n", Want: "0 1 2 3 4: 0-1 1-2"},
		{Name: "n m k", Content: "4 2 9\n1 2\n2 4\n", Want: "1 2 3 4: 1-2 2-4"},
		{Name: "n n m", Content: "4 4 2\n2 1\n4 2\n", Want: "1 2 3 4: 1-2 2-4"},
		{Name: "n m over weights", Content: "4 2\n0 1 .5\n1 2 .5\n", Want: "0 1 2 3: 0-1 1-2"},
		{Name: "n and m on two lines", Content: "4\n2\n0 1\n1 2\n", Want: "0 1 2 3: 0-1 1-2"},
		{Name: "n and m that fit nothing", Content: "1\n5\n7 8\n", Refusal: "seems to declare 1 vertex"},
		{Name: "n alone", Content: "4\n0 1\n1 2\n", Want: "0 1 2 3: 0-1 1-2"},
		{Name: "n m over text", Content: "3 2\na b\nb c\n", Want: "a b c: a-b b-c"},
		{Name: "base unknown", Content: "4 1 2\n1 2\n", Want: "1 2 3 4: 1-2", Warning: "--base 0"},
		{Name: "base given", Content: "4 1 2\n1 2\n", Opts: format.Options{ZeroBased: format.Yes}, Want: "0 1 2 3: 1-2"},
		{Name: "counts or an edge", Content: "3 2\n1 2\n1 3\n", Want: "1 2 3: 1-2 1-3", Note: "--header no"},
		{Name: "said to be an edge", Content: "3 2\n1 2\n1 3\n", Opts: format.Options{Header: format.No}, Want: "1 2 3: 1-2 1-3 2-3"},
		{Name: "cut short or an edge", Content: "5 7\n0 1\n1 2\n", Refusal: "--header no or --header yes"},
		{Name: "cut short", Content: "5 7\n0 1\n1 2\n", Opts: format.Options{Header: format.Yes}, Refusal: "in:1: the header declares 7 edges"},
		{Name: "n m k cut short", Content: "5 7 3\n0 1\n1 2\n", Refusal: "cut short"},
		{Name: "ids outside the count", Content: "3 3 2\n0 1\n1 3\n0 2\n", Refusal: "in:1:"},
		{Name: "counts in words", Content: "Number of nodes: 4, edges: 1\n1 4\n", Want: "1 2 3 4: 1-4"},
		{Name: "a count in a sentence", Content: "Subgraph of 1000 nodes\n1 2\n2 3\n", Want: "1 2 3: 1-2 2-3", Warning: "the title has the number 1000"},
		{Name: "SNAP", Content: "# Nodes: 4 Edges: 2\n# FromNodeId\tToNodeId\n0\t1\n1\t3\n", Want: "0 1 2 3: 0-1 1-3"},
		{Name: "SNAP with gaps", Content: "# Nodes: 3 Edges: 2\n5\t10\n10 30\n", Want: "5 10 30: 5-10 10-30"},
		{Name: "SNAP cut short", Content: "# Nodes: 4 Edges: 5\n0\t1\n1\t3\n", Refusal: "cut short"},
		{Name: "KONECT", Content: "% sym unweighted\n% 1 3 3\n1 2\n", Want: "1 2 3: 1-2"},
		{Name: "KONECT bipartite", Content: "% bip unweighted\n% 2 2 3\n2 1\n1 1\n", Want: "L1 L2 R1 R2 R3: L1-R1 L2-R1"},
		{Name: "KONECT as one set", Content: "% bip unweighted\n2 1\n1 1\n", Opts: format.Options{Bipartite: format.No}, Want: "1 2: 1-2"},
		{Name: "sizes in a comment", Content: "% 3 3 1\n3 1\n", Want: "1 2 3: 1-3"},
	})
}

func TestTables(t *testing.T) {
	const path = "a b c: a-b b-c"
	readtest.Run(t, []readtest.Case{
		{Name: "headings", Content: "Source,Target,Weight\na,b,1\nb,c,2\n", Want: path},
		{Name: "headings in any order", Content: "Id;Target;Source\n7;b;a\n8;c;b\n", Want: path},
		{Name: "no headings", Content: "a,b\nb,c\n", Want: path},
		{Name: "unknown headings over numbers", Content: "exam,clash\n1,2\n", Want: "1 2: 1-2"},
		{Name: "unknown headings over weights", Content: "who,whom,times\na,b,1\nb,c,2\n", Want: path},
		{Name: "twin headings", Content: "course_1\tcourse_2\na\tb\nb\tc\n", Want: path},
		{Name: "twin headings with zeros", Content: "Exam01 Exam02\na b\nb c\n", Want: path},
		{Name: "twin headings with a number", Content: "ipv4_1 ipv4_2\na b\nb c\n", Want: path},
		{Name: "codes are no twins", Content: "CS101,CS102,24\nBIO103,BIO104,17\n", Refusal: "could be headings or an edge"},
		{Name: "round codes are no twins", Content: "CS100 CS101\nBIO103 BIO104\n", Want: "CS100 CS101 BIO103 BIO104: CS100-CS101 BIO103-BIO104"},
		{Name: "lettered codes are no twins", Content: "CS7a CS7b\nBIO3a BIO4b\n", Want: "CS7a CS7b BIO3a BIO4b: CS7a-CS7b BIO3a-BIO4b"},
		{Name: "u and v", Content: "u,v\nAnn,Bo\n", Want: "Ann Bo: Ann-Bo"},
		{Name: "title that looks like an edge", Content: "Graph 1\n4 1\n0 1\n", Opts: format.Options{Header: format.Yes}, Want: "0 1 2 3: 0-1"},
		{Name: "headings or an edge", Content: "who,whom\na,b\nb,c\n", Refusal: "in:1: \"who,whom\" could be headings or an edge"},
		{Name: "said to be headings", Content: "who,whom\na,b\nb,c\n", Opts: format.Options{Header: format.Yes}, Want: path},
		{Name: "said to be an edge", Content: "x,y\na,b\n", Opts: format.Options{Header: format.No}, Want: "x y a b: x-y a-b"},
		{Name: "headings or an edge, with blanks", Content: "x y\na b\n", Want: "x y a b: x-y a-b"},
		{Name: "pandas index", Content: ",p,q\n0,a,b\n1,b,c\n", Want: path},
		{Name: "pandas numbered headings", Content: "0,1\n5,6\n", Opts: format.Options{Header: format.Yes}, Want: "5 6: 5-6"},
		{Name: "R row names", Content: "\"from\" \"to\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"c\"\n", Want: path},
		{Name: "numbered rows", Content: "#,Source,Target\n1,a,b\n2,b,c\n", Want: path},
		{Name: "columns by name", Content: "p,q,r\na,1,b\nb,1,c\n", Opts: format.Options{Columns: [2]string{"P", "r"}}, Want: path},
		{Name: "columns by position", Content: "a pp b\nb pp c\n", Opts: format.Options{Columns: [2]string{"1", "3"}}, Want: path},
		{Name: "unknown column", Content: "p,q\na,b\n", Opts: format.Options{Columns: [2]string{"p", "z"}}, Refusal: "--columns"},
		{Name: "third column of text", Content: "a is b\nb is c\n", Refusal: "--columns"},
		{Name: "spaces in labels", Content: "Ann Lee,Bo\nBo , Cy Young\n", Want: "Ann Lee Bo Cy Young: Ann Lee-Bo Bo-Cy Young"},
		{
			Name: "quotes", Content: "from,to\n\"Lee, A\",\"say \"\"hi\"\"\"\n\"two\nlines\",5\" nail\n",
			Want: "Lee, A say \"hi\" two\nlines 5\" nail: Lee, A-say \"hi\" two\nlines-5\" nail",
		},
		{Name: "decimal commas", Content: "1;2;0,5\n2;3;1,5\n", Want: "1 2 3: 1-2 2-3"},
		{Name: "decimal commas after blanks", Content: "1 2 0,5\n2 3 1,5\n", Want: "1 2 3: 1-2 2-3"},
		{Name: "bars", Content: "a|b\nb|c\n", Want: path},
		{Name: "Excel's sep line", Content: "sep=;\nSource;Target\na;b\n;\nb;c\n", Want: path},
		{Name: "empty first column", Content: ",a,b\n,b,c\n", Want: path},
		{
			Name: "headings again", Content: "from,to\n1,2\n1,3\n1,4\n1,5\n1,6\n1,7\n1,8\n1,9\n1,2\nfrom,to\n2,3\n",
			Want: "1 2 3 4 5 6 7 8 9: 1-2 1-3 1-4 1-5 1-6 1-7 1-8 1-9 2-3",
		},
		{Name: "hashtags", Content: "Source,Target\n#a,#b\n# a comment\n", Want: "#a #b: #a-#b"},
		{Name: "hashtags without headings", Content: "#a,b\nb,c\n", Refusal: "--comments no"},
		{Name: "hashtags said to be edges", Content: "#a,b\nb,c\n", Opts: format.Options{Comments: format.No}, Want: "#a b c: #a-b b-c"},
		{Name: "lone vertex", Content: "from,to\na,b\nc,\n", Want: "a b c: a-b", Note: "no second vertex"},
		{Name: "two sets of text", Content: "from,to\na,a\nb,a\n", Opts: format.Options{Bipartite: format.Yes}, Want: "La Lb Ra: La-Ra Lb-Ra"},
		{Name: "odd first weight", Content: "1,2,NaN\n2,3,5\n3,4,6\n", Want: "1 2 3 4: 1-2 2-3 3-4"},
		{Name: "no first weight", Content: "1,2,\n2,3,5\n3,4,6\n4,5,6\n", Want: "1 2 3 4 5: 1-2 2-3 3-4 4-5", Note: "read it as an edge"},
		{Name: "optional weight", Content: "1 2\n2 3 5\n3 4\n", Want: "1 2 3 4: 1-2 2-3 3-4"},

		{Name: "unquoted comma", Content: "from,to\na,b\nLee, A,b\n", Refusal: "in:3: 3 columns where other rows have 2"},
		{Name: "open quote", Content: "from,to\na,b\n\"a,c\nb,c\n", Refusal: "in:3: a quote opens here"},
		{Name: "one vertex", Content: "1 2\n2 3\n3", Refusal: "in:3: expected two vertices"},
		{Name: "no first vertex", Content: "from,to\n,b\n", Refusal: "in:2: expected two vertices"},
		{Name: "wide table", Content: "city,land,people,area,year\na,b,1,2,3\n" + "c,b,4,5,6\n", Refusal: "in:1: none of the headings"},
		{Name: "total row", Content: "from,to,weight\na,b,1\nTotal,,1\n", Refusal: "in:3: expected two vertices"},
		{Name: "no first id", Content: ",2\n2,3\n3,4\n", Refusal: "in:1: expected two vertices"},
		{Name: "one end missing", Content: "Target,Weight\n1,2\n2,2\n", Refusal: "table of nodes"},
		{Name: "a column of numbers", Content: "3\n1\n2\n", Refusal: "in:1: expected two vertices"},
		{Name: "node table of text", Content: "Id,Label\na,a\nb,b\n", Refusal: "table of nodes"},
		{Name: "node table", Content: "Id,Label\n1,a\n2,b\n3,c\n", Refusal: "table of nodes"},
		{Name: "only headings", Content: "Source,Target\n", Refusal: "found no graph"},
		{Name: "prose", Content: "This folder holds the graphs\nof our paper.\nPlease cite it if you use any of them.\n", Refusal: "columns"},
	})
}

func TestTablesThatAreNoEdges(t *testing.T) {
	const multiline = "p 2\nq {}\nr {'weight': 2}\nq 0\nr 0\ns 0\n"
	readtest.Run(t, []readtest.Case{
		{Name: "sizes on the diagonal", Content: "4\n9,0,2,0\n0,7,3,0\n2,3,5,1\n0,0,1,8\n", Want: "1 2 3 4: 1-3 2-3 3-4"},
		{Name: "a lopsided square", Content: "9 0 2 0 4\n0 7 3 0 5\n2 4 5 1 0\n0 0 1 8 3\n4 5 0 3 6\n", Refusal: "--format matrix"},
		{Name: "coordinates", Content: "0.5 1.5 1 2\n-1.5 0.25 0 2\n2.5 3.5 0 1\n", Refusal: "coordinates"},
		{Name: "ids with a point", Content: "18.06 18.01\n18.01 6.042\n", Want: "18.06 18.01 6.042: 18.06-18.01 18.01-6.042"},
		{Name: "settings", Content: "n = 6;\nm = 4;\n", Refusal: "list of settings"},
		{Name: "lists on several lines", Content: multiline, Want: "p q r s: p-q p-r"},
		{Name: "said to be lists", Content: multiline, Opts: format.Options{Format: format.AdjacencyList}, Want: "p q r s: p-q p-r"},
		{Name: "lists cut short", Content: multiline[:9], Refusal: "cut short"},
	})
}
