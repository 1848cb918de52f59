package history

import (
	"context"
	"fmt"

	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/catalog"
	"github.com/colorbase/colorbase/store"
)

// Same reports whether two runs gave the same coloring, vertex for vertex, or
// if they gave none, the same bound.
func (o Outcome) Same(other Outcome) bool {
	return o.ColoringHash == other.ColoringHash && (o.ColoringHash != "" || o.LowerBound == other.LowerBound)
}

// CheckReplay returns nil if the run can be repeated with these algorithms, and
// otherwise says why not.
func (r Run) CheckReplay(algorithms catalog.Catalog) error {
	why := r.Obstacle(algorithms)
	if why == "" {
		return nil
	}
	if r.Status == "failed" {
		why += ": " + r.Error
	}
	return fmt.Errorf("run %d cannot be replayed: %s", r.ID, why)
}

// Obstacle says why the run cannot be repeated with these algorithms, or is "" if it can.
func (r Run) Obstacle(algorithms catalog.Catalog) (why string) {
	algorithm, err := algorithms.Lookup(r.Algorithm)
	switch {
	case r.Status == "running":
		why = "it is still running; try again when it has ended"
	case r.Status == "failed":
		why = "it failed"
	case !r.Ended:
		why = "its worker was lost before it recorded an end, so its iterations are not known"
	case r.Resumed:
		why = "it went on from the search state of earlier runs, which it has since replaced"
	case r.Warm && r.Start == nil:
		why = "it started from a coloring that only the registry that made it has"
	case r.StartAngles != nil && len(r.StartAngles) == 0:
		why = "the angles that it went on from were false, and have been removed, or only the registry that made it has them"
	case err != nil:
		why = fmt.Sprintf("this build and configuration have no algorithm %q; build %s made the run", r.Algorithm, r.Revision)
	case algorithm.External:
		why = r.Algorithm + " is an external solver, which an iteration count neither stops nor repeats"
	case r.Threads > 1:
		why = fmt.Sprintf("it had %d threads, whose timing decides the result; runs with --threads 1 repeat", r.Threads)
	case algorithm.Version != r.Version:
		why = fmt.Sprintf("it ran version %s of %s, and this is version %s; replay it with build %s",
			r.Version, r.Algorithm, algorithm.Version, r.Revision)
	case r.ColoringHash == "" && r.LowerBound == 0:
		why = "it ended with neither a coloring nor a bound to compare"
	case r.Status == "interrupted" && r.Iterations == 0 && r.ColoringHash == "":
		why = "it was interrupted before its first iteration"
	}
	return why
}

// Replay makes the run again, with its iterations in place of its budget, and
// records nothing.
func (r Run) Replay(ctx context.Context, db *store.Store, algorithms catalog.Catalog, memoryLimit int64) (Outcome, error) {
	if err := r.CheckReplay(algorithms); err != nil {
		return Outcome{}, err
	}
	algorithm, _ := algorithms.Lookup(r.Algorithm) // CheckReplay has found it
	instance, err := db.Instance(ctx, r.Instance)
	if err != nil {
		return Outcome{}, err
	}
	g, err := db.Graph(ctx, instance)
	if err != nil {
		return Outcome{}, err
	}
	result, err := solver.Solve(ctx, algorithm, g, r.options(memoryLimit))
	if err == nil {
		err = ctx.Err()
	}
	if err != nil {
		return Outcome{}, fmt.Errorf("replay run %d: %w", r.ID, err)
	}
	again := Outcome{Iterations: result.Iterations, Colors: result.Best.Colors, LowerBound: result.Bound.Colors}
	if result.Best.Coloring != nil {
		again.ColoringHash = result.Best.Coloring.Hash()
	}
	return again, nil
}

func (r Run) options(memoryLimit int64) solver.Options {
	opts := solver.Options{
		Seed: r.Seed, Threads: 1, Params: r.Params, Start: r.Start, Angles: r.StartAngles, MemoryLimit: memoryLimit,
		Iterations: r.Iterations, Target: r.Target,
	}
	// A limit of 0 would be none, so the colors stop such a run in its place.
	if r.Iterations == 0 {
		opts.Iterations, opts.Target = 1, max(r.Target, r.Colors)
	}
	return opts
}
