package format_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/colorbase/colorbase/graph/format"
)

func TestReadResults(t *testing.T) {
	const two = "g/A/5/1.5/ h/B/7//"
	for input, want := range map[string]string{
		"instance,algorithm,colors,seconds\ng,A,5,1.5\nh,B,7,\n":                                      two,
		"\ufeffTable 3\r\n\r\nTime (s);Graph;Method;Colours\r\n1,5;g;A;5*\r\n-;h;B;7\r\n;i;B;–\r\n":   two,
		"| graph | solver | k | time |\n|---|---|--:|---|\n| g | A | 5 | 1.5s |\n| h | B | 7.0 | |\n": two,
		"g\tA\t5\t1.5\nh\tB\t7\n":                                                        two,
		"instance,colors,source\ng,5,\"L\xfc, 2010\"\n":                                  "g//5//Lü, 2010",
		"instance,algorithm,params,min_colors,best_colors\ng,A,\"{\"\"k\"\": 9}\",9,8\n": "g/A k=9/9//",
		"instance,A,B\ng,5,6\n":                                                          "found no row of headings",
		"graph,k*,k\ng,4,5\n":                                                            "g//5//",
		"graph,k,time,k,time\ng,4,1,5,2\n":                                               "several columns are headed like",
		"graph_name,colors_used,runtime_ms\ng,5,1500\n":                                  "g//5/1.5/",
		"| **Graph** | k |\n|--|--|\n| `g` | **5** |\n":                                  "g//5//",
		"\\toprule\nGraph & $k$ & Time (min) \\\\\n\\midrule\ng\\_1 & \\textbf{1,024} & 2 \\\\ \\hline\n": "g_1//1024/120/",
		"graph;k;time\ng;5;1,234\nh;6;2,000.5\n":                                                          "g//5/1234/ h//6/2000.5/",
		"graph,best_known_colors,A-colors,A-time,Colors (B),B time ms\ng,4,5,1,6,500\n":                   "g/A/5/1/ g/B/6/0.5/",
		"Instance,Best,Result\ng,17,20\n":                                                                 "g//20//",
		"Instance,n,Best,Avg\ng,25,17,18\n":                                                               "g//17//",

		// Refusals.
		"Instance,Best,Ours\ng,17,20\n":        "say which to take with --colors-column",
		"what,colors\ng,5\n":                   "with a column for the instances",
		"g,5,6\n":                              "found no row of headings",
		"instance,colors\n":                    "has no results",
		"instance,colors\ng,5.5\n":             `2: expected a whole number of colors above 0, found "5.5"`,
		"instance,colors\n,5\n":                "2: the result names no instance",
		"instance,colors,seconds\ng,5,1,5\n":   "more cells than the table has columns",
		"instance;colors;seconds\ng;5;1,234\n": "expected seconds such as 1234.5",
	} {
		doc, err := format.ReadResults(t.Context(), strings.NewReader(input), format.Options{Name: "f"})
		if err != nil {
			if !strings.Contains(err.Error(), want) {
				t.Errorf("%q: got %v, want %q", input, err, want)
			}
			continue
		}
		var rows []string
		for _, r := range doc.Results {
			seconds := ""
			if r.Seconds != nil {
				seconds = fmt.Sprint(*r.Seconds)
			}
			rows = append(rows, fmt.Sprintf("%s/%s/%d/%s/%s", r.Instance, r.Algorithm, r.Colors, seconds, r.Source))
		}
		if got := strings.Join(rows, " "); got != want {
			t.Errorf("%q: got %q, want %q", input, got, want)
		}
	}
}

func TestFlagsNameTheColumnsOfResults(t *testing.T) {
	const table = "what,A,t(A),B,t(B)\ng,5,1,6,2\n"
	for _, c := range []struct {
		content string
		columns format.ResultColumns
		want    string
	}{
		{table, format.ResultColumns{Instance: "what", Colors: []string{"a", "4"}, Seconds: []string{"3", "t(B)"}}, "g/A/5/1 g/B/6/2 "},
		{table, format.ResultColumns{Instance: "1", Colors: []string{"4"}, Seconds: []string{"5"}}, "g//6/2 "},
		{"g,5,1\nh,6,2\n", format.ResultColumns{Instance: "1", Colors: []string{"2"}, Seconds: []string{"3"}}, "g//5/1 h//6/2 "},
		{"graph,k,time,k,time\ng,4,1,5,2\n", format.ResultColumns{Colors: []string{"4"}, Seconds: []string{"5"}}, "g//5/2 "},
		{"graph,k,k\ng,4,5\n", format.ResultColumns{Colors: []string{"2", "3"}}, "do not tell the algorithms apart"},
		{table, format.ResultColumns{Instance: "what", Colors: []string{"C"}}, "with a column for the colors"},
		{table, format.ResultColumns{Instance: "what", Colors: []string{"A", "B"}, Seconds: []string{"3"}}, "--seconds-column"},
	} {
		doc, err := format.ReadResultColumns(t.Context(), strings.NewReader(c.content), format.Options{}, c.columns)
		got := fmt.Sprint(err)
		for i := 0; err == nil && i < len(doc.Results); i++ {
			r := doc.Results[i]
			got += fmt.Sprintf("%s/%s/%d/%g ", r.Instance, r.Algorithm, r.Colors, *r.Seconds)
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%+v: got %q, want %q", c.columns, got, c.want)
		}
	}
}
