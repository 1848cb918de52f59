// Package refute decides with a SAT solver whether some number of colors is enough,
// and hands in the coloring or the refutation.
package refute

import (
	"errors"

	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/internal/meter"
	"github.com/colorbase/colorbase/solver/internal/preprocess"
)

// stepWork is the work between two looks at the gap.
const stepWork = 4 * meter.Slice

// Decide works on one number of colors, until it has the answer or gives up.
func Decide(s *solver.Search, g *preprocess.Prepared, colors int) error {
	if _, best := s.Best(); best <= colors || colors < s.Floor() {
		return nil
	}
	a := &attempt{search: s, prepared: g, pace: preprocess.NewPace(s), colors: colors, proving: true}
	defer a.close()
	for !a.done && !a.pace.Over {
		if err := a.run(stepWork); err != nil {
			return err
		}
	}
	return nil
}

// Close narrows the gap from below, where refutations are easiest. A fifth of the
// work goes into a coloring with one color fewer than the best, in case the two are
// near and the refutation is the harder. It ends when it has given up both.
func Close(s *solver.Search, g *preprocess.Prepared) error {
	const near = 4
	pace := preprocess.NewPace(s)
	below, above := &attempt{}, &attempt{}
	defer func() { below.close(); above.close() }()
	aim := func(a *attempt, colors int, proving bool) {
		if a.colors != colors {
			a.close()
			*a = attempt{search: s, prepared: g, pace: pace, colors: colors, proving: proving}
		}
	}
	for steps := 1; !pace.Over && !s.Stopped(); steps++ {
		_, best := s.Best()
		lowerBound := s.Floor()
		aim(below, lowerBound, true)
		if best-1 > lowerBound && best-lowerBound <= near {
			aim(above, best-1, false)
		} else {
			above.close()
		}
		a := below
		// Without its proof, the search below is of use only for the last color.
		if below.lost && best-1 > lowerBound {
			below.close()
		}
		if below.done || steps%5 == 0 && !above.done {
			a = above
		}
		if a.done {
			return nil
		}
		err := a.run(stepWork)
		if _, tooLarge := errors.AsType[*solver.MemoryError](err); err != nil && (!tooLarge || a == below) {
			return err
		}
	}
	return nil
}
