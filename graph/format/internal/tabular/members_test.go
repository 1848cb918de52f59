package tabular_test

import (
	"strings"
	"testing"

	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/testkit/readtest"
)

func TestRostersWithGapsAndLists(t *testing.T) {
	with := func(change func(*format.Options)) format.Options {
		opts := format.Options{Group: "who", Item: "what"}
		change(&opts)
		return opts
	}
	plain, fill := with(func(*format.Options) {}), with(func(o *format.Options) { o.FillDown = format.Yes })
	const roster = "what,who\na,1\n,2\nb,2\n,3\nc,3\n"
	readtest.Run(t, []readtest.Case{
		{Name: "items only above their first group", Content: roster, Opts: plain, Refusal: "in:3: 2 rows from here on with no item"},
		{Name: "filled down", Content: roster, Opts: fill, Want: "a b c: a-b b-c"},
		{Name: "skipped", Content: roster, Opts: with(func(o *format.Options) { o.FillDown = format.No }), Want: "a b c:", Warning: "nothing conflicts"},
		{Name: "groups filled down", Content: "who,what\n1,a\n,b\n2,b\n,c\n", Opts: fill, Want: "a b c: a-b b-c"},
		{Name: "a group with no item", Content: "who,what\n1,a\n1,b\n2,\n3,b\n3,c\n", Opts: plain, Want: "a b c: a-b b-c"},
		{Name: "Python lists", Content: "what,who\na,\"['x', 'y, z']\"\nb,\"['y, z']\"\nc,[]\nd,['x']\n", Opts: plain, Want: "a b c d: a-b a-d"},
		{Name: "sets of numbers", Content: "who,what\nx,\"{1, 2}\"\ny,{3}\nz,set()\n", Opts: plain, Want: "1 2 3: 1-2"},
		{Name: "NumPy arrays", Content: "who,what\nx,[1 2]\ny,[2 3]\n", Opts: plain, Want: "1 2 3: 1-2 2-3"},
		{Name: "names in brackets", Content: "who,what\nx,\"[Fine Art, Law]\"\ny,[Fine Art]\n", Opts: plain, Want: "Fine Art Law: Fine Art-Law"},
		{Name: "a label in brackets", Content: "who,what\nx,[TBA]\nx,a\n", Opts: plain, Want: "[TBA] a: [TBA]-a"},
		{Name: "codes between spaces", Content: "who,what\nx,a1 b2\ny,b2 c3\n", Opts: plain, Want: "a1 b2 c3: a1-b2 b2-c3"},
		{Name: "codes with a space", Content: "who,what\nx,CS 1\nx,CS 2\n", Opts: plain, Want: "CS 1 CS 2: CS 1-CS 2"},
		{Name: "pairs or names", Content: "who,what\nx,\"art, law\"\ny,\"bio, law\"\n", Opts: plain, Refusal: "one id or several"},
		{Name: "words between spaces", Content: "who,what\nx,art law\ny,law bio\n", Opts: plain, Refusal: "one id or several"},
	})
}

