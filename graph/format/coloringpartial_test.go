package format_test

import (
	"strings"
	"testing"

	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/testkit/readtest"
)

var examLabels = []string{"art", "bio", "chem", "drama"}

// readEarlier returns the name of each vertex's color, or "-", and then all that was said.
func readEarlier(t *testing.T, content string, labels []string) string {
	t.Helper()
	doc, err := format.ReadColoring(strings.NewReader(content), readtest.Path(t, 4), labels, format.ColoringOptions{Partial: true})
	if err != nil {
		return "refused: " + err.Error()
	}
	var colors []string
	for _, color := range doc.Coloring {
		if color < 0 {
			colors = append(colors, "-")
		} else {
			colors = append(colors, doc.Names[color])
		}
	}
	return strings.Join(colors, "|") + " " + strings.Join(append(doc.Notes, doc.Warnings...), "; ")
}

func TestEarlierColorings(t *testing.T) {
	const refused = "refused:"
	numbers := []string{"2", "3", "4", "7"}
	for _, c := range []struct {
		content      string
		labels       []string
		colors, said string
	}{
		{"Exam,Period,Room\nart,1,R1\nbio,2,R1\nzoo,1,R2\n", examLabels, "1|2|-|-", `under "Exam" and the colors under "Period": 2 matched, 1 gone, 2 new`},
		{"exam,slot\nart,Mon\nbio,Tue\n\"chem,Mon\ndrama,Tue\n", examLabels, refused, "never closes"},
		{"Exam,Day,Time\nart,Mon,9\nbio,Mon,14\nchem,Tue,9\n", examLabels, "Mon 9|Mon 14|Tue 9|-", `under "Day Time"`},
		{"Exam,Day,Slot\nart,1,1\nbio,1,2\nchem,2,1\ndrama,,1\n", examLabels, "1 1|1 2|2 1|-", `under "Day Slot"`},
		{"exam,slot_id,day,session\nart,1,1,1\nbio,2,1,2\nchem,3,2,1\n", examLabels, "1|2|3|-", `under "slot_id"`},
		{"Exam,Hall,Floor\nart,A,9\nbio,A,14\n", examLabels, refused, "cannot tell which of the columns"},
		{"exam,slot\nart,1\nbio,2\nchem,inf\n", examLabels, refused, `"inf" is no number`},
		{"exam,slot\nart,Mon\nbio,Tue\nchem,3\ndrama,4\n", examLabels, "Mon|Tue|3|4", ""},
		{"Exam,Day,Period\nart,Mon,1\nbio,Mon,2\n", examLabels, "1|2|-|-", `under "Period"`},
		{"Exam,Class,Slot\nart,7a,Mon\nbio,7a,Tue\n", examLabels, "Mon|Tue|-|-", `not from "Class"`},
		{"slot,exam\nMon,art\nTue,bio\n", examLabels, "Mon|Tue|-|-", "2 matched"},
		{"Period,Exam\n1,art\n2,bio\n", examLabels, "1|2|-|-", "2 matched"},
		{"Class,Slot\nart,1\nbio,2\n", examLabels, "1|2|-|-", "2 matched"},
		{"when,what\nMon,art\nTue,bio\n", examLabels, "Mon|Tue|-|-", `colors under "when"`},
		{"Slots for June\nExam Slot\nzoo Wed\nart Mon\nbio Tue\n", examLabels, "Mon|Tue|-|-", "1 gone"},
		{"exam,slot\nart,Mon\nbio,N/A\nchem,#N/A\ndrama,\n", examLabels, "Mon|-|-|-", "1 matched, 0 gone, 3 new"},
		{"exam,slot\nart,N/A\nbio,N/A\n", examLabels, refused, "none of the graph's 4 vertices"},
		{"exam,slot\nart,9.30\nbio,14.00\nchem,0900\ndrama,'=1+1\n", examLabels, "9.30|14.00|0900|=1+1", ""},
		{"exam,slot\nart,Mon\nbio,#REF!\n", examLabels, refused, "spreadsheet's error"},
		{"exam,slot\nart,Mon\nbio,Tue,late\nchem,Mon\n", examLabels, refused, "expected a vertex and its color"},
		{"exam,slot\nart,Mon\nart,Tue\n", examLabels, refused, "second color"},
		{"zoo,Mon\nyak,Wed\nart,Mon\nbio,Tue\n", examLabels, "Mon|Tue|-|-", "csv: 2 matched, 2 gone"},
		{"art: Mon\nbio: Tue\n", examLabels, "Mon|Tue|-|-", ""},
		{"art,Mon,R1\nbio,Tue,R2\nchem,Mon,R3\n", examLabels, refused, "about one vertex"},
		{"art\nbio\nchem\n", examLabels, refused, ""},
		{"Mon,Tue\nart,bio\nchem,drama\n", examLabels, refused, "cannot tell"},
		{"zoo art chem\nbio drama\n", examLabels, "1|2|1|2", "classes: 4 matched, 1 gone, 0 new"},
		{"art chem\nbio drama\n", examLabels, "1|2|1|2", "classes"},
		{"zoo art\nbio drama\n", examLabels, "1|2|-|2", "classes"},
		{"Mon: art chem\nTue: bio drama\n", examLabels, "Mon|Tue|Mon|Tue", "0 gone"},
		{"Mon-am: art, chem\nMon 9:30: bio, drama\n", examLabels, "Mon-am|Mon 9:30|Mon-am|Mon 9:30", "0 gone"},
		{"Slot 1: zoo yak\nSlot 2: art chem\nSlot 3: bio\n", examLabels, "Slot 2|Slot 3|Slot 2|-", ""},
		{"Mon: art\nTue: bio\n", examLabels, "Mon|Tue|-|-", ""},
		{`[{"exam": "art", "slot": "Mon"}, {"exam": "bio", "slot": null}]`, examLabels, "Mon|-|-|-", ""},
		{`[["art", "Mon"], ["bio", "Tue"]]`, examLabels, "Mon|Tue|-|-", ""},
		{`[["art", "chem"], ["bio", "drama"]]`, examLabels, "1|2|1|2", ""},
		{`{"Mon": ["art", "chem"], "Tue": ["bio"]}`, examLabels, "Mon|Tue|Mon|-", ""},
		{"1\n2\n1\n2\n", examLabels, refused, "--format csv"},
		{"[1, 2, 1, 2]", examLabels, refused, "--format csv"},
		{"2\n3\n2\n3\n", numbers, refused, "--format csv"},
		{"s col 2\nl 1 1\nl 2 2\nl 3 1\nl 4 2\n", numbers, refused, "--format csv"},
		{"vertex,label,color\n1,1,1\n2,2,2\n3,3,1\n4,9,2\n", numbers, "2|1|-|-", "2 gone"},
		{"No,Exam,Slot\n1,2,3\n2,3,4\n3,4,2\n4,9,3\n", numbers, "3|4|2|-", `under "Exam"`},
		{"1\n2\n1\n2\n", nil, "1|2|1|2", "list"},
		{"exam,slot\nart,1\nbio,2\nchem,3\n", nil, refused, "cannot tell"},
		{"art,1\nbio,2\nchem,3\n", nil, refused, ""},
		{"1 1\n2 2\n3 1\n", nil, "1|2|1|-", "pairs"},
		{"vertex,label,color\n1,0,a\n2,1,b\n3,2,c\n4,3,d\n", nil, "b|c|d|-", "1 gone"},
		{`[{"vertex": 1, "label": "0", "color": 5}, {"vertex": 2, "label": "1", "color": 6}]`, nil, "6|-|-|-", "1 gone"},
		{"vertex,color\n0,a\n1,b\n2,c\n", nil, "a|b|c|-", "counted from 0"},
		{"vertex,label,color\n1,art,1\n2,bio,2\n", nil, refused, ""},
	} {
		if got := readEarlier(t, c.content, c.labels); !strings.HasPrefix(got, c.colors+" ") || !strings.Contains(got, c.said) {
			t.Errorf("%q: got %s, want %s with %q", c.content, got, c.colors, c.said)
		}
	}
}

