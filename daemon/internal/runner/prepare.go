package runner

import (
	"context"
	"math/rand/v2"
	"time"

	"github.com/colorbase/colorbase/daemon/internal/runstore"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/store"
)

// startState is what the registry knows as a run begins.
type startState struct {
	instance store.Instance
	known    store.Standing // its best colors and bound
	record   store.Record   // the warm start, if any
	circle   store.Circle   // likewise
	states   runstore.States
	obsolete bool // the instance has been archived or closed since the job was planned
}

// prepare looks up the instance and any warm start. Unless the job is a benchmark, it lets it
// stop at the known bound. A later attempt at a job gets another seed and what is left of its limits.
func (r *Runner) prepare(ctx context.Context, job *runstore.Job, algorithm solver.Algorithm) (start startState, err error) {
	db := r.Store
	var spent runstore.Spent
	err = r.Watch.Retry(ctx, 2*time.Minute, func(ctx context.Context) (err error) {
		if start.instance, err = db.InstanceByID(ctx, job.InstanceID); err != nil {
			return err
		}
		if start.known, err = db.Standing(ctx, start.instance); err != nil {
			return err
		}
		if job.Schedule != "" && !job.Benchmark && !job.Hunt { // only such a job continues an earlier attempt
			if spent, err = r.runs().Spent(ctx, r.WorkerID, job.Token); err != nil {
				return err
			}
		}
		warm := job.Warm || spent.Attempts > 0 && !start.known.Optimal
		if warm && algorithm.Warms() && start.known.Colors > 0 {
			start.record, err = db.BestColoring(ctx, start.instance)
			if err == nil && job.Resume {
				start.states, err = r.runs().States(ctx, *job)
			}
			if err == nil && algorithm.TakesAngles {
				start.circle, err = db.BestCircle(ctx, start.instance)
				job.StartCircleID = start.circle.ID
			}
		}
		return err
	})
	if !job.Benchmark {
		job.Target = max(job.Target, start.known.LowerBound)
	}
	if spent.Attempts > 0 {
		job.Seed = int64(rand.New(rand.NewPCG(uint64(job.Token), uint64(spent.Attempts))).Int32())
		if start.record.ID != 0 { // one that starts cold again has gained nothing, and is compared with others
			job.Budget, job.Iterations = remainder(job.Budget, spent.Time), remainder(job.Iterations, spent.Iterations)
		}
	}
	start.obsolete = job.Schedule != "" && (start.instance.Archived || job.Warm && start.known.Optimal)
	return start, err
}

// remainder returns the rest of a limit, which is at least a tenth of it, so that the job
// can end with a result. Of 0, which is no limit, it is 0.
func remainder[T ~int64](limit, spent T) T { return max(limit-spent, limit/10, min(limit, 1)) }
