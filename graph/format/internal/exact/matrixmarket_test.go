package exact_test

import (
	"testing"

	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/testkit/readtest"
)

func TestMatrixMarket(t *testing.T) {
	const (
		pattern = "%%MatrixMarket matrix coordinate pattern symmetric\n"
		general = "%%MatrixMarket matrix coordinate real general\n"
	)
	readtest.Run(t, []readtest.Case{
		{Name: "symmetric", Content: pattern + "% c\n4 4 2\n2 1\n3 2\n", Want: "1 2 3 4: 1-2 2-3"},
		{Name: "one entry of a general matrix joins both ends", Content: general + "2 2 1\n1 2 .5\n", Want: "1 2: 1-2"},
		{Name: "single percent sign", Content: pattern[1:] + "2 2 1\n2 1\n", Want: "1 2: 1-2"},
		{Name: "complex", Content: "%%MatrixMarket matrix coordinate complex hermitian\n2 2 1\n2 1 0 -1.5D+00\n", Want: "1 2: 1-2"},
		{Name: "stored zero", Content: general + "3 3 2\n1 2 0.0e+00\n2 3 1e-300\n", Want: "1 2 3: 1-2 2-3", Note: "--zeros drop"},
		{Name: "stored zero dropped", Content: general + "3 3 2\n1 2 -0.0\n2 3 0.01\n", Opts: format.Options{DropZeros: format.Yes}, Want: "1 2 3: 2-3"},
		{Name: "array", Content: "%%MatrixMarket matrix array real general\n3 3\n1\n0\n2\n0\n1\n0\n0\n0\n1\n", Want: "1 2 3: 1-3"},
		{Name: "symmetric array", Content: "%%MatrixMarket matrix array real symmetric\n3 3\n1\n0\n0\n1\n7\n1\n", Want: "1 2 3: 2-3"},
		{Name: "skew array", Content: "%%MatrixMarket matrix array real skew-symmetric\n3 3\n0\n4\n7\n", Want: "1 2 3: 1-3 2-3"},
		{Name: "bipartite", Content: general + "1 2 1\n1 2 1\n", Opts: format.Options{Bipartite: format.Yes}, Want: "L1 R1 R2: L1-R2"},
		{Name: "from zero", Content: general + "2 2 1\n0 1 1\n", Opts: format.Options{ZeroBased: format.Yes}, Want: "0 1: 0-1"},
		{Name: "no banner", Content: "4 4 2\n2 1\n3 2\n", Opts: format.Options{Format: format.MatrixMarket}, Want: "1 2 3 4: 1-2 2-3"},

		{Name: "rectangular", Content: general + "1 2 1\n1 2 1\n", Refusal: "in:2: the matrix is rectangular"},
		{Name: "no size line", Content: pattern + "2 1\n3 2\n", Refusal: "in:2: expected the size line"},
		{Name: "cut short", Content: pattern + "3 3 2\n2 1\n", Refusal: "cut short"},
		{Name: "cut before a value", Content: general + "30 30 2\n2 1 1\n3 1", Refusal: "in:4: expected an entry"},
		{Name: "index 0", Content: pattern + "3 3 1\n0 1\n", Refusal: "in:3: index 0"},
		{Name: "outside", Content: pattern + "3 3 1\n4 1\n", Refusal: "in:3: the entry is outside"},
		{Name: "long array", Content: "%%MatrixMarket matrix array real general\n1 1\n1\n1\n", Refusal: "in:4: more than the 1 value"},
	})
}

func TestMatricesAsGroupsAndItems(t *testing.T) {
	const matrix = "%%MatrixMarket matrix coordinate pattern general\n2 4 4\n1 1\n1 3\n2 2\n2 3\n"
	readtest.Run(t, []readtest.Case{
		{Name: "no flag", Content: matrix, Refusal: "--group columns joins the rows"},
		{Name: "by position", Content: matrix, Opts: format.Options{Group: "1", Item: "2"}, Want: "1 2 3 4: 1-3 2-3"},
		{Name: "columns", Content: matrix, Opts: format.Options{Group: "columns"}, Want: "1 2: 1-2"},
		{Name: "another name", Content: matrix, Opts: format.Options{Group: "who"}, Refusal: "only rows and columns"},
		{
			Name: "a triangle", Content: "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n",
			Opts: format.Options{Item: "rows"}, Want: "1 2 3: 1-3",
		},
		{Name: "cut short", Content: matrix[:len(matrix)-4], Opts: format.Options{Group: "rows"}, Refusal: "cut short"},
	})
}
