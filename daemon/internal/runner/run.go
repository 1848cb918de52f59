package runner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/colorbase/colorbase/daemon/internal/runstore"
	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/store"
)

const (
	// maxLost is how many attempts at a job may be lost before it fails, in case it is
	// the job that kills its workers.
	maxLost = 5
	// shutdownGrace is how long a cancelled run keeps trying to record itself.
	shutdownGrace = 30 * time.Second
)

// Task is a job with what it takes to run it.
type Task struct {
	runstore.Job
	Solver solver.Algorithm
	// Grow waits until the run has all of the worker's memory. It may be nil if [Runner.Memory] is that already.
	Grow func(context.Context) error
	// OnProgress, if set, hears of each better coloring or bound.
	OnProgress func(colors, bound int)
}

// Outcome says what became of a job.
type Outcome struct {
	RunID  int64 // 0 if no run was made
	Status runstore.Status
	Result solver.Result
	Err    error // why the run failed
	// Refused says that it failed because the database would not take its results.
	Refused bool
}

// Run makes and records one run, committing its records as they come. A solver
// that fails is in the Outcome; the error is for what could not be recorded.
// Cancelling ctx interrupts the run, which keeps its best so far. If the instance
// is removed, before or meanwhile, the error is [store.ErrRemoved].
func (r *Runner) Run(ctx context.Context, task Task) (Outcome, error) {
	outcome, err := r.run(ctx, task)
	if err != nil && r.Removed(ctx, task.Job) {
		return Outcome{}, store.ErrRemoved
	}
	return outcome, err
}

func (r *Runner) run(ctx context.Context, task Task) (Outcome, error) {
	job := &task.Job
	algorithm := task.Solver
	start, prepareErr := r.prepare(ctx, job, algorithm)
	if prepareErr != nil && (ctx.Err() != nil || start.instance.ID == 0) {
		return Outcome{}, prepareErr
	}
	if start.obsolete {
		return Outcome{}, r.Watch.Retry(ctx, time.Minute, func(ctx context.Context) error { return r.runs().Decline(ctx, *job) })
	}

	recording, stop := withGrace(ctx, shutdownGrace)
	defer stop()
	began := time.Now()
	job.Fingerprint = algorithm.Digest()
	claim, err := r.claim(ctx, recording, *job, start)
	if err != nil || claim.RunID == 0 {
		return Outcome{}, err
	}

	rec := r.newRecorder(recording, *job, claim.RunID, start, task.OnProgress)
	outcome := Outcome{RunID: claim.RunID, Err: cmp.Or(prepareErr, r.checkMemory(*job))}
	if claim.Lost >= maxLost {
		outcome.Err = fmt.Errorf("%d workers died while running this job; it may exhaust their memory", claim.Lost)
	}
	if outcome.Err == nil {
		outcome.Result, outcome.Err = r.solve(ctx, task, start, rec)
	}
	if ctx.Err() != nil && errors.Is(outcome.Err, ctx.Err()) {
		outcome.Result.Interrupted = true
		outcome.Err = nil
	}
	fingerprint := r.finalFingerprint(*job, algorithm, began)
	writeErr := rec.close()
	if writeErr != nil && !r.Removed(ctx, *job) {
		writeErr = rec.saveToFile(writeErr)
	}
	rec.keepAngles(recording, outcome.Result)
	r.keepState(recording, *job, start, outcome)
	outcome.Err = errors.Join(outcome.Err, writeErr)
	outcome.Refused = writeErr != nil
	err = r.Watch.Retry(recording, statementTimeout(start.instance), func(ctx context.Context) (err error) {
		end := rec.ending(outcome.Result, outcome.Err)
		end.Fingerprint = fingerprint
		outcome.Status, err = r.runs().Finish(ctx, claim.RunID, job.Token, end)
		return err
	})
	if err != nil {
		err = errors.Join(err, writeErr)
	}
	return outcome, err
}

