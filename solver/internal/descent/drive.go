package descent

import (
	"math"

	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/internal/adjacency"
	"github.com/colorbase/colorbase/solver/internal/construct"
	"github.com/colorbase/colorbase/solver/internal/meter"
)

// FirstStop returns the stop for a run's first coloring, which the budget does
// not cut short unless there is a warm start to fall back on.
func FirstStop(s *solver.Search) meter.Stop {
	if best, _ := s.Best(); best != nil {
		return s.Stopped
	}
	return func() bool { return s.Context().Err() != nil }
}

// NextSlice returns the meter for a thread's next slice. It allows the thread its
// share of the iterations that are left, and always one.
func NextSlice(s *solver.Search) *meter.Meter {
	return meter.New(max(1, s.Allowance(math.MaxInt64)/int64(s.Threads())))
}

// Plan describes a run of one kind of search.
type Plan struct {
	New func(Env) Search
	// K is as in [Env]. The run ends once it has that many colors.
	K int
	// Bytes gives the size of one search's tables, if it has any.
	Bytes func(vertices, k int) int64
}

// Drive carries out a plan. Its first iteration takes the warm start, or colors
// the graph by DSATUR. Each thread then runs a search of its own against the
// run's best coloring.
func Drive(s *solver.Search, plan Plan) error {
	g := adjacency.Of(s.Graph())
	if best, _ := s.Best(); best == nil {
		first := construct.DSATUR(g, construct.ByDegree, s.Rand(0), FirstStop(s))
		if first == nil {
			return nil
		}
		s.Offer(first, solver.Origin{})
	}
	_, colors := s.Best()
	if !s.Advance(1) || colors <= max(plan.K, 2) {
		return nil
	}
	if plan.Bytes != nil {
		k := colors - 1
		if plan.K > 0 {
			k = plan.K
		}
		release, err := s.Reserve(plan.Bytes(g.Vertices(), k) * int64(s.Threads()))
		if err != nil {
			return err
		}
		defer release()
	}
	s.Parallel(func(thread int) error {
		search := plan.New(Env{Graph: g, Rand: s.Rand(1 + thread), Stop: s.Stopped, K: plan.K})
		for {
			best, colors := s.Best()
			m := NextSlice(s)
			if colors <= plan.K || s.Stopped() {
				return nil
			}
			if found := search.Run(Incumbent{best, colors}, m); found != nil {
				s.Offer(found, solver.Origin{})
			} else if plan.K > 0 {
				s.NoteShortfall(search.Gap())
			}
			s.Advance(m.Iterations)
		}
	})
	return nil
}
