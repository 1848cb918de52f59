package replay_test

import (
	"context"
	"log/slog"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/colorbase/colorbase/graph/generate"
	"github.com/colorbase/colorbase/internal/config"
	"github.com/colorbase/colorbase/internal/ledger"
	"github.com/colorbase/colorbase/internal/outage"
	"github.com/colorbase/colorbase/internal/pgtest"
	"github.com/colorbase/colorbase/internal/replay"
	"github.com/colorbase/colorbase/internal/runner"
	"github.com/colorbase/colorbase/internal/runtest"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/catalog"
)

func TestMain(m *testing.M) { os.Exit(pgtest.Main(m)) }

// Wherever the clock, a target or a signal stopped a run, its iteration count
// must lead back to its coloring.
func TestEveryAlgorithmRepeats(t *testing.T) {
	db := runtest.New(t)
	worker, err := runner.Start(t.Context(), runner.Options{
		Store: db.Store, Role: ledger.Solve, Watch: &outage.Watch{Log: slog.New(slog.DiscardHandler)},
		Limits: config.Daemon{Threads: 1, Memory: 1 << 30, LostAfter: time.Minute},
	})
	if err != nil {
		t.Fatal(err)
	}
	defer worker.Close()
	endings := []struct {
		name      string
		job       ledger.Job
		interrupt bool
	}{
		{name: "no time", job: ledger.Job{Budget: time.Nanosecond}},
		{name: "warm", job: ledger.Job{Budget: 10 * time.Millisecond, Warm: true}},
		{name: "budget", job: ledger.Job{Budget: 3 * time.Millisecond}},
		{name: "target", job: ledger.Job{Budget: 20 * time.Millisecond, Target: 16}},
		{name: "signal", job: ledger.Job{Budget: time.Minute}, interrupt: true},
	}
	for i, algorithm := range catalog.Builtin() {
		g, err := generate.Random(70, 0.5, int64(i))
		if err != nil {
			t.Fatal(err)
		}
		db.Register(algorithm.Name, g)
		for seed, ending := range endings {
			t.Run(algorithm.Name+"/"+ending.name, func(t *testing.T) {
				job := runner.NewJob(algorithm, nil)
				job.Instance, job.Seed = algorithm.Name, int64(seed)
				job.Budget, job.Target, job.Warm = ending.job.Budget, ending.job.Target, ending.job.Warm
				ctx, cancel := context.WithCancel(t.Context())
				defer cancel()
				outcome, err := worker.Run(ctx, job, algorithm, func(colors, bound int) {
					if ending.interrupt && (colors > 0 || bound > 2) {
						cancel()
					}
				})
				if err != nil || outcome.Err != nil {
					t.Fatal(err, outcome.Err)
				}
				run, err := replay.Load(t.Context(), db.Store, outcome.RunID)
				if err != nil {
					t.Fatal(err)
				}
				again, err := run.Repeat(t.Context(), db.Store, catalog.Builtin(), 0)
				if err != nil || !run.Same(again) {
					t.Errorf("the run gave %+v and its replay %+v, error %v", run.Outcome, again, err)
				}
			})
		}
	}
}

func TestCheckSaysWhyNot(t *testing.T) {
	algorithms := catalog.Catalog{{Name: "a", Version: "2"}, solver.Algorithm{Name: "script", Version: "2", External: true}}
	good := replay.Run{
		ID: 7, Algorithm: "a", Version: "2", Revision: "abc", Status: "finished", Threads: 1, Ended: true,
		Outcome: replay.Outcome{ColoringHash: "f"},
	}
	if err := good.Check(algorithms); err != nil {
		t.Fatal(err)
	}
	for want, spoil := range map[string]func(*replay.Run){
		"still running":       func(r *replay.Run) { r.Status = "running" },
		"it failed: no space": func(r *replay.Run) { r.Status, r.Error = "failed", "no space" },
		"was lost":            func(r *replay.Run) { r.Status, r.Ended = "lost", false },
		`no algorithm "gone"`: func(r *replay.Run) { r.Algorithm = "gone" },
		"external solver":     func(r *replay.Run) { r.Algorithm = "script" },
		"had 4 threads":       func(r *replay.Run) { r.Threads = 4 },
		"with build abc":      func(r *replay.Run) { r.Version = "1" },
		"neither a coloring":  func(r *replay.Run) { r.ColoringHash = "" },
		"before its first":    func(r *replay.Run) { r.Status, r.Outcome = "interrupted", replay.Outcome{LowerBound: 2} },
	} {
		run := good
		spoil(&run)
		if err := run.Check(algorithms); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestSame(t *testing.T) {
	colored := replay.Outcome{Colors: 5, ColoringHash: "f"}
	if colored.Same(replay.Outcome{Colors: 5, ColoringHash: "e"}) {
		t.Error("another coloring with as many colors counts as the same")
	}
	if (replay.Outcome{LowerBound: 4}).Same(replay.Outcome{LowerBound: 3}) {
		t.Error("another bound counts as the same")
	}
}
