package runner

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"time"

	"github.com/colorbase/colorbase/daemon/internal/ledger"
	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/store"
)

const (
	// maxLost attempts are made at a job before it fails, in case it is the job
	// that kills its workers.
	maxLost = 5
	// shutdownGrace is how long a cancelled run keeps trying to record itself.
	shutdownGrace = 30 * time.Second
)

// NewJob returns a job with a token of its own, for one thread and no limits.
// It drops parameters at their defaults, so that like work is recorded alike.
func NewJob(algorithm solver.Algorithm, params solver.Params) ledger.Job {
	params = maps.Clone(params)
	for _, p := range algorithm.Params {
		if params[p.Name] == p.Default {
			delete(params, p.Name)
		}
	}
	return ledger.Job{Token: NewToken(), Algorithm: algorithm.Name, Version: algorithm.Version, Params: params, Threads: 1}
}

// NewToken returns a token for a job.
func NewToken() int64 { return rand.Int64() }

// NewSeed returns a fresh seed, small enough for any program to take.
func NewSeed() int64 { return int64(rand.Int32()) }

// Outcome says what became of a job.
type Outcome struct {
	RunID  int64 // 0 if no run was made
	Busy   bool  // no run was made because another worker has the job
	Status ledger.Status
	Result solver.Result
	Err    error // why the run failed
	// Refused says that it failed because the database would not take its results.
	Refused bool
}

// Run makes and records one run, committing its records as they come. A solver
// that fails is in the Outcome; the error is for what could not be recorded.
// Cancelling ctx interrupts the run, which keeps its best so far. If onProgress
// is set, it hears of each better coloring or bound. If the instance is removed,
// before or meanwhile, the error is [store.ErrRemoved].
func (r *Runner) Run(ctx context.Context, job ledger.Job, algorithm solver.Algorithm, onProgress func(colors, bound int)) (Outcome, error) {
	ctx, done := r.untilRemoved(ctx, job)
	defer done()
	outcome, err := r.run(ctx, job, algorithm, onProgress)
	if err != nil && r.wasRemoved(ctx, job) {
		return Outcome{}, store.ErrRemoved
	}
	return outcome, err
}

func (r *Runner) run(ctx context.Context, job ledger.Job, algorithm solver.Algorithm, onProgress func(colors, bound int)) (Outcome, error) {
	start, err := r.prepare(ctx, &job, algorithm)
	if err != nil || start.needless {
		return Outcome{}, err
	}
	memory, err := r.memory.acquire(ctx, start.instance, job)
	if err != nil {
		return Outcome{}, err
	}
	defer memory.release()

	recording, stop := outlast(ctx, shutdownGrace)
	defer stop()
	began := time.Now()
	job.Fingerprint = algorithm.Digest()
	claim, err := r.claim(ctx, recording, job, start)
	if err != nil || claim.RunID == 0 {
		return Outcome{Busy: claim.Busy}, err
	}

	rec := r.newRecorder(recording, job, claim.RunID, start, onProgress)
	outcome := Outcome{RunID: claim.RunID}
	if outcome.Err = memory.check(); claim.Lost >= maxLost {
		outcome.Err = fmt.Errorf("%d workers died while running this job; it may exhaust their memory", claim.Lost)
	}
	if outcome.Err == nil {
		outcome.Result, outcome.Err = r.solve(ctx, job, algorithm, start, memory, rec)
	}
	if ctx.Err() != nil && errors.Is(outcome.Err, ctx.Err()) {
		outcome.Result.Interrupted, outcome.Err = true, nil
	}
	fingerprint := r.finalFingerprint(job, algorithm, began)
	refusal := rec.close()
	if refusal != nil && !r.wasRemoved(ctx, job) {
		refusal = rec.keepAside(refusal)
	}
	r.keepState(recording, job, start, outcome)
	outcome.Err, outcome.Refused = errors.Join(outcome.Err, refusal), refusal != nil
	err = r.opts.Watch.Retry(recording, patience(start.instance), func(ctx context.Context) (err error) {
		end := rec.ending(outcome.Result, outcome.Err)
		end.Fingerprint = fingerprint
		outcome.Status, err = r.ledger.Finish(ctx, claim.RunID, job.Token, end)
		return err
	})
	if err != nil {
		err = errors.Join(err, refusal)
	}
	return outcome, err
}

// finalFingerprint keeps a run whose files changed meanwhile apart from those of both the
// old program and the new. It goes by the other files, so that a program that writes to one
// of its own still has the same in each run.
func (r *Runner) finalFingerprint(job ledger.Job, algorithm solver.Algorithm, began time.Time) string {
	if algorithm.Digest() == job.Fingerprint {
		return job.Fingerprint
	}
	r.log.Warn(`a file of the solver changed during its run; if it writes a file that its command names, list its sources as "files" in the config`,
		"algorithm", job.Algorithm)
	return solver.Unsteady + algorithm.Fingerprint(began)
}

