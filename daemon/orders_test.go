package daemon

import (
	"context"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/colorbase/colorbase/internal/testkit/pgtest"
	"github.com/colorbase/colorbase/solver"
)

func (f *fixture) exec(sql string) {
	f.tb.Helper()
	pgtest.Exec(f.tb, f.db.Pool(), sql)
}

func TestJobsStartInTheOrderOfThePlan(t *testing.T) {
	t.Parallel()
	gate := make(chan struct{})
	f := newFixture(t, 12, quick("a"), gated(gate))
	f.cfg.Daemon.Threads, f.cfg.Schedules = 1, f.cfg.Schedules[:1]
	f.cfg.Schedules[0].Cron = "@yearly"
	// The daemon is kept busy while the orders come.
	f.exec(`INSERT INTO algorithms VALUES ('gated', true, '{}'); SELECT request_run('g0', 'gated', '1h')`)
	f.start(f.daemon())
	f.await(`EXISTS (SELECT FROM runs)`)
	f.exec(`SELECT set_priority('g7', 2), set_priority('g9', 1), set_priority('g1', -1),
		request_run('g5', 'a'), request_run('g3', 'a', priority => -1), request_run('g4', 'a', priority => 1), request_run('g2', 'a')`)
	const list = `SELECT string_agg(concat(schedule, ':', instance), ' ') FROM `
	plan := pgtest.Value[string](t, f.db.Pool(), list+`work_plan`)
	if !strings.HasPrefix(plan, ":g0 :g4 :g5 :g2 :g3 a:g7 a:g9 a:g0 a:g2 ") || !strings.HasSuffix(plan, " a:g1") {
		t.Errorf("the plan is %s", plan)
	}
	close(gate)
	f.await(`(SELECT count(*) FROM runs WHERE status = 'finished') = 17`)
	f.expect(list+`(SELECT * FROM run_history ORDER BY started_at) started`, `("`+plan+`")`)
}

func TestARequestEndsATurnAndRunsOnceAmongThreeDaemons(t *testing.T) {
	t.Parallel()
	f := hunting(t, 3, time.Hour, hound(new(atomic.Int32)), gated(nil), quick("a"))
	f.cfg.Daemon.Threads = 1
	for range 3 {
		f.start(f.daemon())
	}
	const allHunt = `(SELECT count(*) FROM runs WHERE hunt AND status = 'running') = 3`
	f.await(allHunt)
	f.exec(`SELECT request_run('g0', 'a') FROM generate_series(1, 20)`)
	f.await(`(SELECT bool_and(state = 'finished') FROM run_requests) AND ` + allHunt)
	f.expect(`SELECT count(*), count(DISTINCT job_token) FROM runs WHERE NOT hunt`, "(20,20)")

	f.exec(`SELECT request_run('g1', 'gated', '1h')`)
	f.await(`EXISTS (SELECT FROM run_requests WHERE state = 'running')`)
	f.exec(`SELECT cancel_request(21), pause_schedule('hunt')`)
	f.await(`NOT EXISTS (SELECT FROM active_jobs)`)
	f.expect(`SELECT state, status FROM run_requests JOIN run_history USING (run_id) WHERE request_id = 21`, "(cancelled,interrupted)")
	f.exec(`SELECT resume_schedule()`)
	f.await(allHunt)
}

func TestARequestOutlivesItsDaemon(t *testing.T) {
	t.Parallel()
	gate := make(chan struct{})
	f := newFixture(t, 1, gated(gate))
	f.cfg.Schedules = nil
	f.once()
	f.exec(`SELECT request_run('g0', 'gated', '1h', seed => 5)`)
	stop := f.start(f.daemon())
	f.await(`EXISTS (SELECT FROM colorings)`)
	stop()
	f.expect(`SELECT state, reason FROM run_requests`, `(waiting,"no daemon is running")`)
	close(gate)
	f.once()
	f.expect(`SELECT state, colors, h.seed, h.budget_seconds FROM run_requests JOIN run_history h USING (run_id)`, "(finished,4,5,3600)")
}

func TestANewInstanceGetsAFirstLook(t *testing.T) {
	t.Parallel()
	look := algorithm("auto", func(s *solver.Search) error {
		offer(s, 1+s.Graph().Vertices()%2) // it closes g0
		return nil
	})
	f := newFixture(t, 2, quick("a"), look)
	f.cfg.Schedules = f.cfg.Schedules[:1]
	f.cfg.Daemon.Threads = 1
	f.once()
	f.cfg.Schedules[0].NoFirstLook = true
	f.add(2)
	f.once()
	f.expect(`SELECT algorithm, instance, warm, budget_seconds FROM run_history ORDER BY run_id`,
		"(auto,g0,f,1) (auto,g1,f,1) (a,g0,f,3600) (a,g1,f,3600) (a,g2,f,3600)")
}

func TestListenersHearOfBoundsAndEndedRuns(t *testing.T) {
	t.Parallel()
	f := newFixture(t, 1, quick("a"))
	f.cfg.Schedules = nil
	f.once()
	listener := must(f.db.Pool().Acquire(t.Context()))
	defer listener.Release()
	must(listener.Exec(t.Context(), `LISTEN colorbase_runs; LISTEN colorbase_bounds`))
	f.exec(`INSERT INTO bounds (instance_id, clique) VALUES (1, '{1}'); SELECT request_run('g0', 'a')`)
	f.once()
	listening, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	for _, want := range []string{
		`colorbase_bounds {"instance" : "g0", "lower_bound" : 1, "previous_lower_bound" : null`,
		`colorbase_runs {"run_id" : 1, "instance" : "g0", "algorithm" : "a", "schedule" : null, "request_id" : 1, "status" : "finished", "colors" : 5`,
	} {
		if got := must(listener.Conn().WaitForNotification(listening)); !strings.HasPrefix(got.Channel+" "+got.Payload, want) {
			t.Errorf("heard %+v, want %s", got, want)
		}
	}
}

func TestAVisitSaysThatItIsPaused(t *testing.T) {
	t.Parallel()
	f := newFixture(t, 1, quick("a"))
	f.exec(`SELECT pause_schedule()`)
	if err := f.daemon().Visit(t.Context(), f.cfg.Schedules[0], nil); err == nil || !strings.Contains(err.Error(), "paused") {
		t.Errorf("got %v", err)
	}
}
