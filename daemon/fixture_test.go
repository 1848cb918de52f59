package daemon

import (
	"context"
	"fmt"
	"log/slog"
	"os"
	"sync"
	"testing"
	"time"

	"github.com/colorbase/colorbase/daemon/config"
	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/internal/testkit/pgtest"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/catalog"
	"github.com/colorbase/colorbase/store"
)

func TestMain(m *testing.M) { os.Exit(pgtest.MainWithExample(m)) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// fixture is a registry, and the config of the next daemon to start on it.
type fixture struct {
	tb  testing.TB
	url string
	db  *store.Store
	cfg config.Config
}

// newFixture registers graphs g0, g1…, which have no edges, so that a test's
// algorithm can give them any number of colors.
func newFixture(tb testing.TB, instances int, algorithms ...solver.Algorithm) *fixture {
	f := &fixture{tb: tb, url: pgtest.URL(tb), cfg: config.Config{
		Daemon:     config.Daemon{Threads: 2, Memory: 1 << 30, LostAfter: time.Minute},
		Algorithms: catalog.Catalog(algorithms),
	}}
	f.db = must(store.Open(context.Background(), f.url))
	tb.Cleanup(f.db.Close)
	for _, a := range algorithms {
		f.cfg.Schedules = append(f.cfg.Schedules, config.Schedule{
			Name: a.Name, Cron: "@every 1s", Algorithm: a.Name, Budget: time.Hour, StaleAfter: time.Hour, Threads: 1,
		})
	}
	for i := range instances {
		f.add(i)
	}
	return f
}

func (f *fixture) add(i int, tags ...string) store.Instance {
	entry := store.Entry{Name: fmt.Sprint("g", i), Graph: must(graph.New(10+i, nil)), Tags: tags}
	return must(f.db.Register(context.Background(), entry)).Instance
}

func (f *fixture) daemon() *Daemon {
	log := slog.New(slog.NewTextHandler(f.tb.Output(), &slog.HandlerOptions{Level: slog.LevelWarn}))
	f.cfg.Database.URL = f.url
	d := must(Open(context.Background(), Options{Config: &f.cfg, Log: log}))
	f.tb.Cleanup(d.Close)
	return d
}

func (f *fixture) once() Tally {
	f.tb.Helper()
	d := f.daemon()
	if err := d.Once(f.tb.Context()); err != nil {
		f.tb.Fatal(err)
	}
	return d.Tally()
}

// start runs a daemon until stop is called or the test ends.
func (f *fixture) start(d *Daemon) (stop func()) {
	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() {
		if err := d.Run(ctx); err != nil {
			f.tb.Error(err)
		}
	})
	stop = func() {
		cancel()
		running.Wait()
	}
	f.tb.Cleanup(stop)
	return stop
}

func (f *fixture) expect(sql, want string) {
	f.tb.Helper()
	pgtest.Expect(f.tb, f.db.Pool(), sql, want)
}

func (f *fixture) await(condition string) {
	f.tb.Helper()
	pgtest.Await(f.tb, f.db.Pool(), condition)
}

func algorithm(name string, run func(*solver.Search) error) solver.Algorithm {
	return solver.Algorithm{Name: name, Version: "1", Run: run}
}

func offer(s *solver.Search, colors int) {
	c := make(graph.Coloring, s.Graph().Vertices())
	for v := range c {
		c[v] = int32(v % colors)
	}
	s.Offer(c, solver.Origin{})
}

// quick gives five colors at once.
func quick(name string) solver.Algorithm {
	return algorithm(name, func(s *solver.Search) error {
		offer(s, 5)
		return nil
	})
}

// gated gives five colors, and four once the gate opens.
func gated(gate <-chan struct{}) solver.Algorithm {
	return algorithm("gated", func(s *solver.Search) error {
		offer(s, 5)
		select {
		case <-gate:
			offer(s, 4)
		case <-s.Context().Done():
			untilStopped(s)
		}
		return nil
	})
}
