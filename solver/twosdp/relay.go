package twosdp

import (
	"slices"

	"github.com/colorbase/colorbase/graph"
)

// firstPatience ends the descent from the start, which gains less than laying
// the classes again does as soon as it slows.
const firstPatience = 2

// relay descends, lays the classes again, and repeats until the run ends.
func (w *worker) relay(sweeps int) {
	if !w.descend(firstPatience) {
		return
	}
	classes, colors := slices.Clone(w.piercing.coloring), w.colors
	for {
		if best, fewer := w.search.Best(); best != nil && fewer < colors {
			copy(classes, best)
			colors = fewer
		}
		w.lay(classes, colors)
		for left := sweeps; left > 0; left-- {
			if !w.iterate(left == 1) {
				return
			}
		}
		if w.colors <= colors {
			copy(classes, w.piercing.coloring)
			colors = w.colors
		}
	}
}

// lay puts the classes, numbered from 0, around the circle in a random order.
func (w *worker) lay(classes graph.Coloring, colors int) {
	w.places = w.places[:0]
	for class := range int32(colors) {
		w.places = append(w.places, class)
	}
	w.rng.Shuffle(colors, func(i, j int) { w.places[i], w.places[j] = w.places[j], w.places[i] })
	w.circle.lay(classes, w.places, w.rng)
}
