package solver

import "sync/atomic"

// loan is the iterations that a delegate has yet to make.
type loan struct{ left atomic.Int64 }

// Delegate runs another algorithm as part of this run, on the calling thread,
// with its default parameters and for at most the given number of iterations.
//
// Its results, iterations and memory are the run's, and its improvements carry
// its name as their [Origin.Member]. The run's best coloring is its warm start.
// It owes no first result: its Context ends as soon as the run should.
func (s *Search) Delegate(a Algorithm, seed, iterations int64) error {
	delegate := &Search{run: s.run, ctx: s.over, algorithm: a, seed: seed, threads: 1, loan: new(loan)}
	delegate.loan.left.Store(iterations)
	if delegate.Stopped() {
		return nil
	}
	return a.Run(delegate)
}
