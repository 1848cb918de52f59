package planner

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/colorbase/colorbase/solver"

	"github.com/colorbase/colorbase/internal/testkit/pgtest"
)

func TestAnEditMakesInstancesStale(t *testing.T) {
	f := newFixture(t, 1)
	s := improve("s", time.Second)
	f.tick(s)
	for _, step := range []struct {
		edit func()
		want string
	}{
		{func() { s.Cron, s.MaxBudget = "@monthly", time.Hour }, ""},
		{func() { s.Budget *= 2 }, "new budget"},
		{func() { s.Params = solver.Params{"k": 3} }, "new params"},
		{func() { s.Iterations = 9 }, "new iteration limit"},
		{func() { s.Algorithm = "auto" }, "new algorithm"},
		{func() { s.Budget *= 2; f.check(f.Retire(t.Context(), nil)) }, "new budget"},
		{func() { s.Fingerprint = "rebuilt" }, "new version"},
	} {
		f.work(9)
		step.edit()
		f.tick(s)
		if step.want == "" {
			f.expect(`SELECT state, reason FROM work_plan`, "(waiting,fresh)")
			continue
		}
		f.expect(`SELECT state, p.reason, s.reason FROM work_plan p, stale_instances s`, fmt.Sprintf("(due,%q,%[1]q)", step.want))
	}
	f.expect(`SELECT budget_seconds FROM runs WHERE id = 2`, "(2)") // not doubled for the fruitless run before it
}

func TestExcludeAndMaxVertices(t *testing.T) {
	f := newFixture(t, 5)
	f.exec(`INSERT INTO instance_names (name, instance_id) VALUES ('alias', 3)`)
	s, h := improve("s", time.Second), hunt()
	s.Exclude, s.MaxVertices, h.Exclude = []string{"g0", "al*"}, 13, []string{"g[1-4]"}
	f.tick(s, h)
	const want = "(s,g1) (s,g3) (hunt,g0)"
	f.expect(`SELECT schedule, instance FROM work_plan`, want)
	f.expect(`(SELECT schedule, instance FROM stale_instances ORDER BY 2) UNION ALL SELECT schedule, instance FROM hunt_shares`, want)
}

func TestWorkWaitsForATickAndABatch(t *testing.T) {
	f := newFixture(t, 3)
	s := improve("s", time.Second)
	s.Batch = 2
	f.tick(s)
	f.add(3)
	f.expectWork(9, "s:g0 s:g1")
	f.expect(`SELECT reason FROM work_plan WHERE reason <> 'fresh' ORDER BY instance`,
		`("never run, but the batch is full") ("never run, waits for the next tick")`)
	f.expect(`SELECT stale, queued, paused, next_tick > now() FROM schedule_status`, "(2,0,f,t)")
	f.tick(s)
	f.expectWork(9, "s:g2 s:g3")
}

func TestWhatIsDueStaysDue(t *testing.T) {
	f := newFixture(t, 2)
	s, tagged := improve("s", time.Second), improve("tagged", time.Second)
	s.StaleAfter, tagged.Tags = 0, []string{"x"}
	f.tick(s)
	f.work(9)
	f.exec(`UPDATE instances SET tags = '{x}' WHERE name = 'g0'`)
	f.tick(s, tagged)
	f.exec(`UPDATE instances SET tags = '{x,y}'`)
	s.Fingerprint = "rebuilt"
	f.check(f.Define(t.Context(), s, true))
	f.expect(`SELECT schedule, instance, state FROM work_plan ORDER BY 1, 2`, "(s,g0,due) (s,g1,due) (tagged,g0,due) (tagged,g1,waiting)")
}

func TestARowThatIsDueByMistakeIsMended(t *testing.T) {
	f := newFixture(t, 1)
	f.tick(improve("s", time.Second))
	f.work(9)
	f.exec(`DELETE FROM next_runs`)
	if jobs, left := f.fill(), must(f.Remaining(t.Context())); len(jobs)+left > 0 {
		t.Errorf("%d runs are left after %+v", left, jobs)
	}
}

func TestWhenATickIsDue(t *testing.T) {
	f := newFixture(t, 0)
	s := improve("s", time.Second)
	due := func() bool { return slices.Contains(must(f.Review(t.Context(), nil, []string{"s"})).Tick, "s") }
	for cause, sql := range map[string]string{
		"its time has passed, as during sleep": `UPDATE schedules SET next_tick = now() - interval '5 years'`,
		"the clock has been set back":          `UPDATE schedules SET planned_at = now() + interval '5 years', next_tick = now() + interval '6 years'`,
		"it was retired":                       `DELETE FROM schedules`,
	} {
		f.tick(s)
		if due() {
			t.Error("a tick is due just after one")
		}
		f.exec(`SET LOCAL colorbase.scheduling = on;` + sql)
		if !due() {
			t.Errorf("no tick is due though %s", cause)
		}
	}
}

func TestAWindowOpensAtEachTick(t *testing.T) {
	f := newFixture(t, 1)
	s := hunt()
	opening := time.Now().UTC().Add(-3 * time.Hour)
	s.Cron = fmt.Sprintf("CRON_TZ=UTC %d %d * * *", opening.Minute(), opening.Hour())
	for window, want := range map[time.Duration]string{2 * time.Hour: "(waiting)", 4 * time.Hour: "(due)", 26 * time.Hour: "(due)"} {
		s.Window = window
		f.tick(s)
		f.expect(`SELECT state FROM work_plan`, want)
	}
}

func TestALiveWorkersDefinitionStands(t *testing.T) {
	f := newFixture(t, 0)
	f.tick(hunt())
	other, longer := Planner{Pool: f.Pool, WorkerID: "other"}, hunt()
	longer.Budget = time.Minute
	must(other.Tick(t.Context(), longer, false))
	f.check(other.Retire(t.Context(), nil))
	f.expect(`SELECT budget_seconds FROM schedules`, "(1)")
	f.check(other.Define(t.Context(), longer, true))
	f.expect(`SELECT budget_seconds FROM schedules`, "(60)")
	for _, write := range []string{`UPDATE schedules SET cron = ''`, `DELETE FROM schedules`, `TRUNCATE schedules`} {
		pgtest.Refuse(t, f.Pool, write, "edit the [[schedule]] in the config")
	}
}

func TestDeclaringKnownAlgorithmsOnlyReads(t *testing.T) {
	f := newFixture(t, 0)
	f.check(f.DeclareMissing(t.Context(), []solver.Algorithm{{Name: "a"}, {Name: "new"}}))
	f.expect(`SELECT count(*) FROM algorithms WHERE name = 'new'`, "(1)")
	must(f.Pool.Exec(t.Context(), `ALTER TABLE algorithms RENAME takes_start TO unwritable`))
	f.check(f.DeclareMissing(t.Context(), []solver.Algorithm{{Name: "a"}, {Name: "new"}}))
}
