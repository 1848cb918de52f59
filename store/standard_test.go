package store_test

import (
	"testing"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/internal/testkit/pgtest"
	"github.com/colorbase/colorbase/internal/testkit/runtest"
	"github.com/colorbase/colorbase/store"
)

func TestEachStandardGraphHasItsSize(t *testing.T) {
	graphs, err := runtest.New(t).StandardGraphs(t.Context())
	if err != nil || len(graphs) != 137 {
		t.Fatalf("%d graphs: %v", len(graphs), err)
	}
	for _, g := range graphs {
		if g.Vertices() < g.Published {
			t.Errorf("%s has %d vertices for %d colors", g.Name, g.Vertices(), g.Published)
		}
	}
}

func TestFamiliesAndAGraphThatIsKnownByItsFile(t *testing.T) {
	r := runtest.New(t)
	pgtest.Expect(t, r.Pool(), `SELECT string_agg(DISTINCT family, '+' ORDER BY family) FROM standard_graphs`,
		"(book+c+dsjc+dsjr+flat+fullins+games+gpia+insertions+latin+le450+miles+mug+myciel+qg+queen+r+register+school+wap)")
	pgtest.Expect(t, r.Pool(), `SELECT count(sha256), count(added_at) FROM published_values`, "(137,137)")
	standIn, err := graph.New(4000)
	if err != nil {
		t.Fatal(err)
	}
	for range 2 {
		if err := r.Identify(t.Context(), store.StandardGraph{Name: "C4000.5"}, standIn.Hash()); err != nil {
			t.Fatal(err)
		}
	}
	r.Register("mine", standIn)
	pgtest.Expect(t, r.Pool(), `SELECT published_colors, tags FROM best_results`, "(259,{c})")
	pgtest.Expect(t, r.Pool(), `SELECT count(*), count(sha256), (SELECT count(*) FROM published_values) FROM standard_graphs`, "(137,137,137)")
}
