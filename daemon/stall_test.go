package daemon

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgerrcode"

	"github.com/colorbase/colorbase/daemon/internal/ledger"
	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/internal/cronspec"
	"github.com/colorbase/colorbase/internal/testkit/pgtest"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/catalog"
	"github.com/colorbase/colorbase/store"
)

// failWrites makes inserts into a table fail with an SQLSTATE until mend is called.
func (f *fixture) failWrites(table, code string) (mend func()) {
	pgtest.Exec(f.tb, f.db.Pool(), fmt.Sprintf(`CREATE SEQUENCE failures;
		CREATE FUNCTION fail() RETURNS trigger LANGUAGE plpgsql AS $$
		BEGIN PERFORM nextval('failures'); RAISE 'made to fail' USING ERRCODE = '%s'; END $$;
		CREATE TRIGGER fail BEFORE INSERT ON %s FOR EACH ROW EXECUTE FUNCTION fail()`, code, table))
	return func() { pgtest.Exec(f.tb, f.db.Pool(), `DROP FUNCTION fail CASCADE`) }
}

const hasFailed = `(SELECT is_called FROM failures)`

// serving calls body with a shift that has its lanes open.
func (f *fixture) serving(body func(sh *shift)) {
	sh := f.daemon().newShift(f.cfg)
	err := sh.serve(f.tb.Context(), ledger.Daemon, func() error {
		must(sh.tend(f.tb.Context(), nil))
		body(sh)
		return nil
	})
	if err != nil {
		f.tb.Fatal(err)
	}
}

func TestALaneThatFailedToOpenIsOpenedAgain(t *testing.T) {
	f := newFixture(t, 1, quick("a"))
	f.cfg.Daemon.LostAfter = time.Second
	schedules := f.cfg.Schedules
	f.cfg.Schedules = nil
	d := f.daemon()
	f.start(d)
	f.await(`EXISTS (SELECT FROM colorbase_queue.river_queue)`)
	mend := f.failWrites("colorbase_queue.river_queue", pgerrcode.ConnectionFailure)
	f.cfg.Schedules = schedules
	if err := d.Reload(f.cfg); err != nil {
		t.Fatal(err)
	}
	f.await(hasFailed)
	mend()
	f.await(`(SELECT colors FROM best_results) = 5`)
}

func TestALaneThatStoppedUnnoticedIsOpenedAgain(t *testing.T) {
	f := newFixture(t, 1, quick("a"))
	f.serving(func(sh *shift) {
		// This leaves River as a Remove that timed out does, or an Add that lost its connection.
		over, cancel := context.WithCancel(t.Context())
		cancel()
		_ = sh.client.Queues().Remove(over, sh.schedules()[0].Queue)
		patient, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		if err := cmp.Or(sh.planAll(patient, true), sh.drain(patient, nil, nil)); err != nil {
			t.Error(err)
		}
	})
	f.expect(`SELECT colors FROM best_results`, "(5)")
}

func TestAnIdleWorkerTakesOverWhatABusyOneHasFetched(t *testing.T) {
	f := newFixture(t, 1, gated(nil), quick("a"))
	f.cfg.Schedules, f.cfg.Daemon.Threads, f.cfg.Daemon.LostAfter = f.cfg.Schedules[:1], 1, 2*time.Second
	f.start(f.daemon())
	f.await(`EXISTS (SELECT FROM runs)`)

	// The bench's first run lasts until the busy daemon has fetched the second.
	f.cfg.Algorithms = catalog.Catalog{algorithm("a", func(s *solver.Search) error {
		f.await(`NOT EXISTS (SELECT FROM colorbase_queue.river_job WHERE state = 'available')`)
		offer(s, 5)
		return nil
	})}
	f.cfg.Schedules = nil
	patient, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	trial := Trial{Algorithm: "a", Budget: time.Hour, Seeds: []int64{1, 2}, Instances: must(f.db.Instances(patient, store.Filter{}))}
	if _, err := f.daemon().Bench(patient, []Trial{trial}, nil); err != nil {
		t.Fatal(err)
	}
	f.expect(`SELECT algorithm, status, count(*) FROM run_history GROUP BY 1, 2 ORDER BY 1`, "(a,finished,2) (gated,running,1)")
}

func TestADaemonWhoseWritesFailIsNotReady(t *testing.T) {
	f := newFixture(t, 1, quick("a"))
	f.cfg.Daemon.LostAfter = time.Second
	mend := f.failWrites("colorings", pgerrcode.DiskFull)
	d, mux := f.daemon(), http.NewServeMux()
	d.Routes(mux)
	f.start(d)
	// Heartbeats go on meanwhile.
	f.await(`(SELECT last_value > 5 FROM failures)`)
	expectReady := func(want int) {
		t.Helper()
		response := httptest.NewRecorder()
		if mux.ServeHTTP(response, httptest.NewRequest(http.MethodGet, "/readyz", nil)); response.Code != want {
			t.Errorf("got %d %s, want %d", response.Code, response.Body, want)
		}
	}
	expectReady(http.StatusServiceUnavailable)
	mend()
	f.await(`(SELECT status FROM runs) = 'finished'`)
	expectReady(http.StatusOK)
}