func TestMemberships(t *testing.T) {
	const want = "art bio chem: art-bio bio-chem"
	const long = "Student,Exam\nann,bio\nann,art\nbo,chem\nbo,bio\ncy,art\n"
	const marks = "Student,art,bio,chem\nann,x,x,\nbo,,x,x\n"
	const padded = "Student,Exam 1,Exam 2\nann,5,6\nbo,6,0\ncy,7,0\n"
	const flagged = "Student,Exam,Sits\nann,bio,1\nann,art,1\nann,chem,0\n"
	group, dropping := format.Options{Group: "Student"}, format.Options{Group: "Student", Item: "Exam", DropZeros: format.Yes}
	both := format.Options{Group: "student", Item: "exam"}
	readtest.Run(t, []readtest.Case{
		{Name: "no flags", Content: long, Opts: format.Options{Header: format.Yes}, Refusal: `--group "Student" --item "Exam"`},
		{Name: "long", Content: long, Opts: both, Want: want},
		{Name: "by position", Content: long, Opts: format.Options{Group: "1", Item: "2", Header: format.Yes}, Want: want},
		{Name: "wide", Content: "Student,Year,Exam 1,Exam 2\nann,1,bio,art\nbo,2,chem,bio\ncy,2,art,\n", Opts: both, Want: want},
		{Name: "in one cell", Content: "Student,Exam\nann,bio; art\nbo,chem; bio\ncy,art\n", Opts: both, Want: want},
		{Name: "marks", Content: "Student,art,bio,chem\nann,x,x,\nbo,,x,x\n", Opts: format.Options{Group: "Student"}, Want: want},
		{Name: "a workbook", Content: readtest.Workbook(long), Opts: both, Want: want},
		{Name: "Toronto", Content: "0001 0002 0003\n0004\n0004 0001\n", Want: "0001 0002 0003 0004: 0001-0002 0001-0003 0001-0004 0002-0003"},
		{Name: "a dash for no item", Content: long + "cy,-\n", Opts: both, Want: want, Note: "empty cell"},
		{Name: "no group", Content: long + "n/a,art\n", Opts: both, Refusal: "in:7:"},
		{Name: "a group in two spellings", Content: long + "CY,chem\n", Opts: both, Refusal: `"cy" and "CY" look alike`},
		{Name: "an item in two spellings", Content: long + "bo,Art.\n", Opts: both, Refusal: `"art" and "Art." look alike`},
		{Name: "no such heading", Content: long, Opts: format.Options{Group: "Student", Item: "Course"}, Refusal: `no column "Course"`},
		{
			Name: "advice for numbered columns", Content: "Student,Exam 1,Exam 2\nann,bio,art\nbo,chem,bio\n",
			Refusal: `--item "Exam" joins the items that share a group (the item is what gets the color)`,
		},
		{Name: "marks beside names", Content: "Student,Name,art,bio\n1,Ann,x,x\n2,Bo,,x\n", Opts: group, Refusal: `under "Name"`},
		{Name: "marks beside totals", Content: "Student,art,bio,Sum\nann,1,1,2\nbo,0,1,1\n", Opts: group, Refusal: `"Sum"`},
		{Name: "marks above totals", Content: marks + "All,1,2,1\n", Opts: group, Refusal: `in:4: "All,1,2,1" is unlike`},
		{Name: "totals that could be marks", Content: "Student,art,bio\nann,1,0\nbo,0,1\nTotal,1,1\n", Opts: group, Refusal: `in:4: "Total"`},
		{Name: "totals far down", Content: marks + strings.Repeat("cy,x,,\n", 2000) + "All,2001,2,1\n", Opts: group, Refusal: "in:2004:"},
		{Name: "an odd mark", Content: "Student,art,bio\nann,x,?\nbo,x,\n", Opts: group, Refusal: `in:2: expected a mark such as x, 1 or 0 under "bio"`},
		{
			Name: "ids like marks", Content: "Student,a,b\nann,1,2\nbo,1,3\n",
			Opts: format.Options{Group: "Student", NumericIDs: format.No}, Want: "1 2 3: 1-2 1-3",
		},
		{Name: "marks without a heading", Content: "Student,art,,bio\nann,x,x,x\n", Opts: group, Refusal: "column 3"},
		{Name: "grades", Content: "Student,CS101,CS102\nann,A,B\nbo,,A\n", Opts: group, Refusal: "neither marks"},
		{Name: "numbered columns", Content: "Student,Exam 1,Exam 2\nann,bio,art\nbo,chem,bio\n", Opts: group, Want: want},
		{Name: "marks from column B", Content: readtest.Workbook(",Student,art,bio,chem\n,ann,x,x,\n,bo,,x,x"), Opts: group, Want: want},
		{Name: "marks and a mistyped item", Content: marks, Opts: both, Refusal: "leave out --item"},
		{Name: "several in a cell of a long table", Content: "Student,Exam\nann,bio; art\nbo,chem|bio\nann,art\n", Opts: both, Want: want},
		{Name: "several groups in a cell", Content: "Student,Exam\n\"ann\nbo\",bio\nann,art\nbo,chem\ncy,art\n", Opts: both, Want: want},
		{Name: "a semicolon in doubt", Content: "Student,Exam\nann,a; b\nann,c\n", Opts: both, Refusal: "--ids text"},
		{
			Name: "a semicolon in a name", Content: "Student,Exam\nann,a; b\nann,c\n",
			Opts: format.Options{Group: "Student", NumericIDs: format.No}, Want: "a; b c: a; b-c",
		},
		{Name: "two in every cell", Content: "Student,Exam\nann,\"a, b\"\nann,\"c, d\"\n", Opts: both, Want: "a, b c, d: a, b-c, d", Note: "semicolons"},
		{
			Name: "commas in people's names", Content: "Student,Exam\n\"Lee, Ann\",bio\n\"Lee, Ann\",art\n\"Ann, Bo\",bio\n",
			Opts: both, Want: "art bio: art-bio",
		},
		{Name: "zeros as padding", Content: padded, Opts: both, Refusal: "--zeros drop"},
		{Name: "zeros said to be padding", Content: padded, Opts: dropping, Want: "5 6 7: 5-6"},
		{Name: "an item zero", Content: "Student,Exam 1,Exam 2\nann,0,1\nbo,2,0\ncy,2,3\n", Opts: both, Want: "0 1 2 3: 0-1 0-2 2-3"},
		{Name: "NA as padding", Content: "Student,Exam 1,Exam 2\nann,bio,art\nbo,chem,bio\ncy,art,NA\n", Opts: both, Want: want, Note: "empty cell"},
		{Name: "other padding", Content: "Student,Exam 1,Exam 2\nann,a,b\nbo,tba,tba\n", Opts: both, Refusal: `"tba" twice`},
		{Name: "rows that say no", Content: flagged, Opts: both, Refusal: "--zeros drop"},
		{Name: "rows that say no, dropped", Content: flagged, Opts: dropping, Want: "art bio chem: art-bio"},
		{Name: "two columns that say no", Content: "Student,Exam,Paid,Sits\nann,bio,0,1\nann,art,1,0\n", Opts: dropping, Refusal: "--zeros drop"},
		{Name: "merged cells", Content: "Student,Exam\nann,bio\n,art\n", Opts: both, Refusal: "in:3: the row"},
	})
}
