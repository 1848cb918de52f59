package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/colorbase/colorbase/internal/testkit/pgtest"
)

// contents returns the rows of every view, in order.
func contents(t *testing.T, url string) string {
	t.Helper()
	pool := pgtest.Pool(t, url)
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
	refused("not a backup", "db", "restore", filepath.Join(s.dir, "config.toml"), "--force")
	same()

	// The restored registry goes on working, and can be replaced when asked.
	if output := s.run("daemon", "--once", "--budget", "20ms", "--database-url", server); !strings.Contains(output, "instance=queen4_4") {
		t.Error(output)
	}
	s.run("db", "restore", dump, "--force", "--database-url", server)
	same()
}

func TestABackupLeavesUsersObjectsAlone(t *testing.T) {
	s := newSite(t, "")
	s.run("db", "url")
	pgtest.Exec(t, s.pool, `CREATE ROLE lab LOGIN; CREATE ROLE other`)
	pgtest.Exec(t, s.pool, `CREATE DATABASE lab OWNER lab`)
	admin := strings.Replace(s.cluster.URL(), "///colorbase", "///lab", 1)
	lab, pool := "--database-url="+pgtest.With(pgtest.As(admin, "lab"), "jit=off"), pgtest.Pool(t, admin)
	s.run("generate", "queen", "5", lab)
	s.run("solve", "queen5_5", lab)
	pgtest.Exec(t, pool, `CREATE EXTENSION pg_trgm; CREATE SCHEMA theirs AUTHORIZATION other CREATE TABLE secret (x int);
		SET LOCAL ROLE lab;
		CREATE TABLE notes (instance_id bigint REFERENCES instances ON DELETE CASCADE, note text); INSERT INTO notes VALUES (1, 'before');
		CREATE VIEW mine AS SELECT instance, colors FROM best_results; ALTER TABLE instances ADD remark text`)
	dump := filepath.Join(s.dir, "lab.dump")
	s.run("db", "backup", dump, lab)

	s.run("generate", "queen", "4", lab)
	pgtest.Exec(t, pool, `INSERT INTO notes VALUES (1, 'after'), (2, 'on a graph that the backup lacks')`)
	if p := s.start("db", "restore", dump, "--force", lab); p.Wait() == nil || !strings.Contains(p.text(), `"notes"`) {
		t.Errorf("a restore that orphans a user's row: %s", p.text())
	}
	pgtest.Exec(t, pool, `DELETE FROM notes WHERE instance_id = 2`)
	pgtest.Exec(t, pool, `CREATE TABLE theirs.marks (instance_id bigint REFERENCES instances ON DELETE CASCADE); INSERT INTO theirs.marks VALUES (1)`)
	if p := s.start("db", "restore", dump, "--force", lab); p.Wait() == nil || !strings.Contains(p.text(), "theirs.marks of the role colorbase") {
		t.Errorf("a restore that would empty another role's table: %s", p.text())
	}
	pgtest.Exec(t, pool, `DROP TABLE theirs.marks`)
	s.run("db", "restore", dump, "--force", lab)
	pgtest.Expect(t, pool, `SELECT *, ARRAY(SELECT note FROM notes ORDER BY 1) FROM mine`, `(queen5_5,5,"{after,before}")`)
	pgtest.Refuse(t, pool, `DELETE FROM colorings`, "append-only")

	if output := s.run("db", "restore", dump); !strings.Contains(output, "public.instances.remark") {
		t.Error(output)
	}
	pgtest.Expect(t, s.pool, `SELECT instance, optimal, to_regclass('notes') FROM best_results`, "(queen5_5,t,)")
}

func TestCommandsWorkWhateverTheRolesSettings(t *testing.T) {
	s, url := newSite(t, "schedule = []"), pgtest.BareURL(t)
	pgtest.Exec(t, pgtest.Pool(t, url), `CREATE SCHEMA mine CREATE TABLE runs (miles int)`)
	odd := "--database-url=" + pgtest.With(url, "search_path=mine&default_transaction_isolation=repeatable%20read&DateStyle=German&statement_timeout=20s")
	var imports []*process
	for range 4 {
		imports = append(imports, s.start("generate", "gnp", "600", "0.5", "--name", "g", odd))
	}
	for _, p := range imports {
		s.finish(p)
	}
	s.run("bench", "--algorithm", "dsatur", "--iterations", "1", odd)
	s.run("db", "backup", filepath.Join(s.dir, "odd.dump"), odd)
	s.run("db", "restore", filepath.Join(s.dir, "odd.dump"), "--force", odd)
	// A user's own SQL keeps the role's settings.
	query := `SELECT current_setting('statement_timeout'), (SELECT count(miles) FROM runs), count(*) FROM run_history`
	if output := s.run("sql", "-o", "csv", query, odd); !strings.HasSuffix(output, "\n20s,0,3\n") {
		t.Error(output)
	}
}
