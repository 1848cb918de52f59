package planner

import (
	"slices"
	"testing"
	"time"

	"github.com/colorbase/colorbase/daemon/internal/dispatcher"
	"github.com/colorbase/colorbase/daemon/internal/runstore"
)

func TestRequestsThenFirstLooksThenStaleWorkThenHunts(t *testing.T) {
	f := newFixture(t, 2)
	s := improve("s", time.Minute)
	s.FirstLook = true
	f.tick(s, hunt())
	f.exec(`SELECT request_run('g0', 'a'), request_run('g1', 'a', priority => 1), set_priority('g1', 5)`)
	f.expect(`SELECT kind, instance FROM work_plan`,
		`(request,g1) (request,g0) ("first look",g1) (improve,g1) ("first look",g0) (improve,g0) (hunt,g1) (hunt,g0)`)
	f.expectWork(7, ":g1 :g0 :g1 s:g1 :g0 s:g0 hunt:g1")
}

func TestSchedulesShareTimeBySeconds(t *testing.T) {
	f := newFixture(t, 6)
	f.tick(improve("long", 3*time.Second), improve("short", time.Second))
	const want = "long:g0 short:g0 short:g1 short:g2 long:g1 short:g3 short:g4 short:g5 long:g2 long:g3 long:g4 long:g5"
	f.expect(`SELECT string_agg(schedule || ':' || instance, ' ') FROM work_plan`, `("`+want+`")`)
	f.expectWork(99, want)

	// A newcomer gets no credit for the time before it came.
	for i := range 2 {
		f.add(6 + i)
	}
	f.tick(improve("long", 3*time.Second), improve("new", 3*time.Second))
	f.expectWork(4, "new:g0 long:g6 new:g1 long:g7")
}

func TestAPauseEarnsNoCredit(t *testing.T) {
	f := newFixture(t, 5)
	f.tick(improve("a", time.Second), improve("b", time.Second))
	f.exec(`SELECT pause_schedule('b')`)
	f.expectWork(3, "a:g0 a:g1 a:g2")
	f.exec(`SELECT resume_schedule('b')`)
	f.expectWork(4, "b:g0 a:g3 b:g1 a:g4")
}

func TestJobsAreSentAheadButNoRequestWhileAnotherWorkerIsIdle(t *testing.T) {
	f := newFixture(t, 9)
	f.exec(`CREATE OR REPLACE VIEW worker_room AS SELECT worker, free_threads, CASE WHEN worker = 'w' AND free_threads > 0 THEN 3 ELSE 0 END AS jobs_ahead,
		hunt_threads, hunting, bench_threads FROM real_room`)
	f.tick(improve("s", time.Second))
	if jobs := f.fill(); len(jobs) != 4 {
		t.Errorf("sent %+v", jobs)
	}
	f.join("other", 1)
	f.exec(`SELECT request_run('g0', 'a'), request_run('g1', 'a')`)
	if own, other := f.fill(), f.sent["other"]; len(own) != 1 || len(other) != 1 || !own[0].Request || !other[0].Request {
		t.Errorf("sent %+v", f.sent)
	}
	if left := must(f.Remaining(t.Context())); left != 10 {
		t.Errorf("%d runs are left for w", left)
	}
}

func TestAJobThatHasTooFewThreadsIsNotOvertaken(t *testing.T) {
	f := newFixture(t, 1)
	f.exec(`UPDATE workers SET threads = 2; SELECT request_run('g0', 'a'), request_run('g0', 'a', threads => 2), request_run('g0', 'a')`)
	f.fill()
	f.expect(`SELECT request_id, state FROM work_plan`, "(1,queued) (2,due) (3,due)")
}

func TestARequestGoesToTheIdlestWorkerThatCanRunIt(t *testing.T) {
	f := newFixture(t, 1)
	f.tick(hunt())
	f.start(f.fill()[0])
	f.join("idle", 1)
	f.exec(`SELECT request_run('g0', 'rare'), request_run('g0', 'a', threads => 2), request_run('g0', 'a', '1.5s', seed => 7)`)
	if own, other := f.fill(), f.sent["idle"]; own != nil || len(other) != 1 || other[0].Seed != 7 || other[0].Budget != 1500*time.Millisecond {
		t.Errorf("sent %+v", f.sent)
	}
	f.expect(`SELECT state, reason FROM run_requests WHERE request_id < 3 ORDER BY request_id`,
		`(waiting,"no live daemon has the algorithm rare") (waiting,"no live daemon with a has 2 threads")`)
}

func (f *fixture) review(jobs ...runstore.Job) Review {
	var held []dispatcher.Held
	for _, job := range jobs {
		held = append(held, dispatcher.Held{ID: job.ID, Token: job.Token, Hunt: job.Hunt})
	}
	return must(f.Review(f.t.Context(), held, []string{"hunt"}))
}

