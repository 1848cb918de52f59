package solver_test

import (
	"sync/atomic"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/colorbase/colorbase/solver"
)

func TestOnlyBackgroundRunsHaveTheLowestPriority(t *testing.T) {
	own, _ := unix.Getpriority(unix.PRIO_PROCESS, unix.Gettid())
	const lowest = 1 // as the system call counts
	for _, background := range []bool{true, false, true, false} {
		var right atomic.Int32
		mustPlay(t, solver.Options{Threads: 8, Background: background}, func(s *solver.Search) {
			s.Parallel(func(int) error {
				priority, err := unix.Getpriority(unix.PRIO_PROCESS, unix.Gettid())
				if background && priority == lowest || !background && priority == own {
					right.Add(1)
				}
				return err
			})
		})
		if right.Load() != 8 {
			t.Errorf("background %t: %d of 8 threads had the right priority", background, right.Load())
		}
	}
}
