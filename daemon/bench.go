package daemon

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/colorbase/colorbase/daemon/internal/ledger"
	"github.com/colorbase/colorbase/daemon/internal/runner"
	"github.com/colorbase/colorbase/internal/buildinfo"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/store"
)

// Trial is one algorithm with its settings, to run cold on each of some
// instances with each of some seeds.
type Trial struct {
	Algorithm  string
	Params     solver.Params
	Threads    int // 0 means 1
	Budget     time.Duration
	Iterations int64
	Target     int
	Instances  []store.Instance
	Seeds      []int64
}

// BenchResult lists the runs that answer for a bench, made now or earlier.
type BenchResult struct {
	RunIDs []int64
	Reused int // had finished before
	Failed int
}

// Bench runs trials through the queue, where other daemons of the same build
// help. It does not repeat a run that this build has finished with the same program, so a
// bench that was interrupted resumes. If onProgress is set, it hears how many runs are done.
func (d *Daemon) Bench(ctx context.Context, trials []Trial, onProgress func(done, total int)) (BenchResult, error) {
	cfg := d.current()
	cfg.Schedules = nil
	b := &bench{shift: d.newShift(cfg)}
	b.benchLanes = []string{}
	for _, trial := range trials {
		if err := b.add(trial); err != nil {
			return BenchResult{}, err
		}
	}
	var result BenchResult
	err := b.serve(ctx, ledger.Bench, func() (err error) {
		result, err = b.run(ctx, onProgress)
		return err
	})
	leaving, cancel := afterwards(ctx)
	defer cancel()
	return result, errors.Join(err, d.ledger.Withdraw(leaving, b.benchLanes))
}

// bench holds, for each trial, the job that its runs are like.
type bench struct {
	*shift
	trials []Trial
	likes  []ledger.Job
	total  int
}

func (b *bench) add(trial Trial) error {
	like, algorithm, err := b.newJob(Request{
		Algorithm: trial.Algorithm, Params: trial.Params, Threads: trial.Threads,
		Budget: trial.Budget, Iterations: trial.Iterations, Target: trial.Target,
	})
	if err != nil {
		return err
	}
	if trial.Seeds = slices.Compact(slices.Sorted(slices.Values(trial.Seeds))); len(trial.Seeds) > 0 && trial.Seeds[0] < 0 {
		return errors.New("a seed cannot be negative")
	}
	like.Token, like.Benchmark, like.Fingerprint = 0, true, algorithm.Digest()
	if like.Threads > b.limits.Threads {
		return fmt.Errorf("a run cannot have %d threads where daemon.threads allows %d", like.Threads, b.limits.Threads)
	}
	// The same command finds the lane that a killed one left behind.
	lane := laneName(benchSolver(algorithm, like.Fingerprint), like.Threads, fmt.Sprint(like, instanceIDs(trial.Instances), trial.Seeds))
	b.trials, b.likes, b.benchLanes = append(b.trials, trial), append(b.likes, like), append(b.benchLanes, lane)
	b.total += len(trial.Instances) * len(trial.Seeds)
	return nil
}

func instanceIDs(instances []store.Instance) []int64 {
	ids := make([]int64, len(instances))
	for i, instance := range instances {
		ids[i] = instance.ID
	}
	return ids
}

func (b *bench) run(ctx context.Context, onProgress func(done, total int)) (result BenchResult, err error) {
	began, err := b.ledger.Now(ctx)
	if err != nil {
		return result, err
	}
	// Jobs can leave a lane unrun, as when a twin of this bench is interrupted.
	const rounds = 3
	for round := range rounds + 1 {
		err = b.retry(ctx, func(ctx context.Context) error {
			result.RunIDs, result.Failed = nil, 0
			for i := range b.trials {
				if err := b.queueMissing(ctx, i, began, &result); err != nil {
					return err
				}
			}
			return nil
		})
		if round == 0 {
			result.Reused = len(result.RunIDs)
		}
		if err != nil || len(result.RunIDs) == b.total {
			return result, err
		}
		err = b.drain(ctx, b.benchLanes, func(left int) {
			if onProgress != nil {
				onProgress(max(0, b.total-left), b.total)
			}
		})
		if err != nil {
			return result, err
		}
	}
	return result, fmt.Errorf("%d of %d runs could not be recorded; the log says why", b.total-len(result.RunIDs), b.total)
}

// queueMissing adds a trial's runs to the result, and queues those it lacks.
func (b *bench) queueMissing(ctx context.Context, i int, began time.Time, result *BenchResult) error {
	removed, err := b.ledger.Removed(ctx, instanceIDs(b.trials[i].Instances))
	if err != nil {
		return err
	}
	trial := &b.trials[i]
	trial.Instances = slices.DeleteFunc(slices.Clone(trial.Instances), func(instance store.Instance) bool {
		gone := slices.Contains(removed, instance.ID)
		if gone {
			b.total -= len(trial.Seeds)
			b.log.Warn("the bench leaves out an instance that has been removed", "instance", instance.Name, "algorithm", trial.Algorithm)
		}
		return gone
	})
	runs, err := b.ledger.Benchmarked(ctx, b.likes[i], buildinfo.Revision(), instanceIDs(trial.Instances), began)
	if err != nil {
		return err
	}
	type cell struct{ instanceID, seed int64 }
	done := map[cell]ledger.Done{}
	for _, run := range runs {
		done[cell{run.InstanceID, run.Seed}] = run
	}
	var missing []ledger.Job
	for _, seed := range trial.Seeds {
		for _, instance := range trial.Instances {
			run, found := done[cell{instance.ID, seed}]
			if !found {
				job := b.likes[i]
				job.Token, job.InstanceID, job.Instance, job.Seed = runner.NewToken(), instance.ID, instance.Name, seed
				missing = append(missing, job)
				continue
			}
			result.RunIDs = append(result.RunIDs, run.RunID)
			if run.Failed {
				result.Failed++
			}
		}
	}
	_, err = b.enqueue(ctx, b.benchLanes[i], missing)
	return err
}
