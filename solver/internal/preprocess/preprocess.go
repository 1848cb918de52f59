// Package preprocess holds the first steps that auto and the searches for proofs share.
package preprocess

import (
	"sort"
	"sync/atomic"

	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/internal/adjacency"
	"github.com/colorbase/colorbase/solver/internal/clique"
	"github.com/colorbase/colorbase/solver/internal/construct"
	"github.com/colorbase/colorbase/solver/internal/descent"
	"github.com/colorbase/colorbase/solver/internal/meter"
)

// Prepared is what the first steps have learned of a graph, beside a coloring and a bound.
type Prepared struct {
	*adjacency.Graph
	*construct.Degeneracy
	cliques *clique.Search
	largest atomic.Pointer[[]int32]
}

// Clique returns the largest so far, which must not be changed.
func (g *Prepared) Clique() []int32 { return *g.largest.Load() }

// SeekClique searches on for a slice, on one thread at a time. Most large cliques
// turn up in the first round, so it counts the work of later ones dearer.
func (g *Prepared) SeekClique(s *solver.Search) (work int64, done bool) {
	m := descent.NextSlice(s)
	if g.cliques.Run(m) {
		g.offer(s, g.cliques.Best())
	}
	s.Advance(m.Iterations)
	return m.Work * int64(g.cliques.Round()*g.cliques.Round()), g.cliques.Done()
}

// Recall takes up some vertices from an earlier run, if they are a larger clique.
func (g *Prepared) Recall(s *solver.Search, clique []int32) {
	if len(clique) > len(g.Clique()) && bound.FromClique(clique).Verify(s.Graph()) == nil {
		g.cliques.Adopt(clique)
		g.offer(s, clique)
	}
}

func (g *Prepared) offer(s *solver.Search, clique []int32) {
	g.largest.Store(&clique)
	s.OfferBound(bound.FromClique(clique))
}

// Within returns the vertices of the k-core, innermost first.
func (g *Prepared) Within(k int) []int32 {
	return g.Order[:sort.Search(len(g.Order), func(i int) bool { return int(g.Core[g.Order[i]]) < k })]
}

// Innermost returns the k-core, or if that has more than most vertices the largest core
// within it that has not, or failing that a whole component of the innermost. Any other
// piece of a core would be too sparse to prove anything.
func (g *Prepared) Innermost(k, most int) []int32 {
	core := g.Within(k)
	if len(core) <= most {
		return core
	}
	if inner := g.Within(int(g.Core[core[most]]) + 1); len(inner) > 0 {
		return inner
	}
	component, reached := []int32{core[0]}, map[int32]bool{core[0]: true}
	for i := 0; i < len(component); i++ {
		for _, u := range g.Rows[component[i]] {
			if g.Core[u] == g.Core[core[0]] && !reached[u] {
				component = append(component, u)
				reached[u] = true
			}
		}
		if len(component) > most {
			return nil
		}
	}
	return component
}

// Run takes the first steps, each of which is an iteration and gives a result
// in little more than a pass over the graph. It returns nil if the run ends in
// the course of them.
func Run(s *solver.Search) *Prepared {
	g := adjacency.Of(s.Graph())
	n := g.Vertices()
	greedy := func(order []int32, stop meter.Stop) bool {
		c := construct.FirstFit(g, construct.Blank(n), order, stop)
		if c != nil {
			s.Offer(c, solver.Origin{Member: "greedy"})
		}
		return c != nil
	}

	natural := construct.Ascending(n)
	if !greedy(natural, descent.FirstStop(s)) {
		return nil
	}
	s.OfferBound(bound.FromClique(clique.Greedy(g, natural)))
	if !s.Advance(1) {
		return nil
	}

	order := construct.Peel(g, s.Stopped)
	if order == nil {
		return nil
	}
	cliques := clique.New(g, order, s.Rand(0), s.Stopped)
	if cliques == nil || !greedy(order.Order, s.Stopped) {
		return nil
	}
	prepared := &Prepared{Graph: g, Degeneracy: order, cliques: cliques}
	prepared.offer(s, cliques.Best())
	s.Advance(1)

	// The larger the clique, the more can be peeled.
	for work := int64(0); work < 2*g.Pass()+4*meter.Slice && !cliques.Done() && !s.Stopped(); {
		spent, _ := prepared.SeekClique(s)
		work += spent
	}
	if s.Stopped() {
		return nil
	}
	return prepared
}
