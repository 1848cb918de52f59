package tabular_test

import (
	"testing"

	"github.com/colorbase/colorbase/internal/testkit/readtest"
)

func TestAdjacencyMatrices(t *testing.T) {
	readtest.Run(t, []readtest.Case{
		{Name: "plain", Content: "0 1 0\n1 0 1\n0 1 0\n", Want: "1 2 3: 1-2 2-3"},
		{Name: "weights under names", Content: ",a,b\na,0,5\nb,5,0\n", Want: "a b: a-b"},
		{Name: "beside a margin", Content: ",,a,b\n,a,0,1\n,b,1,0\n", Want: "a b: a-b"},
		{Name: "in the middle of a sheet", Content: readtest.Workbook("Clashes\n\n,,,a,b,c\n,,a,,x,\n,,b,,,x\n,,c,,,"), Want: "a b c: a-b b-c"},
		{Name: "headings beside a margin", Content: ",a,b,c\n,0,1,0\n,1,0,1\n,0,1,0\n", Want: "a b c: a-b b-c"},
		{Name: "a triangle of crosses", Content: ",a,b,c\na,,x,\nb,,,x\nc,,,\n", Want: "a b c: a-b b-c"},
		{Name: "cut short", Content: "0 1 0 0\n1 0 1 0\n0 1 0 1\n", Refusal: "cut short"},
		{Name: "a bad entry", Content: ",a,b,c\na,0,n/a,1\nb,1,0,0\nc,1,0,0\n", Refusal: "in:2: expected an entry"},
		{Name: "anything on the diagonal", Content: ",a,b,c\na,n/a,1,1\nb,1,n/a,0\nc,1,0,n/a\n", Want: "a b c: a-b a-c"},
		{Name: "a bad entry without headings", Content: "0 1 0 0\n1 0 ? 0\n0 1 0 1\n0 0 1 0\n", Refusal: "in:2: expected an entry"},
		{Name: "after colons", Content: "0: 0 1 1 0\n1: 1 0 0 0\n2: 1 0 0 1\n3: 0 0 1 0\n", Want: "0 1 2 3: 0-1 0-2 2-3"},
		{Name: "after colons, under a title", Content: "Adjacency matrix:\n0: 0 1 1\n1: 1 0 0\n2: 1 0 0\n", Want: "0 1 2: 0-1 0-2"},
		{Name: "weights after colons", Content: "a: [0, 5, 2]\nb: [5, 0, 0]\nc: [2, 0, 0]\n", Want: "a b c: a-b a-c"},
		{Name: "a total", Content: ",a,b,c\na,0,1,1\nb,1,0,0\nc,1,0,0\nTotal,2,1,1\n", Want: "a b c: a-b a-c", Note: "1 line of totals"},
		{Name: "other columns", Content: "Exam,Size,A,B,Room\na,30,0,1,hall\nb,12,1,0,\n", Want: "a b: a-b", Note: `3 cells of columns "Size", "Room"`},
		{Name: "a star of weights", Content: "0,3,4,5\n3,0,0,0\n4,0,0,0\n5,0,0,0\n", Want: "1 2 3 4: 1-2 1-3 1-4"},
		{Name: "a row too many", Content: ",a,b,c\na,0,1,1\nb,1,0,0\nc,1,0,0\nd,0,1,1\n", Refusal: "in:5: the matrix has more rows"},
		{Name: "three by three", Content: "9 2 0\n2 7 3\n0 3 5\n", Refusal: "--format matrix or --format edgelist"},
		{Name: "rows in another order", Content: ",a,b,c,d\nb,1,0,0,0\na,0,1,0,0\nc,0,0,0,1\nd,0,0,1,0\n", Refusal: "in the order of its columns"},
	})
}
