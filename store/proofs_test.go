package store_test

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/jackc/pgerrcode"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/internal/storage/postgres"
	"github.com/colorbase/colorbase/internal/testkit/pgtest"
	"github.com/colorbase/colorbase/internal/testkit/prooftest"
	"github.com/colorbase/colorbase/store"
)

// statusOf inserts a claim that nobody vouches for, and takes it back. It returns what
// PostgreSQL made of it, which is "refused" or a status.
func statusOf(t *testing.T, db *store.Store, claim prooftest.Claim) (status string) {
	t.Helper()
	instance := add(t, db, claim.Graph.Hash(), claim.Graph)
	tx := must(db.Pool().Begin(t.Context()))
	defer func() { _ = tx.Rollback(t.Context()) }()
	_, args := postgres.AddCheckedBound("", instance.ID, claim.Bound)
	err := tx.QueryRow(t.Context(), `INSERT INTO bounds (instance_id, lower_bound, proof_vertices, layers, vertex_weights, ordered, cliques, steps)
		VALUES (@id, @colors, @vertices, @layers, @vertex_weights, @ordered, @cliques, @steps) RETURNING status`, args).Scan(&status)
	if postgres.Code(err) == pgerrcode.CheckViolation {
		return "refused"
	} else if err != nil {
		t.Fatalf("%s: %v", claim.Name, err)
	}
	return status
}

func TestPostgreSQLChecksTowersAndRefutations(t *testing.T) {
	db, random := open(t), rand.New(rand.NewPCG(1, 1))
	for _, claim := range prooftest.True(t) {
		if claim.Fractional != nil {
			for _, c := range append(claim.False(t), claim) {
				if status := statusOf(t, db, c); status == "checked" || c.Name == claim.Name && status != "unchecked" {
					t.Errorf("%s is %s", c.Name, status)
				}
			}
			continue
		}
		if status := statusOf(t, db, claim); status != "checked" {
			t.Errorf("%s is %s", claim.Name, status)
		}
		for _, wrong := range claim.False(t) {
			if status := statusOf(t, db, wrong); status != "refused" {
				t.Errorf("%s is %s", wrong.Name, status)
			}
		}
		for range 100 {
			nudged := claim.Nudged(random)
			if status, err := statusOf(t, db, nudged), nudged.Verify(nudged.Graph); (status == "checked") != (err == nil) {
				t.Errorf("%s is %s in SQL, and in Go: %v", nudged.Name, status, err)
			}
		}
	}
}

// The searches find towers of equal steps. This one has steps of one, two and three layers.
func TestATowerNeedsEachOfItsEdges(t *testing.T) {
	tower, edges, size := &bound.Tower{Layers: []int32{1, 3, 1, 1, 2, 1}}, []graph.Edge{{U: 0, V: 1}}, int32(2)
	for _, layers := range tower.Layers {
		for _, e := range slices.Clone(edges) {
			for i := range layers - 1 {
				edges = append(edges, graph.Edge{U: i*size + e.U, V: (i+1)*size + e.V}, graph.Edge{U: i*size + e.V, V: (i+1)*size + e.U})
			}
		}
		for v := range size {
			edges = append(edges, graph.Edge{U: (layers-1)*size + v, V: layers * size})
		}
		size = layers*size + 1
	}
	for v := range size {
		tower.Vertices = append(tower.Vertices, v)
	}
	db := open(t)
	for lacking := range len(edges) + 1 { // the last graph is whole
		whole := lacking == len(edges)
		g := must(graph.New(int(size), slices.Delete(slices.Clone(edges), lacking, min(lacking+1, len(edges)))))
		claim := prooftest.Claim{Graph: g, Bound: bound.Bound{Colors: 2 + len(tower.Layers), Tower: tower}}
		if status, err := statusOf(t, db, claim), claim.Verify(g); (status == "checked") != whole || (err == nil) != whole {
			t.Errorf("without edge %d of %d it is %s in SQL, and in Go: %v", lacking, len(edges), status, err)
		}
	}
}

func TestATowerOfManyStepsIsRefusedInTime(t *testing.T) {
	db := open(t)
	add(t, db, "paw", paw)
	_, err := db.Pool().Exec(t.Context(), `SET LOCAL statement_timeout = '30s';
		INSERT INTO bounds (instance_id, lower_bound, proof_vertices, layers) VALUES (1, 1403, '{1}', 2 || array_fill(1, '{1400}'))`)
	if postgres.Code(err) != pgerrcode.CheckViolation {
		t.Errorf("got %v", err)
	}
}

