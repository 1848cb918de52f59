package daemon

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/colorbase/colorbase/daemon/config"
	"github.com/colorbase/colorbase/daemon/internal/fleet"
	"github.com/colorbase/colorbase/daemon/internal/runner"
)

// Run ticks the schedules and works through the plan, hunts included, until ctx ends, which
// is no error. The runs under way then keep their results, and their work is due again.
func (d *Daemon) Run(ctx context.Context) error {
	latest := d.latest.Load()
	w := newWorker(d, fleet.Daemon, latest.config)
	w.lasting = true
	err := w.serve(ctx, func(ctx context.Context) error {
		d.log.Info("daemon started", "worker", w.id, "threads", d.limits.Threads)
		defer d.log.Info("daemon stopping")
		w.repeat(ctx, "checking bounds", w.checkBounds)
		for {
			if err := w.adopt(ctx, latest.config); err != nil {
				return err
			}
			w.startPlanning(ctx)
			select {
			case <-ctx.Done():
				return nil
			case <-latest.replaced:
			}
			latest = d.latest.Load()
			d.log.Info("config reloaded", "schedules", len(latest.config.Schedules))
		}
	})
	if ctx.Err() != nil {
		return nil
	}
	return err
}

// Once ticks every schedule now, and works until the plan has nothing due that
// this daemon could run. Like [Daemon.Run], it puts its schedules in force in
// place of those that no live daemon has. It does not hunt.
func (d *Daemon) Once(ctx context.Context) error {
	cfg := d.current()
	w := newWorker(d, fleet.Daemon, cfg)
	return w.serve(ctx, func(ctx context.Context) error {
		if err := w.checkBounds(ctx); err != nil {
			return err
		}
		if err := w.adopt(ctx, cfg); err != nil {
			return err
		}
		return w.drain(ctx, nil)
	})
}

// Visit is [Daemon.Once] for a schedule that is not in the config: it makes only
// that one's runs, and leaves the registry's other schedules as it found them.
// If onBacklog is set, it hears how many runs are left.
func (d *Daemon) Visit(ctx context.Context, schedule config.Schedule, onBacklog func(left int)) error {
	cfg := d.current()
	schedule.NoFirstLook = true
	cfg.Schedules = []config.Schedule{schedule}
	if err := cfg.Check(); err != nil {
		return err
	}
	if schedule.Hunt {
		return errors.New("a hunt has no end, so it cannot be visited")
	}
	w := newWorker(d, fleet.Daemon, cfg)
	w.onlyFor = []string{schedule.Name}
	err := w.serve(ctx, func(ctx context.Context) error {
		if err := w.adopt(ctx, cfg); err != nil {
			return err
		}
		return w.drain(ctx, onBacklog)
	})
	leaving, cancel := afterwards(ctx)
	defer cancel()
	return errors.Join(err, w.planner.Retire(leaving, w.onlyFor))
}

// afterwards returns a context for tidying up, whether or not ctx has ended.
func afterwards(ctx context.Context) (context.Context, context.CancelFunc) {
	return context.WithTimeout(context.WithoutCancel(ctx), 10*time.Second)
}

// Solve makes one run in this process, and stores each record as it is found.
// Cancelling ctx interrupts the run, which keeps its best so far. If the
// algorithm fails, the error comes with the Outcome of the failed run.
func (d *Daemon) Solve(ctx context.Context, request Request) (Outcome, error) {
	task, err := request.task(d.current().Algorithms)
	if err != nil {
		return Outcome{}, err
	}
	instance, err := d.store.Instance(ctx, request.Instance)
	if err != nil {
		return Outcome{}, err
	}
	task.InstanceID, task.Vertices, task.Edges = instance.ID, instance.Vertices, instance.Edges
	r := runner.Runner{Store: d.store, WorkerID: fleet.NewID(), Limits: d.limits, Watch: d.watch, DataDir: d.dataDir}
	r.Limits.Threads = task.Threads
	member, err := fleet.Join(ctx, d.store.Pool(), d.watch, fleet.Worker{ID: r.WorkerID, Role: fleet.Solve, Threads: task.Threads, LostAfter: d.limits.LostAfter})
	if err != nil {
		return Outcome{}, err
	}
	defer member.Leave()

	var watching sync.WaitGroup
	defer watching.Wait()
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	watching.Go(func() {
		for sleep(ctx, member.BeatInterval()) {
			if r.Removed(ctx, task.Job) {
				stop()
			}
		}
	})
	outcome, err := r.Run(ctx, task)
	if err != nil {
		return Outcome{}, err
	}
	return Outcome{outcome.RunID, outcome.Result}, outcome.Err
}

// sleep reports whether the time passed before ctx ended.
func sleep(ctx context.Context, span time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(span):
		return true
	}
}
