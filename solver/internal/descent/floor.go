package descent

import (
	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver/internal/meter"
)

type atFloor struct {
	Env
	floor  func() int
	search Search
}

// AtFloor returns PartialCol at the lower bound, which stays there for as long as that
// is a little below the incumbent. Where a planted coloring meets the bound, no colors
// in between are any easier to reach. Otherwise it lets its slices pass.
func AtFloor(env Env, floor func() int) Search { return &atFloor{Env: env, floor: floor} }

func (*atFloor) Gap() int { return 0 }

func (s *atFloor) Run(best Incumbent, m *meter.Meter) graph.Coloring {
	floor := s.floor()
	if floor >= best.Colors-1 || float64(floor) < 0.85*float64(best.Colors) {
		m.Work += 16 * meter.Slice
		return nil
	}
	if floor != s.K {
		s.K = floor
		s.search = PartialCol(s.Env)
	}
	return s.search.Run(best, m)
}
