// Package runner is the one path on which a solver is run and recorded. The
// solve command and the daemon both use it.
package runner

import (
	"context"
	"crypto/rand"
	"fmt"
	"log/slog"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/colorbase/colorbase/daemon/config"
	"github.com/colorbase/colorbase/daemon/internal/ledger"
	"github.com/colorbase/colorbase/daemon/internal/outage"
	"github.com/colorbase/colorbase/internal/buildinfo"
	"github.com/colorbase/colorbase/internal/postgres"
	"github.com/colorbase/colorbase/store"
)

// beatsPerLife is how many heartbeats fit into lost_after.
const beatsPerLife = 6

// Options describe the process that runs solvers.
type Options struct {
	Store     *store.Store
	Role      ledger.Role
	Limits    config.Daemon
	Schedules []string
	Watch     *outage.Watch
	DataDir   string // for a record that the database will not take
	// OnRecord, if set, hears of each record once it is committed.
	OnRecord func(job ledger.Job)
}

// Runner is a registered worker with a heartbeat. It is safe for concurrent use.
type Runner struct {
	opts   Options
	ledger *ledger.Ledger
	log    *slog.Logger
	memory *memoryBudget

	// The heartbeat has a connection of its own, so that busy runs cannot
	// starve it.
	pulse     *pgxpool.Pool
	stopPulse context.CancelFunc
	pulsing   sync.WaitGroup

	mu          sync.Mutex
	worker      ledger.Worker
	underWay    map[*ledger.Job]context.CancelFunc
	beatAt      time.Time
	steadySince time.Time // when the heartbeat resumed after its last gap
}

// Start registers a worker, and keeps it alive until Close.
func Start(ctx context.Context, opts Options) (*Runner, error) {
	pulse, err := pgxpool.NewWithConfig(ctx, postgres.Like(opts.Store.Pool(), 1))
	if err != nil {
		return nil, err
	}
	r := &Runner{
		opts: opts, ledger: ledger.New(opts.Store.Pool()), log: opts.Watch.Log, pulse: pulse,
		underWay: map[*ledger.Job]context.CancelFunc{},
		worker: ledger.Worker{
			ID:   fmt.Sprintf("%.60s-%d-%s", buildinfo.Host(), os.Getpid(), strings.ToLower(rand.Text()[:6])),
			Role: opts.Role, Threads: opts.Limits.Threads, Schedules: opts.Schedules, LostAfter: opts.Limits.LostAfter,
		},
	}
	r.memory = newMemoryBudget(opts.Limits.Memory, opts.Limits.Threads, r.stopHunts)
	if err := r.beat(ctx); err != nil {
		pulse.Close()
		return nil, err
	}
	// The heartbeat outlasts ctx, because runs record their end after it.
	alive, stop := context.WithCancel(context.WithoutCancel(ctx))
	r.stopPulse = stop
	r.pulsing.Go(func() { r.keepBeating(alive) })
	return r, nil
}

// Close signs the worker off. All its runs must have returned.
func (r *Runner) Close() {
	r.stopPulse()
	r.pulsing.Wait()
	r.pulse.Close()
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Second)
	defer cancel()
	if err := r.ledger.Leave(ctx, r.Worker().ID); err != nil {
		r.log.Debug("could not sign off; the registration expires by itself", "error", err)
	}
}

// Worker returns the registration of this process.
func (r *Runner) Worker() ledger.Worker {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.worker
}

// SetSchedules tells the fleet which schedules this process has.
func (r *Runner) SetSchedules(ctx context.Context, names []string) error {
	r.mu.Lock()
	r.worker.Schedules = names
	r.mu.Unlock()
	return r.beat(ctx)
}

// BeatInterval returns the time between heartbeats.
func (r *Runner) BeatInterval() time.Duration { return r.opts.Limits.LostAfter / beatsPerLife }

// Steady reports whether this worker has been in touch long enough to judge
// others dead. After an outage, they too need time to report again.
func (r *Runner) Steady() bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	grace := r.opts.Limits.LostAfter / 2
	return time.Since(r.beatAt) < grace && time.Since(r.steadySince) >= grace
}

func (r *Runner) keepBeating(ctx context.Context) {
	ticker := time.NewTicker(r.BeatInterval())
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
			if err := r.beat(ctx); err != nil && ctx.Err() == nil {
				r.log.Error("heartbeat failed", "error", err)
			}
			r.stopRemoved(ctx)
		}
	}
}

func (r *Runner) beat(ctx context.Context) error {
	lostAfter := r.opts.Limits.LostAfter
	err := r.opts.Watch.Retry(ctx, max(lostAfter/3, 5*time.Second), func(ctx context.Context) error {
		return ledger.New(r.pulse).Beat(ctx, r.Worker())
	})
	if err != nil {
		return err
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if !r.beatAt.IsZero() && time.Since(r.beatAt) >= lostAfter/2 {
		r.steadySince = time.Now()
	}
	r.beatAt = time.Now()
	return nil
}
