package store_test

import (
	"testing"

	"github.com/colorbase/colorbase/internal/testkit/runtest"
)

func TestEachStandardGraphHasItsSize(t *testing.T) {
	graphs, err := runtest.New(t).StandardGraphs(t.Context())
	if err != nil || len(graphs) == 0 {
		t.Fatalf("%d graphs: %v", len(graphs), err)
	}
	for _, g := range graphs {
		if g.Vertices() < g.Published {
			t.Errorf("%s has %d vertices for %d colors", g.Name, g.Vertices(), g.Published)
		}
	}
}
