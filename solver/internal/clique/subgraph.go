package clique

import (
	"math/bits"
	"slices"

	"github.com/colorbase/colorbase/solver/internal/meter"
)

// subgraph is a small graph as rows of bits, searched by branch and bound with a
// greedy coloring as the bound (Tomita and Seki 2003; San Segundo et al. 2011).
type subgraph struct {
	size, words int
	rows        []uint64

	levels       []level // scratch space for each depth
	rest, free   []uint64
	chosen, best []int32
	toBeat       int
	work, limit  int64
	stop         meter.Stop
}

type level struct {
	candidates []uint64
	branches   []branch
}

// branch is a vertex, with a bound on the cliques among it and those before it.
type branch struct{ vertex, bound int32 }

func cleared(words []uint64, n int) []uint64 {
	words = slices.Grow(words[:0], n)[:n]
	clear(words)
	return words
}

func (g *subgraph) reset(size int) {
	g.size, g.words = size, (size+63)/64
	g.rows = cleared(g.rows, size*g.words)
	g.rest, g.free = cleared(g.rest, g.words), cleared(g.free, g.words)
	if missing := size + 1 - len(g.levels); missing > 0 {
		g.levels = append(g.levels, make([]level, missing)...)
	}
}

func (g *subgraph) row(v int) []uint64 { return g.rows[v*g.words:][:g.words] }

func (g *subgraph) join(u, v int) {
	g.rows[u*g.words+v>>6] |= 1 << (v & 63)
	g.rows[v*g.words+u>>6] |= 1 << (u & 63)
}

// search returns the largest clique that it finds with more than toBeat
// vertices, or nil, and whether it has ruled out a larger one. It adds its work
// to spent, and gives up at the first step back after the given effort.
func (g *subgraph) search(toBeat int, spent, effort int64, stop meter.Stop) (clique []int32, closed bool) {
	g.toBeat, g.best, g.chosen = toBeat, nil, g.chosen[:0]
	g.work, g.limit, g.stop = spent, spent+effort, stop
	all := cleared(g.levels[0].candidates, g.words)
	for v := range g.size {
		all[v>>6] |= 1 << (v & 63)
	}
	g.levels[0].candidates = all
	closed = g.expand()
	return g.best, closed
}

// expand tries the cliques that extend chosen, and reports whether it tried all.
func (g *subgraph) expand() bool {
	depth := len(g.chosen)
	if depth > g.toBeat {
		g.toBeat = depth
		g.best = append(g.best[:0], g.chosen...)
	}
	here := &g.levels[depth]
	g.color(here, g.toBeat-depth)
	for i, b := range slices.Backward(here.branches) {
		if depth+int(b.bound) <= g.toBeat {
			break
		}
		if g.work > g.limit && i < len(here.branches)-1 || g.stop() {
			return false
		}
		next := &g.levels[depth+1]
		next.candidates = next.candidates[:0]
		for w, word := range g.row(int(b.vertex)) {
			next.candidates = append(next.candidates, word&here.candidates[w])
		}
		g.chosen = append(g.chosen, b.vertex)
		closed := g.expand()
		g.chosen = g.chosen[:depth]
		if !closed {
			return false
		}
		here.candidates[b.vertex>>6] &^= 1 << (b.vertex & 63)
	}
	return true
}

// color colors a level's candidates class by class. Those beyond the first
// useless classes become its branches.
func (g *subgraph) color(l *level, useless int) {
	l.branches = l.branches[:0]
	rest, free, left := g.rest, g.free, 0
	for w, word := range l.candidates {
		rest[w] = word
		left += bits.OnesCount64(word)
	}
	g.work += int64(30 + left*(6+g.words))
	for class := 1; left > 0; class++ {
		copy(free, rest)
		for w := range free {
			for ; free[w] != 0; left-- {
				bit := bits.TrailingZeros64(free[w])
				free[w] &^= 1 << bit
				rest[w] &^= 1 << bit
				for i, word := range g.row(w<<6 + bit)[w:] {
					free[w+i] &^= word
				}
				if class > useless {
					l.branches = append(l.branches, branch{int32(w<<6 + bit), int32(class)})
				}
			}
		}
	}
}
