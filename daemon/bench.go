package daemon

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/colorbase/colorbase/daemon/internal/fleet"
	"github.com/colorbase/colorbase/daemon/internal/planner"
	"github.com/colorbase/colorbase/internal/base/buildinfo"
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

// BenchResult lists the runs of a bench, made now or earlier.
type BenchResult struct {
	RunIDs []int64
	Reused int // had finished before
	Failed int
}

// Bench runs trials through the plan, where other daemons of the same build help. It does not
// repeat a run that this build has finished with the same program, so a bench that was
// interrupted resumes. If onProgress is set, it hears how many runs are done.
func (d *Daemon) Bench(ctx context.Context, trials []Trial, onProgress func(done, total int)) (result BenchResult, err error) {
	cfg := d.current()
	cfg.Schedules = nil
	b := &bench{worker: newWorker(d, fleet.Bench, cfg), names: map[int64]string{}}
	b.onlyFor = []string{}
	for _, trial := range trials {
		if err := b.add(trial); err != nil {
			return result, err
		}
	}
	err = b.serve(ctx, func(ctx context.Context) (err error) {
		result, err = b.complete(ctx, onProgress)
		return err
	})
	cleanup, cancel := cleanupContext(ctx)
	defer cancel()
	return result, errors.Join(err, planner.Withdraw(cleanup, d.store.Pool(), b.onlyFor))
}

type bench struct {
	*worker
	trials []planner.Trial
	names  map[int64]string // of the instances, by ID
}

func (b *bench) add(trial Trial) error {
	like, err := Request{
		Algorithm: trial.Algorithm, Params: trial.Params, Threads: trial.Threads,
		Budget: trial.Budget, Iterations: trial.Iterations, Target: trial.Target,
	}.task(b.config.Load().Algorithms)
	if err != nil {
		return err
	}
	if like.Threads > b.limits.Threads {
		return fmt.Errorf("a run cannot have %d threads where daemon.threads allows %d", like.Threads, b.limits.Threads)
	}
	like.Token = 0
	like.Fingerprint = like.Solver.Digest()
	t := planner.Trial{Like: like.Job, Seeds: slices.Compact(slices.Sorted(slices.Values(trial.Seeds)))}
	if len(t.Seeds) > 0 && t.Seeds[0] < 0 {
		return errors.New("a seed cannot be negative")
	}
	for _, instance := range trial.Instances {
		t.InstanceIDs = append(t.InstanceIDs, instance.ID)
		b.names[instance.ID] = instance.Name
	}
	t.Key = fmt.Sprintf("%x", sha256.Sum256(fmt.Append(nil, t, buildinfo.Revision())))[:32]
	b.trials = append(b.trials, t)
	b.onlyFor = append(b.onlyFor, t.Key)
	return nil
}

// complete requests the missing runs, and works until all have ended.
func (b *bench) complete(ctx context.Context, onProgress func(done, total int)) (result BenchResult, err error) {
	var began time.Time
	if err := b.store.Pool().QueryRow(ctx, `SELECT now()`).Scan(&began); err != nil {
		return result, fmt.Errorf("read the clock: %w", err)
	}
	var total int
	var onBacklog func(int)
	if onProgress != nil {
		onBacklog = func(left int) { onProgress(max(0, total-left), total) }
	}
	// Requests can go unanswered, as when an identical bench is interrupted and withdraws them.
	const rounds = 3
	for round := 0; ; round++ {
		err = b.retry(ctx, func(ctx context.Context) (err error) {
			total, err = b.request(ctx, began, &result)
			return err
		})
		if round == 0 {
			result.Reused = len(result.RunIDs)
		}
		if err != nil || len(result.RunIDs) == total {
			return result, err
		}
		if round == rounds {
			return result, fmt.Errorf("%d of %d runs could not be recorded; the log says why", total-len(result.RunIDs), total)
		}
		if err := b.drain(ctx, onBacklog); err != nil {
			return result, err
		}
	}
}

// request lists the runs that there are, asks for the others, and returns how many there should be.
func (b *bench) request(ctx context.Context, began time.Time, result *BenchResult) (total int, err error) {
	result.RunIDs = nil
	result.Failed = 0
	for i, trial := range b.trials {
		cells, err := trial.Request(ctx, b.store.Pool(), began)
		if err != nil {
			return 0, err
		}
		b.dropRemoved(&b.trials[i], cells)
		total += len(cells)
		for _, cell := range cells {
			if cell.RunID != 0 {
				result.RunIDs = append(result.RunIDs, cell.RunID)
			}
			if cell.Failed {
				result.Failed++
			}
		}
	}
	return total, nil
}

// dropRemoved takes the instances that have no cells out of a trial, and says so.
func (b *bench) dropRemoved(trial *planner.Trial, cells []planner.Cell) {
	if len(cells) == len(trial.InstanceIDs)*len(trial.Seeds) {
		return
	}
	present := map[int64]bool{}
	for _, cell := range cells {
		present[cell.InstanceID] = true
	}
	trial.InstanceIDs = slices.DeleteFunc(trial.InstanceIDs, func(id int64) bool {
		if !present[id] {
			b.log.Warn("the bench leaves out an instance that has been removed", "instance", b.names[id], "algorithm", trial.Like.Algorithm)
		}
		return !present[id]
	})
}
