package fleet

import (
	"log/slog"
	"os"
	"runtime"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/colorbase/colorbase/daemon/internal/outage"
	"github.com/colorbase/colorbase/internal/testkit/pgtest"
)

func TestMain(m *testing.M) { os.Exit(pgtest.Main(m)) }

func TestAnOfferTakenBackDuringItsHeartbeatDoesNotStay(t *testing.T) {
	ctx, pool := t.Context(), pgtest.Pool(t, pgtest.URL(t))
	m, err := Join(ctx, pool, &outage.Watch{Log: slog.New(slog.DiscardHandler)}, Worker{ID: "w", Role: Daemon, Threads: 1, LostAfter: time.Hour})
	if err != nil {
		t.Fatal(err)
	}
	defer m.Leave()
	lock, err := pool.Begin(ctx)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := lock.Exec(ctx, `SELECT FROM workers FOR UPDATE`); err != nil {
		t.Fatal(err)
	}

	var offers errgroup.Group
	offers.Go(func() error { return m.SetOffer(ctx, Offer{Hunts: true}) })
	pgtest.Await(t, pool, `EXISTS (SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock')`)
	offers.Go(func() error { return m.SetOffer(ctx, Offer{}) })
	for hunts := true; hunts; runtime.Gosched() {
		m.mu.Lock()
		hunts = m.worker.Hunts
		m.mu.Unlock()
	}
	if err := lock.Rollback(ctx); err != nil {
		t.Fatal(err)
	}
	if err := offers.Wait(); err != nil {
		t.Fatal(err)
	}
	if pgtest.Value[bool](t, pool, `SELECT hunts FROM workers`) {
		t.Error("the worker still offers to hunt")
	}
}
