package runstore

import (
	"context"
	"errors"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/internal/postgres"
	"github.com/colorbase/colorbase/internal/postgres/pgarray"
	"github.com/colorbase/colorbase/internal/text"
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

// Found is a coloring from a run.
type Found struct {
	Coloring         graph.Coloring // in canonical form
	Colors           int
	Seconds          float64
	Member, Rounding string
	Angles           []float32
}

// Trace is the colors of a run over time.
type Trace struct {
	Seconds []float64
	Colors  []int32
}

// AddColoring stores a run's coloring if it beats the record, and returns the
// record that it beat, which is 0 for the first.
func (s *Store) AddColoring(ctx context.Context, runID int64, found Found) (stored bool, previous int, err error) {
	// The condition only spares the trigger a check that cannot lead anywhere.
	err = s.pool.QueryRow(ctx, `INSERT INTO colorings (instance_id, run_id, colors, assignment, seconds_into_run, member, rounding, angles)
		SELECT r.instance_id, r.id, $2, $3, $4, nullif($5, ''), nullif($6, ''), $7 FROM runs r
		WHERE r.id = $1 AND NOT EXISTS (SELECT FROM standings WHERE instance_id = r.instance_id AND colors <= $2)
		RETURNING coalesce(previous_colors, 0)`,
		runID, found.Colors, pgarray.FromOne(found.Coloring), found.Seconds, found.Member, found.Rounding, found.Angles).
		Scan(&previous)
	if errors.Is(err, pgx.ErrNoRows) {
		return false, 0, nil
	}
	return err == nil, previous, postgres.Wrap("store the coloring", err)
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

	SectorColors, PiercingColors                       *int
	Beta, RelaxSeconds, SectorSeconds, PiercingSeconds *float64
}

// Finish closes a run and returns its final status. A run that was taken for
// lost ends like any other, unless its job has been started again: then it gets
// its figures and stays lost, so that the job counts once.
func (s *Store) Finish(ctx context.Context, runID, token int64, end Ending) (Status, error) {
	var batch pgx.Batch
	lockJob(&batch, token)
	batch.Queue(`UPDATE runs SET `+setTrace+`,
			status = CASE WHEN EXISTS (SELECT FROM runs later WHERE later.job_token = @token AND later.id > @id)
				THEN 'lost' ELSE @status END,
			fingerprint = nullif(@fingerprint, ''),
			resumed = @resumed, routine = hunt AND @status <> 'failed'
				AND NOT EXISTS (SELECT FROM colorings WHERE run_id = @id)
				AND NOT EXISTS (SELECT FROM bounds WHERE instance_id = runs.instance_id AND run_id = @id),
			ended_at = clock_timestamp(), error = nullif(@error, ''), coloring_sha256 = nullif(@hash, ''),
			member = nullif(@member, ''), vector_chromatic = nullif(@vector::float8, 0), iterations = @iterations,
			wall_seconds = @wall, cpu_seconds = @cpu, sector_colors = @sector, piercing_colors = @piercing, beta = @beta,
			relax_seconds = @relax_seconds, sector_seconds = @sector_seconds, piercing_seconds = @piercing_seconds
		WHERE id = @id AND status IN ('running', 'lost')`,
		pgx.NamedArgs{
			"id": runID, "token": token, "status": string(end.Status), "error": text.MakeStorable(end.Error),
			"trace_seconds": end.Trace.Seconds, "trace_colors": end.Trace.Colors, "lower_bound": end.LowerBound,
			"hash": end.ColoringHash, "member": end.Member, "vector": end.VectorChromatic, "iterations": end.Iterations,
			"wall": end.WallSeconds, "cpu": end.CPUSeconds, "resumed": end.Resumed, "fingerprint": end.Fingerprint,
			"sector": end.SectorColors, "piercing": end.PiercingColors, "beta": end.Beta,
			"relax_seconds": end.RelaxSeconds, "sector_seconds": end.SectorSeconds, "piercing_seconds": end.PiercingSeconds,
		})
	var status Status
	batch.Queue(`SELECT status FROM runs WHERE id = $1`, runID).QueryRow(func(row pgx.Row) error { return row.Scan(&status) })
	err := s.pool.SendBatch(ctx, &batch).Close()
	return status, postgres.Wrap("record the run", err)
}
