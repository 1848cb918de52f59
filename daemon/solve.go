package daemon

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync"
	"time"

	"github.com/colorbase/colorbase/daemon/internal/fleet"

	"github.com/colorbase/colorbase/daemon/config"
	"github.com/colorbase/colorbase/daemon/internal/runner"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/catalog"
)

// Request describes one run. With neither Budget nor Iterations, it ends only at
// its target, at a bound, by cancellation, or when the algorithm is done.
type Request struct {
	Instance   string // a name or alias
	Algorithm  string
	Params     solver.Params
	Seed       int64
	Threads    int // 0 means 1
	Budget     time.Duration
	Iterations int64
	Target     int  // stop at this many colors or fewer
	Warm       bool // start from the best-known coloring
	// Resume is Warm, and also goes on from the search state of hunts and of earlier
	// runs with Resume, which it then replaces with its own.
	Resume bool
	// OnProgress, if set, hears of each better coloring or bound. It holds up the
	// search, so it must return quickly.
	OnProgress func(colors, bound int)
}

// Outcome is a run that has been recorded.
type Outcome struct {
	RunID int64 // in the view run_history
	solver.Result
}

// Solve makes one run in this process, and stores each record as it is found.
// Cancelling ctx interrupts the run, which keeps its best so far. If the
// algorithm fails, the error comes with the Outcome of the failed run.
func (d *Daemon) Solve(ctx context.Context, request Request) (Outcome, error) {
	task, err := request.task(d.current().Algorithms)
	if err != nil {
		return Outcome{}, err
	}
	instance, err := d.store.Instance(ctx, request.Instance)
	if err != nil {
		return Outcome{}, err
	}
	task.InstanceID, task.Vertices, task.Edges = instance.ID, instance.Vertices, instance.Edges
	r := runner.Runner{Store: d.store, WorkerID: fleet.NewID(), Limits: d.limits, Watch: d.watch, DataDir: d.dataDir}
	r.Limits.Threads = task.Threads
	self := fleet.Worker{ID: r.WorkerID, Role: fleet.Solve, Threads: task.Threads, LostAfter: d.limits.LostAfter}
	member, err := fleet.Join(ctx, d.store.Pool(), d.watch, self)
	if err != nil {
		return Outcome{}, err
	}
	defer member.Leave()

	var watching sync.WaitGroup
	defer watching.Wait()
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	watching.Go(func() {
		for sleep(ctx, member.BeatInterval()) {
			if r.Removed(ctx, task.Job) {
				stop()
			}
		}
	})
	outcome, err := r.Run(ctx, task)
	if err != nil {
		return Outcome{}, err
	}
	return Outcome{outcome.RunID, outcome.Result}, outcome.Err
}

// task checks the request, apart from its instance, and returns it as the runner takes it.
func (r Request) task(algorithms catalog.Catalog) (runner.Task, error) {
	algorithm, err := algorithms.Lookup(r.Algorithm)
	switch {
	case err != nil:
	case min(r.Seed, r.Iterations, int64(r.Budget), int64(r.Threads), int64(r.Target)) < 0:
		err = errors.New("the seed, threads, budget, iterations and target of a run cannot be negative")
	case r.Threads > config.MaxThreads || r.Target > math.MaxInt32:
		err = fmt.Errorf("a run has up to %d threads, and a target of up to %d", config.MaxThreads, math.MaxInt32)
	default:
		err = algorithm.CheckParams(r.Params)
	}
	job := runner.NewJob(algorithm, r.Params)
	job.Seed = r.Seed
	job.Threads = max(1, r.Threads)
	job.Warm, job.Resume = r.Warm || r.Resume, r.Resume
	job.Budget, job.Iterations, job.Target = r.Budget, r.Iterations, r.Target
	return runner.Task{Job: job, Solver: algorithm, OnProgress: r.OnProgress}, err
}
