package twosdp

import (
	"math"
	"slices"
)

// mostPowerSteps separate the eigenvalues of circular cliques of some dozens of vertices.
const mostPowerSteps = 1 << 13

// A spectrum finds angles from the two lowest eigenvectors of the graph's random walk, by power
// iteration. On a circular clique those are the best angles there are.
//
// Of vertices with the same neighbors only the first takes part, or their number would bend the circle.
// Its sums over edges are on integers, so that a seed gives the same run on every machine.
type spectrum struct {
	*worker
	model    []int32 // for each vertex, the first with the same neighbors
	degree   []int64 // among those that take part; 0 for any other
	at, next []point
	steps    int
}

type point struct{ x, y int64 }

// unit is the size to which coordinates are scaled.
const unit = 1 << 24

// step makes one multiplication, and after 16, 32, 64… of them descends from the angles.
func (s *spectrum) step() bool {
	if !s.iterate(func() bool { return (s.model != nil || s.prepare()) && s.multiply() }) {
		return false
	}
	s.steps++
	if s.steps < 16 || s.steps&(s.steps-1) != 0 {
		return true
	}
	for v, model := range s.model {
		s.circle.angles[v] = s.at[model].angle()
	}
	s.circle.beta = 0
	return s.descend(1)
}

// done is so from the start on all threads but one, since they would find the same.
func (s *spectrum) done() bool { return s.thread > 0 || s.steps >= mostPowerSteps }

func (s *spectrum) prepare() bool {
	g := s.circle.graph
	n := g.Vertices()
	s.model = make([]int32, n)
	s.degree = make([]int64, n)
	s.at = make([]point, n)
	s.next = make([]point, n)
	first := make(map[uint64]int32, n)
	for v := range int32(n) {
		var hash uint64
		for _, u := range g.Neighbors(v) {
			hash = (hash + uint64(u) + 1) * 0xd1342543de82ef95
		}
		if u, met := first[hash]; met && slices.Equal(g.Neighbors(u), g.Neighbors(v)) {
			s.model[v] = u
		} else {
			s.model[v] = v
			first[hash] = v
			s.at[v] = point{s.rng.Int64N(2*unit) - unit, s.rng.Int64N(2*unit) - unit}
			for _, u := range g.Neighbors(v) {
				s.degree[u]++
			}
		}
		if !s.pacer.spend(2*g.Degree(v) + 16) {
			return false
		}
	}
	for v, model := range s.model {
		if int(model) != v {
			s.degree[v] = 0
		}
	}
	return true
}

// multiply moves each point away from the mean of its neighbors, and then makes the
// two coordinates orthogonal and of one length, so that they do not become the same.
func (s *spectrum) multiply() bool {
	var xx, xy, yy float64 // no product is left to be fused with its sum, which only some machines do
	for v, degree := range s.degree {
		if degree == 0 {
			s.next[v] = point{}
			continue
		}
		var sum point
		neighbors := s.circle.graph.Neighbors(int32(v))
		for _, u := range neighbors {
			sum.x += s.at[u].x
			sum.y += s.at[u].y
		}
		p := point{s.at[v].x - sum.x/degree, s.at[v].y - sum.y/degree}
		x, y, weight := float64(p.x), float64(p.y), float64(degree)
		s.next[v] = p
		xx += float64(weight * x * x)
		xy += float64(weight * x * y)
		yy += float64(weight * y * y)
		if !s.pacer.spend(len(neighbors) + 8) {
			return false
		}
	}
	length := unit * math.Sqrt(float64(s.circle.graph.Edges()))
	lean := xy / max(xx, 1)
	scaleX, scaleY := length/math.Sqrt(max(xx, 1)), length/math.Sqrt(max(yy-float64(lean*xy), yy/unit, 1))
	for v, p := range s.next {
		s.at[v] = point{int64(float64(p.x) * scaleX), int64((float64(p.y) - float64(lean*float64(p.x))) * scaleY)}
	}
	return true
}

// angle keeps 20 bits, which drops the last ones in which machines' arctangents differ.
func (p point) angle() angle {
	return angle(int64(math.Round(math.Atan2(float64(p.y), float64(p.x))/(2*math.Pi)*(1<<20))) << 12)
}
