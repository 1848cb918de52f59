package main

import (
	"fmt"
	"net"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/colorbase/colorbase/internal/testkit/pgtest"
)

// grant returns the URL that is the whole of the standard output of "db grant".
func (s *site) grant(name, rights string) string {
	s.t.Helper()
	cmd := s.command("db", "grant", name, "--as", rights)
	output, err := cmd.Output()
	if err != nil || !strings.HasPrefix(string(output), "postgresql://") || len(strings.Fields(string(output))) != 1 {
		s.t.Fatalf("db grant printed %q: %v", output, err)
	}
	return strings.TrimSpace(string(output))
}

// fail returns the output of a command that must fail.
func (s *site) fail(args ...string) string {
	s.t.Helper()
	p := s.start(args...)
	if p.Wait() == nil {
		s.t.Errorf("%v succeeded: %s", args, p.text())
	}
	return p.text()
}

func expectIn(t *testing.T, output, want string) {
	t.Helper()
	if !strings.Contains(output, want) {
		t.Errorf("no %q in %s", want, output)
	}
}

func TestThePortAdmitsOnlyGrantedRoles(t *testing.T) {
	t.Parallel()
	s, address, path := newSite(t, ""), pgtest.FreeAddress(t), clientPath(t)
	client := func(script, url string) string {
		cmd := exec.CommandContext(t.Context(), "sh", "-c", script, "sh", url)
		cmd.Env = append(os.Environ(), "PATH="+path, "LC_ALL=C")
		output, _ := cmd.CombinedOutput() // it says what went wrong
		return string(output)
	}
	const query = `select current_user || ' reads ' || instance from best_results`
	const psql = `psql -wXAt "$1" -c "` + query + `"`
	const python = `python3 -c "import psycopg, sys; print(psycopg.connect(sys.argv[1]).execute(\"` + query + `\").fetchall())" "$1"`
	both := func(url, want string) {
		t.Helper()
		expectIn(t, client(psql, url), want)
		expectIn(t, client(python, url), want)
	}
	as := func(role, password string) string {
		return (&url.URL{Scheme: "postgresql", User: url.UserPassword(role, password), Host: address, Path: "colorbase"}).String()
	}
	s.run("generate", "queen", "4")
	ownersURL := s.run("db", "url")
	pgtest.Expect(t, s.pool, `SELECT current_setting('listen_addresses')`, `("")`)
	pgtest.Exec(t, s.pool, `ALTER ROLE colorbase PASSWORD 'known'; CREATE ROLE stranger LOGIN PASSWORD 'known'`)

	// A session is not cut off for the port's sake, and a port that is taken stops nothing.
	listen := fmt.Sprintf("[database]\nlisten = %q\n", address)
	s.configure(listen)
	expectIn(t, s.run("best"), "is in use, and was not started with this database.listen")
	pgtest.Exec(t, s.pool, `SELECT 1`)
	s.pool.Reset()
	taken, err := net.Listen("tcp", address)
	if err != nil {
		t.Fatal(err)
	}
	s.await("the clash to be named", func() bool {
		output, _ := s.command("best").CombinedOutput()
		return strings.Contains(string(output), "choose a free port")
	})
	taken.Close()
	s.await("the port", func() bool { return strings.Contains(s.run("best"), "Started") })

	reader := s.grant("analyst", "reader")
	both(reader, "analyst reads queen4_4")
	both(as("analyst", "wrong"), "password authentication failed")
	both(as("colorbase", "known"), "pg_hba.conf rejects")
	expectIn(t, client(psql, as("stranger", "known")), "pg_hba.conf rejects")
	expectIn(t, client(psql, strings.Replace(reader, "/colorbase", "/postgres", 1)), "pg_hba.conf rejects")
	expectIn(t, s.run("db", "url"), ownersURL)
	expectIn(t, s.run("best", "--config", os.DevNull), "listens on "+address)

	expectIn(t, s.run("db", "grant", "analyst", "--as", "submitter", "--keep-password"), "postgresql://analyst@"+address)
	expectIn(t, client(psql, reader), "analyst reads")
	renewed := s.grant("analyst", "reader")
	expectIn(t, client(psql, reader), "password authentication failed")
	session := pgtest.Pool(t, renewed)
	pgtest.Exec(t, session, `CREATE TEMP TABLE mine (x int)`)
	expectIn(t, s.run("db", "revoke", "analyst"), "The role is gone")
	pgtest.Refuse(t, session, `TABLE best_results`, "")
	both(renewed, "pg_hba.conf rejects")

	// With TLS: first its own certificate, and then that one as the user's.
	s.configure(listen + "tls_on_loopback = true")
	s.run("db", "stop")
	reader = s.grant("analyst", "reader")
	bare, options, _ := strings.Cut(reader, "?")
	expectIn(t, options, "channel_binding=require&sslmode=require")
	both(reader, "analyst reads queen4_4")
	s.run("best", "--database-url", reader)
	expectIn(t, client(psql, bare+"?sslmode=disable"), "no encryption")
	s.run("db", "stop")
	for _, name := range []string{"server.crt", "server.key"} {
		if err := os.Rename(filepath.Join(s.dir, "postgres", name), filepath.Join(s.dir, name)); err != nil {
			t.Fatal(err)
		}
	}
	s.configure(listen + "tls_cert = 'server.crt'\ntls_key = 'server.crt'")
	expectIn(t, s.fail("best"), "must be a certificate and its key")
	s.configure(listen + "tls_cert = 'server.crt'\ntls_key = 'server.key'")
	s.run("best")
	expectIn(t, client(psql, bare+"?sslmode=verify-full&sslrootcert="+filepath.Join(s.dir, "server.crt")), "analyst reads queen4_4")

	s.configure("")
	s.run("db", "stop")
	expectIn(t, s.run("db", "url"), ownersURL)
	expectIn(t, client(psql, reader), "refused")
}
