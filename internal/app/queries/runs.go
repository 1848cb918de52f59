package queries

import (
	"context"
	"encoding/json"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/internal/app/present/table"
)

// Status is how a run stands.
type Status string

// Running is the status of a run that a live process has under way.
const Running Status = "running"

// Statuses returns every status.
func Statuses() []Status { return []Status{Running, "finished", "interrupted", "failed", "lost"} }

// Run is a row of run_history.
type Run struct {
	RunID           int64           `json:"run_id"`
	InstanceID      int64           `json:"-"`
	Instance        string          `json:"instance"`
	Algorithm       string          `json:"algorithm"`
	Member          *string         `json:"member"`
	Schedule        *string         `json:"schedule"`
	Status          Status          `json:"status"`
	Error           *string         `json:"error"`
	Seed            int64           `json:"seed"`
	Warm            bool            `json:"warm"`
	Benchmark       bool            `json:"benchmark"`
	Threads         int             `json:"threads"`
	Params          json.RawMessage `json:"params"`
	BudgetSeconds   *Real           `json:"budget_seconds"`
	IterationLimit  *int64          `json:"iteration_limit"`
	Target          *int            `json:"target"`
	Colors          *int            `json:"colors"`
	ColoringSHA256  *string         `json:"coloring_sha256"`
	SetRecord       bool            `json:"set_record"`
	LowerBound      *int            `json:"lower_bound"`
	VectorChromatic *Real           `json:"vector_chromatic"`
	SectorColors    *int            `json:"sector_colors"`
	PiercingColors  *int            `json:"piercing_colors"`
	Beta            *Real           `json:"beta"`
	Iterations      *int64          `json:"iterations"`
	StartedAt       time.Time       `json:"started_at"`
	EndedAt         *time.Time      `json:"ended_at"`
	WallSeconds     *Real           `json:"wall_seconds"`
	CPUSeconds      *Real           `json:"cpu_seconds"`
	SecondsToBest   *Real           `json:"seconds_to_best"`
	RelaxSeconds    *Real           `json:"relax_seconds"`
	SectorSeconds   *Real           `json:"sector_seconds"`
	PiercingSeconds *Real           `json:"piercing_seconds"`
	SolverVersion   string          `json:"solver_version"`
	BuildRevision   string          `json:"build_revision"`
	Host            string          `json:"host"`
	CPUModel        string          `json:"cpu_model"`
	RetractedAt     *time.Time      `json:"retracted_at"`
	Hunt            bool            `json:"hunt"`
	Resumed         bool            `json:"resumed"`
	Fingerprint     *string         `json:"fingerprint"`

	SectorSecondsToBest      *Real  `json:"sector_seconds_to_best"`
	PiercingSecondsToBest    *Real  `json:"piercing_seconds_to_best"`
	SectorIterationsToBest   *int64 `json:"sector_iterations_to_best"`
	PiercingIterationsToBest *int64 `json:"piercing_iterations_to_best"`
	Roundings                *int64 `json:"roundings"`
	PiercingShare            *Real  `json:"piercing_share"`

	Origin *string `json:"origin"`
}

const runColumns = `run_id, instance_id, instance, algorithm, member, schedule, status, error, seed, warm, benchmark, threads,
	params, budget_seconds, iteration_limit, target, colors, coloring_sha256,
	(SELECT count(*) > 0 FROM colorings c WHERE c.run_id = run_history.run_id) AS set_record,
	lower_bound, vector_chromatic, sector_colors, piercing_colors, beta, iterations, started_at, ended_at,
	wall_seconds, cpu_seconds, seconds_to_best, relax_seconds, sector_seconds, piercing_seconds,
	solver_version, build_revision, host, cpu_model, retracted_at, hunt, resumed, fingerprint, sector_seconds_to_best, piercing_seconds_to_best,
	sector_iterations_to_best, piercing_iterations_to_best, roundings, piercing_share, origin`

// RunFilter is a [Listing] of run_history, newest first. A zero field selects all.
type RunFilter struct {
	RunIDs, InstanceIDs []int64
	Algorithm, Schedule string
	Status              Status
	Since               time.Time // only those that had not ended by then
	Rounded             bool      // only runs with both roundings of 2SDP
	Notable             bool      // no routine turns of hunts
	Window
}

