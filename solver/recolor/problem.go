package recolor

import (
	"cmp"
	"context"
	"maps"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/colorbase/colorbase/graph"
)

// problem is the search for the fewest moves within k colors.
type problem struct {
	g       *graph.Graph
	old     graph.Coloring
	k       int32
	clashes []graph.Edge // under the old colors
	random  *rand.Rand

	best     graph.Coloring
	moves    int  // of best
	minMoves int  // no coloring has fewer moves
	settled  bool // it is proven that best cannot be beaten, or that there is no coloring
}

func newProblem(g *graph.Graph, old graph.Coloring, k int, seed int64) *problem {
	p := &problem{g: g, old: old, k: int32(k), moves: len(old) + 1, random: rand.New(rand.NewPCG(uint64(seed), 0))}
	for u, v := range g.AllEdges() {
		if old[u] != NoColor && old[u] == old[v] {
			p.clashes = append(p.clashes, graph.Edge{U: u, V: v})
		}
	}
	return p
}

// search alternates between the walk and the proof, with twice the steps each time. It
// stops at end, or already at giveUp if it has no coloring by then.
func (p *problem) search(ctx context.Context, giveUp, end time.Time) {
	stop := func() bool {
		now := time.Now()
		return ctx.Err() != nil || now.After(end) || p.best == nil && now.After(giveUp)
	}
	w := newWalk(p)
	for steps := 256; !p.settled && !stop(); steps *= 2 {
		w.run(steps, stop)
		p.prove(steps, stop)
	}
}

// moved returns the vertices that had a color, and have another in c.
func (p *problem) moved(c graph.Coloring) (moved []int32) {
	for v, was := range p.old {
		if was != NoColor && c[v] != was {
			moved = append(moved, int32(v))
		}
	}
	return moved
}

// offer keeps a proper coloring if it has the fewest moves so far.
func (p *problem) offer(c graph.Coloring) {
	if moves := len(p.moved(c)); moves < p.moves {
		p.best, p.moves = slices.Clone(c), moves
	}
}

// compact gives each color of best from k on the lowest number that is free, and
// returns how many are still beyond the old ones.
func (p *problem) compact(k int32) (added int) {
	used := make([]bool, p.k)
	for _, color := range p.best {
		used[color] = true
	}
	names := make([]int32, p.k)
	for color := range p.k {
		names[color] = color
		if color < k || !used[color] {
			continue
		}
		used[color] = false
		free := slices.Index(used, false)
		names[color] = int32(free)
		used[free] = true
		added = max(added, free+1-int(k))
	}
	for v, color := range p.best {
		p.best[v] = names[color]
	}
	return added
}

// aligned renames the colors of c, largest overlap first, to agree with the old ones.
func (p *problem) aligned(c graph.Coloring) graph.Coloring {
	c = c.Canonical()
	overlap := map[[2]int32]int{}
	for v, was := range p.old {
		if was != NoColor {
			overlap[[2]int32{c[v], was}]++
		}
	}
	names := slices.Repeat([]int32{NoColor}, int(p.k))
	taken := make([]bool, p.k)
	largestFirst := func(a, b [2]int32) int { return cmp.Or(overlap[b]-overlap[a], slices.Compare(a[:], b[:])) }
	for _, pair := range slices.SortedFunc(maps.Keys(overlap), largestFirst) {
		if names[pair[0]] == NoColor && !taken[pair[1]] {
			names[pair[0]] = pair[1]
			taken[pair[1]] = true
		}
	}
	for v, color := range c {
		if names[color] == NoColor {
			free := slices.Index(taken, false)
			names[color] = int32(free)
			taken[free] = true
		}
		c[v] = names[color]
	}
	return c
}
