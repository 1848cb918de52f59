package web_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/jackc/pgerrcode"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/colorbase/colorbase/internal/app/queries"
	"github.com/colorbase/colorbase/internal/app/web/staticsite"
	"github.com/colorbase/colorbase/internal/storage/postgres"
	"github.com/colorbase/colorbase/internal/storage/postgres/localpg"
	"github.com/colorbase/colorbase/internal/testkit/pgtest"
)

func TestTheDatabaseRefusesWrites(t *testing.T) {
	err := full(t).db.Read(t.Context(), func(s queries.Snapshot) error {
		rows, _ := s.Query(t.Context(), `UPDATE instances SET tags = '{}'`)
		rows.Close()
		return rows.Err()
	})
	if postgres.Code(err) != pgerrcode.ReadOnlySQLTransaction {
		t.Errorf("an update gave %v", err)
	}
}

// This needs a cluster of its own, to create a role in and then to stop.
func TestASelectOnlyRoleAndAnOutage(t *testing.T) {
	t.Parallel()
	cluster := must(localpg.New(pgtest.DataDir(t), ""))(t)
	must(cluster.Start(t.Context()))(t)
	small(t, cluster.URL())
	owner := must(pgxpool.New(t.Context(), cluster.URL()))(t)
	pgtest.Exec(t, owner, `CREATE ROLE visitor LOGIN; GRANT SELECT ON ALL TABLES IN SCHEMA public TO visitor`)
	owner.Close()

	r := open(t, strings.Replace(cluster.URL(), "user=colorbase", "user=visitor", 1))
	for _, path := range []string{"/", "/instances/g00001", "/runs", "/runs/1", "/algorithms", "/algorithms/regressions", "/activity"} {
		fetch(t, r.url+path, http.StatusOK)
	}
	contains(t, fetch(t, r.url+"/api/v1/activity", http.StatusOK), `"next":[{"instance":`)
	r.publish(t, t.TempDir(), staticsite.Options{})

	must(cluster.Stop(t.Context()))(t)
	body := fetch(t, r.url+"/api/v1/records", http.StatusServiceUnavailable)
	if body != `{"error":"the database does not answer; try again in a moment"}`+"\n" {
		t.Errorf("an outage shows as %s", body)
	}
}
