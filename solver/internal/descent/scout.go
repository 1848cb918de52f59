package descent

import (
	"math"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver/internal/construct"
	"github.com/colorbase/colorbase/solver/internal/meter"
	"github.com/colorbase/colorbase/solver/internal/tabu"
)

// A scout's probes lie between these fractions of the incumbent's colors, and
// each ends with this many passes of iterated greedy.
const (
	deepestProbe, shallowestProbe = 0.4, 0.9
	polishingPasses               = 12
)

type scout struct {
	Env
	search     tabu.Search
	lowerBound int
	narrow     bool // the lower bound is above the shallowest probe

	probes      int
	moves, left int64
	cost        int // when the probe was last extended
	polished    graph.Coloring
	passes      int  // left to polish with
	completed   bool // a probe
}

// Scout returns a search for a coloring that is hidden far below the incumbent,
// though not below a lower bound. An iteration is a move, a start or a pass.
//
// With nearly enough colors a search settles among the many accidental
// colorings, and descending one color at a time ends there. With far too few,
// only a hidden coloring's large classes are worth having, and PartialCol finds
// them. So the scout runs it at assorted low k, for longer each time, and
// completes each result greedily.
func Scout(env Env, lowerBound int) Search {
	return &scout{
		Env: env, lowerBound: lowerBound, moves: 80 * int64(env.Graph.Vertices()),
		search: tabu.NewPartialCol(env.Graph, env.Rand.Uint64()),
	}
}

// Miss is 0 unless the lower bound leaves no room for a hidden coloring. The probes are
// then an ordinary PartialCol, and may be judged as one.
func (s *scout) Miss() int {
	if s.narrow {
		return s.search.Low()
	}
	return 0
}

func (s *scout) Run(best Incumbent, m *meter.Meter) graph.Coloring {
	for m.Open() {
		switch {
		case s.left > 0:
			s.probe(m)
		case s.passes > 0:
			if !s.polish(m) {
				return nil
			}
			if construct.Count(s.polished) < best.Colors {
				return s.polished
			}
		case !s.begin(best, m):
			return nil
		}
	}
	return nil
}

// begin starts the next probe, and reports false if it was stopped.
func (s *scout) begin(best Incumbent, m *meter.Meter) bool {
	// Multiples of the golden ratio cover the range evenly however few they are.
	s.probes++
	_, place := math.Modf(float64(float64(s.probes) * math.Phi))
	low := max(float64(s.lowerBound), deepestProbe*float64(best.Colors))
	high := max(low, shallowestProbe*float64(best.Colors))
	k := min(int(low+float64(place*(high-low))), best.Colors-1)

	s.narrow = low == high

	start := s.fresh(k)
	if start == nil || !s.search.Load(start, k, s.Stop) {
		return false
	}
	m.Count(s.Graph.Pass() + s.search.LoadWork())
	s.moves += s.moves / 4
	s.left, s.cost, s.polished, s.passes = s.moves, math.MaxInt, nil, polishingPasses
	return true
}

// probe searches on. A probe that ends on a gain is given half as long again.
func (s *scout) probe(m *meter.Meter) {
	s.left -= s.search.Run(m, s.left)
	switch _, cost := s.search.Best(); {
	case cost == 0:
		s.left = 0
	case s.left == 0 && cost < s.cost:
		s.left, s.cost = s.moves/2, cost
	}
}

// polish makes one greedy pass, and reports false if it was stopped.
func (s *scout) polish(m *meter.Meter) bool {
	if s.polished != nil {
		s.polished = construct.Regroup(s.Graph, s.polished, s.Rand, s.Stop)
	} else {
		partial, _ := s.search.Best()
		s.polished = construct.Complete(s.Graph, partial, s.Stop)
	}
	if s.polished == nil {
		return false
	}
	m.Count(construct.RegroupWork(s.Graph, construct.Count(s.polished)))
	s.passes--
	s.completed = true
	return true
}
