package postgres_test

import (
	"fmt"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/colorbase/colorbase/internal/storage/postgres"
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

func TestAnUnfitDatabaseIsNamedAndLeftAlone(t *testing.T) {
	server := pgtest.OwnServer(t)
	admin := pgtest.Pool(t, server)
	pgtest.Exec(t, admin, `CREATE ROLE guest LOGIN`)
	for i, c := range []struct{ create, prepare, role, cause string }{
		{"ENCODING LATIN1", "", "colorbase", "encoding LATIN1"},
		{"", "CREATE TABLE runs (miles int)", "colorbase", "public.runs, which already exists"},
		{"", "DROP SCHEMA public", "colorbase", "no schema public"},
		{"", "GRANT CREATE ON SCHEMA public TO guest", "guest", "may not create the schema colorbase_queue"},
	} {
		pgtest.Exec(t, admin, fmt.Sprintf(`CREATE DATABASE d%d TEMPLATE template0 %s`, i, c.create))
		url := strings.Replace(server, "///colorbase", fmt.Sprint("///d", i), 1)
		pool := pgtest.Pool(t, url)
		pgtest.Exec(t, pool, c.prepare)
		before := pgtest.Value[int](t, pool, `SELECT count(*) FROM pg_class`)
		if err := postgres.Migrate(t.Context(), connect(t, pgtest.As(url, c.role))); err == nil || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("got %v, want %q", err, c.cause)
		}
		pgtest.Expect(t, pool, `SELECT count(*) FROM pg_class`, fmt.Sprintf("(%d)", before))
	}
}

func TestAFailedMigrationLeavesNoTrace(t *testing.T) {
	pool := connect(t, pgtest.BareURL(t))
	pgtest.Exec(t, pool, `CREATE FUNCTION tally_run() RETURNS int RETURN 1`) // the sixth file creates it
	if err := postgres.Migrate(t.Context(), pool); err == nil || !strings.Contains(err.Error(), `"tally_run" already exists`) || len(err.Error()) > 200 {
		t.Fatalf("got %v", err)
	}
	pgtest.Expect(t, pool, `SELECT count(*), to_regclass('instances') FROM colorbase_migrations`, "(0,)")
	pgtest.Exec(t, pool, `DROP FUNCTION tally_run`)
	if err := postgres.Migrate(t.Context(), pool); err != nil {
		t.Fatal(err)
	}
}

func TestAnUpgradeLetsReadersReadWhatIsNew(t *testing.T) {
	url := pgtest.OwnServer(t)
	pool := connect(t, url)
	migrateTo(t, pool, 7)
	pgtest.Exec(t, pool, `CREATE ROLE analyst LOGIN; CREATE ROLE stranger LOGIN; GRANT SELECT ON ALL TABLES IN SCHEMA public TO analyst`)
	migrateTo(t, pool, postgres.Latest())
	pgtest.Expect(t, pgtest.Pool(t, pgtest.As(url, "analyst")), `SELECT count(*) FROM schedule_status, amendment_history, amendments`, "(0)")
	pgtest.Refuse(t, pgtest.Pool(t, pgtest.As(url, "stranger")), `TABLE amendment_history`, "permission denied")
}

func TestOptionsThatOnlyPsqlKnows(t *testing.T) {
	url := pgtest.URL(t)
	pool := connect(t, pgtest.With(url, "keepalives=1&keepalives_idle=30&gssencmode=disable&sslcompression=0&jit=off"))
	pgtest.Expect(t, pool, `SELECT current_setting('jit')`, "(off)")
	for _, option := range []string{"gssencmode=require", "sslcrl=revoked.pem", "requirepeer=postgres"} {
		if _, err := postgres.ParseURL(pgtest.With(url, option)); err == nil || !strings.Contains(err.Error(), option) {
			t.Errorf("%s: got %v", option, err)
		}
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
	pgtest.Expect(t, connect(t, url), `SELECT (SELECT count(*) FROM published_values), (SELECT count(*) FROM colorbase_queue.river_job)`, "(137,0)")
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
	for _, mode := range []string{"exec", "simple_protocol", "cache_describe"} {
		pool := connect(t, pgtest.With(url, "default_query_exec_mode="+mode))
		got := pgtest.Value[string](t, pool, `SELECT $1::jsonb::text || count(*) FROM pg_prepared_statements`, []byte(`[]`))
		if got != "[]0" {
			t.Errorf("%s: got %s", mode, got)
		}
	}
}

func TestClientURL(t *testing.T) {
	for given, want := range map[string]string{
		"postgres://u:secret@h:1/db?pool_max_conns=3&sslmode=require": "postgres://u:secret@h:1/db?sslmode=require",
		"postgresql:///db?host=/run/x&password=secret&keepalives=1":   "postgresql:///db?host=/run/x&password=secret&keepalives=1",
		"postgres://h:1/db?default_query_exec_mode=exec":              "postgres://h:1/db",
		"postgres://h/db?jit=off&options=-c%20a%3Db":                  "postgres://h/db?options=-c%20a%3Db%20-c%20jit%3Doff",
		`host=h password = 'se cr\'et' pool_min_conns=1 dbname='a b'`: `host=h password = 'se cr\'et' dbname='a b'`,
		`host=h search_path='a, b'`:                                   `host=h options='-c search_path=a,\\ b'`,
	} {
		if got := postgres.ClientURL(given); got != want {
			t.Errorf("%s: got %s, want %s", given, got, want)
		}
	}
}

func TestAURLForOthersHoldsNoCredentialOfOurs(t *testing.T) {
	for _, c := range []struct{ given, address, want string }{
		{"postgres://u:secret@h:1/db?sslmode=require&sslpassword=secret&pool_max_conns=3", "", "postgresql://a%20b:new@h:1/db?sslmode=require"},
		{`host=h port=1 user=u password='x sslmode=disable' sslmode = 'require'`, "lab", "postgresql://a%20b:new@lab:1/u?sslmode=require"},
		{"postgresql:///db?host=/run/x&port=1&user=u&password=secret", "", "postgresql://a%20b:new@/db?host=/run/x&port=1"},
		{"postgresql:///db?host=/run/x", "[::1]:2", "postgresql://a%20b:new@[::1]:2/db"},
	} {
		shared, err := postgres.SharedURL(c.given, c.address)
		if err != nil {
			t.Fatal(err)
		}
		if got := postgres.WithLogin(shared, "a b", "new"); got != c.want {
			t.Errorf("%s: got %s, want %s", c.given, got, c.want)
		}
	}
	if _, err := postgres.SharedURL("postgres://h/db", "lab/other"); err == nil {
		t.Error("a path passed for a host")
	}
}