// The view derives its status, so no index serves it. The stored one narrows
// the search first: a lost run may still be stored as running.
func (f RunFilter) from() (string, pgx.NamedArgs) {
	return `FROM run_history WHERE run_id = ANY (ARRAY(
				SELECT id FROM runs stored
				WHERE (@runs::bigint[] IS NULL OR id = ANY (@runs)) AND (@instances::bigint[] IS NULL OR stored.instance_id = ANY (@instances))
				  AND (@algorithm::text = '' OR stored.algorithm = @algorithm) AND (@schedule::text = '' OR stored.schedule = @schedule)
				  AND (@status::text = '' OR stored.status = @status OR @status = 'lost' AND stored.status = 'running')
				  AND (@status NOT IN ('running', 'lost') OR (SELECT status FROM run_history WHERE run_id = stored.id) = @status)
				  AND (NOT @recent::boolean OR stored.ended_at >= @since OR stored.ended_at IS NULL)
				  AND (NOT @rounded::boolean OR stored.sector_colors IS NOT NULL AND stored.piercing_colors IS NOT NULL AND stored.retracted_at IS NULL)
				  AND (@before::bigint = 0 OR id < @before) AND (NOT @notable::boolean OR NOT stored.routine)
				ORDER BY id DESC LIMIT nullif(@limit::bigint, 0)))
			ORDER BY run_id DESC`, pgx.NamedArgs{
			"runs": f.RunIDs, "instances": f.InstanceIDs, "algorithm": f.Algorithm, "schedule": f.Schedule, "status": string(f.Status),
			"recent": !f.Since.IsZero(), "since": f.Since, "rounded": f.Rounded, "notable": f.Notable, "before": f.Before, "limit": f.Limit,
		}
}

// Runs returns some runs.
func (s Snapshot) Runs(ctx context.Context, f RunFilter) ([]Run, error) {
	runs, err := list[Run](ctx, s, "the runs", runColumns, f)
	for i := range runs {
		runs[i].Instance = s.Shown(runs[i].Instance)
	}
	return runs, err
}

// Run returns one run.
func (s Snapshot) Run(ctx context.Context, id int64) (Run, error) {
	found, err := s.Runs(ctx, RunFilter{RunIDs: []int64{id}})
	return only(found, err, fmt.Sprintf("no run has the number %d", id))
}

// Summary returns the minimum, median and maximum colors of some runs, for each
// instance, algorithm and setting.
func Summary(ctx context.Context, db table.Querier, runIDs []int64) (*table.Table, error) {
	return table.Query(ctx, db, `SELECT instance, algorithm, count(*) FILTER (WHERE status = 'finished') AS runs,
			count(*) FILTER (WHERE status = 'failed') AS failed,
			min(c) AS min_colors, percentile_cont(0.5) WITHIN GROUP (ORDER BY c) AS median_colors, max(c) AS max_colors,
			max(lower_bound) AS lower_bound,
			percentile_cont(0.5) WITHIN GROUP (ORDER BY seconds_to_best) AS median_seconds_to_best, params, fingerprint
		FROM run_history, LATERAL (SELECT CASE WHEN status = 'finished' THEN colors END) finished(c)
		WHERE run_id = ANY ($1) GROUP BY instance, algorithm, params, fingerprint ORDER BY lower(instance), instance, algorithm, params, min(run_id)`, runIDs)
}

// Step is a moment at which a run improved on itself.
type Step struct {
	Seconds Real `json:"seconds"`
	Colors  int  `json:"colors"`
}

// Trace returns the steps of a run in order.
func (s Snapshot) Trace(ctx context.Context, run Run) ([]Step, error) {
	return collect[Step](ctx, s, "the trace", `SELECT seconds, colors FROM run_traces WHERE run_id = $1 ORDER BY step`, run.RunID)
}

// Algorithms returns the names of the algorithms that have run, in order.
func (s Snapshot) Algorithms(ctx context.Context) ([]string, error) {
	// This hops along the index from name to name, where DISTINCT reads every run.
	return column[string](ctx, s, "the algorithms", `WITH RECURSIVE names(name) AS (
			SELECT min(algorithm) FROM runs
			UNION ALL
			SELECT (SELECT min(algorithm) FROM runs WHERE algorithm > name) FROM names WHERE name IS NOT NULL)
		SELECT name FROM names WHERE name IS NOT NULL`)
}

// Effort sums up the runs of one algorithm on one instance.
type Effort struct {
	Algorithm  string
	Runs       int
	BestCold   *int // fewest colors from a finished cold start
	CPUSeconds *Real
}

// Efforts returns what each algorithm has spent on an instance, best first.
func (s Snapshot) Efforts(ctx context.Context, r Record) ([]Effort, error) {
	return collect[Effort](ctx, s, "the runs", `SELECT algorithm, count(*) AS runs,
			min(colors) FILTER (WHERE status = 'finished' AND NOT warm AND retracted_at IS NULL) AS best_cold, sum(cpu_seconds) AS cpu_seconds
		FROM run_history WHERE instance_id = $1 GROUP BY algorithm ORDER BY best_cold, algorithm`, r.InstanceID)
}
