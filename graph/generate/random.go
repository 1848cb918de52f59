package generate

import (
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/colorbase/colorbase/graph"
)

func newRand(seed int64) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 0x636f6c6f72)) }

// checkRandom vets a graph on n vertices whose pairs are edges with chance p.
func checkRandom(n int, p float64) error {
	if n < 1 {
		return fmt.Errorf("a graph has at least 1 vertex, not %d", n)
	}
	if !(p >= 0 && p <= 1) {
		return fmt.Errorf("a density is from 0 to 1, not %g", p)
	}
	return checkSize(float64(n), float64(n)*float64(n-1)/2*p)
}

// randomPairs yields each pair of n vertices with chance p. It draws the gaps
// between them (Batagelj and Brandes 2005), so it is linear in what it yields.
func randomPairs(n int, p float64, rng *rand.Rand) iter.Seq[graph.Edge] {
	return func(yield func(graph.Edge) bool) {
		if p == 0 {
			return
		}
		miss := math.Log1p(-p)
		for u, v := -1, 1; ; {
			u += 1 + int(min(math.Log1p(-rng.Float64())/miss, 0x1p62))
			for u >= v && v < n {
				u, v = u-v, v+1
			}
			if v >= n || !yield(graph.Edge{U: int32(u), V: int32(v)}) {
				return
			}
		}
	}
}

// Random returns G(n,p): each pair of n vertices is an edge with chance p.
func Random(n int, p float64, seed int64) (*graph.Graph, error) {
	if err := checkRandom(n, p); err != nil {
		return nil, err
	}
	expected := float64(n) * float64(n-1) / 2 * p
	edges := make([]graph.Edge, 0, int(expected+4*math.Sqrt(expected)))
	return graph.New(n, slices.AppendSeq(edges, randomPairs(n, p, newRand(seed))))
}

// Planted returns a graph that needs exactly k colors. Its n vertices fall at
// random into k parts as equal as can be, a pair from different parts is an
// edge with chance p, and one vertex from each part forms a clique.
func Planted(n, k int, p float64, seed int64) (*graph.Graph, error) {
	if err := checkRandom(n, p); err != nil {
		return nil, err
	}
	if k < 1 || k > n {
		return nil, fmt.Errorf("%d vertices make 1 to %d parts, not %d", n, n, k)
	}
	if err := checkRandom(k, 1); err != nil {
		return nil, err
	}
	rng := newRand(seed)
	place := rng.Perm(n) // vertex place[i] is in part i mod k
	var edges []graph.Edge
	join := func(i, j int) { edges = append(edges, graph.Edge{U: int32(place[i]), V: int32(place[j])}) }
	for pair := range randomPairs(n, p, rng) {
		if i, j := int(pair.U), int(pair.V); i%k != j%k {
			join(i, j)
		}
	}
	for i := range k {
		for j := range i {
			join(i, j)
		}
	}
	return graph.New(n, edges)
}

// Geometric returns the graph of n random points in the unit square, adjacent
// when at most radius apart.
func Geometric(n int, radius float64, seed int64) (*graph.Graph, error) {
	if !(radius >= 0) {
		return nil, fmt.Errorf("a radius is 0 or more, not %g", radius)
	}
	if err := checkRandom(n, min(1, math.Pi*radius*radius)); err != nil {
		return nil, err
	}
	// Cells at least as wide as the radius keep each search to nine of them.
	side := max(1, int(min(1/radius, math.Sqrt(float64(n)))))
	cells := make([][]int32, side*side)
	x, y := make([]float64, n), make([]float64, n)
	rng := newRand(seed)
	var edges []graph.Edge
	for v := range int32(n) {
		x[v], y[v] = rng.Float64(), rng.Float64()
		row, column := int(y[v]*float64(side)), int(x[v]*float64(side))
		for r := max(0, row-1); r <= min(side-1, row+1); r++ {
			for _, cell := range cells[r*side+max(0, column-1) : r*side+min(side, column+2)] {
				for _, u := range cell {
					// The conversions forbid fused multiply-add, which rounds otherwise.
					if dx, dy := x[u]-x[v], y[u]-y[v]; float64(dx*dx)+float64(dy*dy) <= radius*radius {
						edges = append(edges, graph.Edge{U: u, V: v})
					}
				}
			}
		}
		cells[row*side+column] = append(cells[row*side+column], v)
	}
	return graph.New(n, edges)
}
