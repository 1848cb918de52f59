package store_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/colorbase/colorbase/internal/testkit/pgtest"
	"github.com/colorbase/colorbase/internal/testkit/runtest"
	"github.com/colorbase/colorbase/store"
)

func TestVerifyFindsWhatAnOwnerTamperedWith(t *testing.T) {
	for _, c := range []struct{ table, change, cause string }{
		{"colorings", `assignment = '{1,2,3,3}'`, "1 conflicting edge"},
		{"colorings", `assignment = '{1,2,3,NULL}'`, "vertex 4 has no color"},
		{"colorings", `assignment = '{1,2,3,4}'`, "claims 3 colors and uses 4"},
		{"bounds", `clique = '{1,2,4}'`, "not a clique"},
		{"bounds", `clique = NULL, weights = '{0,0,0,1}'`, "prove 2 colors, not 3"},
		{"edge_chunks", `u = '{1,1,2,2}'`, "the stored edges have hash"},
		{"edge_chunks", `v = '{2,3,3,9}'`, "outside the vertices"},
		{"bounds", `clique = '{{1},{2},{4}}'`, "not a clique"},
		{"colorings", `assignment = '{{1,2},{3,1}}'`, "coloring 1"},
		{"colorings", `previous_colors = 4`, "claims to beat"},
		{"instance_names", `labels_sha256 = 'x'`, "labels of"},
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
		left, mended, err := db.Repair(t.Context(), instance)
		ofTheGraph := c.table == "edge_chunks" || c.table == "instance_names"
		if err != nil || (left.Problems != nil) != ofTheGraph || (mended == nil) != ofTheGraph {
			t.Errorf("%s: mended %q, left %q, error %v", c.change, mended, left.Problems, err)
		}
	}
}

func TestAnInventedRunIsNamedAndRetracted(t *testing.T) {
	db := runtest.New(t)
	db.Add(runtest.Run{}.Seeds(3, 9)...) // before there is a record to hold them against
	db.Record("g", 5)
	db.Add(runtest.Run{Seed: 3, Bound: 5}.Found(5, 1), runtest.Run{Seed: 4, Sector: 2}.Found(5, 1))
	instance := must(db.Instance(t.Context(), "g"))
	got := must(db.Verify(t.Context(), instance)).Problems
	if len(got) != 3 || !strings.Contains(got[0], "run 1 claims 3 colors") || !strings.Contains(got[1], "a bound of 5") {
		t.Errorf("got %q", got)
	}
	if left, _, err := db.Repair(t.Context(), instance); err != nil || left.Problems != nil {
		t.Errorf("left %q, error %v", left.Problems, err)
	}
	pgtest.Expect(t, db.Pool(), `SELECT runs, min_colors FROM benchmark_results`, "(1,9)")
}

func TestAnImpostorDoesNotTakeInTheRealGraph(t *testing.T) {
	db := open(t)
	pgtest.Exec(t, db.Pool(), `INSERT INTO instances (name, sha256, vertices, edges) VALUES ('fake', $1, 4, 0)`, paw.Hash())
	_, err := db.Register(t.Context(), store.Entry{Name: "paw", Graph: paw})
	expectError(t, err, `"fake" is stored under the hash of "paw"`)
	if err := db.Remove(t.Context(), must(db.Instance(t.Context(), "fake"))); err != nil {
		t.Fatal(err)
	}
	add(t, db, "paw", paw)
	pgtest.Expect(t, db.Pool(), `SELECT instance, edges FROM best_results`, "(paw,4)")
}

func TestVerifyNamesAnglesThatAnEarlierReleaseLetIn(t *testing.T) {
	db := open(t)
	instance := add(t, db, "paw", paw)
	const insert = `INSERT INTO colorings (instance_id, assignment, angles) VALUES (1, '{1,2,3,1}', '{{1,2},{3,4}}')`
	pgtest.Refuse(t, db.Pool(), insert, "angles must be a list")
	pgtest.Exec(t, db.Pool(), `ALTER TABLE colorings DISABLE TRIGGER origin; `+insert)
	left, mended, err := db.Repair(t.Context(), instance)
	if err != nil || len(left.Problems) > 0 || len(mended) != 1 {
		t.Errorf("got %v, %q, %v", left, mended, err)
	}
	pgtest.Expect(t, db.Pool(), `SELECT colors, angles FROM colorings`, "(3,)")
}
