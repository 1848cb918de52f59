package format

import "testing"

func TestDIMACS(t *testing.T) {
	const path = "1 2 3: 1-2 2-3"
	runReadCases(t, []readCase{
		{name: "plain", content: "c a path\np edge 3 2\ne 1 2\ne 2 3\n", want: path},
		{name: "any problem word", content: "p whatever 3 2\ne 1 2\ne 3 2", want: path},
		{name: "no problem word", content: "p 3 2\ne 1 2\ne 3 2", want: path},
		{name: "no edge count", content: "p edge 3\ne 1 2\ne 3 2", want: path},
		{name: "no problem line", content: "c gaps\ne 10 2\ne 2 7\n", want: "2 7 10: 2-7 2-10"},
		{name: "problem line last", content: "e 1 2\np edge 3 1\n", want: "1 2 3: 1-2"},
		{name: "isolated vertices", content: "p edge 4 1\ne 2 3\n", want: "1 2 3 4: 2-3"},
		{name: "no edges", content: "p edge 2 0\n", want: "1 2:"},
		{name: "doubled count", content: "p edge 3 4\ne 1 2\ne 2 3\n", want: path},
		{name: "each edge twice", content: "p edge 3 2\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n", want: path},
		{name: "low count", content: "p edge 4 2\ne 1 2\ne 2 3\ne 3 4\n", want: "1 2 3 4: 1-2 2-3 3-4", warning: "3 are listed"},
		{name: "comments", content: "c---\n# x\np edge 3 2 # sizes\ne 1 2 c first\n% y\ncomment\ne 2 3 # second\n\x1a", want: path},
		{name: "PACE", content: "p tw 3 2\n1 2\n2 3\n", want: path},
		{name: "arcs", content: "p sp 3 2\na 1 2 9\na 2 3 9\n", want: path, warning: "2 edge weights"},
		{name: "bandwidths", content: "p band 3 2\ne 1 2 5\ne 2 3 1\n", want: path, warning: "bandwidth"},
		{name: "demands", content: "p edge 3 2\nn 1 4\ne 1 2\ne 2 3\n", want: path, warning: "multicoloring"},
		{name: "allowed colors", content: "p edge 3 2\ne 1 2\ne 2 3\nf 1 2 3\n", want: path, warning: "list coloring"},
		{name: "from zero", content: "p edge 3 1\ne 0 2\n", opts: Options{ZeroBased: Yes}, want: "0 1 2: 0-2"},
		{name: "labels", content: "c label 1 \"a\"\nc label 2 \"b c\"\np edge 2 1\ne 1 2\n", want: "a b c: a-b c"},
		{name: "too few labels", content: "c label 1 \"a\"\np edge 2 1\ne 1 2\n", want: "1 2: 1-2", warning: "ignored the labels"},

		{name: "vertex 0", content: "p edge 3 1\ne 0 3\n", refusal: "in:2: vertex 0 is outside 1 to 3"},
		{name: "vertex too high", content: "p edge 3 1\n\ne 1 4\n", refusal: "in:3: vertex 4 is outside 1 to 3"},
		{name: "vertex that overflows", content: "p edge 3 1\ne 1 18446744073709551618\n", refusal: "in:2: vertex 18446744073709551618 is outside"},
		{name: "negative vertex", content: "p edge 3 1\ne -1 2\n", refusal: `in:2: expected "e U V"`},
		{name: "negative count", content: "p edge -3 1\n", refusal: `in:1: expected "p edge VERTICES EDGES"`},
		{name: "cut short", content: "p edge 4 3\ne 1 2\ne 2 3\n", refusal: "in:1: the header declares 3 edges but the file ends after 2"},
		{name: "cut in half", content: "p edge 3 4\ne 1 2\ne 2 1\n", refusal: "cut short"},
		{name: "cut in a line", content: "p edge 3 2\ne 1 2\ne 2", refusal: "in:3:"},
		{name: "run together", content: "p edge 4 2\ne 1 2e 3 4\n", refusal: "in:2: expected \"e U V\", found \"e 1 2e 3 4\": are line breaks missing?"},
		{name: "run together with spaces", content: "p edge 4 2\ne 1 2 e 3 4\n", refusal: "line breaks"},
		{name: "two graphs", content: "p edge 2 1\ne 1 2\np edge 2 1\ne 1 2\n", refusal: "in:3: a second problem line"},
		{name: "junk", content: "p edge 2 1\n\x1b[2J\ne 1 2\n", refusal: `in:2: expected a line that starts with c, p or e, found "\x1b[2J"`},
		{name: "formula", content: "p cnf 2 1\n1 2 0\n", refusal: "satisfiability"},
		{name: "only comments", content: "c nothing here\n", opts: Options{Format: DIMACS}, refusal: "found no graph"},
	})
}

func TestDIMACSBinary(t *testing.T) {
	const header = "11\np edge 9 2\n"
	const rows = "\x00\x80\x00\x00\x00\x00\x00\x00\x01\x00"
	runReadCases(t, []readCase{
		{name: "most significant bit first", content: header + rows, want: "1 2 3 4 5 6 7 8 9: 1-2 8-9"},
		{name: "named as DIMACS", content: header + rows, opts: Options{Format: DIMACS}, want: "1 2 3 4 5 6 7 8 9: 1-2 8-9"},
		{name: "length too large", content: "13\np edge 9 2\n" + rows, want: "1 2 3 4 5 6 7 8 9: 1-2 8-9"},
		{name: "count with repeats", content: "11\np edge 9 3\n" + rows, want: "1 2 3 4 5 6 7 8 9: 1-2 8-9", warning: "the matrix holds 2"},
		{name: "diagonal", content: "11\np edge 2 2\n\x80\x80", want: "1 2: 1-2"},
		{name: "cut short", content: header + rows[:9], refusal: "9 matrix rows but the file ends after 8"},
		{name: "cut in the preamble", content: "99\np edge 9 2\n", refusal: "cut short"},
		{name: "trailing data", content: header + rows + "\x01", refusal: "data follows"},
		{name: "beyond the diagonal", content: "11\np edge 2 1\n\x40\x00", refusal: "beyond the diagonal"},
		{name: "text mode", content: "11\r\np edge 9 2\r\n" + rows, refusal: "binary mode"},
		{name: "text", content: "p edge 2 0\n", opts: Options{Format: DIMACSBinary}, refusal: "--format dimacs"},
	})
}
