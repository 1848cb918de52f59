package vectorsdp

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/colorbase/colorbase/internal/base/linalg"
)

// remembered is the number of past steps that shape the next.
const remembered = 4

// descentFields is the number of fields that a descent holds.
const descentFields = 5 + 2*remembered

// A secant is a past step with the change in the gradient that it made.
type secant struct {
	step, change field
	curvature    float64 // step·change
	share        float64 // scratch of the two-loop recursion
}

// descent minimises the Lagrangian over unit vectors with L-BFGS.
type descent struct {
	*lagrangian
	vectors, slope    field
	trial, trialSlope field
	direction         field
	value             float64
	history           []secant // oldest first; those beyond its length are spare
	// softness is the inverse of the curvature expected at each vertex.
	softness []float64
}

// newDescent returns nil if the run stops while its fields are being cleared.
func newDescent(l *lagrangian, vectors field) *descent {
	n := l.graph.Vertices()
	d := &descent{lagrangian: l, vectors: vectors, softness: make([]float64, n), history: make([]secant, remembered)}
	fields := []*field{&d.slope, &d.trial, &d.trialSlope, &d.direction}
	for i := range d.history {
		fields = append(fields, &d.history[i].step, &d.history[i].change)
	}
	for _, f := range fields {
		if l.stopped() {
			return nil
		}
		*f = newField(n, vectors.rank)
	}
	d.history = d.history[:0]
	l.evaluate(vectors)
	d.refresh()
	return d
}

// refresh takes note of new multipliers or a new penalty.
func (d *descent) refresh() {
	d.value = d.weigh()
	d.gradient(d.slope, d.vectors)
	d.eachVertex(1, func(v int32) {
		stiffness := 0.3 * d.penalty // for the edges that a move would bring into play
		for _, e := range d.edgesAt(v) {
			if weight := d.weights[e]; weight > 0 {
				stiffness += weight*math.Abs(d.level) + d.penalty/float64(d.vectors.rank)
			}
		}
		d.softness[v] = 1 / stiffness
	})
}

// step moves the vectors downhill, and reports whether it found a way to.
func (d *descent) step() bool {
	const sufficientDecrease, attempts = 1e-4, 12
	d.findDirection()
	rate, length := d.stopped.dot(d.slope, d.direction), 1.0
	for attempt := 0; attempt < attempts && rate > 1e-15; attempt++ {
		d.eachVertex(1, func(v int32) {
			moved := d.trial.at(v)
			copy(moved, d.vectors.at(v))
			linalg.AddScaled(moved, -length, d.direction.at(v))
			linalg.Normalize(moved)
		})
		value := d.evaluate(d.trial)
		if value <= d.value-sufficientDecrease*length*rate {
			d.accept(value)
			return true
		}
		// Go to the bottom of the parabola through what is known.
		length *= max(0.1, length*rate/(2*(value-d.value+length*rate)))
	}
	d.history = d.history[:0]
	d.evaluate(d.vectors)
	return false
}

// findDirection applies the estimate of the inverse Hessian to the gradient.
func (d *descent) findDirection() {
	d.eachVertex(1, func(v int32) { copy(d.direction.at(v), d.slope.at(v)) })
	for i := len(d.history) - 1; i >= 0; i-- {
		past := &d.history[i]
		past.share = d.stopped.dot(past.step, d.direction) / past.curvature
		d.stopped.addScaled(d.direction, -past.share, past.change)
	}
	scale := 1.0
	if len(d.history) > 0 {
		last, softened := d.history[len(d.history)-1], 0.0
		for v := int32(0); int(v) < len(d.softness) && !d.stopped(); v++ {
			softened += d.softness[v] * linalg.Dot(last.change.at(v), last.change.at(v))
		}
		scale = last.curvature / softened
	}
	d.eachVertex(1, func(v int32) { floats.Scale(scale*d.softness[v], d.direction.at(v)) })
	for _, past := range d.history {
		d.stopped.addScaled(d.direction, past.share-d.stopped.dot(past.change, d.direction)/past.curvature, past.step)
	}
	d.eachVertex(1, func(v int32) { makeTangent(d.direction.at(v), d.vectors.at(v)) })
}

// accept moves to the trial vectors, and remembers the step if it curved upward.
func (d *descent) accept(value float64) {
	d.gradient(d.trialSlope, d.trial)
	if len(d.history) == remembered {
		oldest := d.history[0]
		copy(d.history, d.history[1:])
		d.history[remembered-1] = oldest
		d.history = d.history[:remembered-1]
	}
	next := d.history[:len(d.history)+1][len(d.history)]
	d.stopped.subtract(next.step, d.trial, d.vectors)
	d.stopped.subtract(next.change, d.trialSlope, d.slope)
	next.curvature = d.stopped.dot(next.step, next.change)
	if next.curvature > 0 {
		d.history = append(d.history, next)
	}
	d.vectors, d.trial = d.trial, d.vectors
	d.slope, d.trialSlope = d.trialSlope, d.slope
	d.value = value
}
