package tabular_test

import (
	"slices"
	"testing"

	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/graph/format/internal/tabular"
	"github.com/colorbase/colorbase/internal/testkit/readtest"
)

func TestEachFlagThatARefusalNamesGivesItsReading(t *testing.T) {
	const square, zeros, gaps = "4 2 0\n2 7 3\n0 3 5\n", "from,to,clash\na,b,1\na,c,0\n", "from,to\na,x\nb,\na,y\nb,\nc,z\n"
	const roster, matrix = "Student,Exam\n1,2;3\n2,1;3;4\n3,4\n4,1\n", ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n"
	const title = "Spring\nann,bo,cy\nbo,ann\ncy,ann\n"
	readtest.Run(t, []readtest.Case{
		{Name: "a square", Content: square, Refusal: "an adjacency matrix or edges: say which with --format matrix or --format edgelist"},
		{Name: "a square as a matrix", Content: square, Opts: format.Options{Format: format.AdjacencyMatrix}, Want: "1 2 3: 1-2 2-3"},
		{
			Name: "a square as edges", Content: square,
			Opts: format.Options{Format: format.EdgeList, Header: format.No, DropZeros: format.No}, Want: "0 2 3 4 7: 0-3 2-4 2-7",
		},
		{Name: "zeros", Content: zeros, Refusal: "in:3: 1 row with a zero"},
		{Name: "zeros dropped", Content: zeros, Opts: format.Options{DropZeros: format.Yes}, Want: "a b c: a-b"},
		{Name: "zeros kept", Content: zeros, Opts: format.Options{DropZeros: format.No}, Want: "a b c: a-b a-c"},
		{Name: "zeros among weights", Content: "from,to,weight\na,b,5\nb,c,0\n", Want: "a b c: a-b b-c", Note: "--zeros drop"},
		{Name: "gaps", Content: gaps, Refusal: "in:5: the row"},
		{Name: "gaps filled", Content: gaps, Opts: format.Options{FillDown: format.Yes}, Want: "a x b y c z: a-x a-y x-b b-y c-z"},
		{Name: "gaps skipped", Content: gaps, Opts: format.Options{FillDown: format.No}, Want: "a x b y c z: a-x a-y c-z"},
		{Name: "a roster", Content: roster, Refusal: "--format adjlist, or with --group and --item"},
		{Name: "a roster as groups", Content: roster, Opts: format.Options{Group: "Student", Item: "Exam"}, Want: "1 2 3 4: 1-3 1-4 2-3 3-4"},
		{Name: "a roster as lists", Content: roster, Opts: format.Options{Format: format.AdjacencyList}, Want: "1 2 3 4: 1-2 1-3 1-4 2-3 2-4 3-4"},
		{Name: "a lone word", Content: title, Refusal: "a title or a vertex"},
		{Name: "a lone word as a title", Content: title, Opts: format.Options{Header: format.Yes}, Want: "ann bo cy: ann-bo ann-cy"},
		{Name: "a lone word as a vertex", Content: title, Opts: format.Options{Header: format.No}, Want: "Spring ann bo cy: ann-bo ann-cy"},
		{Name: "a matrix said to be CSV", Content: matrix, Opts: format.Options{Format: format.CSV}, Refusal: "give --format matrix"},
		{Name: "a total", Content: "source,target\na,b\nb,c\nTotal,2\n", Refusal: "in:4: the last row is a total"},
		{
			Name: "a further column", Content: "from,to,room\na,b,hall\n",
			Opts: format.Options{Format: format.CSV}, Want: "a b: a-b", Note: `1 cell of column "room"`,
		},
	})
}

