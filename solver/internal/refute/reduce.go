package refute

import (
	"cmp"
	"slices"

	"github.com/colorbase/colorbase/solver/internal/dense"
	"github.com/colorbase/colorbase/solver/internal/meter"
)

// reduction is a graph less the vertices that some number of colors always has room
// for: those with fewer neighbors, and those whose neighbors all have another in common.
type reduction struct {
	*dense.Graph
	left    dense.Set
	degrees []int32 // among those left
	removed []int32 // in order
	heirs   []int32 // of a removed vertex, the one that has all its neighbors, or −1
	parts   [][]int32
}

func reduce(g *dense.Graph, colors int, pace *meter.Pace) *reduction {
	r := &reduction{Graph: g, left: g.Every(), degrees: make([]int32, len(g.Names)), heirs: make([]int32, len(g.Names))}
	queue, queued, others := make([]int32, 0, len(g.Names)), g.Every(), g.None()
	for v, neighbors := range slices.Backward(g.Lists) {
		r.degrees[v] = int32(len(neighbors))
		queue = append(queue, int32(v))
	}
	for ; len(queue) > 0 && pace.Spend(20); queue = queue[1:] {
		v := queue[0]
		queued.Remove(v)
		r.heirs[v] = -1
		if int(r.degrees[v]) >= colors {
			r.heirs[v] = r.heir(v, others, pace)
			if r.heirs[v] < 0 {
				continue
			}
		}
		r.left.Remove(v)
		r.removed = append(r.removed, v)
		for _, u := range g.Lists[v] {
			r.degrees[u]--
			if r.left.Has(u) && !queued.Has(u) {
				queued.Add(u)
				queue = append(queue, u)
			}
		}
		pace.Spend(4 * len(g.Lists[v]))
	}
	r.split(pace)
	return r
}

func (r *reduction) heir(v int32, others dense.Set, pace *meter.Pace) int32 {
	copy(others, r.left)
	others.Remove(v)
	for _, u := range slices.Backward(r.Lists[v]) {
		pace.Spend(2 + r.Words)
		if r.left.Has(u) && !others.Keep(r.Row(u)) {
			return -1
		}
	}
	return others.First()
}

// split finds the components of what is left, smallest first.
func (r *reduction) split(pace *meter.Pace) {
	unseen := slices.Clone(r.left)
	for root := range r.left.All() {
		if !unseen.Has(root) {
			continue
		}
		unseen.Remove(root)
		part := []int32{root}
		for i := 0; i < len(part) && pace.Spend(2*len(r.Lists[part[i]])); i++ {
			for _, u := range r.Lists[part[i]] {
				if unseen.Has(u) {
					unseen.Remove(u)
					part = append(part, u)
				}
			}
		}
		r.parts = append(r.parts, part)
	}
	slices.SortStableFunc(r.parts, func(a, b []int32) int { return cmp.Compare(len(a), len(b)) })
}

// anchor returns the clique of a part whose colors are to be fixed: the largest
// that it finds, and of those the one with most neighbors. Known is a clique of the
// whole graph, by name.
func (r *reduction) anchor(part, known []int32, pace *meter.Pace) (best []int32) {
	inside, candidates, most := r.None(), r.None(), 0
	for _, v := range part {
		inside.Add(v)
	}
	try := func(clique []int32) {
		copy(candidates, inside)
		for _, v := range clique {
			candidates.Keep(r.Row(v))
		}
		clique, degrees := r.Extend(clique, candidates, len(best), pace), 0
		for _, v := range clique {
			degrees += int(r.degrees[v])
		}
		if cmp.Or(len(clique)-len(best), degrees-most) > 0 {
			best, most = clique, degrees
		}
	}
	var survivors []int32
	for _, name := range known {
		v := int32(slices.Index(r.Names, name))
		for v >= 0 && !r.left.Has(v) {
			v = r.heirs[v]
		}
		if v >= 0 && inside.Has(v) {
			survivors = append(survivors, v)
		}
	}
	try(survivors)
	starts := slices.SortedStableFunc(slices.Values(part), func(u, v int32) int { return int(r.degrees[v] - r.degrees[u]) })
	for end := pace.Work + 8*meter.Slice; len(starts) > 0 && pace.Work < end && !pace.Over; starts = starts[1:] {
		try([]int32{starts[0]})
	}
	return best
}