func TestAColoringInUTF8OutranksTheNamedEncoding(t *testing.T) {
	const inUTF8, inCodePage = "exam,slot\nб,1\nв,2\n", "exam,slot\n\xe1,1\n\xe2,2\n"
	cutCharacter := inUTF8 + strings.Repeat("\n", 1<<20-len(inUTF8)-1) + "яя,1\n"
	cyrillic := []string{"б", "в"}
	for name, c := range map[string]struct {
		content, encoding string
		labels            []string
	}{
		"UTF-8":       {inUTF8, "windows-1251", cyrillic},
		"packed":      {gzipped(inUTF8), "windows-1251", cyrillic},
		"long":        {cutCharacter, "windows-1251", cyrillic},
		"code page":   {inCodePage, "windows-1251", cyrillic},
		"late labels": {strings.Repeat("\n", 1<<20) + inCodePage, "windows-1251", cyrillic},
		"ASCII":       {"exam,slot\nart,1\nbio,2\n", "utf-16", examLabels[:2]},
		"seven bits":  {"exam,slot\n\x1b$B$\"\x1b(B,1\nbio,2\n", "iso-2022-jp", []string{"あ", "bio"}},
	} {
		opts := format.ColoringOptions{Encoding: c.encoding, Partial: true}
		doc, err := format.ReadColoring(strings.NewReader(c.content), readtest.Path(t, 2), c.labels, opts)
		if err != nil || doc.Coloring[0] != 0 || doc.Coloring[1] != 1 {
			t.Errorf("%s: got %v and %v", name, doc, err)
		}
	}
}
