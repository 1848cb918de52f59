package daemon

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/colorbase/colorbase/daemon/config"
	"github.com/colorbase/colorbase/daemon/internal/planner"
	"github.com/colorbase/colorbase/daemon/internal/runner"
	"github.com/colorbase/colorbase/internal/base/machine"
)

const (
	// reviewEvery bounds how long an order waits to be noticed.
	reviewEvery = 200 * time.Millisecond
	// firstLookBudget is the budget in work_plan of a first look: the short run of auto that
	// a new instance gets before any longer run.
	firstLookBudget = time.Second
	// pausePerRead limits the load of polling the plan: unless something happens, a worker
	// waits this many times as long as its last reading took.
	pausePerRead = 20
)

// forPlanner returns a schedule of a checked config, with the present version and fingerprint of its algorithm.
func forPlanner(cfg *config.Config, s config.Schedule) planner.Schedule {
	algorithm, _ := cfg.Algorithms.Lookup(s.Algorithm)
	s.Params = runner.NewJob(algorithm, s.Params).Params
	s.Threads = max(1, s.Threads)
	_, noAuto := cfg.Algorithms.Lookup("auto")
	return planner.Schedule{
		Schedule: s, Version: algorithm.Version, Fingerprint: algorithm.Digest(),
		FirstLook: noAuto == nil && !s.NoFirstLook && !s.Benchmark && (s.Budget == 0 || s.Budget > firstLookBudget),
	}
}

// applyConfig puts the schedules and algorithms of a config in force.
func (w *worker) applyConfig(ctx context.Context, cfg config.Config) error {
	w.configMu.Lock()
	defer w.configMu.Unlock()
	w.config.Store(&cfg)
	offer := w.offer()
	if offer.Hunts {
		machine.AllowBackground(w.limits.Threads)
	}
	if err := w.member.SetOffer(ctx, offer); err != nil {
		return err
	}
	for _, s := range cfg.Schedules {
		if err := w.putInForce(ctx, &cfg, s); err != nil {
			return err
		}
	}
	return w.retry(ctx, func(ctx context.Context) error {
		switch paused, err := w.planner.Paused(ctx, offer.Schedules); {
		case len(paused) > 0 && w.onlyFor != nil:
			return errors.New(`the schedules are paused; "colorbase resume" lets them run`)
		case err != nil || w.onlyFor != nil:
			return err
		case len(paused) > 0:
			w.log.Warn(`paused schedules start no runs, whatever is stale, until "colorbase resume"`, "schedules", paused)
		}
		return errors.Join(w.planner.Declare(ctx, cfg.Algorithms, true), w.planner.Retire(ctx, nil))
	})
}

// putInForce defines a schedule. A worker that is not continuous makes its only tick with that.
func (w *worker) putInForce(ctx context.Context, cfg *config.Config, s config.Schedule) error {
	if !w.continuous {
		return w.tick(ctx, cfg, s)
	}
	err := w.retry(ctx, func(ctx context.Context) error { return w.planner.Define(ctx, forPlanner(cfg, s), true) })
	if err == nil {
		w.log.Info("schedule in force", "schedule", s.Name, "kind", s.Kind(), "algorithm", s.Algorithm, "cron", s.Cron)
	}
	return err
}

// tick leaves another worker's definition in force if this one is continuous, as it had its say at its start.
func (w *worker) tick(ctx context.Context, cfg *config.Config, s config.Schedule) error {
	return w.retry(ctx, func(ctx context.Context) error {
		began := time.Now()
		late, err := w.planner.Tick(ctx, forPlanner(cfg, s), !w.continuous)
		w.metrics.tickLag.WithLabelValues(s.Name).Set((late + time.Since(began)).Seconds())
		return err
	})
}

// startPlanning has the queues filled now, and from then on whenever there is cause.
func (w *worker) startPlanning(ctx context.Context) {
	w.wantFill()
	w.planning.Do(func() { w.background.Go(func() { w.keepPlanning(ctx) }) })
}

func (w *worker) keepPlanning(ctx context.Context) {
	reviews := time.NewTicker(reviewEvery)
	defer reviews.Stop()
	fill, err := w.review(ctx)
	fillBy := time.Now()
	for {
		if fill || time.Now().After(fillBy) {
			began := time.Now()
			err = errors.Join(err, w.fill(ctx))
			fillBy = time.Now().Add(min(max(time.Second, pausePerRead*time.Since(began)), time.Minute))
		}
		if ctx.Err() != nil {
			return
		}
		w.planningFailed.Store(err != nil)
		if err != nil {
			w.log.Error("planning failed", "error", err)
			trySend(w.failure, err)
			sleep(ctx, w.member.BeatInterval())
		}
		select {
		case <-ctx.Done():
		case <-w.fillWanted:
			fill, err = true, nil
		case <-reviews.C:
			fill, err = w.review(ctx)
		}
	}
}

func (w *worker) fill(ctx context.Context) error {
	select {
	case <-w.fillWanted: // this filling serves the wish
	default:
	}
	return w.retry(ctx, func(ctx context.Context) error {
		again, err := w.planner.Fill(ctx)
		if again {
			w.wantFill()
		}
		return err
	})
}

// review stops the jobs that are no longer wanted and makes the ticks that are due.
// It reports whether the queues should be filled.
func (w *worker) review(ctx context.Context) (fill bool, err error) {
	w.configMu.Lock()
	defer w.configMu.Unlock()
	cfg := w.config.Load()
	var own []string
	if w.continuous {
		own = scheduleNames(cfg.Schedules)
	}
	var review planner.Review
	err = w.retry(ctx, func(ctx context.Context) (err error) {
		review, err = w.planner.Review(ctx, w.dispatcher.Held(), own)
		return err
	})
	if err != nil {
		return false, err
	}
	w.dispatcher.Stop(review.Stop)
	w.dispatcher.TrimHunts(review.HuntThreads)
	for _, s := range cfg.Schedules {
		if slices.Contains(review.Tick, s.Name) {
			err = errors.Join(err, w.tick(ctx, cfg, s))
		}
	}
	return review.Fill || len(review.Tick) > 0, err
}

func scheduleNames(schedules []config.Schedule) []string {
	list := make([]string, len(schedules))
	for i, s := range schedules {
		list[i] = s.Name
	}
	return list
}

// drain works until the plan has nothing for the worker. If onBacklog is set, it hears how many runs are left.
func (w *worker) drain(ctx context.Context, onBacklog func(left int)) error {
	w.startPlanning(ctx)
	var readAt time.Time
	var took time.Duration
	for {
		sinceRead := time.Since(readAt)
		idle := len(w.dispatcher.Held()) == 0
		mayBeDone := idle && sinceRead >= 2*took
		reportDue := onBacklog != nil && sinceRead >= pausePerRead*took
		if mayBeDone || reportDue {
			var left int
			err := w.retry(ctx, func(ctx context.Context) (err error) {
				began := time.Now()
				left, err = w.planner.Remaining(ctx)
				readAt = time.Now()
				took = time.Since(began)
				return err
			})
			if err == nil && onBacklog != nil {
				onBacklog(left)
			}
			if err != nil || left == 0 {
				return err
			}
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case err := <-w.failure:
			return err
		case <-time.After(25 * time.Millisecond):
		}
	}
}
