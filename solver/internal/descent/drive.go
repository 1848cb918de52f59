package descent

import (
	"math"
	"slices"

	"github.com/colorbase/colorbase/graph"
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

// slowPass is the size of graph from which DSATUR takes too long to be a run's
// first result.
const slowPass = 4 * meter.Slice

// open gives the run a coloring to beat, and reports whether it goes on. A warm
// start is one iteration, as is DSATUR and the first fit that may precede it.
func open(s *solver.Search, g *adjacency.Graph) bool {
	offer := func(c graph.Coloring) bool {
		if c == nil {
			return false
		}
		s.Offer(c, solver.Origin{})
		return s.Advance(1)
	}
	if best, _ := s.Best(); best != nil {
		return s.Advance(1)
	}
	n := g.Vertices()
	if g.Pass() > slowPass && !offer(construct.FirstFit(g, construct.Blank(n), construct.Ascending(n), FirstStop(s))) {
		return false
	}
	return offer(construct.DSATUR(g, construct.ByDegree, s.Rand(0), FirstStop(s)))
}

// Drive carries out a plan. It takes the warm start, or colors the graph by
// DSATUR. Each thread then runs a search of its own against the run's best.
func Drive(s *solver.Search, plan Plan) error {
	g := adjacency.Of(s.Graph())
	if !open(s, g) {
		return nil
	}
	_, colors := s.Best()
	if colors <= max(plan.K, 2) {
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
	recalled := slices.Concat(solver.Recall[Pool](s)...).Best(s.Threads())
	searches := make([]Search, s.Threads())
	defer keepAll(s, searches)
	s.Parallel(func(thread int) error {
		search := plan.New(Env{Graph: g, Rand: s.Rand(1 + thread), Stop: s.Stopped, K: plan.K})
		searches[thread] = search
		recalled[min(thread, len(recalled)):].Teach(search)
		for {
			best, colors := s.Best()
			m := NextSlice(s)
			if colors <= plan.K || s.Stopped() {
				return nil
			}
			if found := search.Run(Incumbent{best, colors}, m); found != nil {
				s.Offer(found, solver.Origin{})
			} else if plan.K > 0 {
				s.NoteShortfall(search.Miss())
			}
			s.Advance(m.Iterations)
		}
	})
	return nil
}

// keepAll keeps as many of the best memories as there is room for.
func keepAll(s *solver.Search, searches []Search) {
	if !s.Resumable() {
		return
	}
	var pool Pool
	for _, search := range searches {
		pool = pool.With(search)
	}
	for pool = pool.Best(len(pool)); len(pool) > 0 && !solver.Keep(s, pool, 0); {
		pool = pool[:len(pool)/2]
	}
}
