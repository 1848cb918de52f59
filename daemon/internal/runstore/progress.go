package runstore

import (
	"context"
	"errors"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/internal/base/text"
	"github.com/colorbase/colorbase/internal/storage/postgres"
	"github.com/colorbase/colorbase/internal/storage/postgres/pgarray"
	"github.com/colorbase/colorbase/solver"
)

// Status is the state of a run.
type Status string

// The states in which a run can end.
const (
	Finished    Status = "finished"
	Interrupted Status = "interrupted"
	Failed      Status = "failed"
	Lost        Status = "lost"
)

// Trace is the colors of a run over time.
type Trace struct {
	Seconds []float64
	Colors  []int32
}

// AddColoring stores a run's coloring if it beats the record, and returns the
// record that it beat, which is 0 for the first.
func (s *Store) AddColoring(ctx context.Context, runID int64, found solver.Improvement) (stored bool, previous int, err error) {
	// The condition only spares the trigger a check that cannot lead anywhere.
	err = s.pool.QueryRow(ctx, `INSERT INTO colorings (instance_id, run_id, colors, assignment, seconds_into_run, member, rounding, angles,
			other_rounding_colors, sectors, piercing_cuts)
		SELECT r.instance_id, r.id, $2, $3, $4, nullif($5, ''), nullif($6, ''), $7, nullif($8::int, 0), nullif($9::int, 0), $10 FROM runs r
		WHERE r.id = $1 AND NOT EXISTS (SELECT FROM standings WHERE instance_id = r.instance_id AND colors <= $2)
		RETURNING coalesce(previous_colors, 0)`,
		runID, found.Colors, pgarray.FromOne(found.Coloring), found.Elapsed.Seconds(), found.Member, string(found.Rounding), found.Angles,
		found.OtherColors, found.Sectors, found.Cuts).
		Scan(&previous)
	if errors.Is(err, pgx.ErrNoRows) {
		return false, 0, nil
	}
	return err == nil, previous, postgres.Wrap("store the coloring", err)
}

// AddCircle stores a run's angles, whose β is given in radians, if they beat the best.
func (s *Store) AddCircle(ctx context.Context, runID int64, angles []uint32, beta float64) error {
	_, err := s.pool.Exec(ctx, `INSERT INTO circles (instance_id, run_id, angles) SELECT r.instance_id, r.id, $2 FROM runs r
		WHERE r.id = $1 AND NOT EXISTS (SELECT FROM circles WHERE instance_id = r.instance_id AND gap >= round($3 / pi() * 2147483648)::bigint)`,
		runID, pgarray.Recast[int32](angles), beta)
	return postgres.Wrap("store the angles", err)
}

// AddBound stores a run's verified bound if it beats the record.
func (s *Store) AddBound(ctx context.Context, runID int64, b bound.Bound) (stored bool, err error) {
	statement, args := postgres.AddCheckedBound(`SELECT r.instance_id, r.id FROM runs r
		WHERE r.id = @id AND NOT EXISTS (SELECT FROM standings WHERE instance_id = r.instance_id AND lower_bound >= @colors)`, runID, b)
	tag, err := s.pool.Exec(ctx, statement, args)
	return tag.RowsAffected() > 0, postgres.Wrap("store the bound", err)
}

// setTrace is the part of an UPDATE of runs that follows from a trace.
const setTrace = `trace_seconds = coalesce(@trace_seconds::float8[], '{}'), trace_colors = coalesce(@trace_colors::int[], '{}'),
	colors = (@trace_colors::int[])[cardinality(@trace_colors::int[])],
	seconds_to_best = (@trace_seconds::float8[])[cardinality(@trace_seconds::float8[])],
	lower_bound = nullif(@lower_bound::int, 0)`

