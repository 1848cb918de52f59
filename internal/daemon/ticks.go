package daemon

import (
	"context"
	"sync"
	"time"

	"github.com/robfig/cron/v3"

	"github.com/colorbase/colorbase/internal/config"
	"github.com/colorbase/colorbase/internal/cronspec"
	"github.com/colorbase/colorbase/internal/ledger"
)

// Run plans on each schedule's ticks and works the queue until ctx ends. It
// takes up the schedules and algorithms of each config that reloads delivers.
func (d *Daemon) Run(ctx context.Context, reloads <-chan config.Config) error {
	return d.serve(ctx, ledger.Daemon, func() error {
		d.log.Info("daemon started", "worker", d.runner.Worker().ID, "threads", d.limits.Threads)
		defer d.log.Info("daemon stopping")
		for {
			cfg, err := d.runSchedules(ctx, reloads)
			if ctx.Err() != nil {
				return nil
			}
			if err != nil {
				return err
			}
			if old := d.config.Swap(&cfg); old.Daemon != cfg.Daemon || old.Database != cfg.Database || old.Log != cfg.Log {
				d.log.Warn("changes to [database], [daemon] and [log] take effect at the next start")
			}
			d.log.Info("config reloaded", "schedules", len(cfg.Schedules))
		}
	})
}

// runSchedules serves the present config, and returns the next.
func (d *Daemon) runSchedules(ctx context.Context, reloads <-chan config.Config) (config.Config, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	plannedAt, err := d.adopt(ctx, true)
	if err != nil {
		return config.Config{}, err
	}
	clock := cron.New(cron.WithChain(cron.Recover(cronLog{d})))
	var catchingUp sync.WaitGroup
	for i, s := range d.schedules() {
		times, err := cronspec.Parse(s.Cron)
		if err != nil {
			return config.Config{}, err
		}
		t := &ticker{daemon: d, schedule: s, times: times, due: times.Next(time.Now())}
		d.log.Info("schedule in force", "schedule", s.Name, "algorithm", s.Algorithm, "next_tick", t.due)
		if plannedAt[i].IsZero() || !times.Next(plannedAt[i]).After(time.Now()) {
			t.due = time.Now()
			catchingUp.Go(func() { t.tick(ctx) })
		}
		clock.Schedule(times, cron.FuncJob(func() { t.tick(ctx) }))
	}
	clock.Start()
	defer func() {
		cancel()
		<-clock.Stop().Done()
		catchingUp.Wait()
	}()

	for {
		if _, err := d.tend(ctx, nil); err != nil && ctx.Err() == nil {
			d.log.Error("housekeeping failed", "error", err)
		}
		select {
		case <-ctx.Done():
			return config.Config{}, ctx.Err()
		case cfg := <-reloads:
			return cfg, nil
		case <-time.After(d.runner.BeatInterval()):
		}
	}
}

// adopt puts the daemon's schedules in force and returns when each was last
// planned. With retire, it drops those that no live daemon has any longer.
func (d *Daemon) adopt(ctx context.Context, retire bool) ([]time.Time, error) {
	schedules := d.schedules()
	if err := d.runner.SetSchedules(ctx, names(schedules)); err != nil {
		return nil, err
	}
	plannedAt := make([]time.Time, len(schedules))
	err := d.retry(ctx, func(ctx context.Context) (err error) {
		for i, s := range schedules {
			if _, plannedAt[i], err = d.ledger.Define(ctx, d.runner.Worker().ID, s, true); err != nil {
				return err
			}
		}
		if retire {
			err = d.ledger.Retire(ctx, nil)
		}
		return err
	})
	return plannedAt, err
}

func names(schedules []ledger.Schedule) []string {
	list := make([]string, len(schedules))
	for i, s := range schedules {
		list[i] = s.Name
	}
	return list
}

// ticker plans one schedule.
type ticker struct {
	daemon   *Daemon
	schedule ledger.Schedule
	times    cron.Schedule

	planning sync.Mutex
	due      time.Time
}

// tick plans, unless the last tick is still at it, as during an outage.
func (t *ticker) tick(ctx context.Context) {
	if !t.planning.TryLock() {
		return
	}
	defer t.planning.Unlock()
	if err := t.daemon.plan(ctx, t.schedule); err != nil && ctx.Err() == nil {
		t.daemon.log.Error("planning failed", "schedule", t.schedule.Name, "error", err)
	}
	t.daemon.metrics.tickLag.WithLabelValues(t.schedule.Name).Set(max(0, time.Since(t.due).Seconds()))
	t.due = t.times.Next(time.Now())
}

// cronLog reports a panic in a tick.
type cronLog struct{ *Daemon }

func (cronLog) Info(string, ...any) {}

func (c cronLog) Error(err error, message string, pairs ...any) {
	c.log.Error("tick: "+message, append(pairs, "error", err)...)
}