// Few numbers can name a long lemma many times.
func TestARefutationThatVisitsTooMuchWaits(t *testing.T) {
	const long = 1 << 12
	steps := slices.Concat(slices.Repeat([]int32{1}, long), []int32{0, 1, 0}, slices.Repeat([]int32{1, 0, 4, 0}, long), []int32{0, 1, 2, 3, 0})
	claim := prooftest.Claim{Graph: paw, Bound: bound.Bound{Colors: 2, Refutation: &bound.Refutation{Vertices: []int32{0, 1}, Steps: steps}}}
	if status, err := statusOf(t, open(t), claim), claim.Verify(paw); status != "unchecked" || err != nil {
		t.Errorf("it is %s in SQL, and in Go: %v", status, err)
	}
}

func TestCertificatesComeBackAsTheyWent(t *testing.T) {
	for _, claim := range prooftest.True(t) {
		db := open(t)
		instance := add(t, db, "g", claim.Graph)
		if verdict := must(db.SubmitBound(t.Context(), instance, claim.Bound)); !verdict.Improved {
			t.Errorf("%s: %+v", claim.Name, verdict)
		}
		if back := must(db.BestBound(t.Context(), instance)); !reflect.DeepEqual(back, claim.Bound) {
			t.Errorf("%s: got %+v", claim.Name, back)
		}
		pgtest.Expect(t, db.Pool(), `SELECT certificate FROM bound_history`, "("+string(claim.Kind())+")")
		if audit := must(db.Verify(t.Context(), instance)); audit.Bounds != 1 || audit.Problems != nil {
			t.Errorf("%s: %+v", claim.Name, audit)
		}
	}
}

func TestWhatSQLCannotCheckWaitsForColorbase(t *testing.T) {
	db := open(t)
	add(t, db, "paw", paw)
	pgtest.Exec(t, db.Pool(), `INSERT INTO bounds (instance_id, lower_bound, proof_vertices, vertex_weights)
		VALUES (1, 4, '{1,2,3,4}', '{1,1,1,1}'), (1, 3, '{1,2,3}', '{5,5,5}');
		INSERT INTO bounds (instance_id, lower_bound, proof_vertices, ordered, cliques, steps) VALUES (1, 4, '{1,2,3,4}', 0, '{}', array_fill(0, '{3000000}'))`)
	pgtest.Expect(t, db.Pool(), `SELECT lower_bound FROM best_results`, "()")
	if retracted := must(db.CheckBounds(t.Context())); len(retracted) != 2 {
		t.Errorf("retracted %q", retracted)
	}
	pgtest.Expect(t, db.Pool(), `SELECT lower_bound, certificate, proof_vertices FROM bound_history`, `(3,fractional,"{1,2,3}")`)
}

func TestMisshapenArraysAreRefused(t *testing.T) {
	db := open(t)
	instance := add(t, db, "paw", paw)
	const insert = `INSERT INTO bounds (instance_id, lower_bound, proof_vertices, layers, ordered, cliques, steps) VALUES `
	for _, values := range []string{
		`(1, 3, '{1,2,NULL}', '{1}', NULL, NULL, NULL)`,
		`(1, 3, '[0:2]={4,1,2}', '{1}', NULL, NULL, NULL)`,
		`(1, 3, '{{1},{2},{3}}', '{1}', NULL, NULL, NULL)`,
		`(1, 3, '{1,2,3}', '{NULL}', NULL, NULL, NULL)`,
		`(1, NULL, '{1,2,3}', '{1}', NULL, NULL, NULL)`,
		`(1, 3, NULL, '{1}', NULL, NULL, NULL)`,
		`(1, 3, '{1,2,3}', '{1}', 0, '{}', '{0,0}')`,
		`(1, 4, '{1,2,3,4}', NULL, 0, '{}', '{0,NULL,0}')`,
		`(1, 4, '{1,2,3,4}', NULL, NULL, '{}', '{0,1,0}')`,
		`(1, 4, '{1,2,3,4}', NULL, 0, NULL, '{0,1,0}')`,
		`(1, 4, '{1,2,3,4}', NULL, NULL, NULL, NULL)`,
	} {
		if _, err := db.Pool().Exec(t.Context(), insert+values); postgres.Code(err) != pgerrcode.CheckViolation {
			t.Errorf("%s: got %v", values, err)
		}
	}
	pgtest.Exec(t, db.Pool(), insert+`(1, 3, '{1,2,3}', '{1}', NULL, NULL, NULL)`)
	if b := must(db.BestBound(t.Context(), instance)); b.Kind() != bound.TowerKind || !slices.Equal(b.Vertices(), []int32{0, 1, 2}) {
		t.Errorf("got %+v", b)
	}
}
