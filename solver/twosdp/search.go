package twosdp

import (
	"cmp"
	"slices"
	"sync"
)

// A method is one way to look for a larger β. Each step is at least one iteration.
type method struct {
	step  func() bool // reports whether the run goes on
	done  func() bool
	share float64
	used  float64 // its work, over the share that it had at the time
}

// leaderBoost multiplies the share of the method that last took off a color.
const leaderBoost = 3

// sharedArcs are built by the first thread that needs them.
type sharedArcs struct {
	once sync.Once
	arcs *arcs // nil if the run was stopped meanwhile
}

// search shares the worker's time among the methods of 2sdp until the run ends.
func (w *worker) search(sweeps int, shared *sharedArcs) {
	if !w.iterate(w.begin) {
		return
	}
	// The weights that last suit graphs with structure, and those that fade at once suit random ones.
	lasting := manner{base: 1, memory: min(max(16*w.circle.graph.Edges(), 1<<16), 1<<22), samples: 1}
	fading := manner{base: 4, memory: 100, samples: 64}
	patient, quick := &pursuit{worker: w, shared: shared, manner: lasting}, &pursuit{worker: w, shared: shared, manner: fading}
	fractions, spectral := &pursuit{worker: w, shared: shared, manner: lasting}, &spectrum{worker: w}
	methods := []*method{
		{step: newRelayer(w, sweeps).step, done: func() bool { return false }, share: 2},
		{step: patient.dropColor, done: patient.done, share: 6},
		{step: quick.dropColor, done: quick.done, share: 6},
		{step: fractions.dropFraction, done: fractions.done, share: 2},
		{step: spectral.step, done: spectral.done, share: 1},
	}
	var leader *method
	for {
		m := slices.MinFunc(methods, func(a, b *method) int { return cmp.Compare(a.used, b.used) })
		if m.done() {
			methods = slices.DeleteFunc(methods, func(other *method) bool { return other == m })
			continue
		}
		work, colors := w.pacer.total, w.totals.PiercingColors
		_, known := w.run.Best()
		if !m.step() {
			return
		}
		if w.totals.PiercingColors < min(colors, known) {
			leader = m
		}
		share := m.share
		if m == leader {
			share *= leaderBoost
		}
		m.used += float64(w.pacer.total-work+1) / share
	}
}
