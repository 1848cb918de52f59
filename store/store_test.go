package store_test

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/generate"
	"github.com/colorbase/colorbase/internal/base/text/glob"
	"github.com/colorbase/colorbase/internal/testkit/pgtest"
	"github.com/colorbase/colorbase/store"
)

func TestMain(m *testing.M) { os.Exit(pgtest.MainWithExample(m)) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func open(t *testing.T) *store.Store {
	t.Helper()
	db := must(store.Open(t.Context(), pgtest.URL(t)))
	t.Cleanup(db.Close)
	return db
}

// paw is the triangle 1-2-3 with the edge 3-4.
var paw = must(graph.New(4, []graph.Edge{{U: 0, V: 1}, {U: 0, V: 2}, {U: 1, V: 2}, {U: 2, V: 3}}))

func add(t *testing.T, db *store.Store, name string, g *graph.Graph) store.Instance {
	t.Helper()
	return must(db.Register(t.Context(), store.Entry{Name: name, Graph: g})).Instance
}

func expectError(t *testing.T, err error, cause string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), cause) {
		t.Errorf("got %v, want %q", err, cause)
	}
}

func TestGraphsComeBackWhole(t *testing.T) {
	db := open(t)
	// The last two fill one chunk exactly, and several with a remainder.
	for i, g := range []*graph.Graph{must(graph.New(1, nil)), paw, must(generate.Planted(512, 2, 1, 1)), must(generate.Random(800, 0.5, 1))} {
		if got := must(db.Graph(t.Context(), add(t, db, fmt.Sprint(i), g))); got.Hash() != g.Hash() {
			t.Errorf("graph %d came back with %d of %d edges", i, got.Edges(), g.Edges())
		}
	}
	pgtest.Expect(t, db.Pool(), `SELECT u, v FROM instance_edges WHERE instance = '1'`, "(1,2) (1,3) (2,3) (3,4)")
}

func TestAGraphIsItsHash(t *testing.T) {
	db, ctx := open(t), t.Context()
	const hostile = "'; drop table runs; -- \x1b图"
	labels := []string{"a", `"{b},`, strings.Repeat("c", 2<<20), "NULL"}
	for _, c := range []struct {
		entry       store.Entry
		outcome     store.Outcome
		otherLabels bool
	}{
		{store.Entry{Name: "paw", Tags: []string{"b"}}, store.Added, false},
		{store.Entry{Name: "paw", Tags: []string{"a", "b"}}, store.Unchanged, false},
		{store.Entry{Name: hostile, Labels: labels}, store.Aliased, false},
		{store.Entry{Name: "paw", Labels: labels}, store.Unchanged, true},
	} {
		c.entry.Graph = paw
		if got := must(db.Register(ctx, c.entry)); got.Outcome != c.outcome || got.OtherLabels != c.otherLabels || got.Instance.Name != "paw" {
			t.Errorf("%q: got %+v", c.entry.Name, got)
		}
	}
	if !slices.Equal(must(db.Labels(ctx, hostile)), labels) || must(db.Labels(ctx, "paw")) != nil {
		t.Error("labels did not stay with their name")
	}
	must(db.Submit(ctx, must(db.Instance(ctx, hostile)), store.Submission{Coloring: graph.Coloring{0, 1, 2, 0}}))
	pgtest.Expect(t, db.Pool(), `SELECT vertex, left(label, 1), color FROM best_colorings WHERE vertex > 2 ORDER BY 1, 2`, "(3,3,3) (3,c,3) (4,4,1) (4,N,1)")

	_, err := db.Register(ctx, store.Entry{Name: "paw", Graph: must(graph.New(2, nil))})
	if _, taken := errors.AsType[*store.NameTakenError](err); !taken {
		t.Errorf("another graph under a taken name: %v", err)
	}
	for cause, entry := range map[string]store.Entry{
		"blank": {Name: " ", Graph: paw}, "NUL": {Name: "a\x00", Graph: paw}, "the most is 255": {Name: strings.Repeat("n", 256), Graph: paw},
		"no vertices": {Name: "x", Graph: must(graph.New(0, nil))}, "1 labels": {Name: "x", Graph: paw, Labels: []string{"a"}},
	} {
		_, err := db.Register(ctx, entry)
		expectError(t, err, cause)
	}
	pgtest.Expect(t, db.Pool(), `SELECT instance, tags, cardinality(aliases) FROM best_results`, `(paw,"{a,b}",1)`)
}

