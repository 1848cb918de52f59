package daemon

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/internal/testkit/pgtest"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/store"
)

func TestShutdownKeepsResultsAndLeavesTheWorkDue(t *testing.T) {
	gate := make(chan struct{})
	f := newFixture(t, 1, gated(gate))
	stop := f.start(f.daemon())
	f.await(`(SELECT colors FROM best_results) = 5 AND (SELECT status = 'running' AND colors = 5 FROM run_history)`)
	stop()
	f.expect(`SELECT state FROM work_plan`, "(due)")
	f.expect(`TABLE live_workers`, "")
	close(gate)
	f.once()
	f.expect(`SELECT status, colors, trace_colors FROM runs ORDER BY id`, `(interrupted,5,{5}) (finished,4,"{5,4}")`)
}

func TestARunWronglyThoughtLostDeliversAndCountsOnce(t *testing.T) {
	gate := make(chan struct{})
	f := newFixture(t, 1, gated(gate))
	f.cfg.Daemon.LostAfter, f.cfg.Schedules[0].Cron = time.Hour, "@yearly"
	f.start(f.daemon())
	f.await(`(SELECT colors FROM best_results) = 5`)
	pgtest.Exec(t, f.db.Pool(), `UPDATE workers SET expires_at = now()`)
	f.expect(`SELECT status FROM run_history`, "(lost)")

	f.cfg.Algorithms = []solver.Algorithm{quick("gated")}
	f.once()
	close(gate)
	f.await(`(SELECT colors FROM runs WHERE id = 1) = 4 AND (SELECT wall_seconds FROM runs WHERE id = 1) > 0`)
	f.expect(`SELECT status, colors FROM run_history ORDER BY run_id`, "(lost,4) (finished,5)")
	f.expect(`SELECT colors, run_id FROM best_results`, "(4,1)")
}

func TestAJobThatKillsItsWorkersFailsInTheEnd(t *testing.T) {
	f := newFixture(t, 1, gated(nil))
	stop := f.start(f.daemon())
	f.await(`EXISTS (SELECT FROM runs)`)
	stop()
	pgtest.Exec(t, f.db.Pool(), `INSERT INTO runs (job_token, status, instance_id, algorithm, solver_version, seed, threads, build_revision, host, cpu_model)
		SELECT job_token, 'lost', 1, 'gated', '1', 0, 1, '', '', '' FROM runs, generate_series(1, 5)`)
	f.once()
	f.expect(`SELECT error LIKE '5 workers died%' FROM run_history WHERE status = 'failed'`, "(t)")
}

func TestFailuresAreRecordedAndBackOff(t *testing.T) {
	failing := func(name string, fail func(*solver.Search) error) solver.Algorithm {
		return algorithm(name, func(s *solver.Search) error {
			if s.Graph().Vertices() == 10 {
				return fail(s)
			}
			offer(s, 5)
			return nil
		})
	}
	f := newFixture(t, 2,
		failing("error", func(*solver.Search) error { return errors.New("a\x00b") }),
		failing("greedy", func(s *solver.Search) error { _, err := s.Reserve(2 << 30); return err }),
		failing("liar", func(s *solver.Search) error { s.Offer(graph.Coloring{0}, solver.Origin{}); return nil }),
		failing("panic", func(*solver.Search) error { panic("boom") }),
	)
	if got := f.once(); got.Failed != 4 || got.Finished != 4 {
		t.Errorf("first: %+v", got)
	}
	f.expect(`SELECT instance, left(error, 22) FROM run_history WHERE status = 'failed' ORDER BY algorithm`,
		"(g0,a\uFFFDb) "+`(g0,"greedy needs 2.0 GiB f") (g0,"liar gave a false resu") (g0,"solver panicked: boom")`)
	if got := f.once(); got != (Tally{}) {
		t.Errorf("while backing off: %+v", got)
	}
	pgtest.Exec(t, f.db.Pool(), `UPDATE schedule_progress SET retry_at = now() WHERE failures > 0`)
	f.once()
	f.expect(`SELECT DISTINCT retry_at - ended_at FROM schedule_progress JOIN runs ON id = last_run_id WHERE failures = 2`, "(00:02:00)")
}

func TestRunsStayWithinTheMemoryBudget(t *testing.T) {
	var hungry, most atomic.Int32
	f := newFixture(t, 6, algorithm("a", func(s *solver.Search) error {
		// More than the share of one thread, and less than the whole.
		if _, err := s.Reserve(700 << 10); err != nil {
			return err
		}
		if now := hungry.Add(1); now > 1 {
			most.Store(now)
		}
		defer hungry.Add(-1)
		for !s.Stopped() {
			time.Sleep(time.Millisecond)
		}
		return nil
	}))
	f.cfg.Daemon.Memory, f.cfg.Schedules[0].Budget = 1<<20, 30*time.Millisecond
	f.add(100_000)
	if got := f.once(); got.Finished != 6 || most.Load() > 0 {
		t.Errorf("%+v, with %d large tables at once", got, most.Load())
	}
	f.expect(`SELECT instance, error FROM run_history WHERE status = 'failed'`, `(g100000,"the instance needs about 12 MiB, and daemon.memory is 1.0 MiB")`)
}

func TestAnInterruptedBenchResumes(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	var runs atomic.Int32
	f := newFixture(t, 3, algorithm("a", func(s *solver.Search) error {
		if runs.Add(1) == 4 {
			interrupt()
			<-s.Context().Done()
			return nil
		}
		offer(s, 5)
		return nil
	}))
	f.cfg.Daemon.Threads = 1
	trials := []Trial{{Algorithm: "a", Budget: time.Minute, Seeds: []int64{1, 2}, Instances: must(f.db.Instances(ctx, store.Filter{}))}}
	if _, err := f.daemon().Bench(ctx, trials, nil); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	f.expect(`TABLE work_plan`, "")

	resumed := must(f.daemon().Bench(t.Context(), trials, nil))
	again := must(f.daemon().Bench(t.Context(), trials, nil))
	if resumed.Reused != 3 || again.Reused != 6 || !slices.Equal(resumed.RunIDs, again.RunIDs) {
		t.Errorf("resumed %+v, then %+v", resumed, again)
	}
	f.expect(`SELECT count(*), count(DISTINCT (instance, seed)) FROM run_history WHERE status = 'finished'`, "(6,6)")

	trials[0].Budget = time.Hour
	if other := must(f.daemon().Bench(t.Context(), trials, nil)); other.Reused != 0 {
		t.Errorf("other work reused %d runs", other.Reused)
	}
}
