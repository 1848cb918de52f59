package vectorsdp

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/internal/base/linalg"
	"github.com/colorbase/colorbase/solver"
)

// firstPenalty is σ at the start, times the number of edges.
const firstPenalty = 5

// lagrangian is the augmented Lagrangian of the SDP with α minimised out. With g
// the inner products across the edges, y the multipliers and σ the penalty, it is
//
//	max over weights p ≥ 0 that sum to 1 of  p·g - |p-y|²/2σ,
//
// a smoothed form of the largest inner product. The maximiser is the next y.
type lagrangian struct {
	search  *solver.Search
	graph   *graph.Graph
	stopped halt
	// The edge to the i-th neighbor of v is edges[first[v]+i], in canonical order.
	first []int
	edges []int32

	multipliers []float64
	penalty     float64

	// These describe the vectors last evaluated.
	products []float64
	weights  []float64
	level    float64 // the α that minimises
}

func newLagrangian(s *solver.Search) *lagrangian {
	g := s.Graph()
	n, m := g.Vertices(), g.Edges()
	l := &lagrangian{
		search: s, graph: g, stopped: s.Stopped,
		first: make([]int, n+1), edges: make([]int32, 2*m),
		multipliers: make([]float64, m), products: make([]float64, m), weights: make([]float64, m),
		penalty: firstPenalty / float64(m),
	}
	for v := range int32(n) {
		l.first[v+1] = l.first[v] + g.Degree(v)
	}
	next, edge := slices.Clone(l.first), int32(0)
	for u, v := range g.AllEdges() {
		l.edges[next[u]], l.edges[next[v]] = edge, edge
		l.multipliers[edge] = 1 / float64(m)
		next[u]++
		next[v]++
		edge++
		if edge%4096 == 0 && s.Stopped() {
			break
		}
	}
	return l
}

func (l *lagrangian) edgesAt(v int32) []int32 { return l.edges[l.first[v]:l.first[v+1]] }

// eachVertex visits every vertex, on all threads if there is enough to share.
func (l *lagrangian) eachVertex(rank int, visit func(v int32)) {
	const batch, worthSharing = 16, 1 << 21
	n := int64(l.graph.Vertices())
	var taken atomic.Int64
	work := func(int) error {
		for end := taken.Add(batch); end-batch < n && !l.stopped(); end = taken.Add(batch) {
			for v := end - batch; v < min(end, n); v++ {
				visit(int32(v))
			}
		}
		return nil
	}
	if len(l.edges)*rank < worthSharing {
		_ = work(0)
		return
	}
	l.search.Parallel(work)
}

// evaluate returns the value at the given unit vectors.
func (l *lagrangian) evaluate(vectors field) float64 {
	l.eachVertex(vectors.rank, func(u int32) {
		neighbors, edges, own := l.graph.Neighbors(u), l.edgesAt(u), vectors.at(u)
		for i := len(neighbors) - 1; i >= 0 && neighbors[i] > u; i-- {
			l.products[edges[i]] = linalg.Dot(own, vectors.at(neighbors[i]))
		}
	})
	return l.weigh()
}

// weigh finds the weights for the current products, and returns the value.
//
// The weights are max(0, y + σ(g - α)). Their sum is convex and piecewise linear
// in α, so Newton's method finds the α that makes it 1 in a few passes.
func (l *lagrangian) weigh() float64 {
	for before := -1; !l.stopped(); {
		sum, active := 0.0, 0
		for e, y := range l.multipliers {
			weight := positivePart(y + l.penalty*(l.products[e]-l.level))
			l.weights[e] = weight
			sum += weight
			if math.Float64bits(weight) != 0 {
				active++
			}
		}
		if active == before || math.Abs(sum-1) < 1e-12 {
			break
		}
		before = active
		if active == 0 {
			l.level, before = -1, -1
			continue
		}
		l.level += (sum - 1) / (l.penalty * float64(active))
	}
	return l.level + linalg.Dot(l.weights, l.weights)/(2*l.penalty)
}

// positivePart is max(0, x) without a branch, which here would be a coin toss.
func positivePart(x float64) float64 { return (x + math.Abs(x)) / 2 }

// gradient writes the gradient at the vectors last evaluated, each part tangent
// to its sphere.
func (l *lagrangian) gradient(dst, vectors field) {
	l.eachVertex(vectors.rank, func(u int32) {
		part, edges := dst.at(u), l.edgesAt(u)
		clear(part)
		for i, v := range l.graph.Neighbors(u) {
			if weight := l.weights[edges[i]]; weight > 0 {
				linalg.AddScaled(part, weight, vectors.at(v))
			}
		}
		makeTangent(part, vectors.at(u))
	})
}

// makeTangent removes from x its part along a unit vector.
func makeTangent(x, unit []float64) { linalg.AddScaled(x, -linalg.Dot(x, unit), unit) }
