package scan

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
)

func TestFindHead(t *testing.T) {
	namesEnds := func(r Row, _ []Row) bool {
		_, _, found := EndColumns(r.Cells)
		return found
	}
	unlike := func(r Row, below []Row) bool { return Filled(r.Cells) == 1 || StandsOut(r, below) }
	for text, want := range map[string]string{
		"a,b\nb,c\n":                          "0 titles, [], 2 rows",
		"Spring\nTerm,two\nfrom,to\na,b\n":    "2 titles, [from to], 1 rows",
		"Spring\n\nDraft\na,b\nb,c\n":         "2 titles, [], 2 rows",
		"Spring\nwho,whom,n\na,b,1\n":         "1 titles, [who whom n], 1 rows",
		"one,two\nc1,c2\nc2,c3\nc3,c1\n":      "0 titles, [one two], 3 rows",
		"student,exam\nann,art\n":             "0 titles, [student exam], 1 rows",
		"exam 1,exam 2\nexam 3,exam 4\n":      "0 titles, [], 2 rows",
		"one,c1\nc1,c2\nc2,c3\nc3,c1\n":       "0 titles, [], 4 rows",
		"lunch,break,NA\na,b,1\nb,c,2\nc,a,3": "0 titles, [], 4 rows",
	} {
		sample, err := TakeSample(intake.NewLineReader(strings.NewReader(text), math.MaxInt32))
		if err != nil {
			t.Fatal(err)
		}
		head := FindHead(sample.Rows(',', 10), namesEnds, unlike)
		if got := fmt.Sprintf("%d titles, %v, %d rows", len(head.Titles), head.Headings.Cells, len(head.Body)); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}
