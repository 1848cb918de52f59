package fractional

import (
	"slices"

	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/solver/internal/dense"
)

// Only in a graph this dense may the independent sets be few enough to list.
const (
	leastDensity  = 0.8
	listingWork   = 1 << 30
	mostListed    = 1 << 18
	largestListed = 32 // vertices in a set
)

// lister keeps the independent sets of the greatest size, and of one less.
type lister struct {
	*stage
	largest, next [][]int32
	set           []int32
	levels        []dense.Set
	end           int64
}

// list reports false if the sets take too long, or are too many or too large.
func (l *lister) list(candidates dense.Set) bool {
	depth, size := len(l.set), 0
	if len(l.largest) > 0 {
		size = len(l.largest[0])
	}
	switch {
	case depth > largestListed:
		return false
	case depth > size:
		l.largest, l.next = [][]int32{slices.Clone(l.set)}, l.largest
	case depth == size && depth > 0:
		l.largest = append(l.largest, slices.Clone(l.set))
	case depth == size-1 && len(l.next) < mostListed:
		l.next = append(l.next, slices.Clone(l.set))
	}
	if depth == len(l.levels) {
		l.levels = append(l.levels, l.None())
	}
	for v := range candidates.All() {
		candidates.Remove(v)
		l.set = append(l.set[:depth], v)
		l.levels[depth].Difference(candidates, l.Row(v))
		if !l.pace.Spend(20+2*l.Words) || l.pace.Work > l.end || len(l.largest) > mostListed || !l.list(l.levels[depth]) {
			return false
		}
	}
	return true
}

// proveFromSmallSets drops some vertices that meet all the largest sets, and weighs the others
// equally. It returns the sets that it has listed, or nil if they are too many.
func (st *stage) proveFromSmallSets() (sets [][]int32, err error) {
	l := &lister{stage: st, end: st.pace.Work + listingWork}
	if !l.list(st.Every()) || len(l.largest) == 0 || len(l.largest[0]) < 2 {
		return nil, nil
	}
	size, hits := int32(len(l.largest[0])), make([]int, len(st.weights))
	for v := range st.weights {
		st.weights[v] = 1
	}
	plain := st.proves(size)
	for open := slices.Clone(l.largest); len(open) > 0 && st.proves(size-1) > plain && st.pace.Spend(len(hits)+10*len(open)); {
		clear(hits)
		for _, set := range open {
			for _, v := range set {
				hits[v]++
			}
		}
		v := int32(slices.Index(hits, slices.Max(hits)))
		st.weights[v], open = 0, slices.DeleteFunc(open, func(set []int32) bool { return slices.Contains(set, v) })
	}
	colors := st.proves(size - 1)
	if colors <= plain {
		colors = plain
		for v := range st.weights {
			st.weights[v] = 1
		}
	}
	if colors > st.search.Floor() {
		_, err = st.offer(colors, bound.MaxWork)
	}
	return slices.Concat(l.largest, l.next), err
}
