package store_test

import (
	"strings"
	"testing"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/internal/storage/postgres"
	"github.com/colorbase/colorbase/internal/storage/postgres/roles"
	"github.com/colorbase/colorbase/internal/testkit/pgtest"
	"github.com/colorbase/colorbase/store"
)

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

const (
	colorPaw  = `INSERT INTO colorings (instance_id, assignment) VALUES (1, '{1,2,3,4}');`
	falseFour = `INSERT INTO bounds (instance_id, lower_bound, weights) VALUES (1, 4, '{1,1,1,1}');`
	trueThree = `INSERT INTO bounds (instance_id, lower_bound, weights) VALUES (1, 3, '{1,1,1,0}');`
	standing  = `SELECT lower_bound, optimal, ARRAY(SELECT lower_bound FROM bound_history ORDER BY found_at),
		(SELECT lower_bound FROM best_results_as_of(now())) FROM best_results`
)

func TestABoundCountsOnlyOnceItIsChecked(t *testing.T) {
	for name, check := range map[string]func(*store.Store, store.Instance) error{
		"by the daemon": func(db *store.Store, _ store.Instance) error { _, err := db.CheckBounds(t.Context()); return err },
		"by repair":     func(db *store.Store, i store.Instance) error { _, _, err := db.Repair(t.Context(), i); return err },
	} {
		t.Run(name, func(t *testing.T) {
			db := open(t)
			instance := add(t, db, "paw", paw)
			const falseButCalledChecked = `INSERT INTO bounds (instance_id, lower_bound, weights, status) VALUES (1, 4, '{1,1,1,1}', 'checked');`
			pgtest.Exec(t, db.Pool(), colorPaw+falseButCalledChecked+trueThree)
			pgtest.Expect(t, db.Pool(), standing, "(,f,{},)")
			pgtest.Exec(t, db.Pool(), `INSERT INTO bounds (instance_id, clique) VALUES (1, '{3,4}')`)
			pgtest.Expect(t, db.Pool(), standing, "(2,f,{2},2)")
			if err := check(db, instance); err != nil {
				t.Fatal(err)
			}
			pgtest.Expect(t, db.Pool(), standing, `(3,f,"{2,3}",3)`)
			pgtest.Expect(t, db.Pool(), `SELECT action, detail FROM amendment_history`,
				`("retract bound","bound 1, of 4 colors: the weights prove 3 colors, not 4")`)
		})
	}
}

func TestVerifyCountsATrueBoundAndNamesAFalseOne(t *testing.T) {
	db := open(t)
	instance := add(t, db, "paw", paw)
	pgtest.Exec(t, db.Pool(), colorPaw+falseFour+trueThree+trueThree)
	if got := must(db.Verify(t.Context(), instance)); len(got.Problems) != 1 || got.Repairable != 1 {
		t.Errorf("got %+v", got)
	}
	pgtest.Expect(t, db.Pool(), `SELECT status FROM bounds ORDER BY id`, "(unchecked) (checked) (retracted)")
}

func TestAColoringRetractsTheBoundsAboveIt(t *testing.T) {
	db := open(t)
	instance := add(t, db, "paw", paw)
	pgtest.Exec(t, db.Pool(), colorPaw+falseFour+falseFour+`SELECT report_bound_check(1, NULL)`) // as a faulty checker would
	pgtest.Expect(t, db.Pool(), standing, "(4,t,{4},4)")
	must(db.Submit(t.Context(), instance, store.Submission{Coloring: graph.Coloring{0, 1, 2, 0}}))
	pgtest.Expect(t, db.Pool(), standing, "(,f,{},)")
	pgtest.Expect(t, db.Pool(), `SELECT count(*) FROM amendment_history WHERE detail LIKE '%3 colors disproves it'`, "(2)")
	pgtest.Refuse(t, db.Pool(), `INSERT INTO bounds (instance_id, clique) VALUES (1, '{1,2}'); DELETE FROM bounds`, "append-only")
}

func TestTheUpgradeChecksStoredBounds(t *testing.T) {
	url := pgtest.BareURL(t)
	released := pgtest.Pool(t, url)
	if err := postgres.MigrateTo(released, 7); err != nil {
		t.Fatal(err)
	}
	pgtest.Exec(t, released, `INSERT INTO instances (name, sha256, vertices, edges) VALUES ('paw', '`+paw.Hash()+`', 4, 4);
		INSERT INTO edge_chunks VALUES (1, 0, '{1,1,2,3}', '{2,3,3,4}');
		INSERT INTO instance_names VALUES ('paw', 1, NULL, 'its hash'); INSERT INTO label_chunks VALUES ('paw', 0, '{extra}'), ('paw', 1, '{a,b,c,d}');
		INSERT INTO bounds (instance_id, clique) VALUES (1, '{{3},{4}}');`+colorPaw+trueThree+falseFour+`
		INSERT INTO runs (instance_id, algorithm, solver_version, seed, threads, build_revision, host, cpu_model, status, target, colors)
		VALUES (1, 'stopped early', '1', 1, 1, '', '', '', 'finished', 4, 4)`)
	pgtest.Expect(t, released, `SELECT optimal FROM best_results`, "(t)")
	db := must(store.Open(t.Context(), url))
	defer db.Close()
	pgtest.Expect(t, db.Pool(), standing, `(3,f,"{2,3}",3)`)
	pgtest.Expect(t, db.Pool(), `SELECT target FROM benchmark_results`, "(4)")

	instance := must(db.Instance(t.Context(), "paw"))
	if got := must(db.Verify(t.Context(), instance)).Problems; len(got) != 1 || !strings.Contains(got[0], `the 5 labels of "paw"`) {
		t.Errorf("got %q", got)
	}
	must(db.Register(t.Context(), store.Entry{Name: "paw", Graph: paw, Labels: []string{"a", "b", "c", "d"}, Relabel: true}))
	if got := must(db.Verify(t.Context(), instance)).Problems; got != nil {
		t.Errorf("after new labels: %q", got)
	}
}

