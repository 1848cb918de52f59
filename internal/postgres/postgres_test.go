package postgres_test

import (
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/colorbase/colorbase/internal/postgres"
	"github.com/colorbase/colorbase/internal/testkit/pgtest"
)

func TestMain(m *testing.M) { os.Exit(pgtest.Main(m)) }

func connect(t *testing.T, url string) *pgxpool.Pool {
	t.Helper()
	config, err := postgres.ParseURL(url)
	if err != nil {
		t.Fatal(err)
	}
	pool, err := postgres.Connect(t.Context(), config)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(pool.Close)
	return pool
}

func migrateTo(t *testing.T, pool *pgxpool.Pool, version int) {
	t.Helper()
	if err := postgres.MigrateTo(pool, version); err != nil {
		t.Fatalf("to version %d: %v", version, err)
	}
	if got, err := postgres.Version(t.Context(), pool); got != version {
		t.Fatalf("at version %d, want %d (%v)", got, version, err)
	}
}

const objects = `SELECT coalesce(string_agg(name, ' ' ORDER BY name), '') FROM (
	SELECT relname || '.' || attname FROM pg_class JOIN pg_attribute ON attrelid = oid
		WHERE relnamespace = 'public'::regnamespace AND NOT attisdropped AND relname NOT LIKE 'colorbase_migrations%'
	UNION ALL SELECT proname FROM pg_proc WHERE pronamespace = 'public'::regnamespace
	UNION ALL SELECT tgname FROM pg_trigger WHERE NOT tgisinternal) objects(name)`

func TestEachDownUndoesItsUp(t *testing.T) {
	pool := connect(t, pgtest.BareURL(t))
	for version := range postgres.Latest() {
		before := pgtest.Value[string](t, pool, objects)
		migrateTo(t, pool, version+1)
		migrateTo(t, pool, version)
		if after := pgtest.Value[string](t, pool, objects); after != before {
			t.Errorf("down from %d leaves\n%s\nwant\n%s", version+1, after, before)
		}
		migrateTo(t, pool, version+1)
	}
}

func TestAFailedMigrationLeavesNoTrace(t *testing.T) {
	pool := connect(t, pgtest.BareURL(t))
	pgtest.Exec(t, pool, `CREATE TABLE standings ()`) // the second file creates it late
	if err := postgres.Migrate(t.Context(), pool); err == nil || !strings.Contains(err.Error(), `"standings" already exists`) || len(err.Error()) > 200 {
		t.Fatalf("got %v", err)
	}
	pgtest.Expect(t, pool, `SELECT version, dirty, to_regclass('runs') FROM colorbase_migrations`, "(1,f,)")
	pgtest.Exec(t, pool, `DROP TABLE standings`)
	if err := postgres.Migrate(t.Context(), pool); err != nil {
		t.Fatal(err)
	}
}

func TestConcurrentStartsAllSucceed(t *testing.T) {
	url := pgtest.BareURL(t)
	var starts sync.WaitGroup
	for range 6 {
		pool := connect(t, url)
		starts.Go(func() {
			if err := postgres.Migrate(t.Context(), pool); err != nil {
				t.Error(err)
			}
		})
	}
	starts.Wait()
	pgtest.Expect(t, connect(t, url), `SELECT (SELECT count(*) FROM published_values), (SELECT count(*) FROM colorbase_queue.river_job)`, "(131,0)")
}

func TestANewerDatabaseIsRefused(t *testing.T) {
	pool := connect(t, pgtest.URL(t))
	pgtest.Exec(t, pool, `UPDATE colorbase_migrations SET version = version + 1`)
	if err := postgres.Migrate(t.Context(), pool); err == nil || !strings.Contains(err.Error(), "upgrade colorbase") {
		t.Errorf("got %v", err)
	}
}

func TestEveryViewAndColumnHasAComment(t *testing.T) {
	pgtest.Expect(t, connect(t, pgtest.URL(t)), `SELECT relname, attname FROM pg_class JOIN pg_attribute ON attrelid = oid
		WHERE relkind = 'v' AND relnamespace = 'public'::regnamespace
		  AND (col_description(oid, attnum) IS NULL OR obj_description(oid, 'pg_class') IS NULL)`, "")
}

func TestErrorsHoldNoPassword(t *testing.T) {
	nowhere := t.TempDir() // holds no socket
	for _, url := range []string{
		"postgres://u:hunter2@/db?host=" + nowhere,
		"postgres://u:hunter2@/db?sslmode=maybe&host=" + nowhere,
		"postgres://u:hunter2%zz@/db?host=" + nowhere,
		"postgres://u:5/hunter2@h/db?host=" + nowhere,
		"password=hunter2 port=x host=" + nowhere,
	} {
		config, err := postgres.ParseURL(url)
		if err == nil {
			_, err = postgres.Connect(t.Context(), config)
		}
		if err == nil || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%s: %v", url, err)
		}
	}
}

func TestPoolerModesKeepTypesAndPrepareNothing(t *testing.T) {
	url := pgtest.URL(t)
	separator := map[bool]string{true: "&", false: "?"}[strings.Contains(url, "?")]
	for _, mode := range []string{"exec", "simple_protocol", "cache_describe"} {
		pool := connect(t, url+separator+"default_query_exec_mode="+mode)
		got := pgtest.Value[string](t, pool, `SELECT $1::jsonb::text || count(*) FROM pg_prepared_statements`, []byte(`[]`))
		if got != "[]0" {
			t.Errorf("%s: got %s", mode, got)
		}
	}
}

func TestClientURL(t *testing.T) {
	for given, want := range map[string]string{
		"postgres://u:secret@h:1/db?pool_max_conns=3&sslmode=require": "postgres://u@h:1/db?sslmode=require",
		"postgresql:///db?host=/run/x&password=secret":                "postgresql:///db?host=/run/x",
		"postgres://h:1/db?default_query_exec_mode=exec":              "postgres://h:1/db",
		`host=h password = 'se cr\'et' pool_min_conns=1 dbname='a b'`: "host=h dbname='a b'",
	} {
		if got := postgres.ClientURL(given, false); got != want {
			t.Errorf("%s: got %s, want %s", given, got, want)
		}
	}
	if got := postgres.ClientURL("postgres://u:secret@h/db?pool_max_conns=3", true); got != "postgres://u:secret@h/db" {
		t.Errorf("with its password: %s", got)
	}
}
