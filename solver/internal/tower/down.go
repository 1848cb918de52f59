package tower

import (
	"slices"

	"github.com/colorbase/colorbase/solver/internal/dense"
)

const (
	mostLayers = 1 << 10
	mostApexes = 64 // of a lower step, by falling degree
)

// below looks for a tower for some colors under an apex.
//
// In such a tower a vertex has at least colors−2 neighbors in the layer above. So the
// vertices with that many in a set take in the next layer, and few that only stray
// edges lead to. The first of these sets with a core holds the bottom layer, which
// is a tower in turn.
func (s *search) below(apex int32, within dense.Set, colors int) *tower {
	least, size := colors-2, within.Len()
	top := slices.Clone(s.Row(apex))
	top.Keep(within)
	sets, counts := []dense.Set{top}, make([]int32, len(s.Names))
	for tries := 0; tries < 2 && len(sets) < mostLayers && s.goesOn(); {
		last := sets[len(sets)-1]
		next := s.spread(last, within, least, counts)
		if bottom := s.core(last, least, counts); bottom != nil {
			// The bottom is at most half of a tower; in a dense graph the sets soon hold everything.
			if len(sets) > 1 && least > 1 && 3*bottom.Len() > 2*size {
				return nil
			}
			if t := s.over(bottom, colors-1, func(t *tower) *tower { return s.lift(t, apex, sets[:len(sets)-1]) }); t != nil {
				return t
			}
			tries++
		}
		if next.Len() < colors-1 || len(sets) > 1 && slices.Equal(next, sets[len(sets)-2]) {
			return nil
		}
		sets = append(sets, next)
	}
	return nil
}

// over looks for a tower within a set that can be lifted.
func (s *search) over(within dense.Set, colors int, lift func(*tower) *tower) *tower {
	vertices := s.byDegree(within)
	for _, v := range vertices[:min(len(vertices), mostApexes)] {
		candidates := slices.Clone(s.Row(v))
		candidates.Keep(within)
		var t *tower
		if clique := s.Extend([]int32{v}, candidates, colors, s.pace); len(clique) >= colors {
			t = fromClique(clique[:colors])
		} else if colors > 2 {
			t = s.below(v, within, colors)
		}
		if t != nil {
			t = lift(t)
		}
		if t != nil || !s.goesOn() {
			return t
		}
	}
	return nil
}

// spread returns the vertices with at least some neighbors in a set, and leaves each
// one's number of them in counts.
func (s *search) spread(from, within dense.Set, least int, counts []int32) dense.Set {
	clear(counts)
	next, work := s.None(), 50+len(counts)/4
	for v := range from.All() {
		for _, u := range s.Lists[v] {
			counts[u]++
			if int(counts[u]) == least {
				next.Add(u)
			}
		}
		work += 5 + 2*len(s.Lists[v])
	}
	s.pace.Spend(work)
	next.Keep(within)
	return next
}

// core returns what is left of a set without the vertices that have too few neighbors
// in it, or nil. It uses up the counts from spread.
func (s *search) core(set dense.Set, least int, counts []int32) dense.Set {
	left, work := slices.Clone(set), 50
	var gone []int32
	for v := range set.All() {
		if int(counts[v]) < least {
			left.Remove(v)
			gone = append(gone, v)
		}
	}
	for i := 0; i < len(gone) && left.First() >= 0; i++ {
		for _, u := range s.Lists[gone[i]] {
			counts[u]--
			if int(counts[u]) < least && left.Has(u) {
				left.Remove(u)
				gone = append(gone, u)
			}
		}
		work += s.Words + 2*len(s.Lists[gone[i]])
	}
	s.pace.Spend(work + 5*len(gone))
	if left.First() < 0 {
		return nil
	}
	return left
}
