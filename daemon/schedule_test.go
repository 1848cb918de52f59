package daemon

import (
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/colorbase/colorbase/internal/testkit/pgtest"
	"github.com/colorbase/colorbase/solver"
)

func TestOnceLeavesNothingStale(t *testing.T) {
	f := newFixture(t, 3, quick("a"))
	if got := f.once(); got != (Tally{Planned: 3, Finished: 3, Records: 3}) {
		t.Errorf("first: %+v", got)
	}
	if got := f.once(); got != (Tally{}) {
		t.Errorf("second: %+v", got)
	}
	f.add(3)
	f.expect(`TABLE stale_instances`, `(a,g3,"never run",)`)

	f.cfg.Algorithms[0].Version = "2"
	f.cfg.Schedules[0].Batch = 2
	f.once()
	f.expect(`SELECT instance FROM run_history WHERE solver_version = '2' AND NOT warm`, "(g3)")
	f.expect(`SELECT count(*), min(reason) FROM stale_instances`, `(2,"new version")`)
}

func TestImproveStartsColdThenWarmsAndDoubles(t *testing.T) {
	colors := 0
	f := newFixture(t, 1, algorithm("a", func(s *solver.Search) error {
		offer(s, colors)
		return nil
	}))
	s := &f.cfg.Schedules[0]
	s.StaleAfter, s.Budget, s.MaxBudget = 0, 10*time.Second, 50*time.Second
	// One color is optimal, so the last round finds the instance closed.
	for _, colors = range []int{5, 6, 5, 5, 5, 4, 1, 1} {
		f.once()
	}
	f.expect(`SELECT warm, budget_seconds, colors FROM run_history ORDER BY run_id`,
		"(f,10,5) (t,10,5) (t,20,5) (t,40,5) (t,50,5) (t,50,4) (t,10,1)")
	f.expect(`SELECT colors, previous_colors, run_id FROM improvement_history ORDER BY found_at`, "(5,,1) (4,5,6) (1,4,7)")
	f.expect(`SELECT count(DISTINCT seed) > 1 FROM run_history`, "(t)")
}

func TestABenchmarkIsColdAndBlind(t *testing.T) {
	f := newFixture(t, 1, quick("a"))
	pgtest.Exec(t, f.db.Pool(), `INSERT INTO colorings (instance_id, assignment) VALUES (1, array_fill(1, '{10}'));
		INSERT INTO bounds (instance_id, clique) VALUES (1, '{1}')`)
	s := &f.cfg.Schedules[0]
	s.Benchmark, s.Seeds = true, []int64{7, 9}
	f.once()
	s.Seeds = []int64{7, 8, 9}
	f.once()
	f.expect(`SELECT seed, warm, target, colors, benchmark FROM run_history ORDER BY seed`, "(7,f,,5,t) (8,f,,5,t) (9,f,,5,t)")
}

func TestSchedulesSelectTheirInstances(t *testing.T) {
	f := newFixture(t, 3, quick("matched"), quick("tagged"))
	f.cfg.Schedules[0].Match, f.cfg.Schedules[1].Tags = "g[12]", []string{"x"}
	f.add(3, "x")
	if err := f.db.SetArchived(t.Context(), f.add(2, "x"), true); err != nil {
		t.Fatal(err)
	}
	f.once()
	f.expect(`SELECT schedule, instance FROM run_history ORDER BY 1`, "(matched,g1) (tagged,g3)")
}

