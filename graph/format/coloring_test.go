package format_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/testkit/readtest"
)

var people = []string{"Ann Lee", "Zoë", "#3", "=4", "l"}

// coloringSamples all give the colors 0 1 0 1 2 to a path of five vertices.
var coloringSamples = []struct {
	name, content string
	labels        []string
	layout        format.Layout
	warning       string
}{
	{name: "list", content: "1\n2\n1\n2\n3\n", layout: format.ListLayout},
	{name: "list from 0", content: "2\n0\n2\n0\n1\n\n", layout: format.ListLayout},
	{name: "list on one line", content: "1 2 1 2 3", layout: format.ListLayout},
	{name: "JSON array", content: "[0, 1, 0, 1, 2]\n", layout: format.ListLayout},
	{name: "list under a heading", content: "color\n1\n2\n1\n2\n3\n", layout: format.ListLayout},
	{name: "list of words", content: "red\nblue\nred\nblue\ngreen\n", layout: format.ListLayout},
	{name: "list of floats", content: "1.0\n2.0\n1\n2\n3.0\n", layout: format.ListLayout},
	{name: "list under its count and a flag", content: "3 0\n0 1 0 1 2\n", layout: format.ListLayout},
	{name: "list under its count", content: "3\n0\n1\n0\n1\n2\n", layout: format.ListLayout, warning: "took line 1 as a count"},
	{name: "list under a DIMACS comment", content: "c found by tabu\n1\n2\n1\n2\n3\n", layout: format.ListLayout},
	{name: "pairs", content: "1 1\n2 2\n3 1\n4 2\n5 3\n", layout: format.PairsLayout},
	{name: "pairs from 0 in any order", content: "# c\n4 9\n0 0\n2 0\n1 1\n3 1\n", layout: format.PairsLayout},
	{name: "pairs under headings", content: "NODES\tCOLOR\n1\t1\n2\t2\n3\t1\n4\t2\n5\t3\n", layout: format.PairsLayout},
	{name: "pairs under counts", content: "5 3\n1 1\n2 2\n3 1\n4 2\n5 3\n", layout: format.PairsLayout},
	{name: "pairs with colons", content: "1: 1\n2: 2\n3: 1\n4: 2\n5: 3\n", layout: format.PairsLayout},
	{name: "color first", content: "Colour;Node\n1;1\n2;2\n1;3\n2;4\n3;5\n", layout: format.CSVLayout},
	{name: "more columns", content: "Id,Label,color\n1,a,1\n2,b,2\n3,c,1\n4,d,2\n5,e,3\n", layout: format.CSVLayout},
	{name: "a slot beside a class", content: "Exam,Class,Slot\n1,a,1\n2,a,2\n3,b,1\n4,b,2\n5,b,3\n", layout: format.CSVLayout, warning: `from "Slot" alone`},
	{name: "classes as vertices", content: "Class,Slot\n1,1\n2,2\n3,1\n4,2\n5,3\n", layout: format.CSVLayout},
	{name: "slots as vertices", content: "Class,Slot\n1,1\n2,2\n1,3\n2,4\n3,5\n", layout: format.CSVLayout},
	{
		name: "MiniZinc's lists", content: "color = [1, 2, 3, 4, 5];\n----------\ncolor = [1, 2, 1, 2, 3];\norder = [5, 4, 3, 2, 1];\n",
		layout: format.JSONLayout,
	},
	{
		name: "MiniZinc's lists under other names", content: "node_colour = [1, 2, 1, 2, 3];\norder = [5, 4, 3, 2, 1];\n",
		layout: format.JSONLayout, warning: `from "node_colour"`,
	},
	{name: "labels", content: "l,c\nAnn Lee,a\nZoë,b\n#3,a\n'=4,b\n", labels: people, layout: format.CSVLayout},
	{name: "labels under unknown headings", content: "who,when\nl,c\nAnn Lee,a\nZoë,b\n#3,a\n=4,b\n", labels: people, layout: format.CSVLayout},
	{name: "integer labels", content: "50 3\n10 1\n20 2\n30 1\n40 2\n", labels: []string{"10", "20", "30", "40", "50"}, layout: format.PairsLayout},
	{name: "numbers in place of labels", content: "1 1\n2 2\n3 1\n4 2\n5 3\n", labels: people, layout: format.PairsLayout},
	{name: "classes", content: "1 3\n2 4\n5\n", layout: format.ClassesLayout},
	{name: "classes from 0", content: "4 \n0 2 \n3 1 \n", layout: format.ClassesLayout},
	{name: "named classes", content: "Color 1: 1 3\nColor 2: 2 4\nColor 3: 5\n", layout: format.ClassesLayout},
	{name: "bracketed classes", content: "0: [0, 2]\n1: [1, 3]\n2: [4]\n", layout: format.ClassesLayout},
	{name: "classes under their count", content: "3\n1 3\n2 4\n5\n", layout: format.ClassesLayout},
	{name: "classes of labels", content: "Ann Lee,#3\nZoë,=4\nl\n", labels: people, layout: format.ClassesLayout},
	{name: "DIMACS", content: "c x\ns col 3\nl 1 1\nl 2 2\nl 3 1\nl 4 2\nl 5 3\n", layout: format.DIMACSLayout},
	{
		name: "DIMACS with a false count", content: "s col 2\nl 0 1\nl 1 2\nl 2 1\nl 3 2\nl 4 3\n",
		layout: format.DIMACSLayout, warning: "claims 2 colors, but the coloring has 3",
	},
	{name: "v lines", content: "c greedy\np edge 5 4\nv 1 1\nv 2 2\nv 3 1\nv 4 2\nv 5 3\n", layout: format.DIMACSLayout},
	{name: "day and slot", content: "Exam,Day,Slot\n1,1,1\n2,2,1\n3,1,1\n4,2,1\n5,2,2\n", layout: format.CSVLayout, warning: `"Day Slot" together`},
	{name: "Culberson", content: "CLRS 3 FROM GREEDY cpu =  0.00 pid = 1\n  1   2   1\n  2   3\n", layout: format.CulbersonLayout},
	{
		name: "Culberson's appended runs", content: "CLRS 4 FROM A\n1 2 3 4 1\nCLRS 3 FROM B\n1 2 1 2 3\nCLRS 1 FROM C\n1 1 1 1 1\n",
		layout: format.CulbersonLayout, warning: "3 colorings",
	},
}

