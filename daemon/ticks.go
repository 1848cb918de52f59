package daemon

import (
	"context"
	"sync"
	"time"

	"github.com/robfig/cron/v3"

	"github.com/colorbase/colorbase/daemon/internal/ledger"
	"github.com/colorbase/colorbase/internal/cronspec"
)

// Run plans on each schedule's ticks, works the queue and hunts until ctx ends, which is
// no error. The runs under way then keep their results and are queued again.
func (d *Daemon) Run(ctx context.Context) error {
	latest := d.latest.Load()
	sh := d.newShift(latest.config)
	err := sh.serve(ctx, ledger.Daemon, func() error {
		d.log.Info("daemon started", "worker", sh.runner.Worker().ID, "threads", d.limits.Threads)
		defer d.log.Info("daemon stopping")
		for {
			if err := sh.runSchedules(ctx, latest.replaced); err != nil {
				return err
			}
			latest = d.latest.Load()
			sh.config.Store(&latest.config)
			d.log.Info("config reloaded", "schedules", len(latest.config.Schedules))
		}
	})
	if ctx.Err() != nil {
		return nil
	}
	return err
}

// runSchedules serves the present config until it is replaced.
func (sh *shift) runSchedules(ctx context.Context, replaced <-chan struct{}) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	plannedAt, err := sh.adopt(ctx, true)
	if err != nil {
		return err
	}
	clock := cron.New(cron.WithChain(cron.Recover(cronLog{sh.Daemon})))
	var background sync.WaitGroup
	for i, s := range sh.schedules() {
		if s.Hunt {
			sh.log.Info("hunt in force", "schedule", s.Name, "algorithm", s.Algorithm, "on", inWindow(s, time.Now()))
			continue
		}
		times, err := cronspec.Parse(s.Cron)
		if err != nil {
			return err
		}
		t := &ticker{shift: sh, schedule: s, times: times, due: times.Next(time.Now().Round(0))}
		sh.log.Info("schedule in force", "schedule", s.Name, "algorithm", s.Algorithm, "next_tick", t.due)
		if last := plannedAt[i]; last.IsZero() || last.After(time.Now().Add(time.Minute)) || !times.Next(last).After(time.Now()) {
			t.due = time.Now().Round(0)
			background.Go(func() { t.tick(ctx, time.Now()) })
		}
		clock.Schedule(cron.Every(time.Second), cron.FuncJob(func() { t.tick(ctx, time.Now()) }))
	}
	background.Go(func() { sh.keepChecking(ctx) })
	background.Go(func() { sh.keepHunting(ctx) })
	clock.Start()
	defer func() {
		cancel()
		<-clock.Stop().Done()
		background.Wait()
	}()

	for {
		if _, err := sh.tend(ctx, nil); err != nil && ctx.Err() == nil {
			sh.log.Error("housekeeping failed", "error", err)
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-replaced:
			return nil
		case <-time.After(sh.runner.BeatInterval()):
		}
	}
}

// adopt puts the daemon's schedules in force and returns when each was last
// planned. With retire, it drops those that no live daemon has any longer.
func (sh *shift) adopt(ctx context.Context, retire bool) ([]time.Time, error) {
	schedules := sh.schedules()
	if err := sh.runner.SetSchedules(ctx, names(schedules)); err != nil {
		return nil, err
	}
	plannedAt := make([]time.Time, len(schedules))
	err := sh.retry(ctx, func(ctx context.Context) (err error) {
		for i, s := range schedules {
			if _, plannedAt[i], err = sh.define(ctx, s, true); err != nil {
				return err
			}
		}
		if retire {
			err = sh.ledger.Retire(ctx, nil)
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

// ticker plans one schedule. It looks at the wall clock every second, since a
// timer set for the tick itself would stand still while the machine sleeps.
type ticker struct {
	shift    *shift
	schedule ledger.Schedule
	times    cron.Schedule

	planning sync.Mutex
	due      time.Time
}

// tick plans if that is due, unless the last tick is still at it, as during an outage.
func (t *ticker) tick(ctx context.Context, now time.Time) {
	if !t.planning.TryLock() {
		return
	}
	defer t.planning.Unlock()
	if now = now.Round(0); now.Before(t.due) {
		if sooner := t.times.Next(now); sooner.Before(t.due) {
			t.due = sooner // the clock has been set back
		}
		return
	}
	began := time.Now()
	err := t.shift.plan(ctx, t.schedule)
	failed := err != nil && ctx.Err() == nil
	if t.shift.unplanned.Store(failed); failed {
		t.shift.log.Error("planning failed", "schedule", t.schedule.Name, "error", err)
	}
	now = now.Add(time.Since(began))
	t.shift.metrics.tickLag.WithLabelValues(t.schedule.Name).Set(now.Sub(t.due).Seconds())
	t.due = t.times.Next(now)
}

// cronLog reports a panic in a tick.
type cronLog struct{ *Daemon }

func (cronLog) Info(string, ...any) {}

func (c cronLog) Error(err error, message string, pairs ...any) {
	c.log.Error("tick: "+message, append(pairs, "error", err)...)
}