// finalFingerprint returns the fingerprint to store with a run. If the program's files changed
// during the run, it is neither the old program's nor the new one's: it is marked as unsteady, and
// covers only the unchanged files. So a program that writes to its own files has the same in each run.
func (r *Runner) finalFingerprint(job runstore.Job, algorithm solver.Algorithm, began time.Time) string {
	if algorithm.Digest() == job.Fingerprint {
		return job.Fingerprint
	}
	r.Watch.Log.Warn(`a file of the solver changed during its run; if it writes a file that its command names, list its sources as "files" in the config`,
		"algorithm", job.Algorithm)
	return solver.Unsteady + algorithm.Fingerprint(began)
}

// claim opens the run. A benchmark run first waits until no hunt is left on the machine.
func (r *Runner) claim(ctx, recording context.Context, job runstore.Job, start startState) (claim runstore.Claim, err error) {
	for {
		err = r.Watch.Retry(ctx, statementTimeout(start.instance), func(context.Context) (err error) {
			// A claim cut short by ctx could leave a run open that nobody closes.
			attempt, cancel := context.WithTimeout(recording, statementTimeout(start.instance))
			defer cancel()
			claim, err = r.runs().Claim(attempt, r.WorkerID, job, start.record.ID)
			return err
		})
		if err != nil || claim.RunID != 0 || !claim.Wait {
			return claim, err
		}
		select {
		case <-ctx.Done():
			return claim, ctx.Err()
		case <-time.After(50 * time.Millisecond):
		}
	}
}

// keepState stores what a run has learned. If it failed, the state may be to blame and goes.
func (r *Runner) keepState(ctx context.Context, job runstore.Job, start startState, outcome Outcome) {
	if !job.Resume {
		return
	}
	state := outcome.Result.State
	if outcome.Err != nil && outcome.Result.Resumed {
		state = solver.State{}
	} else if state.Data == nil {
		start.states = runstore.States{}
	}
	err := r.Watch.Retry(ctx, time.Minute, func(ctx context.Context) error {
		return r.runs().ReplaceStates(ctx, job, outcome.RunID, start.states, state)
	})
	if err != nil && !r.Removed(ctx, job) {
		r.Watch.Log.Warn("the next run cannot go on from this one", "run", outcome.RunID, "error", err)
	}
}

func (r *Runner) solve(ctx context.Context, task Task, start startState, rec *recorder) (solver.Result, error) {
	job := task.Job
	for memory := r.Memory(job); ; memory = r.Limits.Memory {
		// Loaded in each round, since a run holds no memory while it waits for more.
		var g *graph.Graph
		err := r.Watch.Retry(ctx, statementTimeout(start.instance), func(ctx context.Context) (err error) {
			g, err = r.Store.Graph(ctx, start.instance)
			return err
		})
		if err != nil {
			return solver.Result{}, errors.Join(err, ctx.Err())
		}
		result, err := solver.Solve(ctx, task.Solver, g, solver.Options{
			Seed: job.Seed, Threads: job.Threads, Budget: job.Budget, Iterations: job.Iterations, Target: job.Target,
			Params: job.Params, Start: start.record.Coloring, Angles: start.circle.Angles, MemoryLimit: memory - linearBytes(job),
			Resume: job.Resume, States: start.states.Data, Background: job.Hunt,
			OnImprovement: rec.improvement, OnBound: rec.bound,
		})
		// Tables that outgrow the run's share get the whole budget to themselves.
		if _, tooBig := errors.AsType[*solver.MemoryError](err); !tooBig || memory == r.Limits.Memory {
			return result, err
		}
		if err := task.Grow(ctx); err != nil {
			return result, err
		}
	}
}

// statementTimeout is how long one statement about an instance may take, with a wide
// margin over checking a coloring against all its edges.
func statementTimeout(instance store.Instance) time.Duration {
	return time.Minute + time.Duration(instance.Edges+instance.Vertices)*5*time.Microsecond
}

// withGrace returns a context that ends a grace period after ctx does.
func withGrace(ctx context.Context, grace time.Duration) (context.Context, context.CancelFunc) {
	extended, cancel := context.WithCancel(context.WithoutCancel(ctx))
	unhook := context.AfterFunc(ctx, func() { time.AfterFunc(grace, cancel) })
	return extended, func() {
		unhook()
		cancel()
	}
}
