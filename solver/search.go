package solver

import (
	"context"
	"fmt"
	"math/rand/v2"
	"sync"
	"sync/atomic"
	"time"

	"github.com/colorbase/colorbase/graph"
)

// The states of a Search. The first reason to stop is the one that counts.
const (
	searching int32 = iota
	completed
	cancelled
)

// Search is an algorithm's view of its run: the input, the limits, and the
// place to hand in results. It is safe for concurrent use.
type Search struct {
	*run
	ctx       context.Context
	algorithm Algorithm
	params    Params
	seed      int64
	threads   int
	loan      *loan // nil unless this is the view of a delegate
	task      *Task // nil unless this is the view of a task
}

// run is what an algorithm and its delegates share.
type run struct {
	graph *graph.Graph
	opts  Options
	began time.Time
	over  context.Context // ends when the run should
	end   context.CancelFunc

	state      atomic.Int32
	iterations atomic.Int64
	reserved   atomic.Int64
	best       atomic.Pointer[Improvement]

	mu     sync.Mutex // guards result and err, and orders the callbacks
	result Result
	err    error
	widest uint32 // the β of result.Angles
}

// Graph returns the graph to color.
func (s *Search) Graph() *graph.Graph { return s.graph }

// Context returns the caller's context. The budget does not cancel it, except in a
// delegate or a task.
func (s *Search) Context() context.Context { return s.ctx }

// Seed returns the seed of the run.
func (s *Search) Seed() int64 { return s.seed }

// Budget returns the wall time allowed, or 0 for no limit.
func (s *Search) Budget() time.Duration { return s.opts.Budget }

// Target returns the number of colors at which the run ends, or 0 for none.
func (s *Search) Target() int { return s.opts.Target }

// Elapsed returns the wall time since the run began.
func (s *Search) Elapsed() time.Duration { return time.Since(s.began) }

// Iterations returns how many the run has made, over all threads.
func (s *Search) Iterations() int64 { return s.iterations.Load() }

// Threads returns how many threads the algorithm may keep busy.
func (s *Search) Threads() int { return s.threads }

// Rand returns a generator that depends only on the seed and the stream.
func (s *Search) Rand(stream int) *rand.Rand {
	mixer := rand.NewPCG(uint64(s.seed), uint64(stream))
	return rand.New(rand.NewPCG(mixer.Uint64(), mixer.Uint64()))
}

// Param returns the value of a parameter. It panics if the algorithm does not
// declare it.
func (s *Search) Param(name string) float64 {
	p, declared := s.algorithm.param(name)
	if !declared {
		panic(fmt.Sprintf("%s reads the undeclared parameter %q", s.algorithm.Name, name))
	}
	if value, set := s.params[name]; set {
		return value
	}
	return p.Default
}

// IsOff reports whether the run sets a parameter to 0. The algorithm need not declare it.
func (s *Search) IsOff(name string) bool {
	value, set := s.params[name]
	return set && value == 0
}

// Stopped reports whether the run should end. It costs an atomic load or two.
func (s *Search) Stopped() bool {
	return s.state.Load() != searching || s.loan != nil && s.loan.left.Load() <= 0 || s.task != nil && s.task.closed
}

// Allowance returns how many of the wanted iterations may be made now, which is
// 0 once the run should end.
func (s *Search) Allowance(wanted int64) int64 {
	if s.Stopped() {
		return 0
	}
	if s.loan != nil {
		wanted = min(wanted, s.loan.left.Load())
	}
	if s.opts.Iterations > 0 {
		wanted = min(wanted, s.opts.Iterations-s.iterations.Load())
	}
	return max(0, wanted)
}

// Advance counts iterations that have been made, and reports whether the run
// should go on.
func (s *Search) Advance(iterations int64) bool {
	if s.loan != nil {
		s.loan.left.Add(-iterations)
	}
	if made := s.iterations.Add(iterations); s.opts.Iterations > 0 && made >= s.opts.Iterations {
		s.halt(completed)
	}
	if s.task != nil {
		s.task.spend(iterations)
	}
	return !s.Stopped()
}

func (s *Search) halt(state int32) {
	s.state.CompareAndSwap(searching, state)
	s.end()
}

// fail ends the run. The first error is the one reported.
func (s *Search) fail(err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.err == nil {
		s.err = err
	}
	s.halt(completed)
}
