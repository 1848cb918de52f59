package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/colorbase/colorbase/internal/testkit/pgtest"
)

// contents returns the rows of every view, in order.
func contents(t *testing.T, url string) string {
	t.Helper()
	pool, err := pgxpool.New(t.Context(), url)
	if err != nil {
		t.Fatal(err)
	}
	defer pool.Close()
	var all strings.Builder
	for _, view := range pgtest.Value[[]string](t, pool, `SELECT array_agg(viewname::text ORDER BY viewname) FROM pg_views WHERE schemaname = 'public'`) {
		all.WriteString(view + ": " + pgtest.Value[string](t, pool, `SELECT coalesce(string_agg(v::text, E'\n' ORDER BY v::text), '') FROM `+view+` v`) + "\n")
	}
	return all.String()
}

func TestABackupMovesARegistryToAServer(t *testing.T) {
	s := newSite(t, "")
	s.run("generate", "queen", "7")
	s.run("generate", "mycielski", "4", "--name", "it's \\ \t图")
	s.run("daemon", "--once", "--budget", "20ms")
	s.run("generate", "queen", "4")
	dump, server := filepath.Join(s.dir, "registry.dump"), pgtest.BareURL(t)
	s.run("db", "backup", dump)
	want := contents(t, s.cluster.URL())

	refused := func(cause string, args ...string) {
		t.Helper()
		p := s.start(append(args, "--database-url", server)...)
		if err := p.Wait(); err == nil || !strings.Contains(p.text(), cause) {
			t.Errorf("%v: %v\n%s", args, err, p.text())
		}
	}
	same := func() {
		t.Helper()
		if got := contents(t, server); got != want {
			t.Fatalf("got\n%s\nwant\n%s", got, want)
		}
	}
	s.run("db", "restore", dump, "--database-url", server)
	same()
	s.run("verify", "--database-url", server)

	whole, err := os.ReadFile(dump)
	if err != nil {
		t.Fatal(err)
	}
	cut := filepath.Join(s.dir, "cut.dump")
	if err := os.WriteFile(cut, whole[:len(whole)-200], 0o600); err != nil {
		t.Fatal(err)
	}
	refused("exists; --force", "db", "backup", dump)
	refused("not empty; --force", "db", "restore", dump)
	refused("end of file", "db", "restore", cut, "--force")
	refused("pg_restore", "db", "restore", filepath.Join(s.dir, "config.toml"), "--force")
	same()

	// The restored registry goes on working, and can be replaced when asked.
	if output := s.run("daemon", "--once", "--budget", "20ms", "--database-url", server); !strings.Contains(output, "instance=queen4_4") {
		t.Error(output)
	}
	s.run("db", "restore", dump, "--force", "--database-url", server)
	same()
}
