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
	pgtest.Expect(t, db.Pool(), `SELECT colors, previous_colors, algorithm, author FROM improvement_history ORDER BY found_at`,
		"(4,,submitted,me) (3,4,submitted,me)")
	if payload := must(listener.Conn().WaitForNotification(ctx)).Payload; !strings.Contains(payload, `"instance" : "paw", "colors" : 4`) {
		t.Errorf("notified of %s", payload)
	}
}

func TestTheDatabaseRefusesFalseRecords(t *testing.T) {
	db := open(t)
	must(db.Submit(t.Context(), add(t, db, "paw", paw), store.Submission{Coloring: graph.Coloring{0, 1, 2, 0}}))
	must(db.Register(t.Context(), store.Entry{Name: "named", Graph: paw, Labels: []string{"a", "b", "c", "d"}}))
	const (
		run = `INSERT INTO runs (instance_id, algorithm, solver_version, seed, threads, build_revision, host, cpu_model, status,
			colors, trace_colors, trace_seconds, lower_bound, params) SELECT 1, 'a', 1, 1, 1, '', '', '', 'finished', `
		coloring = `INSERT INTO colorings (instance_id, colors, assignment) VALUES `
		clique   = `INSERT INTO bounds (instance_id, lower_bound, clique) VALUES `
		weights  = `INSERT INTO bounds (instance_id, lower_bound, weights) VALUES `
	)
	for statement, cause := range map[string]string{
		coloring + `(1, 2, '{1,1,2,2}')`:                          "2 conflicting edges, for example between vertices 1 and 2",
		coloring + `(1, 2, '{1,2}')`:                              "dimensions [1:2]",
		coloring + `(1, 2, '[5:8]={1,1,2,2}')`:                    "dimensions [5:8]",
		coloring + `(1, 2, '{{1,1},{2,2}}')`:                      "dimensions [1:2][1:2]",
		coloring + `(1, 2, NULL)`:                                 "dimensions []",
		coloring + `(1, 2, '{1,2,NULL,1}')`:                       "vertex 3 has no color",
		coloring + `(1, 2, '{1,2,3,1}')`:                          "claims 2 colors and uses 3",
		coloring + `(1, 3, '{0,1,2,1}')`:                          "numbered from 1 to 3",
		coloring + `(9, 1, '{1}')`:                                "no instance has id 9",
		clique + `(1, 3, '{1,2,4}')`:                              "1 of its 3 pairs",
		clique + `(1, 3, '{1,2}')`:                                "does not prove 3",
		clique + `(1, 3, '{1,2,2}')`:                              "repeated or outside",
		clique + `(1, 1, '{5}')`:                                  "repeated or outside",
		clique + `(1, 2, '{1,NULL}')`:                             "repeated or outside",
		clique + `(1, 3, NULL)`:                                   "does not prove 3",
		clique + `(1, 2, '{{1},{2}}')`:                            "a list of vertices",
		`INSERT INTO label_chunks VALUES ('paw', 1, '{a,b,c,d}')`: "do not fit",
		`INSERT INTO label_chunks VALUES ('named', 0, '{x}')`:     "do not fit",
		`INSERT INTO label_chunks VALUES ('named', 5, '{x}')`:     "room for 0 more",
		`UPDATE instances SET tags = '{NULL}'`:                    "without NULLs",
		run + `2, '{}', '{}', NULL, '{}'`:                         "fewer colors than the record of 3",
		run + `3, '{2}', '{1}', NULL, '{}'`:                       "fewer colors than the record of 3",
		run + `3, '{NULL}', '{1}', NULL, '{}'`:                    "without NULLs",
		run + `3, '{}', '{}', 4, '{}'`:                            "3 colors are enough",
		run + `3, '{}', '{}', NULL, '{"k": "x"}'`:                 "object of numbers",
		`UPDATE bounds SET status = 'checked'`:                    "append-only",
		`DELETE FROM instances`:                                   "immutable",
		`DELETE FROM amendments`:                                  "append-only",
		weights + `(1, 3, '{1,1,1}')`:                             "each of 4 edges",
		weights + `(1, 3, '{1,1,1,NaN}')`:                         "finite weight",
		weights + `(1, 3, '{1,1,1,-1}')`:                          "finite weight",
		weights + `(1, 4, '{1,1,1,1}')`:                           "3 colors are enough",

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
		pgtest.Refuse(t, db.Pool(), statement, cause)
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
