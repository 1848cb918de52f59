package clique

import (
	"math/rand/v2"
	"slices"

	"github.com/colorbase/colorbase/solver/internal/adjacency"
)

// walkLength is the number of steps from one start of a walk to the next.
const walkLength = 500

// walk is a tabu search over cliques. A step adds a vertex if it can, failing
// that swaps one in for the one member it is not joined to, and failing that
// drops one. It proves nothing, but in a dense graph it meets the large cliques
// long before branch and bound does.
type walk struct {
	g        *adjacency.Graph
	rng      *rand.Rand
	clique   []int32
	sum      int32 // of the members, by exclusive or
	vertices []walker
	steps    int32 // since the start
	barred   []int32

	adds, swaps []int32
	work        int
}

type walker struct {
	joined, sum int32 // the number of adjacent members, and their exclusive or
	until       int32 // the last step at which it may not enter
}

// step moves on, or starts again from one of starts, and returns its work.
func (w *walk) step(starts []int32) int {
	w.work = 30
	w.steps++
	if w.steps == walkLength || len(w.clique) == 0 {
		w.restart(starts[w.rng.IntN(len(starts))])
		return w.work
	}
	// A vertex that misses at most one member is joined to one of any two.
	w.adds, w.swaps = w.adds[:0], w.swaps[:0]
	size := int32(len(w.clique))
	for _, member := range w.clique[:min(2, size)] {
		w.work += len(w.g.Rows[member])
		for _, u := range w.g.Rows[member] {
			switch state := w.vertices[u]; {
			case state.joined < size-1 || state.until >= w.steps:
			case state.joined == size:
				w.adds = append(w.adds, u)
			default:
				w.swaps = append(w.swaps, u)
			}
		}
	}
	switch {
	case len(w.adds) > 0:
		w.add(w.adds[w.rng.IntN(len(w.adds))])
	case len(w.swaps) > 0:
		v := w.swaps[w.rng.IntN(len(w.swaps))]
		w.drop(w.sum ^ w.vertices[v].sum)
		w.add(v)
	default:
		w.drop(w.clique[w.rng.IntN(len(w.clique))])
	}
	return w.work
}

func (w *walk) restart(v int32) {
	for len(w.clique) > 0 {
		w.drop(w.clique[0])
	}
	for _, u := range w.barred {
		w.vertices[u].until = 0
	}
	w.barred, w.steps = w.barred[:0], 0
	w.add(v)
}

func (w *walk) add(v int32) {
	w.clique = append(w.clique, v)
	w.barred = append(w.barred, v)
	w.vertices[v].until = walkLength
	w.tell(v, +1)
}

func (w *walk) drop(v int32) {
	at := slices.Index(w.clique, v)
	w.clique = slices.Delete(w.clique, at, at+1)
	w.vertices[v].until = w.steps + 3 + w.rng.Int32N(8)
	w.tell(v, -1)
}

// tell lets the neighbors of v know that it has entered or left.
func (w *walk) tell(v, change int32) {
	w.sum ^= v
	w.work += len(w.g.Rows[v])
	for _, u := range w.g.Rows[v] {
		w.vertices[u].joined += change
		w.vertices[u].sum ^= v
	}
}
