package descent

import (
	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver/internal/construct"
	"github.com/colorbase/colorbase/solver/internal/meter"
)

type iterated struct {
	Env
	current Incumbent
}

// Iterated returns iterated greedy. An iteration is a pass over the graph.
func Iterated(env Env) Search { return &iterated{Env: env} }

func (s *iterated) Miss() int { return 0 }

func (s *iterated) Run(best Incumbent, m *meter.Meter) graph.Coloring {
	if s.current.Coloring == nil || best.Colors < s.current.Colors {
		s.current = best
	}
	for m.Open() {
		next := construct.Regroup(s.Graph, s.current.Coloring, s.Rand, s.Stop)
		if next == nil {
			return nil
		}
		m.Count(construct.RegroupWork(s.Graph, s.current.Colors))
		s.current = Incumbent{next, construct.Count(next)}
		if s.current.Colors < best.Colors {
			return next
		}
	}
	return nil
}

type dsatur struct{ Env }

// DSATUR returns DSATUR as a search of one iteration.
func DSATUR(env Env) Search { return dsatur{env} }

func (dsatur) Miss() int { return 0 }

func (d dsatur) Run(best Incumbent, m *meter.Meter) graph.Coloring {
	c := construct.DSATUR(d.Graph, construct.ByDegree, d.Rand, d.Stop)
	if c == nil {
		return nil
	}
	m.Count(4 * d.Graph.Pass())
	if construct.Count(c) >= best.Colors {
		return nil
	}
	return c
}
