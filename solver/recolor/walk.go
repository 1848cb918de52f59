package recolor

import (
	"math"
	"slices"

	"github.com/colorbase/colorbase/graph"
)

// mostCompared is how many waiting vertices one step looks at.
const mostCompared = 24

// walk is a tabu search over proper partial colorings. A step colors a waiting
// vertex and evicts its neighbors of that color, sparing those that have not moved.
// From each complete coloring it gives one moved vertex its old color back, and goes on.
type walk struct {
	*problem
	color       graph.Coloring
	waiting     []int32
	tabu        map[[2]int32]int // until which step a vertex may not take a color
	step        int
	cost        []int // by color
	completedAt int   // the step of the last complete coloring
}

func newWalk(p *problem) *walk {
	w := &walk{problem: p, color: slices.Clone(p.old), tabu: map[[2]int32]int{}, cost: make([]int, p.k)}
	for _, e := range p.clashes {
		if w.color[e.U] == w.color[e.V] {
			w.color[e.U] = NoColor
		}
	}
	for v, color := range w.color {
		if color == NoColor {
			w.waiting = append(w.waiting, int32(v))
		}
	}
	return w
}

func (w *walk) run(steps int, stop func() bool) {
	// The walk restarts from the best coloring after so many steps without a complete
	// one, or when it has made more than slack moves beyond the best.
	const slack = 2
	stepLimit := 2000 + 4*len(w.clashes)
	for ; steps > 0 && w.moves > w.minMoves && w.k > 0 && !stop(); steps-- {
		w.step++
		stuck := w.best != nil && w.step-w.completedAt > stepLimit
		if len(w.waiting) > 0 && !stuck {
			w.place()
			continue
		}
		if len(w.waiting) == 0 {
			w.restoreFreeColors()
			w.offer(w.color)
		}
		moved := w.moved(w.color)
		if len(w.waiting) > 0 || len(moved) > w.moves+slack {
			copy(w.color, w.best)
			w.waiting = nil
			moved = w.moved(w.best)
		}
		clear(w.tabu)
		w.completedAt = w.step
		if len(moved) > 0 {
			v := moved[w.random.IntN(len(moved))]
			w.assign(v, w.old[v])
		}
	}
}

// place makes the cheapest move that is not tabu.
func (w *walk) place() {
	const evicting, moving = 2, 1
	at, to, least, ties := w.random.IntN(len(w.waiting)), w.random.Int32N(w.k), math.MaxInt, 0
	for j, first := 0, at; j < min(len(w.waiting), mostCompared); j++ {
		i := (first + j) % len(w.waiting)
		v := w.waiting[i]
		clear(w.cost)
		if w.old[v] != NoColor {
			w.cost[w.old[v]] = -moving
		}
		for _, u := range w.g.Neighbors(v) {
			if color := w.color[u]; color != NoColor && color == w.old[u] {
				w.cost[color] += evicting + moving
			} else if color != NoColor {
				w.cost[color] += evicting
			}
		}
		for color, cost := range w.cost {
			if cost > least || w.tabu[[2]int32{v, int32(color)}] > w.step {
				continue
			}
			ties++
			if cost < least {
				least, ties = cost, 1
			}
			if w.random.IntN(ties) == 0 {
				at, to = i, int32(color)
			}
		}
	}
	v, last := w.waiting[at], len(w.waiting)-1
	w.waiting[at] = w.waiting[last]
	w.waiting = w.waiting[:last]
	w.assign(v, to)
}

func (w *walk) assign(v, color int32) {
	w.color[v] = color
	for _, u := range w.g.Neighbors(v) {
		if w.color[u] == color {
			w.color[u] = NoColor
			w.waiting = append(w.waiting, u)
			w.tabu[[2]int32{u, color}] = w.step + 3 + len(w.waiting)/2 + w.random.IntN(10)
		}
	}
}

// restoreFreeColors gives back the old colors that have become free.
func (w *walk) restoreFreeColors() {
	for _, v := range w.moved(w.color) {
		if !slices.ContainsFunc(w.g.Neighbors(v), func(u int32) bool { return w.color[u] == w.old[v] }) {
			w.color[v] = w.old[v]
		}
	}
}
