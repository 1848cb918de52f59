package daemon

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/rivertype"

	"github.com/colorbase/colorbase/daemon/config"
	"github.com/colorbase/colorbase/daemon/internal/ledger"
	"github.com/colorbase/colorbase/daemon/internal/runner"
)

// longestBudget caps the doubling of a schedule that has no max_budget.
const longestBudget = 24 * time.Hour

// schedules returns the daemon's own schedules.
func (sh *shift) schedules() []ledger.Schedule {
	cfg := sh.config.Load()
	shared := make([]ledger.Schedule, len(cfg.Schedules))
	for i, s := range cfg.Schedules {
		algorithm, _ := cfg.Algorithms.Lookup(s.Algorithm) // a checked config has it
		s.Params, s.Threads = runner.NewJob(algorithm, s.Params).Params, max(1, s.Threads)
		definition, _ := json.Marshal(s) // a checked config holds no NaN
		shared[i] = ledger.Schedule{
			Schedule: s, Version: algorithm.Version,
			Queue: laneName(scheduleSolver(algorithm), s.Threads, string(definition)),
		}
	}
	return shared
}

// Introduce puts the config's schedules in force in a registry that has none, so
// that it shows what is stale before the first daemon starts. It plans nothing.
func (d *Daemon) Introduce(ctx context.Context) error {
	if none, err := d.ledger.Unscheduled(ctx); err != nil || !none {
		return err
	}
	for _, s := range d.newShift(d.current()).schedules() {
		if _, _, err := d.ledger.Define(ctx, "", s, false); err != nil {
			return err
		}
	}
	return nil
}

// define is [ledger.Ledger.Define] for the program as it is just now.
func (sh *shift) define(ctx context.Context, own ledger.Schedule, override bool) (ledger.Schedule, time.Time, error) {
	algorithm, _ := sh.config.Load().Algorithms.Lookup(own.Algorithm) // a checked config has it
	own.Fingerprint = algorithm.Digest()
	return sh.ledger.Define(ctx, sh.runner.Worker().ID, own, override)
}

// plan queues what is stale for a schedule. Daemons may do so at the same time.
func (sh *shift) plan(ctx context.Context, own ledger.Schedule) error {
	return sh.retry(ctx, func(ctx context.Context) error {
		s, _, err := sh.define(ctx, own, false)
		if err != nil {
			return err
		}
		stale, err := sh.ledger.Stale(ctx, s.Name, s.Batch)
		if err != nil {
			return err
		}
		jobs := make([]ledger.Job, len(stale))
		for i, due := range stale {
			jobs[i] = jobFor(s, due)
		}
		added, err := sh.enqueue(ctx, s.Queue, jobs)
		if err != nil {
			return err
		}
		if added > 0 {
			sh.log.Info("planned", "schedule", s.Name, "runs", added)
		}
		return sh.ledger.NotePlanned(ctx, s.Name)
	})
}

func scheduledJob(s ledger.Schedule, instanceID int64, instance string) ledger.Job {
	return ledger.Job{
		Token: runner.NewToken(), InstanceID: instanceID, Instance: instance,
		Algorithm: s.Algorithm, Version: s.Version, Params: s.Params, Threads: s.Threads,
		Budget: s.Budget, Iterations: s.Iterations, Benchmark: s.Benchmark, Schedule: s.Name,
	}
}

func jobFor(s ledger.Schedule, due ledger.Due) ledger.Job {
	job := scheduledJob(s, due.InstanceID, due.Instance)
	job.Seed, job.AfterRun = due.Seed, due.LastRun
	if !s.Benchmark {
		job.Seed, job.Warm, job.Budget = runner.NewSeed(), !due.First, grownBudget(s.Schedule, due.Fruitless)
	}
	return job
}

// grownBudget doubles a schedule's budget for each fruitless run in a row.
func grownBudget(s config.Schedule, fruitless int) time.Duration {
	budget, ceiling := s.Budget, cmp.Or(s.MaxBudget, longestBudget)
	for ; fruitless > 0 && budget > 0 && budget < ceiling; fruitless-- {
		budget += min(budget, ceiling-budget)
	}
	return budget
}

// enqueue adds the jobs that a lane does not hold yet, and returns how many.
func (sh *shift) enqueue(ctx context.Context, lane string, jobs []ledger.Job) (added int, err error) {
	// River would refuse the repeats too, but with a write for each.
	queued, err := sh.ledger.QueuedKeys(ctx, lane)
	if err != nil {
		return 0, err
	}
	slices.Sort(queued)
	var inserts []river.InsertManyParams
	for _, job := range jobs {
		key := fmt.Sprint(job.InstanceID)
		if job.Benchmark {
			key = fmt.Sprintf("%d/%d", job.InstanceID, job.Seed)
		}
		if _, held := slices.BinarySearch(queued, key); !held {
			inserts = append(inserts, river.InsertManyParams{Args: jobArgs{key, job}, InsertOpts: insertOpts(lane, job)})
		}
	}
	for chunk := range slices.Chunk(inserts, 1000) {
		results, err := sh.client.InsertMany(ctx, chunk)
		if err != nil {
			return added, fmt.Errorf("queue jobs: %w", err)
		}
		for _, result := range results {
			if !result.UniqueSkippedAsDuplicate {
				added++
				sh.tally.planned.Add(1)
			}
		}
	}
	return added, nil
}

func insertOpts(lane string, job ledger.Job) *river.InsertOpts {
	opts := &river.InsertOpts{Queue: lane, Priority: 2, UniqueOpts: river.UniqueOpts{
		ByArgs: true, ByQueue: true,
		// Without completed, which by default would block the next run for a day.
		ByState: []rivertype.JobState{
			rivertype.JobStateAvailable, rivertype.JobStatePending, rivertype.JobStateRunning,
			rivertype.JobStateScheduled, rivertype.JobStateRetryable,
		},
	}}
	if job.AfterRun == 0 {
		opts.Priority = 1 // a new instance goes ahead of a backlog
	}
	return opts
}
