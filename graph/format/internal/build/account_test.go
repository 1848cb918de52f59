package build

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

func sourceOf(text string) *Source {
	return &Source{Lines: intake.NewLineReader(strings.NewReader(text), 1<<10), Deliver: func(*Document) error { return nil }}
}

// takePair is a reader that forgets all but two cells, and the lines that start with a question mark.
func takePair(l *Line) error {
	if strings.HasPrefix(string(l.Text), "?") {
		return nil
	}
	err := l.Split(',')
	l.Take(0)
	l.Take(1)
	return err
}

func TestWhatAReaderLeavesFailsTheFile(t *testing.T) {
	for text, want := range map[string]string{
		"a,b\n\nc,d,,\n":         "",
		"a,b\nc,d,e\n":           `line 2: "e", in column 3, has no place`,
		"a,b\n? c\n":             `line 2: "? c" has no place`,
		"a,b\n\"c\nd\",e,,f\n":   `line 2: "f", in column 4, has no place`,
		"a,b,\nc,d\ne,f,g\nh,i,": `line 3: "g"`,
	} {
		err := sourceOf(text).EachLine(takePair)
		if (err == nil) != (want == "") || err != nil && !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestTheReportCountsWhatWasPassedOver(t *testing.T) {
	s := sourceOf("Spring\n# one\na b hall # two\nc d annex\n")
	err := s.EachLine(func(l *Line) error {
		switch {
		case l.Number == 1:
			l.PassAll(Title)
			return nil
		case scan.IsComment(l.Text):
			l.PassAll(Comments)
			return nil
		}
		err := l.Split(scan.Blanks)
		l.Take(0)
		l.Take(1)
		l.Pass(0, 3, "column 3")
		return err
	})
	var doc Document
	if err := s.Emit(&doc, err); err != nil {
		t.Fatal(err)
	}
	want := Report{
		Notes: []string{`passed over 1 line of title, from line 1: "Spring"`, `passed over 2 cells of column 3, from line 3: "hall"`},
		PassedOver: []PassedOver{
			{Reason: "title", Lines: 1, FirstLine: 1, Example: `"Spring"`},
			{Reason: "comments", Lines: 1, Cells: 1, FirstLine: 2, Example: `"# one"`},
			{Reason: "column 3", Cells: 2, FirstLine: 3, Example: `"hall"`},
		},
	}
	if diff := cmp.Diff(want, doc.Report); diff != "" {
		t.Errorf("(-want +got)\n%s", diff)
	}
}
