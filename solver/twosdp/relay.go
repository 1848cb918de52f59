package twosdp

import (
	"slices"

	"github.com/colorbase/colorbase/graph"
)

const (
	// An excursion lasts shortestExcursion descents, and one more for every
	// excursionGrowth made so far. One begins after excursionWait times as many
	// descents without a gain.
	shortestExcursion = 100
	excursionGrowth   = 32
	excursionWait     = 3
)

// A partition is a proper coloring whose classes are numbered from 0.
type partition struct {
	classes graph.Coloring
	colors  int
}

func (p *partition) set(classes graph.Coloring, colors int) {
	copy(p.classes, classes)
	p.colors = colors
}

// relayer lays the classes around the circle again and again, and descends from there.
// Its methods that return a bool report whether the run goes on.
type relayer struct {
	*worker
	sweeps     int       // in a descent
	descents   int       // made so far
	home, away partition // home never gains a color
	idle       int       // descents from home without a gain
	awayFor    int       // descents that are left of an excursion
}

func newRelayer(w *worker, sweeps int) *relayer {
	home := partition{slices.Clone(w.piercing.coloring), w.colors}
	return &relayer{worker: w, sweeps: sweeps, home: home, away: partition{classes: slices.Clone(home.classes)}}
}

// step makes one descent: from home until that has long been fruitless, and then on an
// excursion. Laying alone cannot leave a coloring in which every vertex is locked in its class.
func (r *relayer) step() bool {
	if best, colors := r.run.Best(); colors < r.home.colors {
		r.home.set(best, colors)
		r.idle, r.awayFor = 0, 0
	}
	length := shortestExcursion + r.descents/excursionGrowth
	switch {
	case r.awayFor > 0 && r.away.colors <= r.home.colors:
		r.home, r.away, r.awayFor = r.away, r.home, 0
	case r.awayFor > 0:
		r.awayFor--
		return r.descendFrom(&r.away)
	case r.idle >= excursionWait*length:
		r.lay(r.home.classes, r.home.colors)
		r.circle.shake(r.rng)
		going := r.sweep(true)
		r.away.set(r.piercing.coloring, r.colors)
		r.idle, r.awayFor = 0, length
		return going
	}
	before := r.home.colors
	going := r.descendFrom(&r.home)
	r.idle++
	if r.home.colors < before {
		r.idle = 0
	}
	return going
}

// descendFrom lays p and sweeps, and replaces p by the piercing if that is no
// worse.
func (r *relayer) descendFrom(p *partition) bool {
	r.descents++
	r.lay(p.classes, p.colors)
	for left := r.sweeps; left > 0; left-- {
		if !r.sweep(left == 1) {
			return false
		}
	}
	if r.colors <= p.colors {
		p.set(r.piercing.coloring, r.colors)
	}
	return true
}
