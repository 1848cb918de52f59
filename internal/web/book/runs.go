package book

import (
	"context"
	"encoding/json"
	"fmt"
	"time"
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
}

const selectRuns = `SELECT run_id, instance, algorithm, member, schedule, status, error, seed, warm, benchmark, threads,
	params, budget_seconds, iteration_limit, target, colors, coloring_sha256,
	(SELECT count(*) > 0 FROM colorings c WHERE c.run_id = run_history.run_id) AS set_record,
	lower_bound, vector_chromatic, sector_colors, piercing_colors, beta, iterations, started_at, ended_at,
	wall_seconds, cpu_seconds, seconds_to_best, relax_seconds, sector_seconds, piercing_seconds,
	solver_version, build_revision, host, cpu_model, retracted_at, hunt, resumed, fingerprint, sector_seconds_to_best, piercing_seconds_to_best,
	sector_iterations_to_best, piercing_iterations_to_best, roundings, piercing_share FROM run_history `

// RunFilter selects runs. A zero field selects all.
type RunFilter struct {
	InstanceID int64
	Algorithm  string
	Status     Status
	Rounded    bool // only runs with both roundings of 2SDP
	Notable    bool // no routine turns of hunts
	Window
}

// Runs returns runs, newest first.
func (s Snapshot) Runs(ctx context.Context, f RunFilter) ([]Run, error) {
	// The view derives its status, so no index serves it. The stored one narrows
	// the search first: a lost run may still be stored as running.
	return collect[Run](ctx, s, "the runs", selectRuns+`WHERE run_id = ANY (ARRAY(
			SELECT id FROM runs stored
			WHERE ($1::bigint = 0 OR stored.instance_id = $1) AND ($2 = '' OR stored.algorithm = $2)
			  AND ($3 = '' OR stored.status = $3 OR $3 = 'lost' AND stored.status = 'running')
			  AND ($3 NOT IN ('running', 'lost') OR (SELECT status FROM run_history WHERE run_id = stored.id) = $3)
			  AND (NOT $4 OR stored.sector_colors IS NOT NULL AND stored.piercing_colors IS NOT NULL AND stored.retracted_at IS NULL)
			  AND ($5::bigint = 0 OR stored.id < $5) AND (NOT $7 OR NOT stored.routine)
			ORDER BY stored.id DESC LIMIT nullif($6::bigint, 0)))
		ORDER BY run_id DESC`, f.InstanceID, f.Algorithm, f.Status, f.Rounded, f.Before, f.Limit, f.Notable)
}

// Run returns one run.
func (s Snapshot) Run(ctx context.Context, id int64) (Run, error) {
	found, err := collect[Run](ctx, s, "the run", selectRuns+`WHERE run_id = $1`, id)
	return only(found, err, fmt.Sprintf("no run has the number %d", id))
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
