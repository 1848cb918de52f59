package history_test

import (
	"context"
	"log/slog"
	"strings"
	"testing"
	"time"

	"github.com/colorbase/colorbase/daemon"
	"github.com/colorbase/colorbase/daemon/config"
	"github.com/colorbase/colorbase/graph/generate"
	"github.com/colorbase/colorbase/internal/app/history"
	"github.com/colorbase/colorbase/internal/testkit/runtest"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/catalog"
)

// Wherever the clock, a target or a signal stopped a run, its iteration count
// must lead back to its coloring.
func TestEveryAlgorithmRepeats(t *testing.T) {
	db := runtest.New(t)
	cfg, err := config.Parse("", nil)
	if err != nil {
		t.Fatal(err)
	}
	cfg.Database.URL = db.Pool().Config().ConnString()
	d, err := daemon.Open(t.Context(), daemon.Options{Config: &cfg, Log: slog.New(slog.DiscardHandler)})
	if err != nil {
		t.Fatal(err)
	}
	defer d.Close()
	endings := []struct {
		name      string
		job       daemon.Request
		interrupt bool
	}{
		{name: "no time", job: daemon.Request{Budget: time.Nanosecond}},
		{name: "warm", job: daemon.Request{Budget: 10 * time.Millisecond, Warm: true}},
		{name: "budget", job: daemon.Request{Budget: 3 * time.Millisecond}},
		{name: "target", job: daemon.Request{Budget: 20 * time.Millisecond, Target: 16}},
		{name: "signal", job: daemon.Request{Budget: time.Minute}, interrupt: true},
	}
	for i, algorithm := range catalog.Builtin() {
		g, err := generate.Random(70, 0.5, int64(i))
		if err != nil {
			t.Fatal(err)
		}
		db.Register(algorithm.Name, g)
		for seed, ending := range endings {
			t.Run(algorithm.Name+"/"+ending.name, func(t *testing.T) {
				job := ending.job
				job.Algorithm, job.Instance, job.Seed = algorithm.Name, algorithm.Name, int64(seed)
				ctx, cancel := context.WithCancel(t.Context())
				defer cancel()
				job.OnProgress = func(colors, bound int) {
					if ending.interrupt && (colors > 0 || bound > 2) {
						cancel()
					}
				}
				outcome, err := d.Solve(ctx, job)
				if err != nil {
					t.Fatal(err)
				}
				run, err := history.LoadRun(t.Context(), db.Pool(), outcome.RunID)
				if err != nil {
					t.Fatal(err)
				}
				again, err := run.Replay(t.Context(), db.Store, catalog.Builtin(), 0)
				if err != nil || !run.Same(again) {
					t.Errorf("the run gave %+v and its replay %+v, error %v", run.Outcome, again, err)
				}
			})
		}
	}
}

func TestCheckSaysWhyNot(t *testing.T) {
	algorithms := catalog.Catalog{{Name: "a", Version: "2"}, solver.Algorithm{Name: "script", Version: "2", External: true}}
	good := history.Run{
		ID: 7, Algorithm: "a", Version: "2", Revision: "abc", Status: "finished", Threads: 1, Ended: true,
		Outcome: history.Outcome{ColoringHash: "f"},
	}
	if err := good.CheckReplay(algorithms); err != nil {
		t.Fatal(err)
	}
	for want, spoil := range map[string]func(*history.Run){
		"still running":       func(r *history.Run) { r.Status = "running" },
		"it failed: no space": func(r *history.Run) { r.Status, r.Error = "failed", "no space" },
		"search state":        func(r *history.Run) { r.Resumed = true },
		"was lost":            func(r *history.Run) { r.Status, r.Ended = "lost", false },
		`no algorithm "gone"`: func(r *history.Run) { r.Algorithm = "gone" },
		"external solver":     func(r *history.Run) { r.Algorithm = "script" },
		"had 4 threads":       func(r *history.Run) { r.Threads = 4 },
		"with build abc":      func(r *history.Run) { r.Version = "1" },
		"neither a coloring":  func(r *history.Run) { r.ColoringHash = "" },
		"before its first":    func(r *history.Run) { r.Status, r.Outcome = "interrupted", history.Outcome{LowerBound: 2} },
	} {
		run := good
		spoil(&run)
		if err := run.CheckReplay(algorithms); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestSame(t *testing.T) {
	colored := history.Outcome{Colors: 5, ColoringHash: "f"}
	if colored.Same(history.Outcome{Colors: 5, ColoringHash: "e"}) {
		t.Error("another coloring with as many colors counts as the same")
	}
	if (history.Outcome{LowerBound: 4}).Same(history.Outcome{LowerBound: 3}) {
		t.Error("another bound counts as the same")
	}
}
