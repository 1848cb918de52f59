package solver

import (
	"context"
	"fmt"
	"time"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/internal/base/machine"
)

// Solve runs the algorithm on g. Cancelling ctx is not an error: the result
// holds the best found so far. A panic or a false result from the algorithm is
// an error, and the result then holds what had been verified before it.
func Solve(ctx context.Context, a Algorithm, g *graph.Graph, opts Options) (Result, error) {
	if err := a.CheckParams(opts.Params); err != nil {
		return Result{}, err
	}
	opts.Threads = max(opts.Threads, 1)
	if opts.MemoryLimit == 0 {
		opts.MemoryLimit = machine.Memory() / 2
	}
	s := &Search{
		run: &run{graph: g, opts: opts, began: time.Now()},
		ctx: ctx, algorithm: a, params: opts.Params, seed: opts.Seed, threads: opts.Threads,
	}
	s.over, s.end = context.WithCancel(ctx)
	defer s.end()
	if opts.Angles != nil && len(opts.Angles) != g.Vertices() {
		return Result{}, fmt.Errorf("warm start: %d angles for %d vertices", len(opts.Angles), g.Vertices())
	}
	if opts.Start != nil {
		if err := g.Verify(opts.Start); err != nil {
			return Result{}, fmt.Errorf("warm start: %w", err)
		}
		start := opts.Start.Canonical()
		s.accept(Improvement{Coloring: start, Colors: start.Colors()})
	}
	if ctx.Err() != nil {
		s.halt(cancelled)
	}
	defer context.AfterFunc(ctx, func() { s.halt(cancelled) })()
	if opts.Budget > 0 {
		defer time.AfterFunc(opts.Budget, func() { s.halt(completed) }).Stop()
	}
	s.onThread(func() error { return a.Run(s) })

	result := s.result
	result.Iterations = s.iterations.Load()
	result.Wall = time.Since(s.began)
	// An algorithm that watches its context can return before the hook has run.
	if ctx.Err() != nil {
		s.halt(cancelled)
	}
	empty := result.Best.Coloring == nil && result.Bound.Colors == 0
	result.Interrupted = s.state.Load() == cancelled || empty && ctx.Err() != nil
	return result, s.err
}
