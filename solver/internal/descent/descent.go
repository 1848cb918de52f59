// Package descent holds the searches that take a coloring and look for one with
// fewer colors. Each runs in slices, alone under [Drive] or in a portfolio.
package descent

import (
	"math/rand/v2"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver/internal/adjacency"
	"github.com/colorbase/colorbase/solver/internal/construct"
	"github.com/colorbase/colorbase/solver/internal/meter"
)

// Incumbent is the coloring to beat. It is proper, skips no color, has at least
// two, and is never changed.
type Incumbent struct {
	Coloring graph.Coloring
	Colors   int
}

// Restrict returns a coloring of the whole, cut down to some vertices.
func Restrict(whole graph.Coloring, vertices []int32) Incumbent {
	c := make(graph.Coloring, len(vertices))
	for i, v := range vertices {
		c[i] = whole[v]
	}
	c = c.Canonical()
	return Incumbent{c, construct.Count(c)}
}

// Search is a resumable search. It is not safe for concurrent use.
type Search interface {
	// Run searches while the meter is open, and returns at once if it finds a
	// proper coloring with fewer colors than best; otherwise it returns nil.
	// For those of this package, where the slices are cut makes no difference to
	// what they find. After a stop it must not be run again.
	Run(best Incumbent, m *meter.Meter) graph.Coloring
	// Miss returns how near the last slice came to a coloring, if it found none:
	// its fewest conflicting edges or uncolored vertices. It is 0 if the search
	// has no such measure.
	Miss() int
}

// Env is what a search works with.
type Env struct {
	Graph *adjacency.Graph
	Rand  *rand.Rand
	Stop  meter.Stop
	// K fixes the number of colors to search at. With 0 that is one fewer than
	// the incumbent has.
	K int
}

// aim is the number of colors that a search is at, and how near it has come.
type aim struct {
	Env
	k, miss int
}

// beginSlice takes aim below best, and reports whether that is a change.
func (a *aim) beginSlice(best Incumbent) bool {
	before := a.k
	a.k, a.miss = best.Colors-1, 0
	if a.K > 0 {
		a.k = a.K
	}
	return a.k != before
}

// note records a cost that the search has reached.
func (a *aim) note(cost int) {
	if a.miss == 0 || cost < a.miss {
		a.miss = cost
	}
}

// Miss implements [Search].
func (a *aim) Miss() int { return a.miss }

// squeeze returns c with all but its k largest classes uncolored.
func (e Env) squeeze(c graph.Coloring, k int) graph.Coloring {
	classes := construct.Classes(c, max(k, construct.Count(c)))
	construct.LargestFirst(classes, e.Rand)
	return construct.Partial(len(c), classes[:k])
}

// fresh returns a proper partial coloring with k colors that owes nothing to
// any before it, or nil if it was stopped.
func (e Env) fresh(k int) graph.Coloring {
	order := construct.Ascending(e.Graph.Vertices())
	construct.Shuffle(order, e.Rand)
	c := construct.FirstFit(e.Graph, construct.Blank(len(order)), order, e.Stop)
	if c == nil {
		return nil
	}
	return e.squeeze(c, k)
}
