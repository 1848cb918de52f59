package daemon

import (
	"sync/atomic"
	"testing"
	"time"

	"github.com/colorbase/colorbase/daemon/config"
	"github.com/colorbase/colorbase/internal/testkit/pgtest"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/store"
)

func untilStopped(s *solver.Search) {
	for !s.Stopped() {
		time.Sleep(time.Millisecond)
	}
}

// hound gives five colors, and stays until it is stopped. It keeps the count of the runs
// that led to it, and with a count of 3 it finds four colors.
func hound(running *atomic.Int32) solver.Algorithm {
	return algorithm("hound", func(s *solver.Search) error {
		running.Add(1)
		defer running.Add(-1)
		offer(s, 5)
		count := 1
		for _, earlier := range solver.Recall[int](s) {
			count += earlier
		}
		if count >= 3 {
			offer(s, 4)
		}
		untilStopped(s)
		solver.Keep(s, count, 2)
		return nil
	})
}

// hunting makes a hunt of the first algorithm, and schedules no other.
func hunting(t *testing.T, instances int, turn time.Duration, algorithms ...solver.Algorithm) *fixture {
	f := newFixture(t, instances, algorithms...)
	f.cfg.Schedules = []config.Schedule{{Name: "hunt", Hunt: true, Algorithm: algorithms[0].Name, Budget: turn, MaxBudget: turn}}
	return f
}

const twoTurns = `(SELECT count(*) FROM run_history WHERE hunt AND status = 'running') = 2`

func TestAHuntGoesRoundAndRemembers(t *testing.T) {
	t.Parallel()
	f := hunting(t, 5, 30*time.Millisecond, hound(new(atomic.Int32)))
	if tally := f.once(); tally != (Tally{}) {
		t.Errorf("Once hunted: %+v", tally)
	}
	f.expect(`SELECT count(*) FROM stale_work`, "(0)")
	first, second := f.start(f.daemon()), f.start(f.daemon())
	f.await(`(SELECT bool_and(coalesce(colors, 0) = 4 AND turns > 4) FROM hunt_shares) AND (SELECT count(DISTINCT worker_id) FROM runs) = 2`)
	first()
	second()
	f.expect(`SELECT count(*) FROM benchmark_runs`, "(0)")
	f.expect(`SELECT DISTINCT resumed FROM run_history JOIN improvement_history i USING (run_id) WHERE i.colors = 4`, "(t)")
	f.expect(`SELECT run_id FROM run_history WHERE routine = (run_id IN (SELECT run_id FROM colorings))`, "")
	f.expect(`SELECT round(sum(share)), min(near_miss) FROM hunt_shares`, "(1,2)")
	f.expect(`SELECT count(DISTINCT instance_id), count(*) <= 10 FROM search_states`, "(5,t)")
	f.expect(`SELECT kind, failing FROM schedule_status`, "(hunt,0)")
	if err := f.db.Remove(t.Context(), must(f.db.Instance(t.Context(), "g0"))); err != nil {
		t.Error(err)
	}
}

func TestAHuntGivesWayToAJobAndGoesOn(t *testing.T) {
	t.Parallel()
	gate := make(chan struct{})
	f := hunting(t, 1, time.Hour, hound(new(atomic.Int32)), gated(gate))
	f.cfg.Schedules = append(f.cfg.Schedules, config.Schedule{
		Name: "new", Cron: "@every 1s", Algorithm: "gated", Budget: time.Hour, StaleAfter: time.Hour, Tags: []string{"new"},
	})
	f.cfg.Schedules[0].Match = "g0"
	f.start(f.daemon())
	f.await(twoTurns) // both on the one open instance
	f.add(1, "new")
	f.await(`(SELECT array_agg(algorithm || ' ' || status ORDER BY algorithm, status) FROM runs) = '{gated running,hound interrupted,hound running}'`)
	close(gate)
	f.await(twoTurns)
	f.expect(`SELECT status FROM runs WHERE NOT hunt`, "(finished)")
}

