package exact_test

import (
	"testing"

	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/testkit/readtest"
)

func TestDIMACS(t *testing.T) {
	const path = "1 2 3: 1-2 2-3"
	readtest.Run(t, []readtest.Case{
		{Name: "plain", Content: "c a path\np edge 3 2\ne 1 2\ne 2 3\n", Want: path},
		{Name: "any problem word", Content: "p whatever 3 2\ne 1 2\ne 3 2", Want: path},
		{Name: "no problem word", Content: "p 3 2\ne 1 2\ne 3 2", Want: path},
		{Name: "no edge count", Content: "p edge 3\ne 1 2\ne 3 2", Want: path},
		{Name: "no problem line", Content: "c gaps\ne 10 2\ne 2 7\n", Want: "2 7 10: 2-7 2-10"},
		{Name: "problem line last", Content: "e 1 2\np edge 3 1\n", Want: "1 2 3: 1-2"},
		{Name: "isolated vertices", Content: "p edge 4 1\ne 2 3\n", Want: "1 2 3 4: 2-3"},
		{Name: "no edges", Content: "p edge 2 0\n", Want: "1 2:"},
		{Name: "doubled count", Content: "p edge 3 4\ne 1 2\ne 2 3\n", Want: path},
		{Name: "each edge twice", Content: "p edge 3 2\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n", Want: path},
		{Name: "low count", Content: "p edge 4 2\ne 1 2\ne 2 3\ne 3 4\n", Want: "1 2 3 4: 1-2 2-3 3-4", Warning: "3 are listed"},
		{Name: "comments", Content: "c---\n# x\np edge 3 2 # sizes\ne 1 2 c first\n% y\ncomment\ne 2 3 # second\n\x1a", Want: path},
		{Name: "PACE", Content: "p tw 3 2\n1 2\n2 3\n", Want: path},
		{Name: "arcs", Content: "p sp 3 2\na 1 2 9\na 2 3 9\n", Want: path, Warning: "2 edge weights"},
		{Name: "bandwidths", Content: "p band 3 2\ne 1 2 5\ne 2 3 1\n", Want: path, Warning: "bandwidth"},
		{Name: "demands", Content: "p edge 3 2\nn 1 4\ne 1 2\ne 2 3\n", Want: path, Warning: "multicoloring"},
		{Name: "allowed colors", Content: "p edge 3 2\ne 1 2\ne 2 3\nf 1 2 3\n", Want: path, Warning: "list coloring"},
		{Name: "from zero", Content: "p edge 3 1\ne 0 2\n", Opts: format.Options{ZeroBased: format.Yes}, Want: "0 1 2: 0-2"},
		{Name: "labels", Content: "c label 1 \"a\"\nc label 2 \"b c\"\np edge 2 1\ne 1 2\n", Want: "a b c: a-b c"},
		{Name: "too few labels", Content: "c label 1 \"a\"\np edge 2 1\ne 1 2\n", Want: "1 2: 1-2", Warning: "ignored the labels"},

		{Name: "vertex 0", Content: "p edge 3 1\ne 0 3\n", Refusal: "in:2: vertex 0 is outside 1 to 3"},
		{Name: "vertex too high", Content: "p edge 3 1\n\ne 1 4\n", Refusal: "in:3: vertex 4 is outside 1 to 3"},
		{Name: "vertex that overflows", Content: "p edge 3 1\ne 1 18446744073709551618\n", Refusal: "in:2: vertex 18446744073709551618 is outside"},
		{Name: "negative vertex", Content: "p edge 3 1\ne -1 2\n", Refusal: `in:2: expected "e U V"`},
		{Name: "negative count", Content: "p edge -3 1\n", Refusal: `in:1: expected "p edge VERTICES EDGES"`},
		{Name: "cut short", Content: "p edge 4 3\ne 1 2\ne 2 3\n", Refusal: "in:1: the header declares 3 edges but the file ends after 2"},
		{Name: "cut in half", Content: "p edge 3 4\ne 1 2\ne 2 1\n", Refusal: "cut short"},
		{Name: "cut in a line", Content: "p edge 3 2\ne 1 2\ne 2", Refusal: "in:3:"},
		{Name: "run together", Content: "p edge 4 2\ne 1 2e 3 4\n", Refusal: "in:2: expected \"e U V\", found \"e 1 2e 3 4\": are line breaks missing?"},
		{Name: "run together with spaces", Content: "p edge 4 2\ne 1 2 e 3 4\n", Refusal: "line breaks"},
		{Name: "two graphs", Content: "p edge 2 1\ne 1 2\np edge 2 1\ne 1 2\n", Refusal: "in:3: a second problem line"},
		{Name: "junk", Content: "p edge 2 1\n\x1b[2J\ne 1 2\n", Refusal: `in:2: expected a line that starts with c, p or e, found "\x1b[2J"`},
		{Name: "formula", Content: "p cnf 2 1\n1 2 0\n", Refusal: "satisfiability"},
		{Name: "only comments", Content: "c nothing here\n", Opts: format.Options{Format: format.DIMACS}, Refusal: "found no graph"},
	})
}

func TestDIMACSBinary(t *testing.T) {
	const header = "11\np edge 9 2\n"
	const rows = "\x00\x80\x00\x00\x00\x00\x00\x00\x01\x00"
	readtest.Run(t, []readtest.Case{
		{Name: "most significant bit first", Content: header + rows, Want: "1 2 3 4 5 6 7 8 9: 1-2 8-9"},
		{Name: "named as DIMACS", Content: header + rows, Opts: format.Options{Format: format.DIMACS}, Want: "1 2 3 4 5 6 7 8 9: 1-2 8-9"},
		{Name: "length too large", Content: "13\np edge 9 2\n" + rows, Want: "1 2 3 4 5 6 7 8 9: 1-2 8-9"},
		{Name: "count with repeats", Content: "11\np edge 9 3\n" + rows, Want: "1 2 3 4 5 6 7 8 9: 1-2 8-9", Warning: "the matrix holds 2"},
		{Name: "diagonal", Content: "11\np edge 2 2\n\x80\x80", Want: "1 2: 1-2"},
		{Name: "cut short", Content: header + rows[:9], Refusal: "9 matrix rows but the file ends after 8"},
		{Name: "cut in the preamble", Content: "99\np edge 9 2\n", Refusal: "cut short"},
		{Name: "trailing data", Content: header + rows + "\x01", Refusal: "data follows"},
		{Name: "beyond the diagonal", Content: "11\np edge 2 1\n\x40\x00", Refusal: "beyond the diagonal"},
		{Name: "text mode", Content: "11\r\np edge 9 2\r\n" + rows, Refusal: "binary mode"},
		{Name: "text", Content: "p edge 2 0\n", Opts: format.Options{Format: format.DIMACSBinary}, Refusal: "--format dimacs"},
	})
}