func TestAJobThatWasTakenBackCannotStart(t *testing.T) {
	f := newFixture(t, 2)
	f.tick(improve("s", time.Second), hunt())
	for _, cause := range []string{`SELECT set_priority('g1', 1)`, `UPDATE queued_jobs SET expires_at = now()`} {
		f.exec(`DELETE FROM queued_jobs`)
		job := f.fill()[0]
		if r := f.review(job); r.Fill || len(r.Stop) > 0 {
			t.Errorf("with no cause: %+v", r)
		}
		f.exec(cause)
		if !f.review(job).Fill {
			t.Errorf("%s is not noticed", cause)
		}
		if next := f.fill(); len(next) != 1 || next[0].Instance != "g1" || !slices.Equal(f.review(job, next[0]).Stop, []int64{job.ID}) || f.start(job) != 0 {
			t.Errorf("after %s, the job %d stands beside %+v", cause, job.ID, next)
		}
	}
}

func TestWhatEndsARunningJob(t *testing.T) {
	for order, ends := range map[string][]string{
		`SELECT set_priority('g0', -1)`: nil,
		`SET LOCAL colorbase.scheduling = on; UPDATE schedules SET defined_at = now() + interval '1 hour'`: nil,
		`SET LOCAL colorbase.scheduling = on; UPDATE schedules SET defined_at = now()`:                     {"hunt"},
		`SELECT pause_schedule('s')`:               nil,
		`SELECT pause_schedule()`:                  {"hunt"},
		`SELECT cancel_request(1)`:                 {""},
		`UPDATE instances SET archived_at = now()`: {"hunt"},
		`SET LOCAL colorbase.scheduling = on; UPDATE schedules SET open_until = now(), next_tick = 'infinity'`: {"hunt"},
	} {
		t.Run(order, func(t *testing.T) {
			f := newFixture(t, 1)
			f.tick(improve("s", time.Second), hunt())
			f.exec(`UPDATE workers SET threads = 3; SELECT request_run('g0', 'a')`)
			jobs := f.fill()
			for _, job := range jobs {
				f.start(job)
			}
			f.exec(order)
			var got []string
			for _, job := range jobs {
				if slices.Contains(f.review(jobs...).Stop, job.ID) {
					got = append(got, job.Schedule)
				}
			}
			if len(jobs) != 3 || !slices.Equal(got, ends) {
				t.Errorf("of %d jobs, it ends %q", len(jobs), got)
			}
		})
	}
}

func TestNothingStartsAfterAPauseOrACancel(t *testing.T) {
	f := newFixture(t, 1)
	f.tick(improve("s", time.Second))
	f.exec(`UPDATE workers SET threads = 2; SELECT request_run('g0', 'a')`)
	jobs := f.fill()
	f.exec(`SELECT pause_schedule(), cancel_request(1)`)
	if len(jobs) != 2 || f.start(jobs[0])+f.start(jobs[1]) != 0 {
		t.Errorf("one of %+v has started", jobs)
	}
	f.tick(improve("later", time.Second))
	f.expect(`SELECT DISTINCT state FROM work_plan`, "(paused)")
	f.exec(`SELECT resume_schedule('later')`)
	f.expectWork(9, "later:g0")
}

func TestABenchmarkRunWaitsForTheTurnsOnItsMachine(t *testing.T) {
	f := newFixture(t, 1)
	f.tick(hunt())
	turn := f.fill()[0]
	turnRun := f.start(turn)
	s := improve("s", time.Second)
	s.Benchmark, s.Seeds = true, []int64{4}
	f.tick(s)
	job := f.fill()[0]
	if claim := must(f.runs.Claim(t.Context(), "w", job, 0)); !claim.Wait || claim.RunID != 0 || f.review(turn).HuntThreads != 0 {
		t.Errorf("beside a turn: %+v", claim)
	}
	must(f.runs.Finish(t.Context(), turnRun, turn.Token, runstore.Ending{Status: runstore.Interrupted}))
	if job.Seed != 4 || f.start(job) == 0 {
		t.Errorf("%+v did not start", job)
	}
}

func TestTurnsGrow(t *testing.T) {
	f := newFixture(t, 1)
	s := hunt()
	s.MaxBudget = 20 * time.Second
	f.tick(s)
	for range 5 {
		f.work(1)
		f.exec(`UPDATE hunt_progress SET rests_until = now()`) // as if the turn had taken its time
	}
	f.expect(`SELECT budget_seconds FROM runs ORDER BY id`, "(1) (3) (12) (20) (20)")
}

// A job can wait for memory until it expires, while smaller ones are sent after it.
func TestAJobThatIsSentAgainKeepsItsPlace(t *testing.T) {
	f := newFixture(t, 3)
	f.exec(`UPDATE workers SET threads = 3`)
	f.tick(improve("s", time.Second))
	f.fill()
	f.exec(`UPDATE queued_jobs SET expires_at = now() - interval '1 second' WHERE instance_id = 2`)
	f.fill()
	f.expect(`SELECT array_agg(instance_id ORDER BY id), min(id) FROM queued_jobs`, `("{1,2,3}",1)`)
}
