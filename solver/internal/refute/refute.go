// Package refute decides with a SAT solver whether some number of colors is enough,
// and hands in the coloring or the refutation.
package refute

import (
	"errors"

	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/internal/meter"
	"github.com/colorbase/colorbase/solver/internal/opening"
)

// turn is the work between two looks at the gap.
const turn = 4 * meter.Slice

// Decide works on one number of colors, until it has the answer or gives up.
func Decide(s *solver.Search, g *opening.Ground, colors int) error {
	if _, best := s.Best(); best <= colors || colors < s.Floor() {
		return nil
	}
	a := &attempt{search: s, ground: g, pace: opening.NewPace(s), colors: colors, proving: true}
	defer a.close()
	for !a.done && !a.pace.Over {
		if err := a.run(turn); err != nil {
			return err
		}
	}
	return nil
}

// Close narrows the gap from below, where refutations are easiest. A fifth of the
// work goes into a coloring with one color fewer than the best, in case the two are
// near and the refutation is the harder. It ends when it has given up both.
func Close(s *solver.Search, g *opening.Ground) error {
	const near = 4
	pace := opening.NewPace(s)
	below, above := &attempt{}, &attempt{}
	defer func() { below.close(); above.close() }()
	aim := func(a *attempt, colors int, proving bool) {
		if a.colors != colors {
			a.close()
			*a = attempt{search: s, ground: g, pace: pace, colors: colors, proving: proving}
		}
	}
	for turns := 1; !pace.Over && !s.Stopped(); turns++ {
		_, best := s.Best()
		floor := s.Floor()
		aim(below, floor, true)
		if best-1 > floor && best-floor <= near {
			aim(above, best-1, false)
		} else {
			above.close()
		}
		a := below
		// Without its proof, the search below is of use only for the last color.
		if below.lost && best-1 > floor {
			below.close()
		}
		if below.done || turns%5 == 0 && !above.done {
			a = above
		}
		if a.done {
			return nil
		}
		err := a.run(turn)
		if _, tooLarge := errors.AsType[*solver.MemoryError](err); err != nil && (!tooLarge || a == below) {
			return err
		}
	}
	return nil
}
