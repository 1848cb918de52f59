package format

import (
	"strings"
	"testing"

	"github.com/colorbase/colorbase/graph"
)

func TestGraph6(t *testing.T) {
	const five = "1 2 3 4 5: 1-3 1-5 2-4 4-5"
	runReadCases(t, []readCase{
		{name: "graph6", content: "DQc", want: five},
		{name: "trailing CRLF", content: "DQc\r\n", want: five},
		{name: "many", content: ">>graph6<<A_\n\nA?\n:An\n", want: "1 2: 1-2 | 1 2: | 1 2: 1-2"},
		{name: "sparse6 with two vertices", content: ":An", want: "1 2: 1-2"},
		{name: "sparse6", content: ">>sparse6<<:Fa@x^\n", want: "1 2 3 4 5 6 7: 1-2 1-3 2-3 6-7"},
		{name: "digraph6", content: "&DI?AO?\n", want: "1 2 3 4 5: 1-3 1-5 2-4 4-5"},
		{name: "title", content: "My graphs\nDQc\n", want: five},
		{name: "a bar in graph6", content: "D|c\n", want: "1 2 3 4 5: 1-2 1-3 1-4 1-5 2-3 3-4 4-5"},

		{name: "truncated", content: "DQ\n", refusal: "in:1: a graph6 line of 5 vertices needs 2 characters after the count, and this one has 1: it is cut short"},
		{name: "second graph truncated", content: "DQc\nDQ", refusal: "in:2:"},
		{name: "truncated count", content: "~?", refusal: "cut short"},
		{name: "run together", content: "DQcDQc\n", refusal: "line break"},
		{name: "dirty padding", content: "A`\n", refusal: "padding"},
		{name: "stray character", content: "D Q\nD1c\n", opts: Options{Format: Graph6}, refusal: `in:2: character 2, "1"`},
		{name: "sparse6 cut in an edge", content: ":~?A?_", refusal: "cut short"},
		{name: "incremental", content: ":An\n;n\n", refusal: "in:2: incremental"},
	})
}

func TestNautyFormatsAreWrittenAsNautyDoes(t *testing.T) {
	for _, c := range []struct {
		format Format
		n      int
		edges  []graph.Edge
		want   string
	}{
		{Graph6, 5, []graph.Edge{{U: 0, V: 2}, {U: 0, V: 4}, {U: 1, V: 3}, {U: 3, V: 4}}, "DQc\n"},
		{Sparse6, 7, []graph.Edge{{U: 0, V: 1}, {U: 0, V: 2}, {U: 1, V: 2}, {U: 5, V: 6}}, ":Fa@x^\n"},
		{Sparse6, 2, []graph.Edge{{U: 0, V: 1}}, ":An\n"},
		{Sparse6, 12345, nil, ":~B?x\n"},
		{Sparse6, 258048, nil, ":~~???~??\n"},
	} {
		g, err := graph.New(c.n, c.edges)
		if err != nil {
			t.Fatal(err)
		}
		var got strings.Builder
		if err := WriteGraph(&got, g, nil, c.format); err != nil || got.String() != c.want {
			t.Errorf("got %q and %v, want %q", &got, err, c.want)
		}
	}
}