func TestSeveralGraphsAreStoredTogetherOrNotAtAll(t *testing.T) {
	db := open(t)
	entries := []store.Entry{{Name: "a", Graph: paw}, {Name: "b", Graph: paw}, {Name: "a", Graph: must(graph.New(2, nil))}}
	_, err := db.RegisterAll(t.Context(), entries)
	expectError(t, err, `"a" belongs to another graph`)
	pgtest.Expect(t, db.Pool(), `SELECT name FROM instance_names`, "")
	if got := must(db.RegisterAll(t.Context(), entries[:2])); got[0].Outcome != store.Added || got[1].Outcome != store.Aliased {
		t.Errorf("got %+v", got)
	}
}

func TestConcurrentRegistrationsMakeOneInstance(t *testing.T) {
	db := open(t)
	var writers sync.WaitGroup
	for i := range 8 {
		writers.Go(func() { add(t, db, fmt.Sprint(i%4), paw) })
	}
	writers.Wait()
	pgtest.Expect(t, db.Pool(), `SELECT cardinality(aliases) FROM best_results`, "(3)")
}

func TestFilters(t *testing.T) {
	db, ctx := open(t), t.Context()
	add(t, db, "a.1", paw)
	add(t, db, "alias", paw)
	must(db.Register(ctx, store.Entry{Name: "ax1", Graph: must(graph.New(2, nil)), Tags: []string{"t"}}))
	if err := db.SetArchived(ctx, add(t, db, "old", must(graph.New(3, nil))), true); err != nil {
		t.Fatal(err)
	}
	pgtest.Exec(t, db.Pool(), `INSERT INTO instances (name, sha256, vertices, edges) VALUES ('bare', repeat('0', 64), 1, 0)`) // not in instance_names
	for _, c := range []struct {
		filter store.Filter
		want   string
	}{
		{store.Filter{}, "a.1 ax1 bare "}, {store.Filter{Archived: true}, "a.1 ax1 bare old "}, {store.Filter{Match: "a.?"}, "a.1 "},
		{store.Filter{Match: "*ias"}, "a.1 "}, {store.Filter{Tags: []string{"s", "t"}}, "ax1 "}, {store.Filter{Match: "b*"}, "bare "},
		{store.Filter{Match: "*ias", Tags: []string{"t"}}, ""}, {store.Filter{Match: "old"}, ""},
	} {
		got := ""
		for _, instance := range must(db.Instances(ctx, c.filter)) {
			got += instance.Name + " "
		}
		if got != c.want {
			t.Errorf("%+v: got %q, want %q", c.filter, got, c.want)
		}
		if c.filter.Archived {
			continue
		}
		// A schedule with the same filter selects the same instances.
		regex, tags := must(glob.Regex(c.filter.Match)), strings.Join(c.filter.Tags, ",")
		pgtest.Exec(t, db.Pool(), `SET LOCAL colorbase.scheduling = on; DELETE FROM schedules;
			INSERT INTO schedules (name, cron, benchmark, algorithm, solver_version, stale_after, seeds, queue, definition, name_regex, tags)
			VALUES ('s', '', false, 'a', '1', '1h', '{}', '', '{}', nullif('`+regex+`', ''), '{`+tags+`}')`)
		const selected = `SELECT coalesce(string_agg(instance || ' ', '' ORDER BY instance), '') FROM schedule_instances WHERE selected`
		if got := pgtest.Value[string](t, db.Pool(), selected); got != c.want {
			t.Errorf("a schedule with %+v: got %q, want %q", c.filter, got, c.want)
		}
	}
}

func TestAUsersCitationBeatsTheShippedOne(t *testing.T) {
	db, ctx := open(t), t.Context()
	queen := add(t, db, "renamed", must(generate.Queen(6, 6)))
	if got := must(db.Standing(ctx, queen)); got != (store.Standing{Published: 7}) {
		t.Errorf("got %+v", got)
	}
	expectError(t, db.Cite(ctx, queen, store.Citation{Colors: 6}), "needs a citation")
	if err := db.Cite(ctx, queen, store.Citation{Colors: 6, Optimal: true, Source: "a preprint"}); err != nil {
		t.Fatal(err)
	}
	if got := must(db.Standing(ctx, queen)); got != (store.Standing{Published: 6}) {
		t.Errorf("got %+v", got)
	}
}
