package runner

import (
	"context"
	"maps"
	"slices"
	"time"

	"github.com/colorbase/colorbase/daemon/internal/ledger"
)

// untilRemoved returns a context that also ends if the job's instance is removed.
func (r *Runner) untilRemoved(ctx context.Context, job ledger.Job) (_ context.Context, done func()) {
	ctx, cancel := context.WithCancel(ctx)
	r.mu.Lock()
	defer r.mu.Unlock()
	r.underWay[&job] = cancel
	return ctx, func() {
		r.mu.Lock()
		defer r.mu.Unlock()
		delete(r.underWay, &job)
		cancel()
	}
}

func (r *Runner) stopHunts() {
	r.mu.Lock()
	defer r.mu.Unlock()
	for job, stop := range r.underWay {
		if job.Hunt {
			stop()
		}
	}
}

// stopRemoved ends the runs whose instance is gone.
func (r *Runner) stopRemoved(ctx context.Context) {
	r.mu.Lock()
	underWay := maps.Clone(r.underWay)
	r.mu.Unlock()
	var ids []int64
	for job := range underWay {
		ids = append(ids, job.InstanceID)
	}
	if ids == nil {
		return
	}
	ctx, cancel := context.WithTimeout(ctx, r.BeatInterval())
	defer cancel()
	removed, _ := r.ledger.Removed(ctx, ids) // the next beat asks again
	for job, stop := range underWay {
		if slices.Contains(removed, job.InstanceID) {
			stop()
		}
	}
}

// wasRemoved tells whether that is why a run could not be recorded, since a
// removal can strike any of its statements, each in another way.
func (r *Runner) wasRemoved(ctx context.Context, job ledger.Job) bool {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), 5*time.Second)
	defer cancel()
	var removed []int64
	_ = r.opts.Watch.Retry(ctx, time.Minute, func(ctx context.Context) (err error) { // if not, the first error stands
		removed, err = r.ledger.Removed(ctx, []int64{job.InstanceID})
		return err
	})
	return len(removed) > 0
}
