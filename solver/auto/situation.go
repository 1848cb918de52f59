package auto

import (
	"github.com/colorbase/colorbase/solver/internal/adjacency"
	"github.com/colorbase/colorbase/solver/internal/extract"
)

// Work is counted in units of about a nanosecond.
const (
	second = 1 << 30
	minute = 64 * second
)

// shape is what decides whether a member takes part.
type shape struct {
	*adjacency.Graph
	colors      int
	extractable bool
}

func shapeOf(g *adjacency.Graph, colors int) shape {
	return shape{Graph: g, colors: colors, extractable: extract.Pays(g)}
}

// situation is what a member's prior follows.
type situation struct {
	shape
	// fresh falls from 1 to 0, over minutes without a better coloring.
	fresh float64
	// tight says that a clique needs most of the best's colors. A few parts of the graph
	// are then hard. Weights single them out as a rule within a minute or two, and what
	// is left after that takes annealing.
	tight     bool
	gap       float64 // the colors between the bound and the best
	sinceGain int64   // the member's work since it last gained
	leads     bool    // the best coloring is its own
	covering  bool    // it has an exact cover under way
}

// fading falls from 1, and is a half after so much work without a gain.
func (now situation) fading(half float64) float64 { return 1 / (1 + float64(now.sinceGain)/half) }

func steady(prior float64) func(situation) (float64, float64) {
	return func(situation) (float64, float64) { return prior, 0 }
}

// early is for the weighting searches, which fade unless the best coloring is their own.
func early(now situation) (prior, minNearness float64) {
	if now.tight || now.Bulky() {
		hope := now.fresh
		if now.leads {
			hope = max(hope, 0.8)
		}
		return 6 * max(hope*hope, 0.1), hope
	}
	return 0.7, 0
}

// late rises as early fades.
func late(now situation) (prior, minNearness float64) {
	if now.tight {
		return 0.1 + float64(8*(1-now.fresh)), 1 - now.fresh
	}
	return 0.1, 0
}

// lasting is for a search that needs long, and is far off until shortly before it succeeds.
func lasting(first, rise float64) func(situation) (prior, minNearness float64) {
	return func(now situation) (prior, minNearness float64) {
		if now.tight {
			return first, 0.5
		}
		return first + float64(rise*(1-now.fresh)), 0.5
	}
}

// setPriors goes by the situation. The clock counts the work of a weight of 1, and all weights add up to about 10.
func (p *portfolio) setPriors() {
	now := situation{
		shape: p.shape, fresh: 1 / (1 + (p.clock-p.improved)/(minute/8)),
		tight: 4*len(p.prepared.Clique()) >= 3*p.colors, gap: float64(max(1, p.colors-p.search.Floor())),
	}
	for _, m := range p.members {
		if m.search != nil || m.running == 0 { // a task changes its own fields
			now.sinceGain, now.leads, now.covering = m.sinceGain, m.name == p.leader, m.covers > 0
			m.prior, m.minNearness = m.method.prior(now)
		}
	}
}
