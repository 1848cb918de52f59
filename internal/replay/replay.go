// Package replay repeats a recorded run, and records nothing.
package replay

import (
	"context"
	"errors"
	"fmt"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/internal/pgarray"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/catalog"
	"github.com/colorbase/colorbase/store"
)

// Run is what the registry knows of a run. A figure that it lacks is 0 or "".
type Run struct {
	ID                           int64
	Instance, Algorithm, Version string
	Revision, CPUModel           string
	Status, Error                string
	Params                       solver.Params
	Seed                         int64
	Threads, Target              int
	Start                        graph.Coloring // nil for a cold run
	Ended                        bool           // its figures were recorded
	WallSeconds                  float64
	Outcome
}

// Outcome is what a run came to.
type Outcome struct {
	Iterations         int64
	Colors, LowerBound int
	ColoringHash       string
}

// Same reports whether two runs gave the same coloring, vertex for vertex, or
// if they gave none, the same bound.
func (o Outcome) Same(other Outcome) bool {
	return o.ColoringHash == other.ColoringHash && (o.ColoringHash != "" || o.LowerBound == other.LowerBound)
}

// Load reads a run.
func Load(ctx context.Context, db *store.Store, id int64) (Run, error) {
	r := Run{ID: id}
	err := db.Pool().QueryRow(ctx, `SELECT instance, algorithm, solver_version, build_revision, cpu_model, status, coalesce(error, ''),
			params, seed, threads, coalesce(target, 0),
			(SELECT array_send(assignment) FROM runs JOIN colorings c ON c.id = start_coloring_id WHERE runs.id = $1),
			iterations IS NOT NULL, coalesce(wall_seconds, 0),
			coalesce(iterations, 0), coalesce(colors, 0), coalesce(lower_bound, 0), coalesce(coloring_sha256, '')
		FROM run_history WHERE run_id = $1`, id).
		Scan(&r.Instance, &r.Algorithm, &r.Version, &r.Revision, &r.CPUModel, &r.Status, &r.Error,
			&r.Params, &r.Seed, &r.Threads, &r.Target, (*pgarray.FromZero)(&r.Start), &r.Ended, &r.WallSeconds,
			&r.Iterations, &r.Colors, &r.LowerBound, &r.ColoringHash)
	if errors.Is(err, pgx.ErrNoRows) {
		return Run{}, fmt.Errorf(`no run %d; "colorbase runs" lists them`, id)
	}
	if err != nil {
		return Run{}, fmt.Errorf("read run %d: %w", id, err)
	}
	return r, nil
}

// Check returns nil if the run can be repeated with these algorithms, and
// otherwise says why not.
func (r Run) Check(algorithms catalog.Catalog) error {
	var why string
	switch algorithm, err := algorithms.Lookup(r.Algorithm); {
	case r.Status == "running":
		why = "it is still running; try again when it has ended"
	case r.Status == "failed":
		why = "it failed: " + r.Error
	case !r.Ended:
		why = "its worker was lost before it recorded an end, so its iterations are not known"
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
	default:
		return nil
	}
	return fmt.Errorf("run %d cannot be replayed: %s", r.ID, why)
}

// Repeat makes the run again, with its iterations in place of its budget.
func (r Run) Repeat(ctx context.Context, db *store.Store, algorithms catalog.Catalog, memoryLimit int64) (Outcome, error) {
	if err := r.Check(algorithms); err != nil {
		return Outcome{}, err
	}
	algorithm, _ := algorithms.Lookup(r.Algorithm) // Check has found it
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
		Seed: r.Seed, Threads: 1, Params: r.Params, Start: r.Start, MemoryLimit: memoryLimit,
		Iterations: r.Iterations, Target: r.Target,
	}
	// A limit of 0 would be none, so the colors stop such a run in its place.
	if r.Iterations == 0 {
		opts.Iterations, opts.Target = 1, max(r.Target, r.Colors)
	}
	return opts
}