func TestColoringLayouts(t *testing.T) {
	g := readtest.Path(t, 5)
	for _, c := range coloringSamples {
		t.Run(c.name, func(t *testing.T) {
			doc, err := format.ReadColoring(strings.NewReader(c.content), g, c.labels, format.ColoringOptions{})
			if err != nil {
				t.Fatal(err)
			}
			warnings := strings.Join(doc.Warnings, "\n")
			wrongWarnings := !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != ""
			if fmt.Sprint(doc.Coloring) != "[0 1 0 1 2]" || doc.Layout != c.layout || wrongWarnings {
				t.Errorf("got %+v", doc)
			}
		})
	}
}

func TestColoringsAsPeopleSaveThem(t *testing.T) {
	g := readtest.Path(t, 5)
	for _, layout := range format.Layouts() {
		var written strings.Builder
		if err := format.WriteColoring(&written, graph.Coloring{0, 1, 0, 1, 2}, nil, layout); err != nil {
			t.Fatal(err)
		}
		for form, save := range savedForms {
			doc, err := format.ReadColoring(strings.NewReader(save(written.String())), g, nil, format.ColoringOptions{})
			if noLongerJSON := layout == format.JSONLayout && (strings.Contains(form, "title") || form == "semicolons"); noLongerJSON != (err != nil) ||
				err == nil && fmt.Sprint(doc.Coloring) != "[0 1 0 1 2]" {
				t.Errorf("%s/%s: got %+v, %v", layout, form, doc, err)
			}
		}
	}
}

