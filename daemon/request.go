package daemon

import (
	"errors"
	"fmt"
	"math"
	"time"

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

// task checks the request, but for its instance.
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
	job.Seed, job.Threads, job.Warm, job.Resume = r.Seed, max(1, r.Threads), r.Warm || r.Resume, r.Resume
	job.Budget, job.Iterations, job.Target = r.Budget, r.Iterations, r.Target
	return runner.Task{Job: job, Solver: algorithm, OnProgress: r.OnProgress}, err
}