func TestWhatStandsBesideATableIsNoPartOfItsGraph(t *testing.T) {
	const edges, path = "From,To\nann,bo\nbo,cy\n", "ann bo cy: ann-bo bo-cy"
	const roster, aside = "Student,Exam\nann,art\nann,bio\nbo,art\n", "may be a note or headings"
	members := format.Options{Group: "Student", Item: "Exam"}
	readtest.Run(t, []readtest.Case{
		{Name: "numbered columns", Content: ",0,1\n0,ann,bo\n1,bo,cy\n", Want: path},
		{Name: "numbered columns without an index", Content: "0,1\nann,bo\nbo,cy\n", Want: path},
		{Name: "R's columns", Content: ",V1,V2\n1,1,2\n2,1,3\n3,2,3\n4,2,4\n5,3,5\n6,4,5\n", Want: "1 2 3 4 5: 1-2 1-3 2-3 2-4 3-5 4-5"},
		{Name: "Markdown", Content: "| from | to |\n|---|---|\n| ann | bo |\n| bo | cy |\n", Want: path},
		{Name: "keys of a multigraph", Content: "source,target,key\nann,bo,0\nbo,cy,0\nbo,cy,1\n", Want: path},
		{Name: "a count below", Content: edges + "Count,2\n", Refusal: aside},
		{Name: "a page number", Content: edges + "Page 1 of 1,\n", Refusal: aside},
		{Name: "a table below", Content: edges + "\nExam,Room\nann,hall\n", Refusal: aside},
		{Name: "units", Content: "From,To\n(id),(name)\nann,bo\nbo,cy\n", Refusal: aside},
		{Name: "an end mark", Content: "1 2\n2 3\n3 1\n3 4\n0 0\n", Refusal: aside},
		{Name: "no second end", Content: edges + "di,NA\n", Refusal: "could say that there is none"},
		{Name: "a time first", Content: "1700 1 2\n1720 2 3\n1740 3 1\n1760 3 4\n1780 4 2\n", Refusal: "may be a time"},
		{Name: "neighbors between slashes", Content: "Exam,Clashes\nart,bio/law\nbio,art\nlaw,art\n", Refusal: "a list of other ids"},
		{Name: "a first edge without its weight", Content: "ann,bo\ncy,di,2\ndi,ed,3\ned,cy,1\n", Refusal: "in:1:"},
		{
			Name: "a first row that says no", Content: "1,2,0\n2,3,1\n3,4,1\n2,4,1\n2,5,1\n",
			Opts: format.Options{DropZeros: format.Yes}, Want: "1 2 3 4 5: 2-3 2-4 2-5 3-4",
		},
		{Name: "no shared students", Content: "from,to,students,room\na,b,12,x1\na,c,0,x2\n", Opts: format.Options{DropZeros: format.Yes}, Want: "a b c: a-b"},
		{Name: "numbers filled down", Content: "from,to\n1,2\n,3\n4,5\n,6\n", Opts: format.Options{FillDown: format.Yes}, Want: "1 2 3 4 5 6: 1-2 1-3 4-5 4-6"},
		{Name: "an empty list in words", Content: "a: b, c # the hub\nb: a\nc: a\nd: none\n", Want: "a b c d: a-b a-c"},
		{Name: "lists that end in -1", Content: "1 2 3 -1\n2 1 -1\n3 1 -1\n4 -1\n", Want: "1 2 3 4: 1-2 1-3"},
		{Name: "lists that end in 0", Content: "1: 2 3 0\n2: 1 3 0\n3: 1 2 0\n", Refusal: "an end mark"},
		{Name: "margins of pandas", Content: ",a,b,c,All\na,0,1,0,1\nb,1,0,1,2\nc,0,1,0,1\nAll,1,2,1,4\n", Want: "a b c: a-b b-c"},
		{Name: "another number for no edge", Content: ",a,b,c\na,0,4,-1\nb,4,0,2\nc,-1,2,0\n", Refusal: "may stand for no edge"},
		{Name: "a square of marks", Content: "s1,1,0,1,0\ns2,0,1,1,0\ns3,0,0,1,1\ns4,1,1,0,0\n", Refusal: "--format matrix"},
		{Name: "subtotals", Content: roster + "bo Total,1\ncy,law\n", Opts: members, Refusal: "heads a sum"},
		{Name: "a date below", Content: roster + "Printed,2026-05-01\n", Opts: members, Refusal: aside},
		{Name: "a table beside", Content: "Student,Exam,,Exam,Room\nann,art,,law,R1\n", Opts: members, Refusal: "side by side"},
		{Name: "a year in a heading", Content: "Student,Exam 1,Exam 2,Exam 2024\nann,art,bio,pass\n", Opts: members, Want: "art bio: art-bio"},
		{Name: "teams of two codes", Content: "Exam,Student\na,U12 A1\nb,U12 A1\nc,U12 B1\nd,U12 B1\n", Opts: members, Want: "a b c d: a-b c-d"},
		{Name: "a day and a time", Content: "Exam,Student\na,2026-03-01 09:30\nb,2026-03-01 09:30\nc,2026-03-01 14:00\n", Opts: members, Want: "a b c: a-b"},
	})
}

// A row of the table is all that a layout needs to be chosen by name, whatever the text.
func TestLayoutsCanBeChosen(t *testing.T) {
	for _, layout := range tabular.Layouts {
		if layout.Format == "" {
			continue
		}
		for _, name := range slices.Concat([]string{layout.Format}, layout.Aliases, layout.Endings) {
			if got, err := format.ParseFormat(name); err != nil || string(got) != layout.Format {
				t.Errorf("%q names the format %q (%v), want %q", name, got, err, layout.Format)
			}
		}
		if _, err := readtest.All("# only a comment\n", format.Options{Format: format.Format(layout.Format)}); err == nil {
			t.Errorf("%s finds a graph in a comment", layout.Format)
		}
	}
}
