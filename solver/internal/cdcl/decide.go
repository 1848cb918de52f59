package cdcl

import "math/rand/v2"

// decider picks the variable that was most active in recent conflicts.
type decider struct {
	activity []float64
	step     float64
	heap     []int32
	places   []int32 // in the heap, or −1

	phases, targets []bool // a variable's last value, and that in the longest trail without a conflict
	longest         int
}

func newDecider(n int, random *rand.Rand) decider {
	d := decider{
		activity: make([]float64, n), step: 1, heap: make([]int32, n), places: make([]int32, n),
		phases: make([]bool, n), targets: make([]bool, n),
	}
	for v := range int32(n) {
		d.heap[v] = v
		d.places[v] = v
		d.activity[v] = 1 / (float64(v+2) + 8*random.Float64())
		d.phases[v], d.targets[v] = true, true
	}
	return d
}

func (d *decider) up(place, v int32) {
	for activity := d.activity[v]; place > 0; {
		parent := (place - 1) / 2
		above := d.heap[parent]
		if d.activity[above] >= activity {
			break
		}
		d.heap[place], d.places[above], place = above, place, parent
	}
	d.heap[place], d.places[v] = v, place
}

// pop removes the top, by moving the hole to a leaf.
func (d *decider) pop() {
	last := int32(len(d.heap) - 1)
	top, moved, place := d.heap[0], d.heap[last], int32(0)
	for child := int32(1); child < last; child = 2*place + 1 {
		if d.activity[d.heap[child+1]] > d.activity[d.heap[child]] && child+1 < last {
			child++
		}
		d.heap[place], d.places[d.heap[child]], place = d.heap[child], place, child
	}
	d.up(place, moved)
	d.heap, d.places[top] = d.heap[:last], -1
}

// release takes back a literal that is no longer assigned.
func (d *decider) release(l Literal) {
	v := l.Variable()
	d.phases[v] = !l.Negative()
	if d.places[v] < 0 {
		d.heap = append(d.heap, v)
		d.up(int32(len(d.heap)-1), v)
	}
}

func (d *decider) bumpAll(variables []int32) {
	for _, v := range variables {
		d.activity[v] += d.step
		if d.places[v] > 0 {
			d.up(d.places[v], v)
		}
	}
	d.step /= decay
	if d.step > 0x1p500 {
		for v := range d.activity {
			d.activity[v] *= 0x1p-500
		}
		d.step *= 0x1p-500
	}
}

// noteTrail takes a trail without a conflict as the target, if it is the longest.
func (d *decider) noteTrail(trail []Literal, stable bool) {
	if stable && len(trail) > d.longest {
		d.longest = len(trail)
		for _, l := range trail {
			d.targets[l.Variable()] = !l.Negative()
		}
	}
}

// next returns the most active variable that has no value, or −1.
func (s *Solver) next() int32 {
	for len(s.heap) > 0 && len(s.trail) < len(s.variables) {
		if v := s.heap[0]; s.values[True(v)] == 0 {
			return v
		}
		s.pop()
		s.work += 50
	}
	return -1
}

// decide reports false if every variable has a value.
func (s *Solver) decide() bool {
	v := s.next()
	if v < 0 {
		return false
	}
	if s.stable && s.targets[v] || !s.stable && s.phases[v] {
		s.assume(True(v))
	} else {
		s.assume(True(v).Not())
	}
	return true
}