func TestNoHuntRunsBesideABenchmarkRun(t *testing.T) {
	t.Parallel()
	var hounds, beside atomic.Int32
	measured := algorithm("measured", func(s *solver.Search) error {
		offer(s, 6)
		for ; !s.Stopped(); time.Sleep(time.Millisecond) {
			beside.Add(hounds.Load())
		}
		return nil
	})
	f := hunting(t, 2, time.Hour, hound(&hounds), measured)
	f.cfg.Daemon.Threads, f.cfg.Daemon.LostAfter = config.MaxThreads, 3*time.Second
	f.cfg.Schedules[0].Threads = config.MaxThreads / 2
	f.start(f.daemon())
	f.await(twoTurns)

	f.cfg.Schedules = nil
	trial := Trial{Algorithm: "measured", Budget: 300 * time.Millisecond, Threads: config.MaxThreads,
		Instances: must(f.db.Instances(t.Context(), store.Filter{})), Seeds: []int64{1, 2}}
	must(f.daemon().Bench(t.Context(), []Trial{trial}, nil))
	f.expect(`SELECT count(*), count(DISTINCT worker_id) FROM runs WHERE benchmark`, "(4,1)") // the daemon has not crowded it
	f.await(twoTurns)
	schedule := config.Schedule{Name: "nightly", Cron: "@daily", Benchmark: true, Algorithm: "measured", Budget: 100 * time.Millisecond, Seeds: []int64{3}}
	if err := f.daemon().Visit(t.Context(), schedule, nil); err != nil {
		t.Fatal(err)
	}
	f.await(twoTurns)
	f.expect(`SELECT h.id FROM runs h JOIN runs b ON h.hunt AND b.benchmark AND (h.started_at, h.ended_at) OVERLAPS (b.started_at, b.ended_at)`, "")
	if beside.Load() > 0 {
		t.Error("a turn ran beside a benchmark run")
	}
}

func TestAHuntRestsAndFollowsItsConfig(t *testing.T) {
	t.Parallel()
	closer := algorithm("closer", func(s *solver.Search) error {
		offer(s, 1+4*(s.Graph().Vertices()%2)) // g0 is closed at once, and g1 never
		return nil
	})
	f := hunting(t, 2, time.Hour, closer, hound(new(atomic.Int32)))
	f.cfg.Schedules[0].Threads = f.cfg.Daemon.Threads // so that no second run can join one that is about to end
	d := f.daemon()
	f.start(d)
	f.await(`(SELECT count(DISTINCT instance_id) FROM runs WHERE status = 'finished') = 2`)
	f.await(`ARRAY(SELECT state FROM work_plan) = '{backing off,closed}'`)
	f.expect(`SELECT instance, status FROM run_history ORDER BY instance`, "(g0,finished) (g1,finished)")
	f.expect(`SELECT instance, rests_until > now() FROM hunt_shares`, "(g1,t)")

	f.add(3)
	cfg := f.cfg
	cfg.Schedules = []config.Schedule{{Name: "hunt", Hunt: true, Algorithm: "hound", Budget: time.Hour, Cron: "* * * * *", Window: time.Hour}}
	if err := d.Reload(cfg); err != nil {
		t.Fatal(err)
	}
	f.await(twoTurns)
	cfg.Schedules = nil
	if err := d.Reload(cfg); err != nil {
		t.Fatal(err)
	}
	f.await(`NOT EXISTS (SELECT FROM runs WHERE status = 'running')`)
}

func TestTimeGoesWhereItIsLikelyToPay(t *testing.T) {
	t.Parallel()
	f := newFixture(t, 5, quick("a"))
	f.once()
	f.cfg.Schedules = []config.Schedule{{Name: "hunt", Hunt: true, Algorithm: "a", Budget: time.Second, MaxBudget: time.Minute}}
	f.once()
	pgtest.Exec(t, f.db.Pool(), `INSERT INTO citations (sha256, published_name, colors, citation, reported_optimal)
			SELECT sha256, name, CASE name WHEN 'g1' THEN 4 ELSE 5 END, 'a paper', false FROM instances;
		INSERT INTO hunt_progress SELECT 'hunt', id, 1, 1e6, CASE name WHEN 'g4' THEN 1e6 ELSE 600 END,
				CASE name WHEN 'g2' THEN 6 ELSE 5 END, NULL, now() - interval '1 hour'
			FROM instances;
		UPDATE hunt_progress p SET lower_bound = s.lower_bound FROM standings s WHERE s.instance_id = p.instance_id;
		INSERT INTO search_states SELECT 1, id, 'a', 1, '' FROM instances WHERE name = 'g3'`)
	f.expect(`SELECT string_agg(instance || ': ' || reason, '; ' ORDER BY share DESC) FROM hunt_shares`,
		`("g2: at the published value, recent progress; g1: 1 above the published value, 10 min without progress; `+
			`g3: at the published value, 10 min without progress, near miss; g0: at the published value, 10 min without progress; `+
			`g4: at the published value, 16667 min without progress")`)
	const next = `SELECT instance, budget_seconds FROM work_plan WHERE kind = 'hunt' LIMIT 1`
	f.expect(next, "(g2,60)")
	pgtest.Exec(t, f.db.Pool(), `UPDATE hunt_progress SET last_turn_at = now() - interval '100 days' WHERE fruitless_seconds = 1e6`)
	f.expect(next, "(g4,60)")
}

