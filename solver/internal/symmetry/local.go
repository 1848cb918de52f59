package symmetry

import (
	"math"
	"slices"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver/internal/meter"
)

// local searches a quotient as HEAD does a graph: tabu search improves the children of
// two parents. A block of colors takes the place of a color in the crossover.
type local struct {
	*tabu
	order int32 // of the group
	depth int

	parents     [2][]int32
	elites      [2]scored // the best of this cycle and of the one before
	generations int
	least, idle int // the fewest conflicts so far, and the generations since
}

func newLocal(t *tabu) *local {
	return &local{tabu: t, order: int32(len(t.images)), depth: 20 * len(t.firsts), least: math.MaxInt}
}

// cross takes the fullest block from each parent in turn, of the orbits that are left.
// Fixed colors come from the first.
func (l *local) cross(parents [2][]int32) []int32 {
	child, blocks := slices.Repeat([]int32{-1}, len(l.firsts)), l.colors/l.order
	for blocks > 0 && l.images[1][blocks*l.order-1] == blocks*l.order-1 {
		blocks--
	}
	for block := range blocks {
		parent, sizes := parents[block%2], make([]int, blocks)
		for orbit, color := range parent {
			if child[orbit] < 0 && color < blocks*l.order {
				sizes[color/l.order] += 1 << 10
			}
		}
		for i := range sizes {
			sizes[i] += l.random.IntN(1 << 10)
		}
		fullest := int32(slices.Index(sizes, slices.Max(sizes)))
		for orbit, color := range parent {
			if child[orbit] < 0 && color/l.order == fullest {
				child[orbit] = block*l.order + color%l.order
			}
		}
	}
	for orbit, color := range parents[0] {
		if child[orbit] < 0 && color >= blocks*l.order {
			child[orbit] = color
		}
	}
	return child
}

func (l *local) run(pace *meter.Pace, work int64) (found graph.Coloring, over bool) {
	// Shallow children show cheaply that most groups are of no use, and deep ones are better.
	const cycle, idleGenerations, fullDepth = 10, 60, 800
	for end := pace.Work + work; pace.Work < end && !pace.Over; {
		var children [2][]int32
		for i := range children {
			start := slices.Repeat([]int32{-1}, len(l.firsts))
			if l.parents[i] != nil {
				start = l.cross([2][]int32{l.parents[i], l.parents[1-i]})
			}
			child := l.improve(start, l.depth, pace)
			children[i] = child.colors
			if pace.Over {
				return nil, false
			} else if child.conflicts == 0 {
				return l.lift(child.colors), true
			}
			if l.elites[0].colors == nil || child.conflicts <= l.elites[0].conflicts {
				l.elites[0] = child
			}
			if child.conflicts < l.least {
				l.least, l.idle = child.conflicts, 0
			}
			if l.least > 10+len(l.firsts)/8 {
				return nil, true
			}
		}
		l.parents = children
		l.generations++
		l.idle++
		if l.depth < fullDepth*len(l.firsts) {
			l.depth += l.depth / 2
		}
		if l.generations%cycle == 0 {
			if l.elites[1].colors != nil {
				l.parents[0] = l.elites[1].colors
			}
			l.elites = [2]scored{{}, l.elites[0]}
		}
		if l.idle > idleGenerations {
			l.parents = [2][]int32{}
			l.elites = [2]scored{}
			l.idle = 0
			l.depth += l.depth / 2
		}
	}
	return nil, false
}
