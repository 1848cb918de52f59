package preprocess

import (
	"errors"

	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/internal/meter"
)

// NewPace returns the pace of a search for a proof, whose iterations are as long
// as those of its check.
func NewPace(s *solver.Search) *meter.Pace {
	return &meter.Pace{Advance: s.Advance, Stride: bound.Stride}
}

// Prove has a bound checked at a pace, for at most the given work. A verdict is an
// iteration of its own.
func Prove(s *solver.Search, b bound.Bound, pace *meter.Pace, work int64) error {
	if pace.Over {
		return bound.ErrStopped
	}
	end := pace.Work + work
	err := s.TryBound(b, func() bool { return pace.Spend(bound.Stride) && pace.Work < end })
	pace.Spend(bound.Stride)
	return err
}

// UnlessStopped returns nil for the error of a check that has reached no verdict.
func UnlessStopped(err error) error {
	if errors.Is(err, bound.ErrStopped) || errors.Is(err, bound.ErrTooHard) {
		return nil
	}
	return err
}
