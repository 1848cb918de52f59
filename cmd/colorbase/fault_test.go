package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"net"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/colorbase/colorbase/internal/testkit/pgtest"
)

var (
	faultCount = flag.Int("faults", 7, "faults for TestFaults to apply")
	faultSeed  = flag.Uint64("fault-seed", 1, "seed of TestFaults")
)

const faultConfig = `
[daemon]
threads = 1
lost_after = "1s"

[log]
format = "json"

[[schedule]]
name = "again-and-again"
cron = "@every 1s"
algorithm = "2sdp"
budget = "400ms"
max_budget = "400ms"
stale_after = "3s"

[[schedule]]
name = "hunt"
kind = "hunt"
budget = "400ms"
max_budget = "400ms"
`

// TestFaults runs three daemons on one cluster through kills, freezes, crashes
// of PostgreSQL and cut connections, and through removals, renames and backups.
// Before each fault come some orders.
func TestFaults(t *testing.T) {
	s := newSite(t, faultConfig)
	s.run("generate", "queen", "9")
	link := newLink(t, filepath.Join(s.pool.Config().ConnConfig.Host, ".s.PGSQL.5432"))
	var all []*process
	launch := func() *process {
		p := s.start("daemon", "--database-url", "postgres://colorbase@"+link.Addr().String()+"/colorbase?sslmode=disable")
		all = append(all, p)
		s.awaitOutput(p, "schedule in force")
		return p
	}
	fleet := []*process{launch(), launch(), launch()}

	rng := rand.New(rand.NewPCG(*faultSeed, 0))
	var kinds []int
	var backups []string
	orders := givenOrders{site: s, rng: rng}
	for i := range *faultCount {
		s.run("generate", "gnp", "150", "0.5", "--seed", fmt.Sprint(i)) // so that records keep falling
		orders.give()
		pgtest.Await(t, s.pool, `EXISTS (SELECT FROM run_history WHERE status = 'running')`)
		time.Sleep(time.Duration(rng.Int64N(int64(500 * time.Millisecond))))
		if len(kinds) == 0 {
			kinds = rng.Perm(7)
		}
		switch victim := rng.IntN(len(fleet)); kinds[0] {
		case 0:
			s.kill(fleet[victim])
			fleet[victim] = launch()
		case 1:
			s.signal(fleet[victim], syscall.SIGSTOP)
			pgtest.Await(t, s.pool, fmt.Sprintf(`NOT EXISTS (SELECT FROM live_workers WHERE pid = %d)`, fleet[victim].Process.Pid))
			time.Sleep(time.Duration(rng.Int64N(int64(time.Second))))
			s.signal(fleet[victim], syscall.SIGCONT)
		case 2:
			s.crash()
			s.run("best") // starts it again
		case 3:
			link.cut()
		case 4:
			s.run("remove", s.busyInstance(), "--yes")
		case 5:
			s.run("rename", s.busyInstance(), fmt.Sprint("renamed-", i))
		case 6:
			backups = append(backups, filepath.Join(s.dir, fmt.Sprint(i, ".dump")))
			s.run("db", "backup", backups[len(backups)-1])
		}
		kinds = kinds[1:]
		orders.resume()
	}
	orders.check()

	pgtest.Await(t, s.pool, `NOT EXISTS (SELECT FROM instances i WHERE NOT EXISTS (SELECT FROM runs WHERE instance_id = i.id AND status = 'finished'))`)
	pgtest.Await(t, s.pool, `EXISTS (SELECT FROM runs WHERE hunt)`)
	// No job and no run is left with a worker that lost track of it.
	calm := pgtest.Value[string](t, s.pool, `SELECT now()::text`)
	lastJob := pgtest.Value[string](t, s.pool, `SELECT coalesce(max(id), 0)::text FROM queued_jobs`)
	pgtest.Await(t, s.pool, `NOT EXISTS (SELECT FROM runs WHERE status = 'running' AND started_at < '`+calm+`')
		AND NOT EXISTS (SELECT FROM queued_jobs WHERE id <= `+lastJob+`)`)
	for _, p := range fleet {
		s.signal(p, syscall.SIGTERM)
	}
	for _, p := range fleet {
		s.finish(p)
	}
	s.checkAftermath(all)
	elsewhere := "--database-url=" + pgtest.URL(t)
	for _, backup := range backups {
		s.run("db", "restore", backup, "--force", elsewhere)
		s.run("verify", elsewhere)
	}
	t.Logf("%d backups restored and verified", len(backups))
}

