package symmetry

import (
	"math/rand/v2"
	"slices"

	"github.com/colorbase/colorbase/solver/internal/adjacency"
	"github.com/colorbase/colorbase/solver/internal/construct"
	"github.com/colorbase/colorbase/solver/internal/meter"
)

// group is a small group of automorphisms. Its first element is the identity.
type group []permutation

// sampler draws elements by product replacement (Celler and others 1995).
type sampler struct {
	slots  []permutation
	random *rand.Rand
	pace   *meter.Pace
}

func newSampler(generators Generators, random *rand.Rand, pace *meter.Pace) *sampler {
	s := &sampler{slices.Concat(generators, generators), random, pace}
	for range 3 {
		s.element()
	}
	return s
}

func (s *sampler) element() permutation {
	for range 4 {
		i := s.random.IntN(len(s.slots))
		s.slots[i] = s.slots[i].then(s.slots[(i+1+s.random.IntN(len(s.slots)-1))%len(s.slots)])
		s.pace.Spend(3 * len(s.slots[i]))
	}
	return s.slots[s.random.IntN(len(s.slots))]
}

// small returns a random power of an element, whose order is at most the given one.
func (s *sampler) small(a permutation, most int) permutation {
	powers := []permutation{a}
	for powers[len(powers)-1].moved() > 0 && len(powers) < 1000 && s.pace.Spend(4*len(a)) {
		powers = append(powers, powers[len(powers)-1].then(a))
	}
	chosen, choices := powers[len(powers)-1], 0
	for order := 2; order <= most; order++ {
		if len(powers)%order == 0 {
			choices++
			if s.random.IntN(choices) == 0 {
				chosen = powers[len(powers)/order-1]
			}
		}
	}
	return chosen
}

// subgroup returns a group of one generator or two, or nil unless it has from two to
// most elements.
func (s *sampler) subgroup(most int) group {
	generators := []permutation{s.small(s.element(), most)}
	if s.random.IntN(2) == 0 {
		generators = append(generators, s.small(s.element(), most/2))
		// Two elements seldom generate a small group, but two of order 2 always have a dihedral one.
		if s.random.IntN(2) == 0 {
			mirror := s.small(s.element(), 2)
			generators = []permutation{mirror, s.small(mirror.then(s.small(s.element(), 2)), most/2)}
		}
	}
	h := group{construct.Ascending(len(generators[0]))}
	for i := 0; i < len(h) && len(h) <= most; i++ {
		for _, generator := range generators {
			if product := h[i].then(generator); h.index(product) < 0 {
				h = append(h, product)
			}
			s.pace.Spend(4 * len(generator))
		}
	}
	if len(h) < 2 || len(h) > most {
		return nil
	}
	return h
}

func (h group) index(p permutation) int {
	return slices.IndexFunc(h, func(own permutation) bool { return slices.Equal(own, p) })
}

// kind is the same for conjugate groups, whose quotients are alike, and seldom for
// others. It names each vertex by how it lies to its images, and then by its neighbors' names.
func (h group) kind(g *adjacency.Graph, pace *meter.Pace) (kind uint64) {
	names, marks := make([]uint64, g.Vertices()), make([]int32, g.Vertices())
	for v, neighbors := range g.Rows {
		for _, u := range neighbors {
			marks[u] = int32(v + 1)
		}
		for _, a := range h {
			var shared uint64
			if marks[a[v]] == int32(v+1) {
				shared = 1 << 32
			}
			for _, u := range g.Rows[a[v]] {
				if marks[u] == int32(v+1) {
					shared++
				}
			}
			names[v] += mix(shared)
		}
		if !pace.Spend((1 + len(h)) * len(neighbors)) {
			return 0
		}
	}
	for v, neighbors := range g.Rows {
		var around uint64
		for _, u := range neighbors {
			around += names[u]
		}
		kind += mix(mix(names[v]) + around)
	}
	return kind
}
