package format

import (
	"fmt"
	"strings"
	"testing"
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
		"g,5,6\n":                                                                        "found no row of headings",
		"instance,colors\n":                                                              "has no results",
		"instance,colors\ng,5.5\n":                                                       `2: expected a whole number of colors above 0, found "5.5"`,
		"instance,colors\n,5\n":                                                          "2: the result names no instance",
		"instance,colors,seconds\ng,5,1,5\n":                                             "more cells than the table has columns",
		"instance;colors;seconds\ng;5;1,234\n":                                           "expected seconds such as 1234.5",
	} {
		doc, err := ReadResults(t.Context(), strings.NewReader(input), Options{Name: "f"})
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
