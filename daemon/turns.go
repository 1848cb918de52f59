package daemon

import (
	"context"
	"runtime"
	"slices"
	"sync"
	"time"

	"github.com/colorbase/colorbase/daemon/internal/ledger"
)

const (
	// calm is how long a thread must have been idle, so that a turn does not start
	// between two jobs of a backlog or of a benchmark.
	calm = time.Second
	// forgotten is how long a turn may wait for River before it is given up.
	forgotten = 5 * time.Second
)

// turns are a shift's turns of hunts. They hold none of its threads: a job that needs
// one starts at once, and ends the turn.
type turns struct {
	limit int           // the shift's threads
	ended chan struct{} // holds a token once a turn has

	mu       sync.Mutex
	list     []*turn // oldest first
	busy     int     // threads, of the shift's other jobs
	machine  ledger.Machine
	resumeAt time.Time
}

type turn struct {
	job     ledger.Job
	planned time.Time
	stop    context.CancelFunc // nil until River has delivered it
}

// cores returns how many threads the machine is good for.
func (t *turns) cores() int { return max(t.limit, runtime.NumCPU()) }

// fit ends the newest turns until the rest have room, and any that is unwanted. It
// returns the threads that are left. The caller holds the lock.
func (t *turns) fit(unwanted func(*turn) bool) (room int) {
	if !t.machine.Measuring {
		room = min(t.limit, t.cores()-t.machine.Busy) - t.busy
	}
	t.list = slices.DeleteFunc(t.list, func(own *turn) bool {
		if own.job.Threads <= room && !unwanted(own) {
			room -= own.job.Threads
			return false
		}
		if own.stop != nil {
			own.stop()
		}
		return true
	})
	return room
}

// makeRoom is called as another job starts, and done as it ends.
func (t *turns) makeRoom(threads int) (done func()) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.busy += threads
	t.fit(func(*turn) bool { return false })
	return func() {
		t.mu.Lock()
		defer t.mu.Unlock()
		t.busy -= threads
		t.restLocked(calm)
	}
}

// rest lets no turn start for a while.
func (t *turns) rest(span time.Duration) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.restLocked(span)
}

func (t *turns) restLocked(span time.Duration) {
	if until := time.Now().Add(span); until.After(t.resumeAt) {
		t.resumeAt = until
	}
}

// asleep reports whether no turn is under way, and none may start.
func (t *turns) asleep() bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	return len(t.list) == 0 && time.Now().Before(t.resumeAt)
}

// review keeps the turns of the hunts that are on, and returns the threads for new ones.
func (t *turns) review(machine ledger.Machine, on []ledger.Schedule) (idle int) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if machine.Measuring || machine.Busy < t.machine.Busy {
		t.restLocked(calm)
	}
	t.machine = machine
	idle = t.fit(func(own *turn) bool {
		return own.stop == nil && time.Since(own.planned) > forgotten ||
			!slices.ContainsFunc(on, func(s ledger.Schedule) bool { return s.Name == own.job.Schedule })
	})
	if time.Now().Before(t.resumeAt) {
		return 0
	}
	return idle
}

func (t *turns) expect(job ledger.Job) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.list = append(t.list, &turn{job: job, planned: time.Now()})
}

// begin reports whether a job that River has delivered is still wanted.
func (t *turns) begin(job ledger.Job, stop context.CancelFunc) (wanted bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.fit(func(*turn) bool { return false })
	i := slices.IndexFunc(t.list, func(own *turn) bool { return own.job.Token == job.Token && own.stop == nil })
	if i >= 0 {
		t.list[i].stop = stop
	}
	return i >= 0
}

func (t *turns) end(job ledger.Job) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.list = slices.DeleteFunc(t.list, func(own *turn) bool { return own.job.Token == job.Token })
	select {
	case t.ended <- struct{}{}:
	default:
	}
}