// Progress notes how far an open run has come.
func (s *Store) Progress(ctx context.Context, runID int64, trace Trace, lowerBound int) error {
	_, err := s.pool.Exec(ctx, `UPDATE runs SET `+setTrace+` WHERE id = @id AND status IN ('running', 'lost')`,
		pgx.NamedArgs{"id": runID, "trace_seconds": trace.Seconds, "trace_colors": trace.Colors, "lower_bound": lowerBound})
	return postgres.Wrap("note the run's progress", err)
}

// Ending is how a run ended. A figure that does not apply is 0 or nil.
type Ending struct {
	Status                  Status
	Error                   string
	Trace                   Trace
	LowerBound              int
	ColoringHash, Member    string
	VectorChromatic         float64
	Iterations              int64
	WallSeconds, CPUSeconds float64
	Resumed                 bool
	Fingerprint             string
	Relaxation              *solver.Relaxation
}

// Finish closes a run and returns its final status. A run that was taken for
// lost ends like any other, unless its job has been started again: then it gets
// its figures and stays lost, so that the job counts once.
func (s *Store) Finish(ctx context.Context, runID, token int64, end Ending) (Status, error) {
	var batch pgx.Batch
	lockJob(&batch, token)
	if r := end.Relaxation; r != nil {
		// A program's own algorithm may not count its roundings.
		batch.Queue(`UPDATE runs SET beta = $2, relax_seconds = $3, sector_colors = $4, sector_seconds = $5, piercing_colors = $6, piercing_seconds = $7,
				(roundings, piercing_fewer, sector_seconds_to_best, sector_iterations_to_best, piercing_seconds_to_best, piercing_iterations_to_best)
					= (SELECT $8::bigint, $9::bigint, $10::float8, $11::bigint, $12::float8, $13::bigint WHERE $8::bigint > 0)
			WHERE id = $1 AND status IN ('running', 'lost')`,
			runID, r.Beta, r.RelaxTime.Seconds(), r.SectorColors, r.SectorTime.Seconds(), r.PiercingColors, r.PiercingTime.Seconds(),
			r.Roundings, r.PiercingFewer, r.SectorBest.Elapsed.Seconds(), r.SectorBest.Iteration, r.PiercingBest.Elapsed.Seconds(), r.PiercingBest.Iteration)
	}
	batch.Queue(`UPDATE runs SET `+setTrace+`,
			status = CASE WHEN EXISTS (SELECT FROM runs later WHERE later.job_token = @token AND later.id > @id)
				THEN 'lost' ELSE @status END,
			fingerprint = nullif(@fingerprint, ''),
			resumed = @resumed, routine = hunt AND @status <> 'failed'
				AND NOT EXISTS (SELECT FROM colorings WHERE run_id = @id)
				AND NOT EXISTS (SELECT FROM bounds WHERE instance_id = runs.instance_id AND run_id = @id),
			ended_at = clock_timestamp(), error = nullif(@error, ''), coloring_sha256 = nullif(@hash, ''),
			member = nullif(@member, ''), vector_chromatic = nullif(@vector::float8, 0), iterations = @iterations,
			wall_seconds = @wall, cpu_seconds = @cpu
		WHERE id = @id AND status IN ('running', 'lost')`,
		pgx.NamedArgs{
			"id": runID, "token": token, "status": string(end.Status), "error": text.MakeStorable(end.Error),
			"trace_seconds": end.Trace.Seconds, "trace_colors": end.Trace.Colors, "lower_bound": end.LowerBound,
			"hash": end.ColoringHash, "member": end.Member, "vector": end.VectorChromatic, "iterations": end.Iterations,
			"wall": end.WallSeconds, "cpu": end.CPUSeconds, "resumed": end.Resumed, "fingerprint": end.Fingerprint,
		})
	var status Status
	batch.Queue(`SELECT status FROM runs WHERE id = $1`, runID).QueryRow(func(row pgx.Row) error { return row.Scan(&status) })
	err := s.pool.SendBatch(ctx, &batch).Close()
	return status, postgres.Wrap("record the run", err)
}