// claim waits, with a benchmark run, until no hunt is left on the machine.
func (r *Runner) claim(ctx, recording context.Context, job ledger.Job, start starting) (claim ledger.Claim, err error) {
	for {
		err = r.opts.Watch.Retry(ctx, patience(start.instance), func(context.Context) (err error) {
			// A claim cut short by ctx could leave a run open that nobody closes.
			attempt, cancel := context.WithTimeout(recording, patience(start.instance))
			defer cancel()
			claim, err = r.ledger.Claim(attempt, r.Worker().ID, job, start.record.ID)
			return err
		})
		if err != nil || claim.RunID != 0 || !claim.Hunted {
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
func (r *Runner) keepState(ctx context.Context, job ledger.Job, start starting, outcome Outcome) {
	if !job.Resume {
		return
	}
	state := outcome.Result.State
	if outcome.Err != nil && outcome.Result.Resumed {
		state = solver.State{}
	} else if state.Data == nil {
		start.states = ledger.States{}
	}
	err := r.opts.Watch.Retry(ctx, time.Minute, func(ctx context.Context) error {
		return r.ledger.ReplaceStates(ctx, job, outcome.RunID, start.states, state)
	})
	if err != nil && !r.wasRemoved(ctx, job) {
		r.log.Warn("the next run cannot go on from this one", "run", outcome.RunID, "error", err)
	}
}

// starting is what the registry knows as a run begins.
type starting struct {
	instance store.Instance
	standing store.Standing
	record   store.Record // the warm start, if any
	states   ledger.States
	needless bool
}

// prepare looks up the instance, and lets a job that is not blind stop at the
// known bound.
func (r *Runner) prepare(ctx context.Context, job *ledger.Job, algorithm solver.Algorithm) (start starting, err error) {
	db := r.opts.Store
	var spent ledger.Spent
	err = r.opts.Watch.Retry(ctx, 2*time.Minute, func(ctx context.Context) (err error) {
		if start.instance, err = db.InstanceByID(ctx, job.InstanceID); err != nil {
			return err
		}
		if start.standing, err = db.Standing(ctx, start.instance); err != nil {
			return err
		}
		if job.Schedule != "" && !job.Benchmark && !job.Hunt { // only such a job goes on
			if spent, err = r.ledger.Spent(ctx, r.Worker().ID, job.Token); err != nil {
				return err
			}
		}
		warm := job.Warm || spent.Attempts > 0 && !start.standing.Optimal
		if warm && algorithm.Warms() && start.standing.Colors > 0 {
			if start.record, err = db.BestColoring(ctx, start.instance); err == nil && job.Resume {
				start.states, err = r.ledger.States(ctx, *job)
			}
		}
		return err
	})
	if !job.Benchmark {
		job.Target = max(job.Target, start.standing.LowerBound)
	}
	if spent.Attempts > 0 {
		job.Seed = int64(rand.New(rand.NewPCG(uint64(job.Token), uint64(spent.Attempts))).Int32())
		if start.record.ID != 0 { // one that starts cold again has gained nothing, and is compared with others
			job.Budget, job.Iterations = left(job.Budget, spent.Time), left(job.Iterations, spent.Iterations)
		}
	}
	start.needless = job.Schedule != "" && (start.instance.Archived || job.Warm && start.standing.Optimal)
	return start, err
}

// left returns the rest of a limit, which is at least a tenth of it, so that the job
// can end with a result. Of 0, which is no limit, it is 0.
func left[T ~int64](limit, spent T) T { return max(limit-spent, limit/10, min(limit, 1)) }

func (r *Runner) solve(ctx context.Context, job ledger.Job, algorithm solver.Algorithm, start starting, memory *grant, rec *recorder) (solver.Result, error) {
	for {
		// Loaded in each round, since a run holds no memory while it waits for more.
		var g *graph.Graph
		err := r.opts.Watch.Retry(ctx, patience(start.instance), func(ctx context.Context) (err error) {
			g, err = r.opts.Store.Graph(ctx, start.instance)
			return err
		})
		if err != nil {
			return solver.Result{}, errors.Join(err, ctx.Err())
		}
		result, err := solver.Solve(ctx, algorithm, g, solver.Options{
			Seed: job.Seed, Threads: job.Threads, Budget: job.Budget, Iterations: job.Iterations, Target: job.Target,
			Params: job.Params, Start: start.record.Coloring, MemoryLimit: memory.tables(),
			Resume: job.Resume, States: start.states.Data, Background: job.Hunt,
			OnImprovement: rec.improvement, OnBound: rec.bound,
		})
		// Tables that outgrow the run's share get the whole budget to themselves.
		if _, tooBig := errors.AsType[*solver.MemoryError](err); !tooBig || memory.held == r.memory.total {
			return result, err
		}
		if err := memory.resize(ctx, r.memory.total); err != nil {
			return result, err
		}
	}
}

// patience is how long one statement about an instance may take, with a wide
// margin over checking a coloring against all its edges.
func patience(instance store.Instance) time.Duration {
	return time.Minute + time.Duration(instance.Edges+instance.Vertices)*5*time.Microsecond
}

// outlast returns a context that ends a grace period after ctx does.
func outlast(ctx context.Context, grace time.Duration) (context.Context, context.CancelFunc) {
	lasting, cancel := context.WithCancel(context.WithoutCancel(ctx))
	unhook := context.AfterFunc(ctx, func() { time.AfterFunc(grace, cancel) })
	return lasting, func() {
		unhook()
		cancel()
	}
}
