package format

import "testing"

func TestMatrixMarket(t *testing.T) {
	const (
		pattern = "%%MatrixMarket matrix coordinate pattern symmetric\n"
		general = "%%MatrixMarket matrix coordinate real general\n"
	)
	runReadCases(t, []readCase{
		{name: "symmetric", content: pattern + "% c\n4 4 2\n2 1\n3 2\n", want: "1 2 3 4: 1-2 2-3"},
		{name: "one entry of a general matrix joins both ends", content: general + "2 2 1\n1 2 .5\n", want: "1 2: 1-2"},
		{name: "single percent sign", content: pattern[1:] + "2 2 1\n2 1\n", want: "1 2: 1-2"},
		{name: "complex", content: "%%MatrixMarket matrix coordinate complex hermitian\n2 2 1\n2 1 0 -1.5D+00\n", want: "1 2: 1-2"},
		{name: "stored zero", content: general + "3 3 2\n1 2 0.0e+00\n2 3 1e-300\n", want: "1 2 3: 1-2 2-3", warning: "--zeros drop"},
		{name: "stored zero dropped", content: general + "3 3 2\n1 2 -0.0\n2 3 0.01\n", opts: Options{DropZeros: Yes}, want: "1 2 3: 2-3"},
		{name: "array", content: "%%MatrixMarket matrix array real general\n3 3\n1\n0\n2\n0\n1\n0\n0\n0\n1\n", want: "1 2 3: 1-3"},
		{name: "symmetric array", content: "%%MatrixMarket matrix array real symmetric\n3 3\n1\n0\n0\n1\n7\n1\n", want: "1 2 3: 2-3"},
		{name: "skew array", content: "%%MatrixMarket matrix array real skew-symmetric\n3 3\n0\n4\n7\n", want: "1 2 3: 1-3 2-3"},
		{name: "bipartite", content: general + "1 2 1\n1 2 1\n", opts: Options{Bipartite: Yes}, want: "L1 R1 R2: L1-R2"},
		{name: "from zero", content: general + "2 2 1\n0 1 1\n", opts: Options{ZeroBased: Yes}, want: "0 1: 0-1"},
		{name: "no banner", content: "4 4 2\n2 1\n3 2\n", opts: Options{Format: MatrixMarket}, want: "1 2 3 4: 1-2 2-3"},

		{name: "rectangular", content: general + "1 2 1\n1 2 1\n", refusal: "in:2: the matrix is rectangular"},
		{name: "no size line", content: pattern + "2 1\n3 2\n", refusal: "in:2: expected the size line"},
		{name: "cut short", content: pattern + "3 3 2\n2 1\n", refusal: "cut short"},
		{name: "cut before a value", content: general + "30 30 2\n2 1 1\n3 1", refusal: "in:4: expected an entry"},
		{name: "index 0", content: pattern + "3 3 1\n0 1\n", refusal: "in:3: index 0"},
		{name: "outside", content: pattern + "3 3 1\n4 1\n", refusal: "in:3: the entry is outside"},
		{name: "long array", content: "%%MatrixMarket matrix array real general\n1 1\n1\n1\n", refusal: "in:4: more than the 1 value"},
	})
}
