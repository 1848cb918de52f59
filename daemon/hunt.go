package daemon

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/riverqueue/river"

	"github.com/colorbase/colorbase/daemon/internal/ledger"
	"github.com/colorbase/colorbase/daemon/internal/runner"
	"github.com/colorbase/colorbase/internal/cronspec"
	"github.com/colorbase/colorbase/solver"
)

// A daemon plans a turn only when it has a thread for it, so each has a lane of its own.
// The job's key is unique over all lanes, which spreads daemons over the instances.

const (
	// lookout is how often a hunt looks for other work on the machine.
	lookout = 250 * time.Millisecond
	// longestTurn caps the turns of a hunt that has no max_budget.
	longestTurn = 5 * time.Minute
)

func (sh *shift) huntLane() string { return ledger.HuntLanes + digest(sh.runner.Worker().ID) }

func (sh *shift) hunts() []ledger.Schedule {
	return slices.DeleteFunc(sh.schedules(), func(s ledger.Schedule) bool { return !s.Hunt })
}

// inWindow reports whether a hunt is on at some time.
func inWindow(s ledger.Schedule, now time.Time) bool {
	times, err := cronspec.Parse(s.Cron)
	return err != nil || !times.Next(now.Add(-s.Window)).After(now) // a checked line fails only if it is empty
}

// keepHunting fills the idle threads until ctx ends.
func (sh *shift) keepHunting(ctx context.Context) {
	hunts := sh.hunts()
	if len(hunts) == 0 {
		sh.turns.review(ledger.Machine{}, nil) // those of an earlier config end
		return
	}
	sh.turns.rest(calm)
	for defined := time.Now(); ctx.Err() == nil; {
		err := sh.retry(ctx, func(ctx context.Context) error {
			if time.Since(defined) > sh.limits.LostAfter { // a schedule is retired while its daemons are taken for dead
				defined = time.Now()
				if err := sh.redefine(ctx, hunts); err != nil {
					return err
				}
			}
			return sh.hunt(ctx, slices.DeleteFunc(slices.Clone(hunts), func(s ledger.Schedule) bool { return !inWindow(s, time.Now()) }))
		})
		if err != nil && ctx.Err() == nil {
			sh.log.Error("planning a hunt failed", "error", err)
			sh.turns.rest(sh.limits.LostAfter)
		}
		select {
		case <-ctx.Done():
		case <-sh.turns.ended:
		case <-time.After(lookout):
		}
	}
}

func (sh *shift) redefine(ctx context.Context, hunts []ledger.Schedule) error {
	for _, s := range hunts {
		if _, _, err := sh.define(ctx, s, false); err != nil {
			return err
		}
	}
	return nil
}

// hunt ends the turns that must give way, and plans one for each idle thread.
func (sh *shift) hunt(ctx context.Context, on []ledger.Schedule) (err error) {
	if sh.turns.asleep() {
		return nil
	}
	var machine ledger.Machine
	if len(on) > 0 {
		if machine, err = sh.ledger.Machine(ctx, sh.runner.Worker().ID); err != nil {
			return err
		}
	}
	idle := sh.turns.review(machine, on)
	var fitting []ledger.Schedule
	for _, s := range on {
		if s.Threads, s.MaxBudget = min(s.Threads, sh.limits.Threads), cmp.Or(s.MaxBudget, longestTurn); s.Threads <= idle {
			fitting = append(fitting, s)
		}
	}
	if fitting == nil {
		return nil
	}
	quarries, err := sh.ledger.Quarries(ctx, fitting, idle)
	if len(quarries) == 0 {
		sh.turns.rest(2 * calm)
	}
	for _, q := range quarries {
		s := fitting[slices.IndexFunc(fitting, func(s ledger.Schedule) bool { return s.Name == q.Schedule })]
		if idle -= s.Threads; idle < 0 {
			break
		}
		if err := sh.planTurn(ctx, s, q); err != nil {
			return err
		}
	}
	return err
}

func (sh *shift) planTurn(ctx context.Context, s ledger.Schedule, q ledger.Quarry) error {
	job := scheduledJob(s, q.InstanceID, q.Instance)
	job.Seed, job.Budget, job.Warm, job.Resume, job.Hunt = runner.NewSeed(), q.Budget, true, true, true
	opts := insertOpts(sh.huntLane(), job)
	opts.UniqueOpts.ByQueue = false
	sh.turns.expect(job)
	result, err := sh.client.Insert(ctx, jobArgs{fmt.Sprintf("%d/%d", q.InstanceID, q.Slot), job}, opts)
	if err != nil || result.UniqueSkippedAsDuplicate {
		sh.turns.end(job)
		sh.turns.rest(lookout / 4)
		return err
	}
	sh.tally.planned.Add(1)
	return sh.ledger.NotePlanned(ctx, s.Name)
}

// takeTurn completes its job however the run ends: the next turn goes on from there.
func (sh *shift) takeTurn(ctx context.Context, job ledger.Job, algorithm solver.Algorithm) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	if !sh.turns.begin(job, stop) {
		return
	}
	defer sh.turns.end(job)
	if err := sh.run(ctx, job, algorithm); err != nil && !errors.Is(err, &river.JobSnoozeError{}) {
		sh.turns.rest(sh.limits.LostAfter) // the database takes no results
	}
}
