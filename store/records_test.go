package store_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/internal/testkit/pgtest"
	"github.com/colorbase/colorbase/store"
)

func TestSubmit(t *testing.T) {
	db, ctx := open(t), t.Context()
	instance := add(t, db, "paw", paw)
	if _, err := db.BestColoring(ctx, instance); !errors.Is(err, store.ErrNoColoring) {
		t.Errorf("before any coloring: %v", err)
	}
	listener := must(db.Pool().Acquire(ctx))
	defer listener.Release()
	must(listener.Exec(ctx, `LISTEN colorbase_records`))

	for _, c := range []struct {
		coloring graph.Coloring
		want     store.Verdict
	}{
		{graph.Coloring{0, 1, 2, 3}, store.Verdict{Colors: 4, Improved: true}},
		{graph.Coloring{9, 5, 0, 5}, store.Verdict{Colors: 3, Previous: 4, Improved: true}},
		{graph.Coloring{0, 1, 2, 0}, store.Verdict{Colors: 3, Previous: 3}},
	} {
		if got := must(db.Submit(ctx, instance, store.Submission{Coloring: c.coloring, Author: "me"})); got != c.want {
			t.Errorf("%v: got %+v, want %+v", c.coloring, got, c.want)
		}
	}
	_, err := db.Submit(ctx, instance, store.Submission{Coloring: graph.Coloring{0, 0, 1, 0}})
	if _, improper := errors.AsType[*graph.ConflictError](err); !improper {
		t.Errorf("an improper coloring: %v", err)
	}
	if best := must(db.BestColoring(ctx, instance)); best.Colors != 3 || !slices.Equal(best.Coloring, graph.Coloring{0, 1, 2, 1}) {
		t.Errorf("best is %+v", best)
	}
	pgtest.Expect(t, db.Pool(), `SELECT colors, previous_colors, algorithm, author FROM improvement_history ORDER BY found_at`, "(4,,submitted,me) (3,4,submitted,me)")
	if payload := must(listener.Conn().WaitForNotification(ctx)).Payload; !strings.Contains(payload, `"instance" : "paw", "colors" : 4`) {
		t.Errorf("notified of %s", payload)
	}
}

func TestSubmitBound(t *testing.T) {
	db := open(t)
	instance := add(t, db, "paw", paw)
	_, err := db.SubmitBound(t.Context(), instance, bound.Bound{Colors: 3, Weights: []float64{0, 0, 0, 1}})
	expectError(t, err, "prove 2 colors, not 3")
	for _, c := range []struct {
		bound bound.Bound
		want  store.Verdict
	}{
		{bound.FromClique([]int32{2, 3}), store.Verdict{Colors: 2, Improved: true}},
		{bound.Bound{Colors: 3, Weights: []float64{1, 1, 1, 0}}, store.Verdict{Colors: 3, Previous: 2, Improved: true}},
		{bound.FromClique([]int32{0, 1, 2}), store.Verdict{Colors: 3, Previous: 3}},
	} {
		if got := must(db.SubmitBound(t.Context(), instance, c.bound)); got != c.want {
			t.Errorf("%v: got %+v, want %+v", c.bound, got, c.want)
		}
	}
	pgtest.Expect(t, db.Pool(), `SELECT lower_bound, certificate, clique FROM bound_history ORDER BY 1`, `(2,clique,"{3,4}") (3,weights,)`)
}

