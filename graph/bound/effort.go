package bound

import "errors"

// Work is counted from the sizes of what a check visits, in units of about a
// nanosecond, so that a certificate passes or fails alike on every machine.
const (
	Stride  = 1 << 16 // between two questions whether to proceed
	MaxWork = 1 << 36 // for one certificate
)

// The reasons for which a check ends without a verdict.
var (
	ErrStopped = errors.New("the check was stopped")
	ErrTooHard = errors.New("the check takes more than the limit of 2^36 units of work")
)

type effort struct {
	proceed    func() bool
	work, paid int64
	err        error
}

// spend counts work, and reports whether the check goes on.
func (e *effort) spend(work int) bool {
	e.work += int64(work)
	for ; e.work-e.paid >= Stride && e.err == nil; e.paid += Stride {
		if e.work > MaxWork {
			e.err = ErrTooHard
		} else if !e.proceed() {
			e.err = ErrStopped
		}
	}
	return e.err == nil
}
