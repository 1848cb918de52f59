package daemon

import (
	"context"
	"errors"
	"time"

	"github.com/colorbase/colorbase/daemon/config"
	"github.com/colorbase/colorbase/daemon/internal/fleet"
)

// Run ticks the schedules and works through the plan, hunts included, until ctx ends, which
// is no error. The runs under way then keep their results, and their work is due again.
func (d *Daemon) Run(ctx context.Context) error {
	latest := d.latest.Load()
	w := newWorker(d, fleet.Daemon, latest.config)
	w.continuous = true
	err := w.serve(ctx, func(ctx context.Context) error {
		d.log.Info("daemon started", "worker", w.id, "threads", d.limits.Threads)
		defer d.log.Info("daemon stopping")
		w.repeat(ctx, "checking bounds", w.checkBounds)
		for {
			if err := w.applyConfig(ctx, latest.config); err != nil {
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
		if err := w.applyConfig(ctx, cfg); err != nil {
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
		if err := w.applyConfig(ctx, cfg); err != nil {
			return err
		}
		return w.drain(ctx, onBacklog)
	})
	cleanup, cancel := cleanupContext(ctx)
	defer cancel()
	return errors.Join(err, w.planner.Retire(cleanup, w.onlyFor))
}

// cleanupContext returns a context for tidying up, whether or not ctx has ended.
func cleanupContext(ctx context.Context) (context.Context, context.CancelFunc) {
	return context.WithTimeout(context.WithoutCancel(ctx), 10*time.Second)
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
