package twosdp

import (
	"slices"

	"github.com/colorbase/colorbase/graph"
)

const (
	// firstPatience ends the descent from the start as soon as it slows.
	firstPatience = 2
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

// relayer is the search of 2sdp on one thread. Its methods that return a bool
// report whether the run goes on.
type relayer struct {
	*worker
	sweeps     int       // in a descent
	descents   int       // made so far
	home, away partition // home never gains a color
}

// relay descends, lays the classes again, and repeats until the run ends.
func (w *worker) relay(sweeps int) {
	if !w.descend(firstPatience) {
		return
	}
	r := relayer{worker: w, sweeps: sweeps}
	r.home = partition{slices.Clone(w.piercing.coloring), w.colors}
	r.away.classes = make(graph.Coloring, len(r.home.classes))
	for r.exhaustHome() {
		if !r.excursion() {
			return
		}
	}
}

func (r *relayer) excursionLength() int { return shortestExcursion + r.descents/excursionGrowth }

// adopt takes over the run's best coloring if it beats home, and says so.
func (r *relayer) adopt() bool {
	best, colors := r.search.Best()
	if best == nil || colors >= r.home.colors {
		return false
	}
	r.home.set(best, colors)
	return true
}

// exhaustHome improves home until that has long been fruitless.
func (r *relayer) exhaustHome() bool {
	for idle := 0; idle < excursionWait*r.excursionLength(); idle++ {
		before := r.home.colors
		r.adopt()
		if !r.descendFrom(&r.home) {
			return false
		}
		if r.home.colors < before {
			idle = 0
		}
	}
	return true
}

// excursion shakes the circle and works from there for a while. Laying alone
// cannot leave a coloring in which every vertex is locked in its class.
func (r *relayer) excursion() bool {
	r.circle.shake(r.rng)
	if !r.iterate(true) {
		return false
	}
	r.away.set(r.piercing.coloring, r.colors)
	for range r.excursionLength() {
		if r.away.colors <= r.home.colors {
			r.home, r.away = r.away, r.home
			break
		}
		if r.adopt() {
			break
		}
		if !r.descendFrom(&r.away) {
			return false
		}
	}
	return true
}

// descendFrom lays p and sweeps, and replaces p by the piercing if that is no
// worse.
func (r *relayer) descendFrom(p *partition) bool {
	r.descents++
	r.lay(p.classes, p.colors)
	for left := r.sweeps; left > 0; left-- {
		if !r.iterate(left == 1) {
			return false
		}
	}
	if r.colors <= p.colors {
		p.set(r.piercing.coloring, r.colors)
	}
	return true
}
