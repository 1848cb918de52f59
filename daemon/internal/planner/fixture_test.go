package planner

import (
	"context"
	"fmt"
	"log/slog"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/colorbase/colorbase/daemon/config"
	"github.com/colorbase/colorbase/daemon/internal/fleet"
	"github.com/colorbase/colorbase/daemon/internal/outage"
	"github.com/colorbase/colorbase/daemon/internal/runstore"
	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/internal/testkit/pgtest"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/store"
)

func TestMain(m *testing.M) { os.Exit(pgtest.Main(m)) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// fixture is a registry whose workers do nothing by themselves: the test plays their part.
type fixture struct {
	t *testing.T
	*Planner
	db   *store.Store
	runs *runstore.Store
	sent map[string][]runstore.Job // by worker, since the last fill
}

// newFixture has the graphs g0, g1…, and the worker w with one thread.
func newFixture(t *testing.T, instances int) *fixture {
	t.Parallel()
	f := &fixture{t: t, db: must(store.Open(t.Context(), pgtest.URL(t)))}
	t.Cleanup(f.db.Close)
	f.runs = runstore.New(f.db.Pool())
	f.Planner = &Planner{Pool: f.db.Pool(), WorkerID: "w", Send: func(_ context.Context, worker string, jobs []runstore.Job) error {
		f.sent[worker] = append(f.sent[worker], jobs...)
		return nil
	}}
	// No queued job expires, and none is sent ahead of a free thread, whatever the test's pace.
	f.exec(`ALTER TABLE queued_jobs ALTER expires_at SET DEFAULT now() + interval '55 seconds';
		ALTER VIEW worker_room RENAME TO real_room;
		CREATE VIEW worker_room AS SELECT worker, free_threads, 0 AS jobs_ahead, hunt_threads, hunting, bench_threads FROM real_room`)
	for i := range instances {
		f.add(i)
	}
	f.check(f.Declare(t.Context(), []solver.Algorithm{{Name: "a"}, {Name: "auto"}, {Name: "rare"}}, true))
	f.join("w", 1)
	return f
}

func (f *fixture) check(err error) {
	f.t.Helper()
	if err != nil {
		f.t.Fatal(err)
	}
}

func (f *fixture) add(i int) {
	must(f.db.Register(f.t.Context(), store.Entry{Name: fmt.Sprint("g", i), Graph: must(graph.New(10+i, nil))}))
}

func (f *fixture) join(id string, threads int) {
	offer := fleet.Offer{Algorithms: map[string]fleet.Program{"a": {Version: "1"}, "auto": {Version: "1"}}, Schedules: []string{"hunt"}, Hunts: true}
	worker := fleet.Worker{ID: id, Role: fleet.Daemon, Threads: threads, LostAfter: time.Hour, Offer: offer}
	f.t.Cleanup(must(fleet.Join(f.t.Context(), f.Pool, &outage.Watch{Log: slog.Default()}, worker)).Leave)
	f.exec(`UPDATE workers SET cores = 100`)
}

func improve(name string, budget time.Duration) Schedule {
	return Schedule{Version: "1", Schedule: config.Schedule{Name: name, Cron: "@yearly", Algorithm: "a", Budget: budget, StaleAfter: time.Hour}}
}

func hunt() Schedule {
	return Schedule{Version: "1", Schedule: config.Schedule{Name: "hunt", Hunt: true, Algorithm: "a", Budget: time.Second}}
}

func (f *fixture) tick(schedules ...Schedule) {
	for _, s := range schedules {
		must(f.Tick(f.t.Context(), s, false))
	}
}

// fill returns what the worker w is sent.
func (f *fixture) fill() []runstore.Job {
	f.sent = map[string][]runstore.Job{}
	for again := true; again; {
		again = must(f.Fill(f.t.Context()))
	}
	return f.sent["w"]
}

// start returns the run that the worker w opens, or 0.
func (f *fixture) start(job runstore.Job) int64 {
	return must(f.runs.Claim(f.t.Context(), "w", job, 0)).RunID
}

// work makes up to most runs, each of its whole budget, and lists them as SCHEDULE:INSTANCE.
func (f *fixture) work(most int) string {
	var done []string
	for jobs := f.fill(); len(jobs) > 0; jobs = f.fill() {
		for _, job := range jobs {
			must(f.runs.Finish(f.t.Context(), f.start(job), job.Token, runstore.Ending{Status: runstore.Finished, WallSeconds: job.Budget.Seconds()}))
			done = append(done, job.Schedule+":"+job.Instance)
		}
		if len(done) >= most {
			break
		}
	}
	return strings.Join(done, " ")
}

func (f *fixture) expectWork(most int, want string) {
	f.t.Helper()
	if got := f.work(most); got != want {
		f.t.Errorf("the runs were %q, want %q", got, want)
	}
}

func (f *fixture) exec(sql string) {
	f.t.Helper()
	pgtest.Exec(f.t, f.Pool, sql)
}

func (f *fixture) expect(sql, want string) {
	f.t.Helper()
	pgtest.Expect(f.t, f.Pool, sql, want)
}
