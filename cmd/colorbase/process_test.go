package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/colorbase/colorbase/internal/storage/postgres/localpg"
	"github.com/colorbase/colorbase/internal/testkit/pgtest"
)

// site is a data directory and a config, for running real processes.
type site struct {
	t       *testing.T
	program string
	dir     string
	cluster *localpg.Cluster
	pool    *pgxpool.Pool
}

func newSite(t *testing.T, config string) *site {
	s := &site{t: t, program: "colorbase", dir: pgtest.DataDir(t)}
	s.configure(config)
	var err error
	if s.cluster, err = localpg.New(s.dir, ""); err != nil {
		t.Fatal(err)
	}
	if s.pool, err = pgxpool.New(t.Context(), s.cluster.URL()); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.pool.Close)
	return s
}

func (s *site) configure(config string) {
	if err := os.WriteFile(filepath.Join(s.dir, "config.toml"), []byte(config), 0o600); err != nil {
		s.t.Fatal(err)
	}
}

// process is a colorbase that has been started.
type process struct {
	*exec.Cmd
	mu     sync.Mutex
	output bytes.Buffer
}

func (p *process) Write(b []byte) (int, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.output.Write(b)
}

func (p *process) text() string {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.output.String()
}

func (s *site) command(args ...string) *exec.Cmd {
	cmd := exec.CommandContext(s.t.Context(), s.program, args...)
	cmd.Env = append(os.Environ(), "COLORBASE_DATABASE_URL=", "COLORBASE_DATA_DIR="+s.dir, "COLORBASE_CONFIG="+filepath.Join(s.dir, "config.toml"))
	return cmd
}

func (s *site) start(args ...string) *process {
	p := &process{Cmd: s.command(args...)}
	p.Stdout, p.Stderr = p, p
	if err := p.Start(); err != nil {
		s.t.Fatal(err)
	}
	return p
}

// finish waits for a process to succeed, and returns its output.
func (s *site) finish(p *process) string {
	s.t.Helper()
	if err := p.Wait(); err != nil {
		s.t.Fatalf("%v: %v\n%s", p.Args, err, p.text())
	}
	return p.text()
}

func (s *site) run(args ...string) string {
	s.t.Helper()
	return s.finish(s.start(args...))
}

func (s *site) signal(p *process, signal syscall.Signal) {
	s.t.Helper()
	if err := p.Process.Signal(signal); err != nil {
		s.t.Fatalf("%v: %v\n%s", p.Args, err, p.text())
	}
}

func (s *site) kill(p *process) {
	s.t.Helper()
	s.signal(p, syscall.SIGKILL)
	_ = p.Wait() // it reports the signal
}

// crash ends PostgreSQL at once, without a checkpoint.
func (s *site) crash() {
	s.t.Helper()
	pid, err := s.cluster.PID()
	if err == nil {
		err = syscall.Kill(pid, syscall.SIGQUIT)
	}
	if err != nil {
		s.t.Fatal(err)
	}
	s.await("PostgreSQL to end", func() bool {
		now, _ := s.cluster.PID()
		return now != pid
	})
}

func (s *site) await(what string, done func() bool) {
	s.t.Helper()
	for giveUp := time.Now().Add(time.Minute); !done(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(giveUp) {
			s.t.Fatalf("gave up waiting for %s", what)
		}
	}
}

func (s *site) awaitOutput(p *process, want string) {
	s.t.Helper()
	s.await(want, func() bool { return strings.Contains(p.text(), want) })
}

func TestEightFirstCommandsAtOnce(t *testing.T) {
	s := newSite(t, "")
	var commands []*process
	for _, size := range "23456789" {
		commands = append(commands, s.start("generate", "queen", string(size)))
	}
	output := ""
	for _, p := range commands {
		output += s.finish(p)
	}
	if starts := strings.Count(output, "Started a private PostgreSQL"); starts != 1 {
		t.Errorf("%d commands claim the start:\n%s", starts, output)
	}
	pgtest.Expect(t, s.pool, `SELECT count(*) FROM best_results`, "(8)")
	if output := s.run("db", "stop") + s.run("db", "stop"); !strings.Contains(output, "Stopped") || !strings.Contains(output, "No private") {
		t.Errorf("stopping twice: %s", output)
	}
}