func TestBadColorings(t *testing.T) {
	for _, c := range []struct {
		n                int
		content, refusal string
	}{
		{5, "", "in: the file is empty"},
		{5, "1\n2\n1\n", "3 color entries for the graph's 5 vertices"},
		{5, "1\n2\n1\n2\n1\n2\n1\n", "7 color entries"},
		{5, "1\n2\n-1\n2\n1\n", `in:3: "-1" marks a vertex without a color`},
		{5, "1\n2\nx\n2\n1\n", `in:3: expected a color like the others, found "x"`},
		{5, "1\n2\n1.5\n2\n1\n", "in:3: the color \"1.5\" is not a whole number"},
		{5, "1 1\n2 2\n3 1\n5 3\n", "no color for 1 of the graph's 5 vertices, such as 4"},
		{5, "1 1\n2 2\n3 1\n4 2\n9 3\n", `in:5: "9" is not one of the graph's 5 vertices`},
		{5, "1 1\n2 2\n3 1\n4 2\n4 3\n", `in:5: vertex "4" gets a second color`},
		{5, "vertex,color\n1,1\n2,2\n3,\n4,2\n5,1\n", "in:4: expected a vertex and its color"},
		{2, "vertex,color\n1,\n2,\n", "there are no colors beside it"},
		{3, "color,exam\n1,x\n2,y\n3,z\n", `"x" is not one of`},
		{2, "vertex\n1\n2\n", "there are no colors beside it"},
		{6, "1 1\n2 2\n3 1\n", "no color for 3 of"},
		{10, "1 3 5 7 9\n2 4 6 8 9\n", `in:2: vertex "9" gets a second color`},
		{10, "1 3 5 7 9\n2 4 6 8\n", "such as 10"},
		{5, "s col 2\nl 1 1\nl 2 2\nl 3\n", `in:4: expected "l VERTEX COLOR"`},
		{5, "CLRS 2 FROM A\n1 2 1\n", "in:1: 3 color entries"},
		{5, "p edge 5 1\ne 1 2\n", "this is a graph"},
		{5, strings.Repeat("1\n", 3<<20), "far too long"},
	} {
		doc, err := format.ReadColoring(strings.NewReader(c.content), readtest.Path(t, c.n), nil, format.ColoringOptions{Name: "in"})
		if err == nil || !strings.Contains(err.Error(), c.refusal) {
			t.Errorf("%.60q: got %+v and %v, want a refusal with %q", c.content, doc, err, c.refusal)
		}
	}
}

func TestAWordAmongNumbersIsNoColor(t *testing.T) {
	for _, word := range []string{"inf", "x", "２"} {
		_, err := format.ReadColoring(strings.NewReader("1 1\n2 2\n3 "+word+"\n"), readtest.Path(t, 3), nil, format.ColoringOptions{})
		if err == nil || !strings.Contains(err.Error(), "is no number") {
			t.Errorf("%q: %v", word, err)
		}
	}
}

func TestASlotIsItsDayAndItsTime(t *testing.T) {
	labels := []string{"art", "bio", "law"}
	for content, want := range map[string]graph.Coloring{
		"Exam,Date,Start,End\nart,2026-01-05,09:00,11:00\nbio,2026-01-05,14:00,15:00\nlaw,2026-01-05,09:00,12:00\n": {0, 1, 0},
		"Exam,Day,AM/PM\nart,Mon,AM\nbio,Mon,PM\nlaw,Tue,AM\n":                                                      {0, 1, 2},
		"Exam,Tag,Slot\nart,Mo,1\nbio,Di,1\nlaw,Mo,1\n":                                                             {0, 1, 0},
		"Exam,Day,Time\nart,Mon,9:00\nbio,Mon,09:00\nlaw,Mon,14:00\n":                                               {0, 0, 1},
		"Exam,Day,Slot,Time\nart,Mon,1,2h\nbio,Mon,1,3h\nlaw,Tue,1,2h\n":                                            {0, 0, 1},
		"Exam,Slot\nart,Mon\nbio,TBD\nlaw,Tue\n":                                                                    nil,
	} {
		doc, err := format.ReadColoring(strings.NewReader(content), readtest.Path(t, 3), labels, format.ColoringOptions{})
		if (err != nil) != (want == nil) || err == nil && !slices.Equal(doc.Coloring, want) {
			t.Errorf("%q: got %+v and %v, want %v", content, doc, err, want)
		}
	}
}
