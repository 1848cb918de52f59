package tabular_test

import (
	"testing"

	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/testkit/readtest"
)

func TestEachFlagThatARefusalNamesGivesItsReading(t *testing.T) {
	const square, zeros, gaps = "4 2 0\n2 7 3\n0 3 5\n", "from,to,clash\na,b,1\na,c,0\n", "from,to\na,x\nb,\na,y\nb,\nc,z\n"
	const roster, matrix = "Student,Exam\n1,2;3\n2,1;3;4\n3,4\n4,1\n", ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n"
	const title = "Spring\nann,bo,cy\nbo,ann\ncy,ann\n"
	readtest.Run(t, []readtest.Case{
		{Name: "a square", Content: square, Refusal: "an adjacency matrix or edges: say which with --format matrix or --format edgelist"},
		{Name: "a square as a matrix", Content: square, Opts: format.Options{Format: format.AdjacencyMatrix}, Want: "1 2 3: 1-2 2-3"},
		{Name: "a square as edges", Content: square, Opts: format.Options{Format: format.EdgeList, Header: format.No, DropZeros: format.No}, Want: "0 2 3 4 7: 0-3 2-4 2-7"},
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
		{Name: "a total", Content: "from,to\na,b\nb,c\nTotal,2\n", Refusal: "in:4: the last row is a total"},
		{Name: "a further column", Content: "from,to,room\na,b,hall\n", Opts: format.Options{Format: format.CSV}, Want: "a b: a-b", Note: `1 cell of column "room"`},
	})
}
