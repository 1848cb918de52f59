package exact_test

import (
	"testing"

	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/testkit/readtest"
)

func TestGraph6(t *testing.T) {
	const five = "1 2 3 4 5: 1-3 1-5 2-4 4-5"
	readtest.Run(t, []readtest.Case{
		{Name: "graph6", Content: "DQc", Want: five},
		{Name: "trailing CRLF", Content: "DQc\r\n", Want: five},
		{Name: "many", Content: ">>graph6<<A_\n\nA?\n:An\n", Want: "1 2: 1-2 | 1 2: | 1 2: 1-2"},
		{Name: "sparse6 with two vertices", Content: ":An", Want: "1 2: 1-2"},
		{Name: "sparse6", Content: ">>sparse6<<:Fa@x^\n", Want: "1 2 3 4 5 6 7: 1-2 1-3 2-3 6-7"},
		{Name: "digraph6", Content: "&DI?AO?\n", Want: "1 2 3 4 5: 1-3 1-5 2-4 4-5"},
		{Name: "title", Content: "My graphs\nDQc\n", Want: five},
		{Name: "a bar in graph6", Content: "D|c\n", Want: "1 2 3 4 5: 1-2 1-3 1-4 1-5 2-3 3-4 4-5"},

		{
			Name: "truncated", Content: "DQ\n",
			Refusal: "in:1: a graph6 line of 5 vertices needs 2 characters after the count, and this one has 1: it is cut short",
		},
		{Name: "second graph truncated", Content: "DQc\nDQ", Refusal: "in:2:"},
		{Name: "truncated count", Content: "~?", Refusal: "cut short"},
		{Name: "run together", Content: "DQcDQc\n", Refusal: "line break"},
		{Name: "dirty padding", Content: "A`\n", Refusal: "padding"},
		{Name: "stray character", Content: "D Q\nD1c\n", Opts: format.Options{Format: format.Graph6}, Refusal: `in:2: character 2, "1"`},
		{Name: "sparse6 cut in an edge", Content: ":~?A?_", Refusal: "cut short"},
		{Name: "incremental", Content: ":An\n;n\n", Refusal: "in:2: incremental"},
	})
}
