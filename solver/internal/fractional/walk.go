package fractional

import (
	"math/rand/v2"
	"slices"

	"github.com/colorbase/colorbase/solver/internal/dense"
	"github.com/colorbase/colorbase/solver/internal/meter"
)

// unit is the whole number that stands for the weight 1.
const unit = 1 << 20

// walk is a tabu search for heavy independent sets. A move brings in the vertex that
// gains most, and pushes out its neighbors.
type walk struct {
	*dense.Graph
	random  *rand.Rand
	weights []int32
	gains   []int32 // a vertex's weight less that of its neighbors in the set, and less barred if it may not enter
	members []int32
	weight  int32
	wheel   [64][]int32 // the vertices to let in again, by move
	moves   int
}

// barred is more than any gain, and leaves room for the heaviest loss.
const barred = 1 << 29

func newWalk(g *dense.Graph, random *rand.Rand) *walk {
	return &walk{Graph: g, random: random, weights: make([]int32, len(g.Names)), gains: make([]int32, len(g.Names))}
}

// restart empties the set, for the present weights, and puts some vertices in.
func (w *walk) restart(vertices ...int32) {
	copy(w.gains, w.weights)
	w.members, w.weight = w.members[:0], 0
	for i := range w.wheel {
		w.wheel[i] = w.wheel[i][:0]
	}
	for _, v := range vertices {
		w.enter(v)
	}
}

func (w *walk) shift(v, weight int32) {
	w.weight += weight
	for _, u := range w.Lists[v] {
		w.gains[u] -= weight
	}
}

func (w *walk) enter(v int32) {
	row := w.Row(v)
	w.members = slices.DeleteFunc(w.members, func(u int32) bool {
		if row.Has(u) {
			due := &w.wheel[(w.moves+3+w.random.IntN(40))%len(w.wheel)]
			*due = append(*due, u)
			w.shift(u, -w.weights[u])
		}
		return row.Has(u)
	})
	w.members = append(w.members, v)
	w.gains[v] -= barred
	w.shift(v, w.weights[v])
}

// run makes some moves, beside those that gain, and calls found at each set that weighs over a limit and
// that no move improves. It returns the greatest weight that it has met.
func (w *walk) run(moves int, limit int32, found func([]int32), pace *meter.Pace) (heaviest int32) {
	n := len(w.gains)
	for moves > 0 && pace.Spend(w.moveWork()) {
		w.moves++
		due := &w.wheel[w.moves%len(w.wheel)]
		for _, v := range *due {
			w.gains[v] += barred
		}
		*due = (*due)[:0]
		best, most := 0, w.gains[0]
		for v, gain := range w.gains {
			if gain > most {
				best, most = v, gain
			}
		}
		heaviest = max(heaviest, w.weight)
		if w.weight > limit && most <= 0 {
			found(w.members)
		}
		if w.weight > 64*unit { // far too heavy, and near to what the gains can hold
			break
		} else if most <= 0 {
			moves--
		}
		if most <= 0 && w.random.IntN(30) == 0 { // greed alone misses the sets of many light vertices
			best = w.random.IntN(n)
		}
		if w.gains[best] > -barred/2 {
			w.enter(int32(best))
		}
	}
	return heaviest
}

func (w *walk) moveWork() int { return 40 + len(w.gains)/2 + 2*w.Arcs/len(w.gains) }
