// Package daemon turns cron ticks into runs: it finds stale instances, queues
// them on River, and works the queue. Any number of daemons can share one
// database, and none is in charge.
package daemon

import (
	"context"
	"fmt"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
	"golang.org/x/sync/semaphore"

	"github.com/colorbase/colorbase/internal/config"
	"github.com/colorbase/colorbase/internal/ledger"
	"github.com/colorbase/colorbase/internal/outage"
	"github.com/colorbase/colorbase/internal/pgdb"
	"github.com/colorbase/colorbase/internal/runner"
	"github.com/colorbase/colorbase/store"
)

// queryTimeout bounds one attempt at the daemon's own bookkeeping.
const queryTimeout = time.Minute

// Options are what a daemon needs.
type Options struct {
	Store  *store.Store
	Config config.Config
	Log    *slog.Logger
	// Revive, if set, tries to restart the database when it is away.
	Revive func(context.Context) error
}

// Daemon is used once, through one of Run, Once, Visit and Bench.
type Daemon struct {
	store   *store.Store
	ledger  *ledger.Ledger
	log     *slog.Logger
	watch   *outage.Watch
	limits  config.Daemon
	config  atomic.Pointer[config.Config]
	threads *semaphore.Weighted
	metrics *metrics
	held    heldJobs
	tally   tally
	serving atomic.Bool

	// These are set while the daemon serves.
	runner *runner.Runner
	client *river.Client[pgx.Tx]

	lanesMu sync.Mutex
	lanes   map[string]bool // the queues being worked
}

// New returns a daemon that has not touched the database yet.
func New(opts Options) *Daemon {
	d := &Daemon{
		store: opts.Store, ledger: ledger.New(opts.Store.Pool()), log: opts.Log,
		watch:  &outage.Watch{Log: opts.Log, Revive: opts.Revive},
		limits: opts.Config.Daemon, threads: semaphore.NewWeighted(int64(opts.Config.Daemon.Threads)),
		lanes: map[string]bool{},
	}
	d.config.Store(&opts.Config)
	d.metrics = newMetrics(d.ledger)
	return d
}

func (d *Daemon) retry(ctx context.Context, work func(context.Context) error) error {
	return d.watch.Retry(ctx, queryTimeout, work)
}

// serve joins the fleet and works the queue for as long as body runs. It then
// interrupts the runs under way, which keep their results and are queued again.
func (d *Daemon) serve(ctx context.Context, role ledger.Role, body func() error) (err error) {
	d.runner, err = runner.Start(ctx, runner.Options{
		Store: d.store, Role: role, Limits: d.limits, Watch: d.watch,
		OnRecord: func(job ledger.Job) {
			d.tally.records.Add(1)
			d.metrics.improvements.WithLabelValues(job.Algorithm).Inc()
		},
	})
	if err != nil {
		return err
	}
	defer d.runner.Close()
	if d.client, err = d.newClient(); err != nil {
		return fmt.Errorf("set up the queue: %w", err)
	}
	// River refunds an interrupted job only if it is stopped through its own call.
	lasting := context.WithoutCancel(ctx)
	if err := d.retry(ctx, func(context.Context) error { return d.client.Start(lasting) }); err != nil {
		return fmt.Errorf("start the queue: %w", err)
	}
	d.serving.Store(true)
	err = body()
	d.serving.Store(false)

	// Longer than a run tries to record itself.
	stopping, cancel := context.WithTimeout(lasting, 40*time.Second)
	defer cancel()
	if stopErr := d.client.StopAndCancel(stopping); stopErr != nil {
		d.log.Warn("gave up waiting for the queue; another daemon will take over its jobs", "error", stopErr)
	}
	return err
}

func (d *Daemon) newClient() (*river.Client[pgx.Tx], error) {
	workers := river.NewWorkers()
	river.AddWorker(workers, river.WorkFunc(d.work))
	return river.NewClient(riverpgxv5.New(d.store.Pool()), &river.Config{
		ID:       d.runner.Worker().ID,
		Schema:   pgdb.QueueSchema,
		Workers:  workers,
		Logger:   slog.New(&riverLog{log: d.log, watch: d.watch}),
		PollOnly: d.config.Load().Database.PollOnly,
		// Lanes come and go, and River will not start without a queue.
		Queues: map[string]river.QueueConfig{"idle": {MaxWorkers: 1, FetchPollInterval: time.Hour}},
		// The solver keeps its own budget, and heartbeats find dead workers. A
		// timeout would only discard results that wait out an outage.
		JobTimeout: -1,
		// Failed runs back off through staleness. Attempts count only errors in
		// recording, and after the last the next tick plans the job again.
		MaxAttempts:                 3,
		FetchCooldown:               river.FetchCooldownMin,
		CompletedJobRetentionPeriod: 10 * time.Minute, // the history is in runs
	})
}

// Tally counts what a daemon has done.
type Tally struct{ Planned, Finished, Failed, Records int64 }

type tally struct{ planned, finished, failed, records atomic.Int64 }

// Tally returns the counts so far.
func (d *Daemon) Tally() Tally {
	return Tally{d.tally.planned.Load(), d.tally.finished.Load(), d.tally.failed.Load(), d.tally.records.Load()}
}
