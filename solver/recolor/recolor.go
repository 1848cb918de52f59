// Package recolor repairs a coloring after its graph has changed, and moves as few
// vertices as it can. For a timetable, that is the fewest exams in another slot.
//
// A tabu search looks for colorings near the old one. It alternates with a complete
// search, which proves that fewer moves cannot do, so a small repair ends early.
package recolor

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/auto"
)

// NoColor stands in an old coloring for a vertex that is new. It may take any color,
// and does not count as moved.
const NoColor = -1

const (
	defaultBudget = 10 * time.Second
	// maxColors catches color numbers that are really ids, since the search keeps
	// tables by color. A graph with more vertices may have a color for each.
	maxColors = 1 << 24
)

// Options say how to repair. The zero value is ready to use.
type Options struct {
	// Colors says that the colors 0 to Colors−1 are there to use, whether or not a vertex
	// still has them. With 0, they are those up to the highest in the old coloring.
	Colors int
	// Budget is the wall time to spend, or with 0 ten seconds. Most repairs end sooner.
	Budget time.Duration
	Seed   int64

	// Fallback colors the graph from scratch if no coloring turns up near the old one.
	// By default it is [auto.Portfolio].
	Fallback solver.Algorithm
	// Threads, Iterations and MemoryLimit apply to Fallback, as in [solver.Options].
	Threads     int
	Iterations  int64
	MemoryLimit int64
}

// Result is a proper coloring near an old one.
type Result struct {
	// Coloring keeps the numbers of the old colors, and any new ones follow them. An old
	// color may have fallen out of use.
	Coloring graph.Coloring
	// Moved lists the vertices that had another color, in increasing order.
	Moved []int32
	// FewestMoves says that fewer moves are proven not to do, with this many colors.
	FewestMoves bool
	// AddedColors counts the colors beyond the old ones.
	AddedColors int
	// LowerBound is a number of colors that the graph is proven to need, or 0. It has
	// no certificate.
	LowerBound int
}

// Repair returns a proper coloring of g that differs from old in few vertices. Old has a
// color or [NoColor] for each vertex of g, and is not changed. Repair adds colors only if
// it finds no coloring without them: fewer colors count before fewer moves.
//
// Once ctx ends, Repair returns the best coloring so far, or the context's error if it has none.
func Repair(ctx context.Context, g *graph.Graph, old graph.Coloring, opts Options) (Result, error) {
	if err := check(g, old, opts); err != nil {
		return Result{}, fmt.Errorf("recolor: %w", err)
	}
	if g.Vertices() == 0 {
		return Result{Coloring: graph.Coloring{}, FewestMoves: true}, nil
	}
	opts.Colors = cmp.Or(opts.Colors, int(slices.Max(old))+1)
	opts.Budget = cmp.Or(opts.Budget, defaultBudget)
	if opts.Fallback.Run == nil {
		opts.Fallback = auto.Portfolio()
	}

	var result Result
	end := time.Now().Add(opts.Budget)
	p := newProblem(g, old, opts.Colors, opts.Seed)
	p.search(ctx, time.Now().Add(opts.Budget/4), end)
	if p.best == nil {
		var err error
		if p, result.LowerBound, err = fallBack(ctx, p, opts, end); err != nil {
			return Result{}, err
		}
	}
	result.AddedColors = p.compact(int32(opts.Colors))
	result.Coloring = p.best
	result.Moved = p.moved(p.best)
	result.FewestMoves = p.settled
	return result, g.Verify(result.Coloring)
}

func check(g *graph.Graph, old graph.Coloring, opts Options) error {
	if g == nil {
		return errors.New("the graph is nil")
	}
	mostColors := max(maxColors, g.Vertices())
	switch {
	case len(old) != g.Vertices():
		return fmt.Errorf("the old coloring has %d vertices and the graph %d; give each new vertex NoColor", len(old), g.Vertices())
	case opts.Colors < 0 || opts.Colors > mostColors:
		return fmt.Errorf("the number of colors is from 0 to %d, not %d", mostColors, opts.Colors)
	case opts.Budget < 0 || opts.Threads < 0 || opts.Iterations < 0 || opts.MemoryLimit < 0:
		return errors.New("the budget, threads, iterations and memory limit cannot be negative")
	}
	colors := cmp.Or(opts.Colors, mostColors)
	for v, color := range old {
		if color < NoColor || int(color) >= colors {
			return fmt.Errorf("vertex %d has the old color %d, which is neither NoColor nor from 0 to %d", v, color, colors-1)
		}
	}
	return nil
}

// fallBack follows a search that found no coloring with the old colors. It colors the graph
// from scratch to learn how many colors will do, and returns a solved problem with at most that many.
func fallBack(ctx context.Context, failed *problem, opts Options, end time.Time) (p *problem, lowerBound int, err error) {
	g, old := failed.g, failed.old
	if failed.settled {
		lowerBound = opts.Colors + 1
	}
	budget := max(opts.Budget/2, 1)
	fresh, err := solver.Solve(ctx, opts.Fallback, g, solver.Options{
		Target: max(opts.Colors, lowerBound), Budget: budget, Seed: opts.Seed,
		Threads: opts.Threads, Iterations: opts.Iterations, MemoryLimit: opts.MemoryLimit,
	})
	if err != nil || fresh.Best.Coloring == nil {
		return nil, 0, cmp.Or(err, ctx.Err(), errors.New(opts.Fallback.Name+" found no coloring"))
	}
	lowerBound = max(lowerBound, fresh.Bound.Colors)
	end = time.Now().Add(max(time.Until(end), budget/2))

	// The old coloring may be far better than the fresh one, so each number of colors
	// between the two gets a share of the time.
	most := max(opts.Colors, fresh.Best.Colors)
	for colors := max(opts.Colors+1, lowerBound); colors < most && ctx.Err() == nil; colors++ {
		share := time.Until(end) / time.Duration(most-colors+1)
		p = newProblem(g, old, colors, opts.Seed)
		p.search(ctx, time.Now().Add(share), end)
		if p.best != nil {
			return p, lowerBound, nil
		}
		if p.settled {
			lowerBound = colors + 1
		}
	}
	p = newProblem(g, old, most, opts.Seed)
	p.offer(p.aligned(fresh.Best.Coloring))
	p.search(ctx, end, end)
	return p, lowerBound, nil
}
