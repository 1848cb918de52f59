package daemon

import (
	"context"
	"errors"
	"time"

	"github.com/riverqueue/river"

	"github.com/colorbase/colorbase/daemon/internal/ledger"
	"github.com/colorbase/colorbase/daemon/internal/runner"
	"github.com/colorbase/colorbase/internal/text"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/store"
)

// jobArgs is a job in the queue.
type jobArgs struct {
	// Key names the work within its lane, which holds it only once.
	Key string     `json:"key" river:"unique"`
	Job ledger.Job `json:"job"`
}

func (jobArgs) Kind() string { return "run" }

// lookAgain puts a job back for a moment. Only a run that ended completes its
// job, since River would let a stale attempt complete one that is running.
func lookAgain() error { return river.JobSnooze(time.Second) }

func (sh *shift) work(ctx context.Context, queued *river.Job[jobArgs]) error {
	job, algorithm, ok := sh.suit(queued.Args.Job)
	if !ok || !sh.held.take(queued.ID, queued.Queue) {
		return lookAgain()
	}
	defer sh.held.drop(queued.ID)
	if job.Hunt {
		sh.takeTurn(ctx, job, algorithm)
		return nil
	}
	if sh.threads.Acquire(ctx, int64(job.Threads)) != nil {
		return river.JobSnooze(0)
	}
	defer sh.threads.Release(int64(job.Threads))
	return sh.run(ctx, job, algorithm)
}

// suit fits a job to this machine, and reports whether its algorithm is here.
func (sh *shift) suit(job ledger.Job) (ledger.Job, solver.Algorithm, bool) {
	algorithm, err := sh.config.Load().Algorithms.Lookup(job.Algorithm)
	job.Threads = min(max(job.Threads, 1), sh.limits.Threads)
	return job, algorithm, err == nil && algorithm.Version == job.Version
}

// run returns nil if the job is done, and otherwise what River is to do with it.
func (sh *shift) run(ctx context.Context, job ledger.Job, algorithm solver.Algorithm) error {
	if !job.Hunt {
		defer sh.turns.makeRoom(job.Threads)()
	}
	outcome, err := sh.runner.Run(ctx, job, algorithm, nil)
	sh.report(job, outcome)
	switch {
	case errors.Is(err, store.ErrRemoved):
		sh.log.Warn("dropped a job, as its instance has been removed", "instance_id", job.InstanceID, "algorithm", job.Algorithm)
	case outcome.Status == ledger.Interrupted || err != nil && ctx.Err() != nil:
		return river.JobSnooze(0)
	case err != nil:
		sh.refused.Store(true)
		sh.log.Error("could not record a run", "instance", job.Instance, "algorithm", job.Algorithm, "error", err)
		return errors.New(text.MakeStorable(err.Error())) // a NUL would leave the job running
	case outcome.Busy || outcome.Status == ledger.Lost:
		return lookAgain()
	}
	return nil
}

// relieve gives idle threads the jobs that busy workers have fetched, as River
// does whether or not a thread is free. The job stays with its holder, who finds
// it done, or does it after all if this attempt comes to nothing.
func (sh *shift) relieve(ctx context.Context, lanes []ledger.Lane) error {
	if len(lanes) == 0 || !sh.threads.TryAcquire(1) {
		return nil
	}
	sh.threads.Release(1)
	queues := make([]string, len(lanes))
	for i, l := range lanes {
		queues[i] = l.Name
	}
	parked, err := sh.ledger.Parked(ctx, sh.runner.Worker().ID, queues, sh.limits.Threads)
	for _, p := range parked {
		job, algorithm, ok := sh.suit(p.Job)
		if !ok || !sh.threads.TryAcquire(int64(job.Threads)) {
			continue
		}
		sh.reliefs.Go(func() {
			defer sh.threads.Release(int64(job.Threads))
			if !sh.held.take(p.ID, "") {
				return
			}
			defer sh.held.drop(p.ID)
			if sh.run(sh.relieving, job, algorithm) == nil {
				_ = sh.retry(sh.relieving, func(ctx context.Context) error { return sh.ledger.Complete(ctx, p.ID) }) // if not, its holder does
			}
		})
	}
	return err
}

func (sh *shift) report(job ledger.Job, outcome runner.Outcome) {
	if outcome.Status == "" {
		return
	}
	sh.refused.Store(outcome.Refused)
	sh.metrics.runs.WithLabelValues(job.Algorithm, string(outcome.Status)).Inc()
	sh.metrics.seconds.WithLabelValues(job.Algorithm).Add(outcome.Result.Wall.Seconds())
	log := sh.log.With("run", outcome.RunID, "instance", job.Instance, "algorithm", job.Algorithm)
	if outcome.Status == ledger.Failed {
		sh.tally.failed.Add(1)
		if crash, ok := errors.AsType[*solver.PanicError](outcome.Err); ok {
			log = log.With("stack", crash.Stack)
		}
		log.Warn("run failed", "error", outcome.Err)
		return
	}
	if outcome.Status == ledger.Finished {
		sh.tally.finished.Add(1)
	}
	log.Info("run "+string(outcome.Status), "colors", outcome.Result.Best.Colors, "took", outcome.Result.Wall.Round(time.Millisecond))
}
