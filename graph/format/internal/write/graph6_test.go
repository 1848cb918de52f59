package write_test

import (
	"strings"
	"testing"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/format"
)

func TestNautyFormatsAreWrittenAsNautyDoes(t *testing.T) {
	for _, c := range []struct {
		kind  format.Format
		n     int
		edges []graph.Edge
		want  string
	}{
		{format.Graph6, 5, []graph.Edge{{U: 0, V: 2}, {U: 0, V: 4}, {U: 1, V: 3}, {U: 3, V: 4}}, "DQc\n"},
		{format.Sparse6, 7, []graph.Edge{{U: 0, V: 1}, {U: 0, V: 2}, {U: 1, V: 2}, {U: 5, V: 6}}, ":Fa@x^\n"},
		{format.Sparse6, 2, []graph.Edge{{U: 0, V: 1}}, ":An\n"},
		{format.Sparse6, 12345, nil, ":~B?x\n"},
		{format.Sparse6, 258048, nil, ":~~???~??\n"},
	} {
		g, err := graph.New(c.n, c.edges)
		if err != nil {
			t.Fatal(err)
		}
		var got strings.Builder
		if err := format.WriteGraph(&got, g, nil, c.kind); err != nil || got.String() != c.want {
			t.Errorf("got %q and %v, want %q", &got, err, c.want)
		}
	}
}
