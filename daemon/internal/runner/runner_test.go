package runner

import (
	"context"
	"errors"
	"log/slog"
	"os"
	"testing"
	"time"

	"github.com/colorbase/colorbase/daemon/config"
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

// newRunner has two threads and 1 MiB, and a registry with six vertices and no edge.
func newRunner(t *testing.T) *Runner {
	t.Parallel()
	db := must(store.Open(t.Context(), pgtest.URL(t)))
	t.Cleanup(db.Close)
	must(db.Register(t.Context(), store.Entry{Name: "g", Graph: must(graph.New(6, nil))}))
	return &Runner{Store: db, WorkerID: "w", Limits: config.Daemon{Threads: 2, Memory: 1 << 20}, Watch: &outage.Watch{Log: slog.New(slog.DiscardHandler)}}
}

func task(run func(*solver.Search) error) Task {
	t := Task{Solver: solver.Algorithm{Name: "a", Version: "1", Run: run}}
	t.Job = NewJob(t.Solver, nil)
	t.InstanceID, t.Vertices, t.Budget = 1, 6, time.Hour
	return t
}

func threeColors(s *solver.Search) error {
	s.Offer(graph.Coloring{0, 1, 2, 0, 1, 2}, solver.Origin{})
	return nil
}

func TestARecordIsStoredDuringTheRunAndOutlastsAnInterruption(t *testing.T) {
	r := newRunner(t)
	ctx, interrupt := context.WithCancel(t.Context())
	r.OnRecord = func(runstore.Job) { interrupt() }
	outcome := must(r.Run(ctx, task(func(s *solver.Search) error {
		err := threeColors(s)
		for <-s.Context().Done(); !s.Stopped(); {
			continue
		}
		return err
	})))
	if outcome.Status != runstore.Interrupted {
		t.Errorf("got %+v", outcome)
	}
	pgtest.Expect(t, r.Store.Pool(), `SELECT colors, run_id FROM best_results`, "(3,1)")
}

func TestAJobCountsOnce(t *testing.T) {
	r, job := newRunner(t), task(threeColors)
	if first, second := must(r.Run(t.Context(), job)), must(r.Run(t.Context(), job)); first.Status != runstore.Finished || second.RunID != 0 {
		t.Errorf("first %+v, then %+v", first, second)
	}
}

func TestAColdRunStopsAtTheKnownBoundUnlessItIsBlind(t *testing.T) {
	r := newRunner(t)
	pgtest.Exec(t, r.Store.Pool(), `INSERT INTO bounds (instance_id, clique) VALUES (1, '{1}')`)
	for _, blind := range []bool{false, true} {
		job := task(threeColors)
		job.Benchmark = blind
		must(r.Run(t.Context(), job))
	}
	pgtest.Expect(t, r.Store.Pool(), `SELECT warm, target FROM run_history ORDER BY run_id`, "(f,1) (f,)")
}

func TestTablesThatOutgrowTheShareAskForAllMemory(t *testing.T) {
	r := newRunner(t)
	for bytes, want := range map[int64]struct {
		grown  int
		status runstore.Status
	}{400 << 10: {0, runstore.Finished}, 700 << 10: {1, runstore.Finished}, 2 << 20: {1, runstore.Failed}} {
		grown, job := 0, task(func(s *solver.Search) error {
			_, err := s.Reserve(bytes)
			return err
		})
		job.Grow = func(context.Context) error {
			grown++
			return nil
		}
		if outcome := must(r.Run(t.Context(), job)); grown != want.grown || outcome.Status != want.status {
			t.Errorf("%d bytes: it grew %d times, and is %s", bytes, grown, outcome.Status)
		}
	}
}

func TestARunThatCannotGetItsStartFails(t *testing.T) {
	r, job := newRunner(t), task(threeColors)
	must(r.Run(t.Context(), task(threeColors)))
	pgtest.Exec(t, r.Store.Pool(), `ALTER TABLE search_states RENAME state TO hidden`)
	job.Warm, job.Resume = true, true
	if outcome := must(r.Run(t.Context(), job)); outcome.Status != runstore.Failed {
		t.Errorf("got %+v", outcome)
	}
}

func TestARemovalIsNoFailure(t *testing.T) {
	r := newRunner(t)
	_, err := r.Run(t.Context(), task(func(s *solver.Search) error {
		return errors.Join(r.Store.Remove(t.Context(), store.Instance{ID: 1}), threeColors(s))
	}))
	if !errors.Is(err, store.ErrRemoved) {
		t.Errorf("got %v", err)
	}
}
