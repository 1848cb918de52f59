// Package machine says how much of the computer this process may use. In a
// container or a Slurm job, that is what its cgroup allows.
package machine

import (
	"runtime"
	"sync"

	"github.com/KimMachineGun/automemlimit/memlimit"
	"github.com/pbnjay/memory"
	"go.uber.org/automaxprocs/maxprocs"
)

// Memory returns a number of bytes.
var Memory = sync.OnceValue(func() int64 {
	total := memory.TotalMemory()
	if limit, err := memlimit.FromCgroup(); err == nil && (limit < total || total == 0) {
		return int64(limit)
	}
	return int64(total)
})

// Cores returns how many threads can run at once. The variable GOMAXPROCS overrides it.
var Cores = sync.OnceValue(func() int {
	before := runtime.GOMAXPROCS(0)
	// Go follows a CPU quota by itself, but rounds it up, and to 2 at least.
	undo, err := maxprocs.Set()
	if err != nil || runtime.GOMAXPROCS(0) == before {
		return before
	}
	defer undo()
	return min(before, runtime.GOMAXPROCS(0))
})

var scheduler sync.Mutex

// AllowBackground lets Go run that many threads of low priority beside the others. It knows
// nothing of priorities, and would make a goroutine wait for a thread that gets no time.
func AllowBackground(threads int) {
	wanted := max(Cores(), 2) + threads
	scheduler.Lock()
	defer scheduler.Unlock()
	if wanted > runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(wanted)
	}
}