func TestKillsNeedNoRepair(t *testing.T) {
	s := newSite(t, "")
	p := s.start("best")
	s.await("initdb", func() bool {
		drafts, _ := filepath.Glob(filepath.Join(s.dir, "postgres", "unfinished-*"))
		return len(drafts) > 0
	})
	s.kill(p)
	if _, err := s.cluster.Start(t.Context()); err != nil {
		t.Fatal(err)
	}
	// Each obstacle holds a command in mid-transaction, where it is killed.
	for _, c := range []struct{ obstacle, command string }{
		{`CREATE TABLE standings ()`, "best"},
		{`CREATE SCHEMA colorbase_queue`, "best"},
		{`LOCK instance_names IN SHARE MODE`, "generate gnp 800 0.5"},
	} {
		if c.command != "best" {
			s.run("best")
		}
		tx, err := s.pool.Begin(t.Context())
		if err == nil {
			_, err = tx.Exec(t.Context(), c.obstacle)
		}
		if err != nil {
			t.Fatal(err)
		}
		p := s.start(strings.Fields(c.command)...)
		pgtest.Await(t, s.pool, `EXISTS (SELECT FROM pg_locks WHERE NOT granted AND locktype <> 'advisory')`)
		s.kill(p)
		if err := tx.Rollback(t.Context()); err != nil {
			t.Fatal(err)
		}
	}
	if output := s.run("generate", "gnp", "800", "0.5") + s.run("verify"); !strings.Contains(output, "added") || !strings.Contains(output, "no problems") {
		t.Error(output)
	}
}

func TestCtrlCKeepsTheBestSoFar(t *testing.T) {
	s := newSite(t, "")
	s.run("generate", "gnp", "200", "0.5", "--name", "g")
	p := s.start("solve", "g", "--algorithm", "2sdp", "--budget", "1h", "--threads", "1")
	pgtest.Await(t, s.pool, `EXISTS (SELECT FROM colorings)`)
	s.signal(p, syscall.SIGINT)
	if output := s.finish(p); !strings.Contains(output, "interrupted") {
		t.Error(output)
	}
	pgtest.Expect(t, s.pool, `SELECT status, r.colors = b.colors FROM run_history r, best_results b`, "(interrupted,t)")
}

func TestTheDaemonReloadsAndRestartsItsCluster(t *testing.T) {
	schedule := func(name string) string {
		return "[[schedule]]\nname = '" + name + "'\ncron = '@every 1s'\nalgorithm = '2sdp'\nbudget = '1s'\n"
	}
	s := newSite(t, schedule("first"))
	s.run("generate", "gnp", "100", "0.5")
	p := s.start("daemon")
	pgtest.Await(t, s.pool, `EXISTS (SELECT FROM runs)`)
	s.crash()
	s.awaitOutput(p, "restarted the private PostgreSQL")
	pgtest.Await(t, s.pool, `(SELECT status FROM runs WHERE id = 1) = 'finished'`)

	if output := s.run("db", "stop"); !strings.Contains(output, "will start it again") {
		t.Errorf("db stop says %s", output)
	}
	pgtest.Await(t, s.pool, `true`)

	s.configure(schedule("second") + "typo = 1")
	s.signal(p, syscall.SIGHUP)
	s.awaitOutput(p, "the old one stays")
	s.configure(schedule("second"))
	s.signal(p, syscall.SIGHUP)
	pgtest.Await(t, s.pool, `EXISTS (SELECT FROM runs WHERE schedule = 'second')`)
	s.signal(p, syscall.SIGTERM)
	s.finish(p)
	pgtest.Await(t, s.pool, `(SELECT string_agg(name, ' ') FROM schedules) = 'second' AND NOT EXISTS (SELECT FROM runs WHERE status = 'running')`)
}

func TestStatusIsWatchedUntilCtrlC(t *testing.T) {
	s := newSite(t, "")
	p := s.start("status", "--watch")
	s.await("two pictures", func() bool { return strings.Count(p.text(), "No daemon is running") > 1 })
	s.signal(p, syscall.SIGINT)
	s.finish(p)
}
