package descent

import (
	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver/internal/meter"
)

type atLowerBound struct {
	Env
	lowerBound func() int
	search     Search
}

// AtLowerBound returns PartialCol at the lower bound, which stays there for as long as that
// is a little below the incumbent. Where a planted coloring meets the bound, no colors
// in between are any easier to reach. Otherwise it lets its slices pass.
func AtLowerBound(env Env, lowerBound func() int) Search {
	return &atLowerBound{Env: env, lowerBound: lowerBound}
}

func (*atLowerBound) Miss() int { return 0 }

func (s *atLowerBound) Run(best Incumbent, m *meter.Meter) graph.Coloring {
	lowerBound := s.lowerBound()
	if lowerBound >= best.Colors-1 || float64(lowerBound) < 0.85*float64(best.Colors) {
		m.Work += 16 * meter.Slice
		return nil
	}
	if lowerBound != s.K {
		s.K = lowerBound
		s.search = PartialCol(s.Env)
	}
	return s.search.Run(best, m)
}
