package symmetry

import (
	"math/rand/v2"
	"slices"

	"github.com/colorbase/colorbase/solver/internal/adjacency"
	"github.com/colorbase/colorbase/solver/internal/meter"
)

// permutation holds the image of each vertex.
type permutation []int32

// then returns the permutation that applies p and then q.
func (p permutation) then(q permutation) permutation {
	both := make(permutation, len(p))
	for v, image := range p {
		both[v] = q[image]
	}
	return both
}

func (p permutation) moved() (count int) {
	for v, image := range p {
		if image != int32(v) {
			count++
		}
	}
	return count
}

// partition names each vertex's cell by a hash of how it was told apart, so that an
// automorphism takes a partition to one with the same names.
type partition struct {
	names []uint64
	sizes map[uint64]int32
	sum   uint64 // of the names
}

// refiner finds automorphisms by individualization and refinement (McKay and Piperno
// 2014). It needs no canonical form and not the whole group: a random path that
// matches a first one gives a random automorphism, and a few of those generate most.
type refiner struct {
	*adjacency.Graph
	rows   [][]int32 // of the graph or of its complement, whichever are shorter
	random *rand.Rand
	pace   *meter.Pace
	end    int64
	path   []partition // the first, from the root to single vertices
	splits []uint64    // the cell from which each step took a vertex
}

// mostSteps of a path are plenty where symmetry is global. Twins take one each.
const mostSteps = 64

func mix(x uint64) uint64 {
	x = (x ^ x>>31) * 0x9e3779b97f4a7c15
	return x ^ x>>29 + 0x632be59bd9b4e019
}

func (r *refiner) goesOn() bool { return !r.pace.Over && r.pace.Work < r.end }

// refine tells vertices apart by their neighbors' cells, until that splits no more.
func (r *refiner) refine(names []uint64) partition {
	p := partition{names: names}
	for cells := -1; cells < len(p.sizes) && len(p.sizes) < len(names) && r.goesOn(); {
		cells = len(p.sizes)
		next := partition{names: make([]uint64, len(names)), sizes: make(map[uint64]int32, 2*cells)}
		for v, neighbors := range r.rows {
			var around uint64
			for _, u := range neighbors {
				around += p.names[u]
			}
			next.names[v] = mix(mix(p.names[v]) + around)
			next.sizes[next.names[v]]++
			next.sum += next.names[v]
			r.pace.Spend(30 + len(neighbors)/2)
		}
		p = next
	}
	return p
}

func (r *refiner) single(p partition, v int) partition {
	names := slices.Clone(p.names)
	names[v] = mix(names[v] + 1)
	return r.refine(names)
}

// automorphisms returns some random ones, or none if most vertices are plainly alone
// in their orbits or the work runs out.
func automorphisms(g *adjacency.Graph, count int, random *rand.Rand, pace *meter.Pace, work int64) (found []permutation) {
	n := g.Vertices()
	r := &refiner{Graph: g, rows: g.Rows, random: random, pace: pace, end: pace.Work + work}
	p := r.refine(slices.Repeat([]uint64{1}, n))
	if 3*len(p.sizes) > 2*n {
		return nil
	}
	if g.Arcs > n*n/2 {
		r.rows = complement(g, pace)
	}
	for r.path = append(r.path, p); len(p.sizes) < n; r.path = append(r.path, p) {
		if len(r.path) > mostSteps || !r.goesOn() {
			return nil
		}
		largest := 0
		for v, name := range p.names {
			if p.sizes[name] > p.sizes[p.names[largest]] {
				largest = v
			}
		}
		r.splits = append(r.splits, p.names[largest])
		p = r.single(p, largest)
	}
	for tries := 0; len(found) < count && tries < 4*count && r.goesOn(); tries++ {
		if a := r.match(r.path[0], 0); a.moved() > 0 {
			found = append(found, a)
		}
	}
	return found
}

func complement(g *adjacency.Graph, pace *meter.Pace) [][]int32 {
	rows := make([][]int32, g.Vertices())
	for v, neighbors := range g.Rows {
		for u := range int32(len(rows)) {
			if len(neighbors) > 0 && neighbors[0] == u {
				neighbors = neighbors[1:]
			} else if int(u) != v {
				rows[v] = append(rows[v], u)
			}
		}
		pace.Spend(2 * len(rows))
	}
	return rows
}

// match goes on from a partition that is like the first path's at some depth.
func (r *refiner) match(p partition, depth int) permutation {
	if depth == len(r.splits) {
		return r.leaf(p)
	}
	for _, v := range r.random.Perm(len(p.names)) {
		if p.names[v] != r.splits[depth] || !r.goesOn() {
			continue
		}
		if next := r.single(p, v); next.sum == r.path[depth+1].sum {
			if a := r.match(next, depth+1); a != nil {
				return a
			}
		}
	}
	return nil
}

// leaf returns the map from the first path's end to p, if it keeps every edge.
func (r *refiner) leaf(p partition) permutation {
	named := make(map[uint64]int32, len(p.names))
	for v, name := range p.names {
		named[name] = int32(v)
	}
	a, marks := make(permutation, len(p.names)), make([]int32, len(p.names))
	for v, name := range r.path[len(r.path)-1].names {
		image, ok := named[name]
		a[v] = image
		if !ok {
			return nil
		}
	}
	for v, neighbors := range r.Rows {
		for _, u := range r.Rows[a[v]] {
			marks[u] = int32(v + 1)
		}
		if !r.pace.Spend(60+2*len(neighbors)) || slices.ContainsFunc(neighbors, func(u int32) bool { return marks[a[u]] != int32(v+1) }) {
			return nil
		}
	}
	return a
}
