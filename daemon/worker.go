package daemon

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/colorbase/colorbase/daemon/config"
	"github.com/colorbase/colorbase/daemon/internal/dispatcher"
	"github.com/colorbase/colorbase/daemon/internal/fleet"
	"github.com/colorbase/colorbase/daemon/internal/planner"
	"github.com/colorbase/colorbase/daemon/internal/queue"
	"github.com/colorbase/colorbase/daemon/internal/runner"
	"github.com/colorbase/colorbase/daemon/internal/runstore"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/store"
)

// maxUnrecorded is how many runs in a row may fail to be recorded before Once, Visit or Bench
// gives up. It would otherwise wait for them for ever.
const maxUnrecorded = 3

// worker joins a planner, a queue, a dispatcher and a runner, for one call of Run, Once, Visit or Bench.
type worker struct {
	*Daemon
	id         string
	role       fleet.Role
	continuous bool     // it serves Run, so it ticks on time and hunts
	onlyFor    []string // as in fleet.Offer
	config     atomic.Pointer[config.Config]
	planner    *planner.Planner
	runner     *runner.Runner

	// These are set while it serves.
	member     *fleet.Member
	queue      *queue.Queue
	dispatcher *dispatcher.Dispatcher
	background sync.WaitGroup

	planning   sync.Once
	configMu   sync.Mutex    // keeps ticks away from a config that is half in force
	fillWanted chan struct{} // holds a value when the queues should be filled
	failure    chan error    // holds a reason why work does not get done
	delivered  atomic.Int64  // jobs in the last delivery
	unrecorded atomic.Int64  // runs in a row
}

func newWorker(d *Daemon, role fleet.Role, cfg config.Config) *worker {
	w := &worker{Daemon: d, id: fleet.NewID(), role: role, fillWanted: make(chan struct{}, 1), failure: make(chan error, 1)}
	w.config.Store(&cfg)
	w.planner = &planner.Planner{Pool: d.store.Pool(), WorkerID: w.id, Queue: queue.Name(w.id)}
	w.runner = &runner.Runner{
		Store: d.store, WorkerID: w.id, Limits: d.limits, Watch: d.watch, DataDir: d.dataDir,
		OnRecord: func(job runstore.Job) {
			d.tally.records.Add(1)
			d.metrics.improvements.WithLabelValues(job.Algorithm).Inc()
		},
	}
	return w
}

// serve joins the fleet and takes jobs for as long as body runs. It then
// interrupts the runs under way, which keep their results.
func (w *worker) serve(ctx context.Context, body func(context.Context) error) (err error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	w.dispatcher = dispatcher.New(ctx, dispatcher.Room{Threads: w.limits.Threads, Memory: w.limits.Memory}, func(waiting int) {
		// Refill before the queue runs dry.
		if int64(waiting) <= w.delivered.Load()/4 {
			w.wantFill()
		}
	})
	if w.queue, err = queue.Open(ctx, w.store.Pool(), w.watch, w.id, w.config.Load().Database.PollOnly, w.receive); err != nil {
		return err
	}
	defer w.queue.Close()
	w.planner.Send = w.queue.Send
	self := fleet.Worker{ID: w.id, Role: w.role, Threads: w.limits.Threads, LostAfter: w.limits.LostAfter, Offer: w.offer()}
	if w.member, err = fleet.Join(ctx, w.store.Pool(), w.watch, self); err != nil {
		return err
	}
	defer w.member.Leave()
	w.repeat(ctx, "housekeeping", w.housekeeping)

	w.serving.Add(1)
	err = body(ctx)
	w.serving.Add(-1)
	cancel()
	w.background.Wait()
	w.dispatcher.Wait()
	return err
}

// wantFill has the queues filled soon.
func (w *worker) wantFill() { trySend(w.fillWanted, struct{}{}) }

// trySend puts a value into a channel, unless one waits there.
func trySend[T any](channel chan<- T, value T) {
	select {
	case channel <- value:
	default:
	}
}

func (w *worker) receive(jobs []runstore.Job) {
	var accepted []dispatcher.Job
	for _, job := range jobs {
		algorithm, err := w.config.Load().Algorithms.Lookup(job.Algorithm)
		if err != nil || algorithm.Version != job.Version {
			continue // it was sent just before a reload, and goes back to the plan as it expires
		}
		accepted = append(accepted, dispatcher.Job{
			ID: job.ID, Token: job.Token, Hunt: job.Hunt, Needs: dispatcher.Room{Threads: job.Threads, Memory: w.runner.Memory(job)},
			Run: func(ctx context.Context, grow func(context.Context) error) {
				w.run(ctx, runner.Task{Job: job, Solver: algorithm, Grow: grow})
			},
		})
	}
	w.delivered.Store(int64(len(accepted)))
	w.dispatcher.Submit(accepted...)
}

func (w *worker) run(ctx context.Context, task runner.Task) {
	outcome, err := w.runner.Run(ctx, task)
	if outcome.Status != "" {
		w.report(task.Job, outcome)
	}
	switch {
	case errors.Is(err, store.ErrRemoved):
		w.log.Warn("dropped a job, as its instance has been removed", "instance_id", task.InstanceID, "algorithm", task.Algorithm)
	case err != nil && ctx.Err() == nil:
		w.recordingFailed.Store(true)
		w.log.Error("could not record a run", "instance", task.Instance, "algorithm", task.Algorithm, "error", err)
		if w.unrecorded.Add(1) >= maxUnrecorded {
			trySend(w.failure, fmt.Errorf("runs could not be recorded: %w", err))
		}
	}
}

func (w *worker) report(job runstore.Job, outcome runner.Outcome) {
	w.unrecorded.Store(0)
	w.recordingFailed.Store(outcome.Refused)
	w.tally.planned.Add(1)
	w.metrics.runs.WithLabelValues(job.Algorithm, string(outcome.Status)).Inc()
	w.metrics.seconds.WithLabelValues(job.Algorithm).Add(outcome.Result.Wall.Seconds())
	log := w.log.With("run", outcome.RunID, "instance", job.Instance, "algorithm", job.Algorithm)
	if outcome.Status == runstore.Failed {
		w.tally.failed.Add(1)
		if crash, ok := errors.AsType[*solver.PanicError](outcome.Err); ok {
			log = log.With("stack", crash.Stack)
		}
		log.Warn("run failed", "error", outcome.Err)
		return
	}
	if outcome.Status == runstore.Finished {
		w.tally.finished.Add(1)
	}
	log.Info("run "+string(outcome.Status), "colors", outcome.Result.Best.Colors, "took", outcome.Result.Wall.Round(time.Millisecond))
}
