// Package tower looks for generalized Mycielski graphs in a graph, upward from
// cliques and downward from an apex.
package tower

import (
	"math/bits"
	"slices"

	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/internal/dense"
	"github.com/colorbase/colorbase/solver/internal/meter"
	"github.com/colorbase/colorbase/solver/internal/preprocess"
)

// mostVertices of the graph are looked at, the innermost.
const mostVertices = 1 << 14

// tower is a tower with its image in the graph.
type tower struct {
	colors    int
	layers    []int32
	image     []int32
	neighbors [][]int32 // within the tower
	edges     int
}

func fromClique(clique []int32) *tower {
	t := &tower{colors: len(clique), image: clique, neighbors: make([][]int32, len(clique)), edges: len(clique) * (len(clique) - 1) / 2}
	for v := range clique {
		for u := range int32(len(clique)) {
			if int(u) != v {
				t.neighbors[v] = append(t.neighbors[v], u)
			}
		}
	}
	return t
}

func (t *tower) edgesWith(layers int) int { return 2*layers*t.edges - t.edges + len(t.image) }

// raised returns the tower one step higher, given the images of all its layers.
func (t *tower) raised(layers [][]int32, apex int32) *tower {
	size, top := int32(len(t.image)), int32(len(layers)-1)
	higher := &tower{
		colors: t.colors + 1, layers: append(slices.Clone(t.layers), top+1),
		image: append(slices.Concat(layers...), apex), edges: t.edgesWith(len(layers)),
	}
	crown := make([]int32, size)
	for layer := range top + 1 {
		for v, neighbors := range t.neighbors {
			var own []int32
			for _, u := range neighbors {
				own = append(own, max(layer-1, 0)*size+u)
				if layer < top {
					own = append(own, (layer+1)*size+u)
				}
			}
			if layer == top {
				own = append(own, (top+1)*size)
				crown[v] = top*size + int32(v)
			}
			higher.neighbors = append(higher.neighbors, own)
		}
	}
	higher.neighbors = append(higher.neighbors, crown)
	return higher
}

type search struct {
	*dense.Graph
	pace *meter.Pace
	end  int64 // of the work for the present apex and colors
}

// Glance is a short [Search]. It finds the towers that there are, as a rule many times over.
func Glance(s *solver.Search, prepared *preprocess.Prepared) error {
	return Search(s, prepared, 24*meter.Slice)
}

// Search tries each vertex, by falling degree, as an apex and as the start of a
// clique. It ends after the last, or after the given work without a better bound.
func Search(s *solver.Search, prepared *preprocess.Prepared, idleWork int64) error {
	core := prepared.Innermost(2, mostVertices)
	release, err := s.Reserve(dense.Bytes(len(core)))
	if err != nil {
		return err
	}
	defer release()
	pace := preprocess.NewPace(s)
	g := dense.Induce(prepared.Rows, core, pace)
	if g == nil || len(core) == 0 {
		return nil
	}
	t, every, giveUp := &search{Graph: g, pace: pace}, g.Every(), pace.Work+idleWork
	offer := func(found *tower) {
		if found == nil || found.colors <= s.Floor() || pace.Over || err != nil {
			return
		}
		b := bound.FromClique(g.Named(found.image))
		if found.layers != nil {
			b = bound.Bound{Colors: found.colors, Tower: &bound.Tower{Layers: found.layers, Vertices: b.Clique}}
		}
		err, giveUp = preprocess.Prove(s, b, pace, bound.MaxWork), pace.Work+idleWork
	}
	for _, v := range t.byDegree(every) {
		offer(t.climb(fromClique(g.Extend([]int32{v}, slices.Clone(g.Row(v)), 0, pace))))
		// A step at least doubles a tower, so those that are one to one are low.
		_, best := s.Best()
		for colors := min(best, len(prepared.Clique())+bits.Len(uint(len(core)))); colors > max(2, s.Floor()) && !pace.Over; colors-- {
			t.end = pace.Work + meter.Slice + 100*int64(g.Arcs)
			offer(t.climb(t.below(v, every, colors)))
		}
		if pace.Over || pace.Work > giveUp || err != nil {
			break
		}
	}
	return err
}

func (s *search) goesOn() bool { return !s.pace.Over && s.pace.Work < s.end }

func (s *search) byDegree(within dense.Set) []int32 {
	vertices, degrees := slices.Collect(within.All()), make([]int, len(s.Names))
	for _, v := range vertices {
		degrees[v] = s.Row(v).Shared(within)
	}
	slices.SortStableFunc(vertices, func(u, v int32) int { return degrees[v] - degrees[u] })
	s.pace.Spend(len(s.Names) + len(vertices)*(60+s.Words))
	return vertices
}

// twins sets candidates to the vertices that could be above v, given a layer.
func (s *search) twins(candidates dense.Set, t *tower, layer []int32, v int) {
	copy(candidates, s.Row(layer[t.neighbors[v][0]]))
	for _, u := range t.neighbors[v][1:] {
		candidates.Keep(s.Row(layer[u]))
	}
	s.pace.Spend(len(t.neighbors[v]) * (2 + s.Words))
}

// climb adds steps of two layers for as long as some vertex is adjacent to a twin of
// each vertex of the tower (Hebrard and Katsirelos 2020).
func (s *search) climb(t *tower) *tower {
	candidates, reach := s.None(), s.None()
	for t != nil && t.colors > 1 && t.edgesWith(2) <= bound.MaxTowerEdges {
		apexes := s.Every()
		for v := range t.image {
			s.twins(candidates, t, t.image, v)
			clear(reach)
			for twin := range candidates.All() {
				reach.Join(s.Row(twin))
				s.pace.Spend(4 + s.Words)
			}
			if !apexes.Keep(reach) || s.pace.Over {
				return t
			}
		}
		apex := apexes.First()
		t = s.lift(t, apex, []dense.Set{s.Row(apex)})
	}
	return t
}

// lift builds the layers above t within the given sets, the last one first. It
// returns nil if there is no room in one.
func (s *search) lift(t *tower, apex int32, sets []dense.Set) *tower {
	if t.edgesWith(len(sets)+1) > bound.MaxTowerEdges {
		return nil
	}
	layers, candidates := [][]int32{t.image}, s.None()
	for i, set := range slices.Backward(sets) {
		layer := make([]int32, len(t.image))
		for v := range layer {
			s.twins(candidates, t, layers[len(layers)-1], v)
			if !candidates.Keep(set) {
				return nil
			}
			// Of several, the one with most ways to go on.
			layer[v] = candidates.First()
			for twin := range candidates.All() {
				if i > 0 && twin != layer[v] && s.Row(twin).Shared(sets[i-1]) > s.Row(layer[v]).Shared(sets[i-1]) {
					layer[v] = twin
				}
				s.pace.Spend(4 + 2*s.Words)
			}
		}
		layers = append(layers, layer)
	}
	s.pace.Spend(20 * t.edgesWith(len(layers)))
	return t.raised(layers, apex)
}