func TestARunningDaemonTicksReloadsAndReports(t *testing.T) {
	f := newFixture(t, 1, quick("a"), quick("b"))
	both := f.cfg.Schedules
	both[0].StaleAfter, both[0].MaxBudget = time.Millisecond, time.Hour
	f.cfg.Schedules = both[:1]
	d, mux := f.daemon(), http.NewServeMux()
	d.Routes(mux)
	get := func(path string) *httptest.ResponseRecorder {
		response := httptest.NewRecorder()
		mux.ServeHTTP(response, httptest.NewRequest(http.MethodGet, path, nil))
		return response
	}
	if get("/healthz").Code != http.StatusOK || get("/readyz").Code != http.StatusServiceUnavailable {
		t.Error("before it starts, the daemon should be healthy and not ready")
	}
	f.start(d)
	f.await(`EXISTS (SELECT FROM run_history WHERE warm AND status = 'finished')`)
	f.add(1)
	f.await(`(SELECT count(colors) FROM best_results) = 2`)
	f.expect(`SELECT count(*) FROM improvement_history`, "(2)")

	f.cfg.Schedules = both[1:]
	if err := d.Reload(f.cfg); err != nil {
		t.Fatal(err)
	}
	f.await(`(SELECT count(*) FROM run_history WHERE schedule = 'b' AND status = 'finished') = 2`)
	f.expect(`SELECT name FROM schedules UNION SELECT schedule FROM stale_instances`, "(b)")

	metrics := get("/metrics").Body.String()
	for _, want := range []string{
		`colorbase_improvements_total{algorithm="a"} 2`, `colorbase_runs_total{algorithm="a",status="finished"}`,
		`colorbase_stale_instances{schedule="b"} 0`, `colorbase_tick_lag_seconds{schedule="a"}`, "\ncolorbase_queue_depth ",
	} {
		if !strings.Contains(metrics, want) {
			t.Errorf("/metrics lacks %s", want)
		}
	}
	if code := get("/readyz").Code; code != http.StatusOK {
		t.Errorf("/readyz: %d", code)
	}
}

func TestAMissedTickIsMadeUpAtOnce(t *testing.T) {
	f := newFixture(t, 1, quick("a"))
	f.cfg.Schedules[0].Cron = "@yearly"
	f.once()
	f.add(1)
	pgtest.Exec(t, f.db.Pool(), `SET LOCAL colorbase.scheduling = on;
		UPDATE schedules SET planned_at = now() - interval '2 years', next_tick = now() - interval '1 year'`)
	f.start(f.daemon())
	f.await(`(SELECT count(colors) FROM best_results) = 2`)
}

func TestThreeDaemonsRunEachInstanceOnce(t *testing.T) {
	f := newFixture(t, 200, quick("a"))
	var fleet sync.WaitGroup
	for range 3 {
		d := f.daemon()
		fleet.Go(func() {
			if err := d.Once(t.Context()); err != nil {
				t.Error(err)
			}
		})
	}
	fleet.Wait()
	f.expect(`SELECT count(*), count(DISTINCT instance), min(status), max(status) FROM run_history`, "(200,200,finished,finished)")
}

func TestABacklogDoesNotStarveAnotherSchedule(t *testing.T) {
	// Each run of the backlog takes a turn, and the test hands them out.
	turns := make(chan struct{})
	f := newFixture(t, 50, algorithm("backlog", func(s *solver.Search) error {
		select {
		case <-turns:
		case <-s.Context().Done():
		}
		return nil
	}), quick("other"))
	f.cfg.Daemon.Threads, f.cfg.Schedules[1].Tags = 1, []string{"late"}
	f.start(f.daemon())
	f.await(`EXISTS (SELECT FROM runs)`)
	f.add(0, "late")
	f.await(`EXISTS (SELECT FROM work_plan WHERE state = 'due' AND schedule = 'other')`)
	turns <- struct{}{}
	f.await(`EXISTS (SELECT FROM run_history WHERE schedule = 'other' AND status = 'finished')`)
}

func TestJobsWaitForADaemonThatHasTheirAlgorithm(t *testing.T) {
	gate := make(chan struct{})
	f := newFixture(t, 3, gated(gate), quick("a"))
	all := f.cfg
	f.cfg.Daemon.Threads, f.cfg.Schedules = 1, all.Schedules[:1]
	f.start(f.daemon())
	f.await(`EXISTS (SELECT FROM runs)`)

	f.cfg.Algorithms, f.cfg.Schedules = slices.Clone(all.Algorithms[1:]), all.Schedules[1:]
	if got := f.once(); got.Finished != 3 || got.Failed != 0 {
		t.Errorf("the daemon without the algorithm: %+v", got)
	}
	f.expect(`SELECT state FROM work_plan WHERE schedule = 'gated'`, "(running) (due) (due)")
	close(gate)
	f.await(`(SELECT count(*) FROM best_results WHERE colors = 4) = 3`)
}
