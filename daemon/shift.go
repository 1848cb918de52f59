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

	"github.com/colorbase/colorbase/daemon/config"
	"github.com/colorbase/colorbase/daemon/internal/ledger"
	"github.com/colorbase/colorbase/daemon/internal/runner"
	"github.com/colorbase/colorbase/internal/postgres"
)

// queryTimeout bounds one attempt at the daemon's own bookkeeping.
const queryTimeout = time.Minute

// shift is one stay in the fleet: a worker that works the queue, for one call of
// Run, Once, Visit or Bench.
type shift struct {
	*Daemon
	config  atomic.Pointer[config.Config]
	threads *semaphore.Weighted
	held    heldJobs
	turns   turns
	// benchLanes are a bench's own, which it works even if the program changes meanwhile.
	benchLanes []string
	// benching is the threads of the benches on this machine, in a shift that hunts.
	benching atomic.Int64

	// These are set while it serves.
	runner *runner.Runner
	client *river.Client[pgx.Tx]
	// relieving ends with the shift, and with it the runs in reliefs.
	relieving context.Context
	reliefs   sync.WaitGroup

	lanesMu sync.Mutex
	lanes   map[string]*lane // the queues that River has been given
}

// newShift returns a shift with the algorithms and schedules of a config.
func (d *Daemon) newShift(cfg config.Config) *shift {
	sh := &shift{Daemon: d, threads: semaphore.NewWeighted(int64(d.limits.Threads)), lanes: map[string]*lane{}}
	sh.turns.limit, sh.turns.ended = d.limits.Threads, make(chan struct{}, 1)
	sh.config.Store(&cfg)
	return sh
}

func (sh *shift) retry(ctx context.Context, work func(context.Context) error) error {
	return sh.watch.Retry(ctx, queryTimeout, work)
}

// serve joins the fleet and works the queue for as long as body runs. It then
// interrupts the runs under way, which keep their results and are queued again.
func (sh *shift) serve(ctx context.Context, role ledger.Role, body func() error) (err error) {
	sh.runner, err = runner.Start(ctx, runner.Options{
		Store: sh.store, Role: role, Limits: sh.limits, Watch: sh.watch, DataDir: sh.dataDir,
		OnRecord: func(job ledger.Job) {
			sh.tally.records.Add(1)
			sh.metrics.improvements.WithLabelValues(job.Algorithm).Inc()
		},
	})
	if err != nil {
		return err
	}
	defer sh.runner.Close()
	if sh.client, err = sh.newClient(); err != nil {
		return fmt.Errorf("set up the queue: %w", err)
	}
	// River refunds an interrupted job only if it is stopped through its own call.
	lasting := context.WithoutCancel(ctx)
	if err := sh.retry(ctx, func(context.Context) error { return sh.client.Start(lasting) }); err != nil {
		return fmt.Errorf("start the queue: %w", err)
	}
	var endReliefs context.CancelFunc
	sh.relieving, endReliefs = context.WithCancel(ctx)
	defer sh.reliefs.Wait()
	sh.serving.Add(1)
	err = body()
	sh.serving.Add(-1)
	endReliefs()

	// Longer than a run tries to record itself.
	stopping, cancel := context.WithTimeout(lasting, 40*time.Second)
	defer cancel()
	if stopErr := sh.client.StopAndCancel(stopping); stopErr != nil {
		sh.log.Warn("gave up waiting for the queue; another daemon will take over its jobs", "error", stopErr)
	}
	return err
}

func (sh *shift) newClient() (*river.Client[pgx.Tx], error) {
	workers := river.NewWorkers()
	river.AddWorker(workers, river.WorkFunc(sh.work))
	return river.NewClient(riverpgxv5.New(sh.store.Pool()), &river.Config{
		ID:       sh.runner.Worker().ID,
		Schema:   postgres.QueueSchema,
		Workers:  workers,
		Logger:   slog.New(&riverLog{log: sh.log, watch: sh.watch}),
		PollOnly: sh.config.Load().Database.PollOnly,
		// The other lanes come and go. A turn that is ending still has its worker.
		Queues: map[string]river.QueueConfig{sh.huntLane(): {MaxWorkers: 2 * sh.limits.Threads}},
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
