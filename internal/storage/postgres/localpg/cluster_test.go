package localpg_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/colorbase/colorbase/internal/base/buildinfo"
	"github.com/colorbase/colorbase/internal/storage/postgres/localpg"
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

func TestAPortOpensAfterACrashWithoutOne(t *testing.T) {
	cluster := open(t, pgtest.DataDir(t), "")
	expect(t, cluster.Start, true)
	pid, err := cluster.PID()
	port, invalid := localpg.ParsePort(pgtest.FreeAddress(t))
	if err = errors.Join(err, invalid); err != nil {
		t.Fatal(err)
	}
	if err := syscall.Kill(pid, syscall.SIGKILL); err != nil {
		t.Fatal(err)
	}
	for started := false; !started; { // the signal takes a moment
		if started, err = cluster.WithPort(port).Start(t.Context()); err != nil {
			t.Fatal(err)
		}
	}
	pgtest.Expect(t, pgtest.Pool(t, cluster.URL()), `SELECT current_setting('port')`, fmt.Sprintf("(%d)", port.Number))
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

// From another machine, the server's socket and its process are both out of sight.
func TestASecondMachineIsRefusedUntilTheFirstHasCrashed(t *testing.T) {
	dir := filepath.Join(pgtest.DataDir(t), "a network home")
	cluster := open(t, dir, "")
	expect(t, cluster.Start, true)
	pool := pgtest.Pool(t, cluster.URL())
	pgtest.Exec(t, pool, `CREATE TABLE kept AS SELECT 1`)
	pid, err := cluster.PID()
	holder := filepath.Join(dir, "postgres", "holder.json")
	moveTo := func(host, boot string) error {
		return os.WriteFile(holder, fmt.Appendf(nil, `{"host": %q, "boot": %q, "namespace": "other"}`, host, boot), 0o600)
	}
	if err = errors.Join(err, os.RemoveAll(pool.Config().ConnConfig.Host), moveTo("lab-1", "other")); err != nil {
		t.Fatal(err)
	}
	refused := func(step func(context.Context) (bool, error), cause string) {
		t.Helper()
		if _, err := step(t.Context()); err == nil || !strings.Contains(err.Error(), cause) || !strings.Contains(err.Error(), " on lab-1") {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
	refused(cluster.Start, "--database-url")
	refused(cluster.Stop, "stop it there")
	pgtest.Expect(t, pool, `TABLE kept`, "(1)")

	// A free lock proves nothing about another machine, whose locks may not reach here.
	pool.Reset()
	if err := syscall.Kill(pid, syscall.SIGKILL); err != nil {
		t.Fatal(err)
	}
	refused(cluster.Start, "postmaster.pid")
	if err := moveTo(buildinfo.Host(), "before a restart"); err != nil {
		t.Fatal(err)
	}
	expect(t, cluster.Start, true)
	pgtest.Expect(t, pool, `TABLE kept`, "(1)")
}

func TestAServerFromBeforeTheHolderFileIsNotTakenForDead(t *testing.T) {
	dir := pgtest.DataDir(t)
	cluster := open(t, dir, "")
	expect(t, cluster.Start, true)
	expect(t, cluster.Stop, true)
	pidFile := filepath.Join(dir, "postgres", "data", "postmaster.pid")
	err := errors.Join(os.Remove(filepath.Join(dir, "postgres", "holder.json")),
		os.WriteFile(pidFile, []byte("4000000\n/data\n1\n5432\n/socket\n\n 987654321 987654321\nready\n"), 0o644))
	if err != nil {
		t.Fatal(err)
	}
	if _, err := cluster.Start(t.Context()); err == nil || !strings.Contains(err.Error(), "delete "+pidFile) {
		t.Fatalf("got %v", err)
	}
	if err := os.Remove(pidFile); err != nil {
		t.Fatal(err)
	}
	expect(t, cluster.Start, true)
}

func TestTheClusterKeepsNothingInTheMemoryThatALogoutDeletes(t *testing.T) {
	pool := pgtest.Pool(t, pgtest.OwnServer(t))
	mapped := pgtest.Value[string](t, pool, `SELECT coalesce(pg_read_file('/proc/self/maps', 0, 1000000, true), '')`)
	if strings.Contains(mapped, "/dev/shm/") {
		t.Errorf("the server maps\n%s", mapped)
	}
	pgtest.Expect(t, pool, `SELECT current_setting('dynamic_shared_memory_type')`, "(mmap)")
}
