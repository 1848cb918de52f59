// Package runner is the one path on which a solver is run and recorded. The
// solve command and the daemon both use it.
package runner

import (
	"context"
	"maps"
	"math/rand/v2"
	"time"

	"github.com/colorbase/colorbase/daemon/config"
	"github.com/colorbase/colorbase/daemon/internal/outage"
	"github.com/colorbase/colorbase/daemon/internal/runstore"
	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/store"
)

// Runner makes the runs of one registered worker. It is safe for concurrent use.
type Runner struct {
	Store    *store.Store
	WorkerID string
	Limits   config.Daemon
	Watch    *outage.Watch
	DataDir  string // for a record that the database will not take
	// OnRecord, if set, hears of each record once it is committed.
	OnRecord func(job runstore.Job)
}

func (r *Runner) runs() *runstore.Store { return runstore.New(r.Store.Pool()) }

// NewJob returns a job with a token of its own, for one thread and no limits.
// It drops parameters at their defaults, so that like work is recorded alike.
func NewJob(algorithm solver.Algorithm, params solver.Params) runstore.Job {
	params = maps.Clone(params)
	for _, p := range algorithm.Params {
		if params[p.Name] == p.Default {
			delete(params, p.Name)
		}
	}
	return runstore.Job{Token: rand.Int64(), Algorithm: algorithm.Name, Version: algorithm.Version, Params: params, Threads: 1}
}

func linearBytes(job runstore.Job) int64 {
	return graph.SearchBytes(int64(job.Vertices), int64(job.Edges), job.Threads)
}

// Memory returns the bytes that a job starts with. They go by its threads, so that a
// full worker does not wait. A large graph gets what it needs beyond that.
func (r *Runner) Memory(job runstore.Job) int64 {
	if r.checkMemory(job) != nil {
		return 0
	}
	share := r.Limits.Memory / int64(r.Limits.Threads) * int64(job.Threads)
	if job.Threads >= r.Limits.Threads {
		share = r.Limits.Memory
	}
	return min(r.Limits.Memory, max(share, 2*linearBytes(job)))
}

func (r *Runner) checkMemory(job runstore.Job) error {
	return graph.CheckMemory(int64(job.Vertices), int64(job.Edges), job.Threads, r.Limits.Memory)
}

// Removed tells whether the job's instance is gone. That is asked of a run that could not
// be recorded, since a removal can strike any of its statements, each in another way.
func (r *Runner) Removed(ctx context.Context, job runstore.Job) bool {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), 5*time.Second)
	defer cancel()
	removed := false
	_ = r.Watch.Retry(ctx, time.Minute, func(ctx context.Context) error { // if not, the first error stands
		return r.Store.Pool().QueryRow(ctx, `SELECT NOT EXISTS (SELECT FROM instances WHERE id = $1)`, job.InstanceID).Scan(&removed)
	})
	return removed
}
