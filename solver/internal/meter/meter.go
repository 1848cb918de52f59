// Package meter counts what a search does, so that it can be run in slices and
// given a share of the budget without a look at the clock.
package meter

// Slice is the work of one slice. It is short enough for the slowest kernel to
// notice a stop in time, and long enough to hide the cost of changing searches.
const Slice = 1 << 20

// Meter measures one slice of a search.
//
// Work is an estimate, in units of about a nanosecond, computed from the sizes
// of what was visited. It is the same on every machine.
//
// An iteration either completes and is counted, or is abandoned at a stop and
// yields nothing. So the count of iterations alone decides what a search found.
type Meter struct {
	Iterations, Work int64
	allowed          int64
}

// New returns the meter of a slice of at most the given number of iterations.
func New(iterations int64) *Meter { return &Meter{allowed: iterations} }

// Open reports whether the slice has room for another iteration.
func (m *Meter) Open() bool { return m.Iterations < m.allowed && m.Work < Slice }

// Count records one iteration.
func (m *Meter) Count(work int64) {
	m.Iterations++
	m.Work += work
}

// Stop reports whether the run is over, so that a long iteration can give up.
type Stop func() bool

// Never is the Stop of work that must finish.
func Never() bool { return false }

// At is for loops over vertices: it asks only at every 64th step.
func (stop Stop) At(step int) bool { return step&63 == 63 && stop() }

// Pace turns the work of a search that runs straight through into iterations of
// one size. A search that stops only where Spend says so can be repeated from
// their count.
type Pace struct {
	Advance func(iterations int64) bool
	Stride  int   // the work of an iteration
	Work    int64 // so far
	Over    bool
	owed    int
}

// Spend counts work, and reports whether the search goes on.
func (p *Pace) Spend(work int) bool {
	p.Work += int64(work)
	for p.owed += work; p.owed >= p.Stride && !p.Over; p.owed -= p.Stride {
		p.Over = !p.Advance(1)
	}
	return !p.Over
}
