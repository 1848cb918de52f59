// Package runtest gives tests and benchmarks a registry with made-up runs: a few
// chosen ones, or with [Fill] a million.
package runtest

import (
	"cmp"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/internal/testkit/pgtest"
	"github.com/colorbase/colorbase/store"
)

// Registry is an empty registry that lasts as long as its test, which it fails
// on any error.
type Registry struct {
	*store.Store
	tb  testing.TB
	ids map[string]int64
}

// New returns a registry. Its package must call [pgtest.Main].
func New(tb testing.TB) *Registry {
	tb.Helper()
	db, err := store.Open(tb.Context(), pgtest.URL(tb))
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(db.Close)
	return &Registry{Store: db, tb: tb, ids: map[string]int64{}}
}

// Register adds a graph and returns its key.
func (r *Registry) Register(name string, g *graph.Graph) int64 {
	r.tb.Helper()
	registration, err := r.Store.Register(r.tb.Context(), store.Entry{Name: name, Graph: g})
	if err != nil {
		r.tb.Fatal(err)
	}
	r.ids[name] = registration.Instance.ID
	return r.ids[name]
}

// ID returns the key of an instance. A new name gets a graph whose one edge joins
// the first two of its vertices, of which the first such graph has 100.
func (r *Registry) ID(name string) int64 {
	r.tb.Helper()
	if id, known := r.ids[name]; known {
		return id
	}
	g, err := graph.New(100+len(r.ids), []graph.Edge{{U: 0, V: 1}})
	if err != nil {
		r.tb.Fatal(err)
	}
	return r.Register(name, g)
}

// Exec runs a statement.
func (r *Registry) Exec(sql string, args ...any) {
	r.tb.Helper()
	pgtest.Exec(r.tb, r.Pool(), sql, args...)
}

// Record submits a coloring with some number of colors for a graph from [Registry.ID].
func (r *Registry) Record(instance string, colors int) {
	r.tb.Helper()
	r.Exec(`INSERT INTO colorings (instance_id, assignment)
		SELECT id, ARRAY(SELECT v % $2 + 1 FROM generate_series(0, vertices - 1) v) FROM instances WHERE id = $1`, r.ID(instance), colors)
}

// Run is a row of runs. Left at zero, it is a finished benchmark of version 1 of
// "a" on "g" with one thread and 1 s, which found nothing.
type Run struct {
	Instance, Algorithm, Version, Revision, CPU string
	Status, Params, Fingerprint                 string
	Seed                                        int
	Threads, Target                             int
	Budget                                      float64
	Informed                                    bool // not a benchmark
	Warm                                        bool // from the instance's record, which must exist
	// Colors and Seconds are the trace.
	Colors            []int
	Seconds           []float64
	Bound, Iterations int
	Sector            int // with the last of Colors as piercing
}

// Found returns the run with a trace of one step.
func (run Run) Found(colors int, seconds float64) Run {
	run.Colors, run.Seconds = []int{colors}, []float64{seconds}
	return run
}

// Add records runs, in order.
func (r *Registry) Add(runs ...Run) {
	r.tb.Helper()
	var batch pgx.Batch
	for _, run := range runs {
		batch.Queue(`INSERT INTO runs (instance_id, algorithm, solver_version, build_revision, cpu_model, status, params, seed, threads,
				target, budget_seconds, benchmark, start_coloring_id, trace_colors, trace_seconds, colors, seconds_to_best,
				lower_bound, iterations, sector_colors, piercing_colors, relax_seconds, sector_seconds, piercing_seconds,
				host, wall_seconds, cpu_seconds, fingerprint)
			SELECT $1, $2, $3, $4, $5, $6, $7::text::jsonb, $8, $9, nullif($10, 0), $11, $12,
				(SELECT max(id) FROM colorings WHERE instance_id = $1 AND $13), c, s, c[cardinality(c)], s[cardinality(s)],
				nullif($16, 0), $17, nullif($18, 0), c[cardinality(c)], 0.5, 0.125, 0.25, 'host', $11, $11, nullif($19, '')
			FROM coalesce($14::int[], '{}') c, coalesce($15::float8[], '{}') s`,
			r.ID(cmp.Or(run.Instance, "g")), cmp.Or(run.Algorithm, "a"), cmp.Or(run.Version, "1"), cmp.Or(run.Revision, "build"),
			cmp.Or(run.CPU, "cpu"), cmp.Or(run.Status, "finished"), cmp.Or(run.Params, "{}"), run.Seed, cmp.Or(run.Threads, 1),
			run.Target, cmp.Or(run.Budget, 1), !run.Informed, run.Warm, run.Colors, run.Seconds, run.Bound, run.Iterations, run.Sector, run.Fingerprint)
	}
	if err := r.Pool().SendBatch(r.tb.Context(), &batch).Close(); err != nil {
		r.tb.Fatal(err)
	}
}

// Seeds returns a run like this one for each number of colors, on the seeds from
// 1 on. A count of 0 is a run that found nothing, and -1 one that failed.
func (run Run) Seeds(colors ...int) []Run {
	runs := make([]Run, len(colors))
	for i, count := range colors {
		runs[i] = run
		if count > 0 {
			runs[i] = run.Found(count, 0.5)
		}
		runs[i].Seed = i + 1
		if count < 0 {
			runs[i].Status = "failed"
		}
	}
	return runs
}