func TestRolesGetNoFurtherThanTheirGrants(t *testing.T) {
	url := pgtest.OwnServer(t)
	db := must(store.Open(t.Context(), url))
	defer db.Close()
	instance := add(t, db, "paw", paw)
	pgtest.Exec(t, db.Pool(), `CREATE ROLE submitter LOGIN; GRANT INSERT ON colorings, bounds TO submitter;
		CREATE ROLE writer LOGIN; GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA public TO writer`)
	submitter := pgtest.Pool(t, pgtest.As(url, "submitter"))
	pgtest.Exec(t, submitter, colorPaw+falseFour+`INSERT INTO bounds (instance_id, clique) VALUES (1, '{1,2}')`)
	pgtest.Refuse(t, submitter, `SELECT report_bound_check(1, NULL)`, "can vouch")
	pgtest.Refuse(t, submitter, `SELECT judge_bound(1, NULL)`, "permission denied")
	pgtest.Refuse(t, submitter, `CREATE TEMP TABLE mine (instance_id bigint, lower_bound int);
		CREATE TRIGGER t AFTER INSERT ON mine FOR EACH ROW EXECUTE FUNCTION raise_standing_bound()`, "permission denied")
	pgtest.Exec(t, submitter, `INSERT INTO colorings (instance_id, assignment) VALUES (1, '{1,2,3,1}')`)
	pgtest.Expect(t, db.Pool(), `SELECT colors, lower_bound FROM best_results`, "(3,2)")

	writer := must(store.Open(t.Context(), pgtest.As(url, "writer")))
	defer writer.Close()
	must(writer.SubmitBound(t.Context(), instance, bound.Bound{Colors: 3, Weights: []float64{1, 1, 1, 0}}))
	pgtest.Expect(t, db.Pool(), `SELECT optimal FROM best_results`, "(t)")
	pgtest.Refuse(t, writer.Pool(), `SET LOCAL colorbase.amending = on; DELETE FROM bounds`, "append-only")
	expectError(t, writer.Remove(t.Context(), instance), "connect as colorbase")
}

func TestAnUpgradeMovesIDsOnlyForward(t *testing.T) {
	db := open(t)
	add(t, db, "paw", paw)
	const beforeTheChecks = 28
	if err := postgres.MigrateTo(db.Pool(), beforeTheChecks); err != nil {
		t.Fatal(err)
	}
	pgtest.Exec(t, db.Pool(), `INSERT INTO bounds (id, instance_id, clique) OVERRIDING SYSTEM VALUE VALUES (7, 1, '{1,2}');
		INSERT INTO colorings (instance_id, assignment) VALUES (1, '{1,2,3,4}');
		ALTER TABLE colorings ALTER id RESTART WITH 50`) // as a restore does, past rows that were removed
	if err := postgres.MigrateTo(db.Pool(), postgres.Latest()); err != nil {
		t.Fatal(err)
	}
	pgtest.Expect(t, db.Pool(), `SELECT nextval('bounds_id_seq'), nextval('colorings_id_seq')`, "(8,50)")
}

func TestASubmittersWeightsWaitForTheOwnersCheck(t *testing.T) {
	url := pgtest.OwnServer(t)
	db := must(store.Open(t.Context(), url))
	defer db.Close()
	instance := add(t, db, "paw", paw)
	must(roles.Grant(t.Context(), db.Pool(), "student", roles.Submitter, false))
	student := must(store.Open(t.Context(), pgtest.As(url, "student")))
	defer student.Close()
	if got := must(student.SubmitBound(t.Context(), instance, bound.Bound{Colors: 3, Weights: []float64{1, 1, 1, 0}})); got != (store.Verdict{Colors: 3}) {
		t.Errorf("got %+v", got)
	}
	must(student.Verify(t.Context(), instance))
	pgtest.Expect(t, db.Pool(), `TABLE bound_history`, "")
	must(db.CheckBounds(t.Context()))
	pgtest.Expect(t, db.Pool(), `SELECT lower_bound, recorded_by FROM bound_history`, "(3,student)")
}
