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
	job := queued.Args.Job
	algorithm, err := sh.config.Load().Algorithms.Lookup(job.Algorithm)
	if err != nil || algorithm.Version != job.Version || !sh.held.take(queued.ID, queued.Queue) {
		return lookAgain()
	}
	defer sh.held.drop(queued.ID)

	job.Threads = min(max(job.Threads, 1), sh.limits.Threads)
	if sh.threads.Acquire(ctx, int64(job.Threads)) != nil {
		return river.JobSnooze(0)
	}
	defer sh.threads.Release(int64(job.Threads))
	outcome, err := sh.runner.Run(ctx, job, algorithm, nil)
	sh.report(job, outcome)
	switch {
	case outcome.Status == ledger.Interrupted || err != nil && ctx.Err() != nil:
		return river.JobSnooze(0)
	case err != nil:
		sh.log.Error("could not record a run", "instance", job.Instance, "algorithm", job.Algorithm, "error", err)
		return errors.New(text.MakeStorable(err.Error())) // a NUL would leave the job running
	case outcome.Busy || outcome.Status == ledger.Lost:
		return lookAgain()
	}
	return nil
}

func (sh *shift) report(job ledger.Job, outcome runner.Outcome) {
	if outcome.Status == "" {
		return
	}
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