func TestOnlyARunThatAsksUsesState(t *testing.T) {
	t.Parallel()
	f := newFixture(t, 1, hound(new(atomic.Int32)))
	d := f.daemon()
	solve := func(r Request) Outcome {
		r.Instance, r.Algorithm, r.Budget = "g0", "hound", time.Millisecond
		return must(d.Solve(t.Context(), r))
	}
	solve(Request{Resume: true})
	solve(Request{})
	solve(Request{Warm: true})
	solve(Request{Resume: true})
	pgtest.Exec(t, f.db.Pool(), `UPDATE search_states SET state = substr(state, 1, 30)`)
	solve(Request{Resume: true})
	solve(Request{Resume: true})
	f.expect(`SELECT array_agg(resumed ORDER BY id), min(colors) FROM runs`, `("{f,f,f,t,f,t}",5)`)

	// As if a second daemon had left one meanwhile: the next run pools the two.
	pgtest.Exec(t, f.db.Pool(), `INSERT INTO search_states SELECT 0, instance_id, algorithm, near_miss, state FROM search_states`)
	if pooled := solve(Request{Resume: true}); pooled.Best.Colors != 4 {
		t.Errorf("found %d colors", pooled.Best.Colors)
	}
	f.expect(`SELECT run_id FROM search_states`, "(7)")
}

func TestAnInterruptedJobGoesOnWithWhatIsLeft(t *testing.T) {
	t.Parallel()
	gate := make(chan struct{})
	f := newFixture(t, 1, gated(gate))
	stop := f.start(f.daemon())
	f.await(`EXISTS (SELECT FROM colorings)`)
	stop()
	close(gate)
	f.once()
	f.expect(`SELECT a.status, b.status, a.seed <> b.seed, b.warm, abs(a.budget_seconds - a.wall_seconds - b.budget_seconds) < 1e-3
		FROM run_history a JOIN run_history b ON a.run_id < b.run_id`, "(interrupted,finished,t,t,t)")
}

func TestATurnWhoseEndWasNotRecordedIsLost(t *testing.T) {
	t.Parallel()
	f := hunting(t, 1, time.Hour, hound(new(atomic.Int32)))
	f.cfg.Daemon.LostAfter = 3 * time.Second
	f.start(f.daemon())
	f.await(twoTurns)
	pgtest.Exec(t, f.db.Pool(), `INSERT INTO runs (instance_id, algorithm, solver_version, seed, threads, build_revision, host, cpu_model,
			worker_id, schedule, hunt, budget_seconds, job_token)
		SELECT instance_id, algorithm, solver_version, seed, threads, build_revision, host, cpu_model, worker_id, schedule, hunt, 60, 7 FROM runs LIMIT 1`)
	f.await(`(SELECT status FROM runs WHERE job_token = 7) = 'lost'`)
	f.expect(`SELECT rests_until > now() + interval '10 minutes' FROM hunt_shares`, "(t)")
}

func TestEachOfTwoHuntsGetsTurns(t *testing.T) {
	t.Parallel()
	f := hunting(t, 1, 20*time.Millisecond, hound(new(atomic.Int32)))
	slow := f.cfg.Schedules[0]
	slow.Name, slow.Budget, slow.MaxBudget = "slow", 60*time.Millisecond, 60*time.Millisecond
	f.cfg.Schedules, f.cfg.Daemon.Threads = append(f.cfg.Schedules, slow), 1
	f.start(f.daemon())
	f.await(`(SELECT count(*) FROM hunt_shares WHERE turns > 3) = 2`)
}
