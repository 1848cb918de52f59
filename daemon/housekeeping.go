package daemon

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/colorbase/colorbase/daemon/config"
	"github.com/colorbase/colorbase/daemon/internal/fleet"
	"github.com/colorbase/colorbase/daemon/internal/planner"
)

// retry carries the worker's own bookkeeping across an outage.
func (w *worker) retry(ctx context.Context, work func(context.Context) error) error {
	return w.watch.Retry(ctx, time.Minute, work)
}

// repeat does a task in the background: at once, and then at the interval of the heartbeat.
func (w *worker) repeat(ctx context.Context, name string, task func(context.Context) error) {
	w.background.Go(func() {
		for {
			if err := task(ctx); err != nil && ctx.Err() == nil {
				w.log.Error(name+" failed", "error", err)
			}
			if !sleep(ctx, w.member.BeatInterval()) {
				return
			}
		}
	})
}

// offer describes the worker with its programs as they are just now. Taking their fingerprints
// anew is how an edit is noticed; it reads only the files whose size or time has changed.
func (w *worker) offer() fleet.Offer {
	cfg := w.config.Load()
	offer := fleet.Offer{
		Algorithms: map[string]fleet.Program{}, Schedules: scheduleNames(cfg.Schedules), OnlyFor: w.onlyFor,
		Hunts: w.continuous && slices.ContainsFunc(cfg.Schedules, func(s config.Schedule) bool { return s.Hunt }),
	}
	for _, a := range cfg.Algorithms {
		offer.Algorithms[a.Name] = fleet.Program{Version: a.Version, Fingerprint: a.Digest()}
	}
	return offer
}

// housekeeping takes back the work of dead workers, clears up after them, and notices changed programs.
func (w *worker) housekeeping(ctx context.Context) error {
	err := w.retry(ctx, func(ctx context.Context) error {
		var tokens []int64
		for _, job := range w.dispatcher.Held() {
			if job.Started {
				tokens = append(tokens, job.Token)
			}
		}
		lost, err := w.member.Rescue(ctx, tokens)
		if lost > 0 {
			w.log.Warn("took back work from workers that fell silent", "lost_runs", lost)
			w.wantFill()
		}
		return errors.Join(err, w.queue.Sweep(ctx), planner.Withdraw(ctx, w.store.Pool(), nil))
	})
	w.configMu.Lock()
	defer w.configMu.Unlock()
	return errors.Join(err, w.member.SetOffer(ctx, w.offer()))
}

// checkBounds checks the certificates that have been inserted by plain SQL.
func (w *worker) checkBounds(ctx context.Context) error {
	const timeout = time.Hour // the largest take minutes each
	return w.watch.Retry(ctx, timeout, func(ctx context.Context) error {
		retracted, err := w.store.CheckBounds(ctx)
		for _, problem := range retracted {
			w.log.Warn("retracted a false bound", "problem", problem)
		}
		return err
	})
}
