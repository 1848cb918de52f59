// Package dense holds small subgraphs as rows of bits.
package dense

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/colorbase/colorbase/solver/internal/meter"
)

// Set is a set of vertices. Those in one operation have the same length.
type Set []uint64

// Add puts v in.
func (s Set) Add(v int32) { s[v>>6] |= 1 << (v & 63) }

// Remove takes v out.
func (s Set) Remove(v int32) { s[v>>6] &^= 1 << (v & 63) }

// Has reports whether v is in.
func (s Set) Has(v int32) bool { return s[v>>6]>>(v&63)&1 == 1 }

// First returns the least member, or −1.
func (s Set) First() int32 {
	for w, word := range s {
		if word != 0 {
			return int32(w<<6 + bits.TrailingZeros64(word))
		}
	}
	return -1
}

// All yields the members in ascending order.
func (s Set) All() iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for w, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(int32(w<<6 + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}

// Keep removes the members that other lacks, and reports whether any is left.
func (s Set) Keep(other Set) bool {
	var left uint64
	for w, word := range other[:len(s)] {
		s[w] &= word
		left |= s[w]
	}
	return left != 0
}

// Join adds the members of other.
func (s Set) Join(other Set) {
	for w, word := range other[:len(s)] {
		s[w] |= word
	}
}

// Difference makes s the members of a that b lacks, and reports whether there are any.
func (s Set) Difference(a, b Set) bool {
	var left uint64
	for w, word := range a[:len(s)] {
		s[w] = word &^ b[w]
		left |= s[w]
	}
	return left != 0
}

// Shared counts the members that other has too.
func (s Set) Shared(other Set) (count int) {
	for w, word := range other[:len(s)] {
		count += bits.OnesCount64(s[w] & word)
	}
	return count
}

// Len counts the members.
func (s Set) Len() int { return s.Shared(s) }

// Graph is an induced subgraph, whose vertices are numbered by their places in Names.
type Graph struct {
	Names []int32
	Lists [][]int32 // each vertex's neighbors, in no order
	Arcs  int
	Words int
	rows  []uint64
}

// Bytes returns the size of the rows of a graph with n vertices.
func Bytes(n int) int64 { return int64(n) * int64((n+63)/64) * 8 }

// Induce returns the subgraph on some vertices, or nil if the pace has ended.
func Induce(lists [][]int32, vertices []int32, pace *meter.Pace) *Graph {
	n := len(vertices)
	g := &Graph{Names: vertices, Lists: make([][]int32, n), Words: (n + 63) / 64}
	g.rows = make([]uint64, n*g.Words)
	place := make([]int32, len(lists))
	for i, v := range vertices {
		place[v] = int32(i + 1)
	}
	var list []int32
	for i, v := range vertices {
		list = list[:0]
		for _, u := range lists[v] {
			if j := place[u] - 1; j >= 0 {
				list = append(list, j)
				g.Row(int32(i)).Add(j)
			}
		}
		g.Lists[i] = slices.Clone(list)
		g.Arcs += len(list)
		if !pace.Spend(50 + 3*len(lists[v]) + g.Words) {
			return nil
		}
	}
	return g
}

// Row returns the neighbors of v, which belong to the graph.
func (g *Graph) Row(v int32) Set { return g.rows[int(v)*g.Words:][:g.Words:g.Words] }

// None returns an empty set.
func (g *Graph) None() Set { return make(Set, g.Words) }

// Every returns the set of all vertices.
func (g *Graph) Every() Set {
	all := g.None()
	for v := range int32(len(g.Names)) {
		all.Add(v)
	}
	return all
}

// Named returns the names of some vertices.
func (g *Graph) Named(vertices []int32) []int32 {
	names := make([]int32, len(vertices))
	for i, v := range vertices {
		names[i] = g.Names[v]
	}
	return names
}

// Extend adds to a clique, each time the candidate that is joined to most others.
// It gives up once it cannot reach the wanted size, and uses up candidates.
func (g *Graph) Extend(clique []int32, candidates Set, wanted int, pace *meter.Pace) []int32 {
	for left := candidates.Len(); left > 0 && len(clique)+left >= wanted && pace.Spend(20+left*(4+g.Words)); {
		best, most := int32(0), -1
		for v := range candidates.All() {
			if joined := g.Row(v).Shared(candidates); joined == left-1 { // it costs no other its place
				clique = append(clique, v)
				left--
				candidates.Remove(v)
			} else if joined-left > most || most == -1 {
				best, most = v, joined-left
			}
		}
		if left > 0 {
			clique = append(clique, best)
			candidates.Keep(g.Row(best))
			left = candidates.Len()
		}
	}
	return clique
}

// Cliques looks for a clique of some size on each edge that is in none yet, within a
// limit on their number and on its work.
func (g *Graph) Cliques(size int, pace *meter.Pace) (cliques [][]int32) {
	candidates, covered, memberships := g.None(), g.None(), make([][]int, len(g.Names))
	cover := func(clique []int32) {
		for _, v := range clique {
			covered.Add(v)
		}
	}
	end := pace.Work + 16*meter.Slice + 12*int64(size)*int64(g.Arcs)
	for u := int32(0); int(u) < len(g.Names) && len(cliques) < 8*len(g.Names); u++ {
		clear(covered)
		for _, i := range memberships[u] {
			cover(cliques[i])
		}
		for v := range g.Row(u).All() {
			if v < u || covered.Has(v) || pace.Work > end || !pace.Spend(10+2*g.Words) {
				continue
			}
			copy(candidates, g.Row(u))
			candidates.Keep(g.Row(v))
			if clique := g.Extend([]int32{u, v}, candidates, size, pace); len(clique) >= size {
				clique = clique[:size]
				for _, member := range clique {
					memberships[member] = append(memberships[member], len(cliques))
				}
				cliques = append(cliques, clique)
				cover(clique)
			}
		}
	}
	return cliques
}
