package history

import (
	"cmp"
	"context"
	"fmt"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/internal/storage/postgres"
	"github.com/colorbase/colorbase/internal/storage/postgres/pgarray"
	"github.com/colorbase/colorbase/solver"
)

// Run is what the registry knows of a run. A figure that it lacks is 0 or "".
type Run struct {
	ID, InstanceID               int64
	Instance, Algorithm, Version string
	Revision, CPUModel           string
	Status, Error                string
	Params                       solver.Params
	Seed                         int64
	Threads, Target              int
	Start                        graph.Coloring // nil for a cold run, and if only its origin has it
	StartAngles                  []uint32       // those that a warm 2SDP run went on from; empty if they are gone
	Warm, Resumed                bool
	Ended                        bool // its figures were recorded
	WallSeconds, CPUSeconds      float64
	VectorChromatic              float64
	Outcome
}

// Outcome is what a run came to.
type Outcome struct {
	Iterations         int64
	Colors, LowerBound int
	ColoringHash       string
}

// LoadRuns reads the runs that exist among some, fewest colors first.
func LoadRuns(ctx context.Context, db table.Querier, ids []int64) ([]Run, error) {
	rows, _ := db.Query(ctx, `SELECT run_id, instance_id, instance, algorithm, solver_version, build_revision, cpu_model,
			status, coalesce(error, ''), params, seed, threads, coalesce(target, 0),
			(SELECT array_send(assignment) FROM runs JOIN colorings c ON c.id = start_coloring_id WHERE runs.id = h.run_id),
			(SELECT coalesce(angles, '{}') FROM runs LEFT JOIN circles c ON c.id = start_circle_id WHERE runs.id = h.run_id AND start_circle_id IS NOT NULL),
			warm, resumed, iterations IS NOT NULL, coalesce(wall_seconds, 0), coalesce(cpu_seconds, 0), coalesce(vector_chromatic, 0),
			coalesce(iterations, 0), coalesce(colors, 0), coalesce(lower_bound, 0), coalesce(coloring_sha256, '')
		FROM run_history h WHERE run_id = ANY ($1) ORDER BY colors, run_id`, ids)
	runs, err := pgx.CollectRows(rows, func(row pgx.CollectableRow) (r Run, err error) {
		var angles []int32
		err = row.Scan(&r.ID, &r.InstanceID, &r.Instance, &r.Algorithm, &r.Version, &r.Revision, &r.CPUModel,
			&r.Status, &r.Error, &r.Params, &r.Seed, &r.Threads, &r.Target, (*pgarray.FromZero)(&r.Start), &angles,
			&r.Warm, &r.Resumed, &r.Ended, &r.WallSeconds, &r.CPUSeconds, &r.VectorChromatic, &r.Iterations, &r.Colors, &r.LowerBound, &r.ColoringHash)
		r.StartAngles = pgarray.Recast[uint32](angles)
		return r, err
	})
	return runs, postgres.Wrap("read the runs", err)
}

// LoadRun reads a run that must exist.
func LoadRun(ctx context.Context, db table.Querier, id int64) (Run, error) {
	runs, err := LoadRuns(ctx, db, []int64{id})
	if len(runs) == 0 {
		return Run{}, cmp.Or(err, noRun(id))
	}
	return runs[0], nil
}

func noRun(id int64) error { return fmt.Errorf(`no run %d; "colorbase runs" lists them`, id) }
