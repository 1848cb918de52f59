package localpg_test

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/colorbase/colorbase/internal/postgres/localpg"
	"github.com/colorbase/colorbase/internal/testkit/pgtest"
)

func open(t *testing.T, dir, binDir string) *localpg.Cluster {
	t.Helper()
	cluster, err := localpg.New(dir, binDir)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _, _ = cluster.Stop(context.Background()) })
	return cluster
}

func expect(t *testing.T, step func(context.Context) (bool, error), want bool) {
	t.Helper()
	if got, err := step(t.Context()); got != want || err != nil {
		t.Fatalf("got %t, %v; want %t", got, err, want)
	}
}

func TestAClusterInAnAwkwardPlaceKeepsItsData(t *testing.T) {
	dir := filepath.Join(pgtest.DataDir(t), strings.Repeat("long ", 30), `it's, "größe" [1]`)
	cluster := open(t, dir, "")
	expect(t, cluster.Stop, false)
	expect(t, cluster.Start, true)
	expect(t, cluster.Start, false)

	pool, err := pgxpool.New(t.Context(), cluster.URL())
	if err != nil {
		t.Fatal(err)
	}
	defer pool.Close()
	pgtest.Exec(t, pool, `CREATE TABLE kept AS SELECT 1`)
	pgtest.Expect(t, pool, `SELECT current_setting('fsync'), current_setting('listen_addresses')`, `(on,"")`)
	if socket, err := os.Stat(pool.Config().ConnConfig.Host); err != nil || socket.Mode().Perm() != 0o700 {
		t.Errorf("the socket's directory is not private: %v, %v", socket, err)
	}

	expect(t, cluster.Stop, true)
	expect(t, cluster.Start, true)
	pid, err := cluster.PID()
	if err != nil {
		t.Fatal(err)
	}
	if err := syscall.Kill(pid, syscall.SIGKILL); err != nil {
		t.Fatal(err)
	}
	for started := false; !started; { // the signal takes a moment
		if started, err = cluster.Start(t.Context()); err != nil {
			t.Fatal(err)
		}
	}
	pool.Reset()
	pgtest.Expect(t, pool, `TABLE kept`, "(1)")
}

func TestADirectoryThatCannotRunIsLeftAlone(t *testing.T) {
	for file, cause := range map[string]string{"PG_VERSION": "made by PostgreSQL 9", "notes": "not a whole cluster"} {
		dir := pgtest.DataDir(t)
		path := filepath.Join(dir, "postgres", "data", file)
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte("9\n"), 0o600); err != nil {
			t.Fatal(err)
		}
		if _, err := open(t, dir, "").Start(t.Context()); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
		if entries, _ := os.ReadDir(filepath.Dir(path)); len(entries) != 1 {
			t.Errorf("the directory now holds %v", entries)
		}
	}
}

func TestMissingProgramsAreNamed(t *testing.T) {
	if _, err := open(t, pgtest.DataDir(t), t.TempDir()).Start(t.Context()); err == nil || !strings.Contains(err.Error(), "holds no postgres") {
		t.Errorf("got %v", err)
	}
}
