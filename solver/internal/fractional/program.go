package fractional

import (
	"math/rand/v2"
	"slices"

	"github.com/colorbase/colorbase/solver/internal/meter"
)

// program is the linear program over the independent sets found so far: the greatest
// total weight such that none of them weighs over 1.
//
// It is solved by proximal steps, each a projection by Hildreth's method (1957),
// which visits one set at a time. That needs no matrix, and unlike the corners of a
// simplex method its weights change little when a set is added.
type program struct {
	weights, anchor []float64 // the anchor is where the last step ended
	lifts           []float64 // what keeps each weight from being negative
	active, resting []column
	known           map[uint64]struct{} // by the sum of the members' keys
	keys            []uint64
}

type column struct {
	members []int32
	push    float64 // what it takes off each member's weight
}

// newProgram starts from equal weights, and pulls each of them up by the same force.
func newProgram(n int, weight, force float64, random *rand.Rand) *program {
	p := &program{known: map[uint64]struct{}{}, lifts: make([]float64, n)}
	for range n {
		p.weights = append(p.weights, weight+force)
		p.anchor = append(p.anchor, weight)
		p.keys = append(p.keys, random.Uint64())
	}
	return p
}

// add copies a set that is new.
func (p *program) add(members []int32) {
	var key uint64
	for _, v := range members {
		key += p.keys[v]
	}
	if _, known := p.known[key]; !known {
		p.known[key] = struct{}{}
		p.resting = append(p.resting, column{members: slices.Clone(members)})
	}
}

func (p *program) weigh(members []int32) (total float64) {
	for _, v := range members {
		total += p.weights[v]
	}
	return total
}

func (p *program) total() (total float64) {
	for _, weight := range p.weights {
		total += weight
	}
	return total
}

// sort wakes the sets that are nearly too heavy and lets the others rest. It returns
// the weight of the heaviest.
func (p *program) sort(pace *meter.Pace) (heaviest float64) {
	const nearly = 0.995
	p.resting = append(p.resting, p.active...)
	all := p.resting
	p.active, p.resting = p.active[:0], all[:0]
	for _, c := range all {
		weight := p.weigh(c.members)
		heaviest = max(heaviest, weight)
		if c.push > 0 || weight > nearly {
			p.active = append(p.active, c)
		} else {
			p.resting = append(p.resting, c)
		}
		pace.Spend(15 + len(c.members))
	}
	return heaviest
}

// step makes some sweeps over the active sets, and then moves the anchor.
func (p *program) step(sweeps int, pace *meter.Pace) {
	for v, weight := range p.weights {
		p.weights[v], p.anchor[v] = weight+(weight-p.anchor[v]), weight
	}
	for ; sweeps > 0 && !pace.Over; sweeps-- {
		work := 2 * len(p.weights)
		for i := range p.active {
			c := &p.active[i]
			work += 8 + len(c.members)
			if change := max(-c.push, (p.weigh(c.members)-1)/float64(len(c.members))); change != 0 {
				c.push += change
				work += len(c.members)
				for _, v := range c.members {
					p.weights[v] -= change
				}
			}
		}
		for v, weight := range p.weights {
			change := max(-p.lifts[v], -weight)
			p.lifts[v] += change
			p.weights[v] = weight + change
		}
		pace.Spend(work)
	}
}
