package daemon

import (
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/colorbase/colorbase/daemon/config"
	"github.com/colorbase/colorbase/solver"
)

func TestSolveRecordsARunWhateverItsEnd(t *testing.T) {
	broken := errors.New("broken")
	f := newFixture(t, 1, quick("a"), algorithm("b", func(*solver.Search) error { return broken }))
	d := f.daemon()
	if got := must(d.Solve(t.Context(), Request{Instance: "g0", Algorithm: "a", Seed: 3})); got.RunID != 1 || got.Best.Colors != 5 {
		t.Errorf("got %+v", got)
	}
	if got, err := d.Solve(t.Context(), Request{Instance: "g0", Algorithm: "b"}); got.RunID != 2 || !errors.Is(err, broken) {
		t.Errorf("got %+v, error %v", got, err)
	}
	for cause, request := range map[string]Request{
		`no algorithm "c"`:   {Instance: "g0", Algorithm: "c"},
		`no instance "g9"`:   {Instance: "g9", Algorithm: "a"},
		`no parameter "k"`:   {Instance: "g0", Algorithm: "a", Params: solver.Params{"k": 1}},
		"cannot be negative": {Instance: "g0", Algorithm: "a", Seed: -1},
	} {
		if got, err := d.Solve(t.Context(), request); got.RunID != 0 || err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got run %d and %v, want %q", got.RunID, err, cause)
		}
	}
	f.expect(`SELECT algorithm, seed, status FROM run_history ORDER BY run_id`, "(a,3,finished) (b,0,failed)")
}

func TestAProgramsConfigIsChecked(t *testing.T) {
	f := newFixture(t, 1, quick("a"))
	d := f.daemon()
	for cause, spoil := range map[string]func(*config.Config){
		`schedule "a".cron: "": no times`: func(c *config.Config) { c.Schedules[0].Cron = "" },
		"budget: cannot be negative":      func(c *config.Config) { c.Schedules[0].Budget = -time.Second },
		"needs distinct seeds":            func(c *config.Config) { c.Schedules[0].Benchmark = true },
		`the name "a" is taken`:           func(c *config.Config) { c.Algorithms = append(c.Algorithms, quick("a")) },
		"needs a Name and a Version":      func(c *config.Config) { c.Algorithms[0].Run = nil },
		"start from config.Load":          func(c *config.Config) { c.Daemon.Threads = 0 },
	} {
		cfg := f.cfg
		cfg.Schedules, cfg.Algorithms = slices.Clone(cfg.Schedules), slices.Clone(cfg.Algorithms)
		spoil(&cfg)
		_, openErr := Open(t.Context(), Options{Config: &cfg})
		for _, err := range []error{openErr, d.Reload(cfg)} {
			if err == nil || !strings.Contains(err.Error(), cause) {
				t.Errorf("got %v, want %q", err, cause)
			}
		}
	}
}

func TestOneDaemonServesCallAfterCall(t *testing.T) {
	f := newFixture(t, 1, quick("a"))
	f.cfg.Schedules[0].Threads = 0
	d := f.daemon()
	guest := f.cfg.Schedules[0]
	guest.Name = "guest"
	if err := errors.Join(d.Once(t.Context()), d.Visit(t.Context(), guest, nil)); err != nil {
		t.Fatal(err)
	}
	f.add(1)
	if err := d.Once(t.Context()); err != nil {
		t.Fatal(err)
	}
	f.expect(`SELECT schedule, instance FROM run_history ORDER BY run_id`, "(a,g0) (guest,g0) (a,g1)")
	f.expect(`SELECT name FROM schedules`, "(a)")
}