func TestARolesStatementTimeoutLosesNoColoring(t *testing.T) {
	f := newFixture(t, 1, quick("a"))
	f.url = pgtest.With(f.url, "statement_timeout=200")
	pgtest.Exec(t, f.db.Pool(), `CREATE FUNCTION dawdle() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN PERFORM pg_sleep(0.3); RETURN NEW; END $$;
		CREATE TRIGGER dawdle BEFORE INSERT ON colorings FOR EACH ROW EXECUTE FUNCTION dawdle()`)
	f.start(f.daemon())
	f.await(`(SELECT colors FROM best_results) = 5`)
}

func TestARecordThatIsRefusedIsKeptInAFile(t *testing.T) {
	f := newFixture(t, 1, quick("a"))
	f.cfg.Database.DataDir = t.TempDir()
	f.failWrites("colorings", pgerrcode.QueryCanceled)
	if got := f.once(); got.Failed != 1 {
		t.Errorf("got %+v", got)
	}
	files := must(filepath.Glob(filepath.Join(f.cfg.Database.DataDir, "*.sol")))
	if len(files) != 1 || string(must(os.ReadFile(files[0]))) != strings.Repeat("1\n2\n3\n4\n5\n", 2) {
		t.Fatalf("kept %v", files)
	}
	f.expect(`SELECT failing, last_error LIKE '%statement_timeout%`+files[0]+`%' FROM schedule_status`, "(1,t)")
}

func TestATickThatPassedDuringSleepFiresOnWaking(t *testing.T) {
	f := newFixture(t, 1, quick("a"))
	f.serving(func(sh *shift) {
		yearly, now := must(cronspec.Parse("@yearly")), time.Now()
		clock := ticker{shift: sh, schedule: sh.schedules()[0], times: yearly, due: yearly.Next(now)}
		for _, step := range []struct{ years, planned int }{{0, 0}, {5, 1}} {
			if clock.tick(t.Context(), now.AddDate(step.years, 0, 0)); sh.Tally().Planned != int64(step.planned) {
				t.Errorf("after %d years: %+v", step.years, sh.Tally())
			}
		}
		if clock.tick(t.Context(), now); !clock.due.Equal(yearly.Next(now)) {
			t.Errorf("with the clock set back, the next tick is at %v", clock.due)
		}
	})
}

func TestARunFromTheFutureKeepsNothingFresh(t *testing.T) {
	f := newFixture(t, 2, quick("a"))
	pgtest.Exec(t, f.db.Pool(), `INSERT INTO runs (instance_id, status, schedule, algorithm, solver_version, seed, threads, build_revision, host, cpu_model, ended_at)
		SELECT id, ('{finished,failed}'::text[])[id], 'a', 'a', '1', 0, 1, '', '', '', now() + interval '1 year' FROM instances`)
	if first, second := f.once(), f.once(); first.Finished != 2 || second.Planned != 0 {
		t.Errorf("first %+v, then %+v", first, second)
	}
}

func TestADaemonChecksTheBoundsThatOthersInsert(t *testing.T) {
	f := newFixture(t, 0)
	f.cfg.Daemon.LostAfter = time.Second
	must(f.db.Register(t.Context(), store.Entry{Name: "path", Graph: must(graph.New(3, []graph.Edge{{U: 0, V: 1}, {U: 1, V: 2}}))}))
	f.start(f.daemon())
	pgtest.Exec(t, f.db.Pool(), `INSERT INTO bounds (instance_id, lower_bound, weights) VALUES (1, 3, '{1,1}'), (1, 2, '{1,1}')`)
	f.await(`ARRAY(SELECT status FROM bounds ORDER BY id) = '{retracted,checked}' AND (SELECT lower_bound FROM best_results) = 2`)
}

func TestRunsFollowARenameAndEndWithARemoval(t *testing.T) {
	f := newFixture(t, 3, gated(nil))
	f.cfg.Daemon.Threads, f.cfg.Daemon.LostAfter, f.cfg.Schedules[0].Cron = 1, time.Second, "@yearly"
	d := f.daemon()
	f.start(d)
	f.await(`EXISTS (SELECT FROM colorings)`)
	remove := func(name string) error { return f.db.Remove(t.Context(), must(f.db.Instance(t.Context(), name))) }
	// The job for g2 is queued under a name that then goes to another graph.
	err := errors.Join(f.db.Rename(t.Context(), "g2", "last"), f.db.Rename(t.Context(), "g1", "g2"), remove("g2"), remove("g0"))
	if err != nil {
		t.Fatal(err)
	}
	f.await(`(SELECT colors FROM best_results) = 5`)
	f.expect(`SELECT instance, status FROM run_history`, "(last,running)")
	f.expect(`SELECT count(*) FROM colorbase_queue.river_job`, "(1)")
	if d.refused.Load() || d.Tally().Failed > 0 {
		t.Errorf("the removal counts as a failure: %+v", d.Tally())
	}
}

func TestABenchGoesOnWithoutARemovedInstance(t *testing.T) {
	var f *fixture
	f = newFixture(t, 2, algorithm("a", func(s *solver.Search) error {
		if offer(s, 5); s.Graph().Vertices() == 10 {
			return f.db.Remove(t.Context(), store.Instance{ID: 1})
		}
		return nil
	}))
	trial := Trial{Algorithm: "a", Budget: time.Hour, Seeds: []int64{1, 2}, Instances: must(f.db.Instances(t.Context(), store.Filter{}))}
	if got, err := f.daemon().Bench(t.Context(), []Trial{trial}, nil); err != nil || len(got.RunIDs) != 2 || got.Failed > 0 {
		t.Errorf("got %+v, error %v", got, err)
	}
}
