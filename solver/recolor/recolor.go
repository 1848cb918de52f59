// Package recolor mends the coloring of an earlier graph by moving as few
// vertices as it can.
package recolor

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver"
)

// none is the color of a vertex that has none.
const none = -1

// Result is a proper coloring near an old one.
type Result struct {
	Coloring graph.Coloring // the old colors keep their numbers, and any new ones follow
	Moved    []int32        // the vertices that had another color
	Fewest   bool           // it is proven that fewer moves cannot do with these colors
	Added    int            // colors beyond the old ones
	Bound    int            // colors that the graph is proven to need, or 0
}

// Budget returns the time that a graph gets where the user names none: little for
// a small one, whose best coloring comes at once even if no proof does.
func Budget(g *graph.Graph, repairing bool) time.Duration {
	n := time.Duration(min(g.Vertices(), 1000))
	least := 20 * time.Millisecond
	if repairing { // a repair mostly ends early, with a proof
		least = 2 * time.Second
	}
	return max(least, n*n*10*time.Microsecond)
}

// Repair colors g with the colors 0 to k−1, or with more if it finds no way
// around that. Old has one of them for each vertex, or −1 for a new vertex. The
// algorithm runs only if no coloring turns up near the old one. Opts needs a
// budget. Once ctx ends, Repair returns the best so far, if there is any.
func Repair(ctx context.Context, g *graph.Graph, old graph.Coloring, k int, algorithm solver.Algorithm, opts solver.Options) (Result, error) {
	end := time.Now().Add(opts.Budget)
	var result Result
	p := newProblem(g, old, k, opts.Seed)
	p.search(ctx, time.Now().Add(opts.Budget/4), end)
	if p.best == nil {
		opts.Target, opts.Budget = k, max(opts.Budget/2, 1)
		if p.settled {
			opts.Target, result.Bound = k+1, k+1
		}
		found, err := solver.Solve(ctx, algorithm, g, opts)
		if err != nil || found.Best.Coloring == nil {
			return result, cmp.Or(err, ctx.Err(), errors.New(algorithm.Name+" found no coloring"))
		}
		result.Bound = max(result.Bound, found.Bound.Colors)
		end = time.Now().Add(max(time.Until(end), opts.Budget/2))
		// The old coloring may be far better than a fresh one, so the counts between get
		// a share of the time each.
		most := max(k, found.Best.Colors)
		for colors := max(k+1, result.Bound); colors < most && p.best == nil && ctx.Err() == nil; colors++ {
			p = newProblem(g, old, colors, opts.Seed)
			p.search(ctx, time.Now().Add(time.Until(end)/time.Duration(most-colors+1)), end)
			if p.best == nil && p.settled {
				result.Bound = colors + 1
			}
		}
		if p.best == nil {
			p = newProblem(g, old, most, opts.Seed)
			p.offer(p.aligned(found.Best.Coloring))
			p.search(ctx, end, end)
		}
	}
	result.Added = p.compact(int32(k))
	result.Coloring, result.Moved, result.Fewest = p.best, p.moved(p.best), p.settled
	return result, g.Verify(result.Coloring)
}

// problem is the search for the fewest moves within k colors.
type problem struct {
	g       *graph.Graph
	old     graph.Coloring
	k       int32
	clashes []graph.Edge // under the old colors
	random  *rand.Rand

	best    graph.Coloring
	moves   int  // of best
	floor   int  // fewer moves are proven too few
	settled bool // best cannot be beaten, or there is none
}

func newProblem(g *graph.Graph, old graph.Coloring, k int, seed int64) *problem {
	p := &problem{g: g, old: old, k: int32(k), moves: len(old) + 1, random: rand.New(rand.NewPCG(uint64(seed), 0))}
	for u, v := range g.AllEdges() {
		if old[u] != none && old[u] == old[v] {
			p.clashes = append(p.clashes, graph.Edge{U: u, V: v})
		}
	}
	return p
}

// search gives the walk and the proof ever longer turns. It stops at giveUp if it
// has no coloring by then.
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

func (p *problem) moved(c graph.Coloring) []int32 { return Moved(p.old, c) }

// Moved returns the vertices that had a color in old, and have another in c.
func Moved(old, c graph.Coloring) (moved []int32) {
	for v, was := range old {
		if was != none && c[v] != was {
			moved = append(moved, int32(v))
		}
	}
	return moved
}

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
		names[color], used[free], added = int32(free), true, max(added, free+1-int(k))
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
		if was != none {
			overlap[[2]int32{c[v], was}]++
		}
	}
	names, taken := slices.Repeat([]int32{none}, int(p.k)), make([]bool, p.k)
	for _, pair := range slices.SortedFunc(maps.Keys(overlap), func(a, b [2]int32) int {
		return cmp.Or(overlap[b]-overlap[a], slices.Compare(a[:], b[:]))
	}) {
		if names[pair[0]] == none && !taken[pair[1]] {
			names[pair[0]], taken[pair[1]] = pair[1], true
		}
	}
	for v, color := range c {
		if names[color] == none {
			free := slices.Index(taken, false)
			names[color], taken[free] = int32(free), true
		}
		c[v] = names[color]
	}
	return c
}