func TestTheDatabaseRefusesFalseRecords(t *testing.T) {
	db := open(t)
	must(db.Submit(t.Context(), add(t, db, "paw", paw), store.Submission{Coloring: graph.Coloring{0, 1, 2, 0}}))
	const (
		coloring = `INSERT INTO colorings (instance_id, colors, assignment) VALUES `
		clique   = `INSERT INTO bounds (instance_id, lower_bound, clique) VALUES `
		weights  = `INSERT INTO bounds (instance_id, lower_bound, weights) VALUES `
	)
	for statement, cause := range map[string]string{
		coloring + `(1, 2, '{1,1,2,2}')`:       "2 conflicting edges, for example between vertices 1 and 2",
		coloring + `(1, 2, '{1,2}')`:           "dimensions [1:2]",
		coloring + `(1, 2, '[5:8]={1,1,2,2}')`: "dimensions [5:8]",
		coloring + `(1, 2, '{{1,1},{2,2}}')`:   "dimensions [1:2][1:2]",
		coloring + `(1, 2, NULL)`:              "dimensions []",
		coloring + `(1, 2, '{1,2,NULL,1}')`:    "vertex 3 has no color",
		coloring + `(1, 2, '{1,2,3,1}')`:       "claims 2 colors and uses 3",
		coloring + `(1, 3, '{0,1,2,1}')`:       "numbered from 1 to 3",
		coloring + `(9, 1, '{1}')`:             "no instance has id 9",
		clique + `(1, 3, '{1,2,4}')`:           "1 of its 3 pairs",
		clique + `(1, 3, '{1,2}')`:             "does not prove 3",
		clique + `(1, 3, '{1,2,2}')`:           "repeated or outside",
		clique + `(1, 1, '{5}')`:               "repeated or outside",
		clique + `(1, 2, '{1,NULL}')`:          "repeated or outside",
		clique + `(1, 3, NULL)`:                "does not prove 3",
		weights + `(1, 3, '{1,1,1}')`:          "each of 4 edges",
		weights + `(1, 3, '{1,1,1,NaN}')`:      "finite weight",
		weights + `(1, 3, '{1,1,1,-1}')`:       "finite weight",
		weights + `(1, 4, '{1,1,1,1}')`:        "3 colors are enough",

		`CREATE TEMP TABLE edge_chunks AS TABLE edge_chunks LIMIT 0;` + coloring + `(1, 1, '{1,1,1,1}')`: "4 conflicting edges",

		`UPDATE colorings SET colors = 1`:                     "append-only",
		`DELETE FROM colorings`:                               "append-only",
		`TRUNCATE bounds`:                                     "append-only",
		`DELETE FROM runs`:                                    "append-only",
		`UPDATE standings SET colors = 1`:                     "follow from",
		`DELETE FROM edge_chunks`:                             "immutable",
		`UPDATE instances SET edges = 0`:                      "immutable",
		`INSERT INTO edge_chunks VALUES (1, 1, '{1}', '{4}')`: "does not fit",

		`INSERT INTO instances (name, sha256, vertices, edges) VALUES ('x', repeat('0', 64), 2, 1)`: "lacks some of its 1 edges",
	} {
		if _, err := db.Pool().Exec(t.Context(), statement); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: got %v, want %q", statement, err, cause)
		}
	}
	pgtest.Expect(t, db.Pool(), `SELECT colors, lower_bound, optimal FROM best_results`, "(3,,f)")
	pgtest.Exec(t, db.Pool(), clique+`(1, 3, '{3,1,2}'), (1, 2, '{3,4}')`)
	pgtest.Expect(t, db.Pool(), `SELECT colors, lower_bound, optimal, (SELECT count(*) FROM bounds) FROM best_results`, "(3,3,t,1)")
}

func TestRecordsOnlyImproveUnderConcurrentWriters(t *testing.T) {
	db, ctx := open(t), t.Context()
	const n = 40
	instance := add(t, db, "edgeless", must(graph.New(n, nil)))
	insert := fmt.Sprintf(`INSERT INTO colorings (instance_id, assignment)
		SELECT 1, array_agg(v %% $1 + 1) FROM generate_series(1, %d) v`, n)

	// This writer's snapshot is older than all the records.
	late := must(db.Pool().BeginTx(ctx, pgx.TxOptions{IsoLevel: pgx.RepeatableRead}))
	defer func() { _ = late.Rollback(ctx) }()
	must(late.Exec(ctx, `SELECT 1`))

	var writers sync.WaitGroup
	for colors := n - 1; colors >= 2; colors-- {
		writers.Go(func() { must(db.Pool().Exec(ctx, insert, colors)) })
	}
	writers.Wait()
	_, err := late.Exec(ctx, insert, n)
	expectError(t, err, "could not serialize")
	pgtest.Expect(t, db.Pool(), `SELECT min(colors), bool_and(previous_colors IS NOT DISTINCT FROM before AND colors < coalesce(before, 99))
		FROM (SELECT *, lag(colors) OVER (ORDER BY found_at) AS before FROM improvement_history) h`, "(2,t)")
	if audit := must(db.Verify(ctx, instance)); audit.Problems != nil {
		t.Error(audit.Problems)
	}
}

func TestVerifyFindsWhatAnOwnerTamperedWith(t *testing.T) {
	for _, c := range []struct{ table, change, cause string }{
		{"colorings", `assignment = '{1,2,3,3}'`, "1 conflicting edge"},
		{"colorings", `assignment = '{1,2,3,NULL}'`, "vertex 4 has no color"},
		{"colorings", `assignment = '{1,2,3,4}'`, "claims 3 colors and uses 4"},
		{"bounds", `clique = '{1,2,4}'`, "not a clique"},
		{"bounds", `clique = NULL, weights = '{0,0,0,1}'`, "prove 2 colors, not 3"},
		{"edge_chunks", `u = '{1,1,2,2}'`, "the stored edges have hash"},
		{"edge_chunks", `v = '{2,3,3,9}'`, "outside the vertices"},
		{"standings", `colors = 2`, "standing does not follow"},
	} {
		db := open(t)
		instance := add(t, db, "paw", paw)
		pgtest.Exec(t, db.Pool(), `INSERT INTO colorings (instance_id, assignment) VALUES (1, '{1,2,3,1}');
			INSERT INTO bounds (instance_id, clique) VALUES (1, '{1,2,3}')`)
		if audit := must(db.Verify(t.Context(), instance)); audit.Problems != nil || audit.Colorings != 1 || audit.Bounds != 1 {
			t.Fatalf("before tampering: %+v", audit)
		}
		pgtest.Exec(t, db.Pool(), fmt.Sprintf(`ALTER TABLE %s DISABLE TRIGGER USER; UPDATE %[1]s SET %s`, c.table, c.change))
		if problems := strings.Join(must(db.Verify(t.Context(), instance)).Problems, "; "); !strings.Contains(problems, c.cause) {
			t.Errorf("%s: got %q, want %q", c.change, problems, c.cause)
		}
	}
}
