package daemon

import (
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgerrcode"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/internal/testkit/pgtest"
	"github.com/colorbase/colorbase/solver"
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

func TestAQueueThatFailedToOpenIsOpenedAgain(t *testing.T) {
	f := newFixture(t, 1, quick("a"))
	mend := f.failWrites("colorbase_queue.river_queue", pgerrcode.ConnectionFailure)
	f.start(f.daemon())
	f.await(hasFailed)
	mend()
	f.await(`(SELECT colors FROM best_results) = 5`)
}

func TestJobsThatAreLostOnTheWayAreSentAgain(t *testing.T) {
	t.Parallel()
	f := newFixture(t, 2, quick("a"))
	f.cfg.Daemon.LostAfter = time.Second
	mend := f.failWrites("colorbase_queue.river_job", pgerrcode.ConnectionFailure)
	f.start(f.daemon())
	f.await(hasFailed)
	mend()
	f.await(`(SELECT count(colors) FROM best_results) = 2`)
}

func TestABusyWorkerIsSentNothing(t *testing.T) {
	f := newFixture(t, 1, gated(nil), quick("a"))
	f.cfg.Schedules, f.cfg.Daemon.Threads = f.cfg.Schedules[:1], 1
	f.start(f.daemon())
	f.await(`EXISTS (SELECT FROM runs)`)
	trial := Trial{Algorithm: "a", Budget: time.Hour, Seeds: []int64{1, 2}, Instances: must(f.db.Instances(t.Context(), store.Filter{}))}
	must(f.daemon().Bench(t.Context(), []Trial{trial}, nil))
	f.expect(`SELECT algorithm, status, count(*) FROM run_history GROUP BY 1, 2 ORDER BY 1`, "(a,finished,2) (gated,running,1)")
}

func TestOnceGivesUpOnRunsThatCannotBeRecorded(t *testing.T) {
	f := newFixture(t, 3, quick("a"))
	f.cfg.Daemon.Threads = 3
	f.failWrites("runs", pgerrcode.CheckViolation)
	if err := f.daemon().Once(t.Context()); err == nil || !strings.Contains(err.Error(), "made to fail") {
		t.Errorf("got %v", err)
	}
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
		mux.ServeHTTP(response, httptest.NewRequest(http.MethodGet, "/readyz", nil))
		if response.Code != want {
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

func TestARunFromTheFutureKeepsNothingFresh(t *testing.T) {
	f := newFixture(t, 2, quick("a"))
	pgtest.Exec(t, f.db.Pool(), `INSERT INTO runs (instance_id, status, schedule, algorithm, solver_version, seed, threads,
			build_revision, host, cpu_model, ended_at)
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
	// The run on g2 is due under a name that then goes to another graph.
	err := errors.Join(f.db.Rename(t.Context(), "g2", "last"), f.db.Rename(t.Context(), "g1", "g2"), remove("g2"), remove("g0"))
	if err != nil {
		t.Fatal(err)
	}
	f.await(`(SELECT colors FROM best_results) = 5`)
	f.expect(`SELECT instance, status FROM run_history`, "(last,running)")
	f.expect(`SELECT instance, state FROM work_plan`, "(last,running)")
	if d.recordingFailed.Load() || d.Tally().Failed > 0 {
		t.Errorf("the removal counts as a failure: %+v", d.Tally())
	}
}

func TestABenchGoesOnWithoutARemovedInstance(t *testing.T) {
	var f *fixture
	f = newFixture(t, 2, algorithm("a", func(s *solver.Search) error {
		offer(s, 5)
		if s.Graph().Vertices() == 10 {
			return f.db.Remove(t.Context(), store.Instance{ID: 1})
		}
		return nil
	}))
	trial := Trial{Algorithm: "a", Budget: time.Hour, Seeds: []int64{1, 2}, Instances: must(f.db.Instances(t.Context(), store.Filter{}))}
	var logged strings.Builder // the handler writes under a lock
	d := f.daemon()
	d.log = slog.New(slog.NewTextHandler(&logged, nil))
	if got, err := d.Bench(t.Context(), []Trial{trial}, nil); err != nil || len(got.RunIDs) != 2 || got.Failed > 0 {
		t.Errorf("got %+v, error %v", got, err)
	}
	if strings.Count(logged.String(), "leaves out") != 1 || !strings.Contains(logged.String(), `has been removed" instance=g0 algorithm=a`) {
		t.Errorf("the log should name g0 once:\n%s", &logged)
	}
}
