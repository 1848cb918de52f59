package solver

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"time"

	"golang.org/x/sys/unix"
)

// PanicError is a panic in an algorithm, caught so that it fails only its run.
type PanicError struct {
	Message string
	Stack   string
}

func (e *PanicError) Error() string { return "solver panicked: " + e.Message }

// Parallel calls work once for each of the run's threads, numbered from 0, and
// waits for them all. An error or panic in one stops the run. Algorithms start
// their goroutines here, so that their CPU time is counted.
func (s *Search) Parallel(work func(thread int) error) {
	var others sync.WaitGroup
	for thread := 1; thread < s.Threads(); thread++ {
		others.Go(func() { s.onThread(func() error { return work(thread) }) })
	}
	s.guard(func() error { return work(0) })
	others.Wait()
}

// AddCPU counts CPU time spent outside the run's threads, as in a child process.
func (s *Search) AddCPU(spent time.Duration) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.result.CPU += spent
}

// onThread pins work to an OS thread, whose clock then measures it alone.
func (s *Search) onThread(work func() error) {
	measure := func() {
		before := threadCPU()
		s.guard(work)
		s.AddCPU(threadCPU() - before)
	}
	if !s.opts.Background {
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		measure()
		return
	}
	var own sync.WaitGroup
	own.Go(func() {
		runtime.LockOSThread() // for good, so that the thread ends here with its priority
		lowerPriority()
		measure()
	})
	own.Wait()
}

func (s *Search) guard(work func() error) {
	defer func() {
		if cause := recover(); cause != nil {
			s.fail(&PanicError{Message: fmt.Sprint(cause), Stack: string(debug.Stack())})
		}
	}()
	if err := work(); err != nil {
		s.fail(err)
	}
}

func threadCPU() time.Duration {
	var now unix.Timespec
	if err := unix.ClockGettime(unix.CLOCK_THREAD_CPUTIME_ID, &now); err != nil {
		return 0
	}
	return time.Duration(now.Nano())
}
