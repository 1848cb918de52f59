package daemon

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/riverqueue/river"

	"github.com/colorbase/colorbase/daemon/internal/ledger"
	"github.com/colorbase/colorbase/internal/buildinfo"
	"github.com/colorbase/colorbase/solver"
)

// A lane is a River queue for one schedule, or for one algorithm of a bench. It
// is named SOLVER_THREADS_WORK, where SOLVER and WORK are digests.
//
// A daemon works only the lanes whose solver it has, so it leaves other jobs to
// other daemons. Jobs from all its lanes wait for threads in one line, a few
// from each, so a long backlog in one lane cannot starve another.

// lane is the state of a River queue in this process. River registers a queue
// before it starts it and stops it before it forgets it, so after either fails,
// the queue is neither running nor absent. It does not always report that.
type lane struct {
	broken   bool      // it must be removed before it can be added again
	activeAt time.Time // when it last had a job, or none to fetch
}

// deadAfter is several of River's polls.
const deadAfter = 5 * time.Second

func digest(parts ...string) string {
	sum := sha256.Sum256([]byte(strings.Join(parts, "\x00")))
	return fmt.Sprintf("%x", sum[:8])
}

// scheduleSolver is any build that has this version of the algorithm.
func scheduleSolver(a solver.Algorithm) string { return digest(a.Name, a.Version) }

// benchSolver is this very build and program, since a bench measures what ran it.
func benchSolver(a solver.Algorithm, fingerprint string) string {
	return digest(a.Name, a.Version, buildinfo.Revision()+fingerprint)
}

func laneName(solverDigest string, threads int, work string) string {
	return fmt.Sprintf("%s_%d_%s", solverDigest, threads, digest(work))
}

// laneWidth returns how many jobs of a lane this daemon can run at once, which
// is 0 if it cannot run them.
func (sh *shift) laneWidth(lane string) int {
	parts := strings.Split(lane, "_")
	if len(parts) != 3 {
		return 0
	}
	threads, err := strconv.Atoi(parts[1])
	if err != nil || threads < 1 {
		return 0
	}
	for _, a := range sh.config.Load().Algorithms {
		switch {
		case parts[0] == scheduleSolver(a): // a smaller machine runs these on what it has
			return max(1, sh.limits.Threads/threads)
		case slices.Contains(sh.benchLanes, lane) || parts[0] == benchSolver(a, a.Digest()):
			return max(0, min(sh.limits.Threads, sh.turns.cores()-int(sh.benching.Load()))) / threads
		}
	}
	return 0
}

// tend does one round of housekeeping: it rescues the work of dead daemons, and
// works the lanes that have jobs. It keeps to only, unless that is nil. It
// returns the unfinished jobs in the lanes that it works.
func (sh *shift) tend(ctx context.Context, only []string) (backlog int, err error) {
	err = sh.retry(ctx, func(ctx context.Context) error {
		if sh.runner.Steady() {
			rescued, err := sh.ledger.Rescue(ctx, sh.runner.Worker(), sh.held.ids())
			if err != nil {
				return err
			}
			if rescued != (ledger.Rescued{}) {
				sh.log.Warn("took back work from workers that fell silent", "lost_runs", rescued.Runs, "jobs", rescued.Jobs)
			}
		}
		lanes, err := sh.ledger.Backlog(ctx)
		if err != nil {
			return err
		}
		// A daemon that is always on must not crowd a bench by helping it.
		var machine ledger.Machine
		if len(lanes) > 0 && len(sh.hunts()) > 0 {
			if machine, err = sh.ledger.Machine(ctx, sh.runner.Worker().ID); err != nil {
				return err
			}
		}
		sh.benching.Store(int64(machine.Benching))
		backlog = 0
		lanes = slices.DeleteFunc(lanes, func(l ledger.Lane) bool {
			return sh.laneWidth(l.Name) == 0 || only != nil && !slices.Contains(only, l.Name)
		})
		for _, l := range lanes {
			backlog += l.Count
		}
		if err := sh.setLanes(ctx, lanes); err != nil {
			return err
		}
		return sh.relieve(ctx, lanes)
	})
	return backlog, err
}

// setLanes works the wanted lanes and those of the daemon's own schedules, opens
// anew any that has died, and closes the others once they are idle.
func (sh *shift) setLanes(ctx context.Context, backlog []ledger.Lane) error {
	unfetched := map[string]bool{} // for each wanted lane
	for _, s := range sh.schedules() {
		if !s.Hunt {
			unfetched[s.Queue] = false
		}
	}
	for _, l := range backlog {
		unfetched[l.Name] = l.Unfetched
	}
	sh.lanesMu.Lock()
	defer sh.lanesMu.Unlock()
	for name, l := range sh.lanes {
		waiting, wanted := unfetched[name]
		if !waiting || sh.held.lately(name) {
			l.activeAt = time.Now()
		}
		dead := time.Since(l.activeAt) > deadAfter
		if sh.held.anyIn(name) || wanted && !l.broken && !dead {
			continue
		}
		// A job that slipped in meanwhile holds the lane until a later round.
		closing, cancel := context.WithTimeout(ctx, time.Second)
		err := sh.client.Queues().Remove(closing, name)
		if l.broken = true; err == nil || errors.Is(err, &river.QueueNotFoundError{}) {
			delete(sh.lanes, name)
		}
		cancel()
	}
	for name := range unfetched {
		if width := sh.laneWidth(name); width > 0 && sh.lanes[name] == nil {
			err := sh.client.Queues().Add(name, river.QueueConfig{MaxWorkers: width})
			if sh.lanes[name] = (&lane{broken: err != nil, activeAt: time.Now()}); err != nil {
				return fmt.Errorf("open a queue: %w", err)
			}
		}
	}
	return nil
}

// drain works until the lanes are empty, and tells onBacklog of what is left.
func (sh *shift) drain(ctx context.Context, only []string, onBacklog func(left int)) error {
	for pause := 10 * time.Millisecond; ; pause = min(2*pause, 250*time.Millisecond) {
		left, err := sh.tend(ctx, only)
		if err != nil {
			return err
		}
		if onBacklog != nil {
			onBacklog(left)
		}
		if left == 0 {
			return nil
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(pause):
		}
	}
}
