package tabu

import (
	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver/internal/adjacency"
	"github.com/colorbase/colorbase/solver/internal/meter"
)

// Search is a tabu search at a fixed number of colors, on a graph with at least
// one vertex. It is not safe for concurrent use.
type Search interface {
	// Load starts afresh from a coloring with colors below k, which it copies.
	// It reports false if it was stopped, and the search must then not be run.
	Load(start graph.Coloring, k int, stop meter.Stop) bool
	// LoadWork estimates the work of the last Load.
	LoadWork() int64
	// Run makes at most the given number of moves, while the meter is open and
	// the cost is above 0. It returns how many it made.
	Run(m *meter.Meter, moves int64) int64
	// Best returns the last of the best colorings since Load, and its cost. The
	// coloring changes as the search goes on.
	Best() (graph.Coloring, int)
	// Low returns the least cost during the last Run or Load.
	Low() int
}

type tabuCol struct{ board }

// NewTabuCol returns a search among the complete colorings of g, whose cost is
// the number of conflicting edges. Its Load colors the uncolored at random.
func NewTabuCol(g *adjacency.Graph, seed uint64) Search {
	t := new(tabuCol)
	t.init(g, seed, fastestKernel())
	return t
}

// Load implements [Search].
func (t *tabuCol) Load(start graph.Coloring, k int, stop meter.Stop) bool {
	for v, c := range start {
		if c == Uncolored {
			c = int32(t.draw() >> 32 * uint64(k) >> 32)
		}
		t.color[v] = c
	}
	return t.load(t.color, k, stop)
}

// Run implements [Search].
func (t *tabuCol) Run(m *meter.Meter, moves int64) int64 {
	work := t.moveWork()
	t.low = t.cost
	var made int64
	for ; made < moves && t.cost > 0 && m.Open(); made++ {
		m.Count(work + t.listWork())
		t.now++
		draw := t.draw()
		if next, ok := t.table.pick(t.bestCost-t.cost, uint32(draw)); ok {
			t.table.recolor(next.vertex, next.color, t.tenure(uint32(draw>>32)))
			t.settle(next.score)
		}
	}
	return made
}