// busyInstance returns the name of the instance whose run started last.
func (s *site) busyInstance() string {
	return pgtest.Value[string](s.t, s.pool, `SELECT instance FROM run_history ORDER BY run_id DESC LIMIT 1`)
}

func (s *site) checkAftermath(daemons []*process) {
	t := s.t
	s.run("verify")
	pgtest.Expect(t, s.pool, `SELECT id, status, error FROM runs WHERE status IN ('running', 'failed')`, "")
	pgtest.Expect(t, s.pool, `SELECT job_token FROM runs WHERE status = 'finished' GROUP BY 1 HAVING count(*) > 1`, "")
	pgtest.Expect(t, s.pool, `SELECT instance FROM best_results WHERE colors IS NULL`, "")
	pgtest.Expect(t, s.pool, `SELECT instance FROM (SELECT *, lag(colors) OVER (PARTITION BY instance ORDER BY found_at) AS before
		FROM improvement_history) h WHERE colors >= before`, "")
	pgtest.Expect(t, s.pool, `SELECT instance_id FROM tallies EXCEPT SELECT id FROM instances`, "")

	announced := 0
	for _, p := range daemons {
		for line := range strings.Lines(p.text()) {
			var entry struct {
				Level, Msg, Instance string
				Colors, Run          int
			}
			if err := json.Unmarshal([]byte(line), &entry); err != nil || entry.Level == "ERROR" {
				t.Errorf("a daemon logged %s", line)
			}
			if entry.Msg != "new record" {
				continue
			}
			announced++
			// The record is under its instance's present name, or went with the instance.
			const stored = `SELECT EXISTS (SELECT FROM improvement_history WHERE (colors, run_id) = ($2, $3))
				OR NOT EXISTS (SELECT FROM runs WHERE id = $3) AND EXISTS (SELECT FROM amendments JOIN amendments gone USING (instance_id)
					WHERE amendments.instance = $1 AND gone.action = 'remove')`
			if !pgtest.Value[bool](t, s.pool, stored, entry.Instance, entry.Colors, entry.Run) {
				t.Errorf("announced but not stored: %s", line)
			}
		}
	}
	if announced == 0 {
		t.Error("no record was announced")
	}
	t.Logf("%d records announced; runs: %s", announced, pgtest.Value[string](t, s.pool,
		`SELECT string_agg(n || ' ' || status, ', ') FROM (SELECT status, count(*) AS n FROM runs GROUP BY 1) counts`))
}

// link forwards loopback connections to PostgreSQL's socket, and can cut them.
type link struct {
	net.Listener
	mu   sync.Mutex
	open []net.Conn
}

func newLink(t *testing.T, socket string) *link {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	l := &link{Listener: listener}
	t.Cleanup(func() {
		l.Close()
		l.cut()
	})
	pipe := func(to, from net.Conn) {
		_, _ = io.Copy(to, from) // any end is the end
		to.Close()
	}
	go func() {
		for {
			client, err := l.Accept()
			if err != nil {
				return
			}
			server, err := net.Dial("unix", socket)
			if err != nil {
				client.Close()
				continue
			}
			l.mu.Lock()
			l.open = append(l.open, client, server)
			l.mu.Unlock()
			go pipe(server, client)
			go pipe(client, server)
		}
	}()
	return l
}

func (l *link) cut() {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, conn := range l.open {
		conn.Close()
	}
	l.open = nil
}
