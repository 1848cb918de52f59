package planner

import (
	"slices"
	"testing"
	"time"

	"github.com/colorbase/colorbase/daemon/internal/runstore"
	"github.com/colorbase/colorbase/internal/base/buildinfo"
)

// Merged runs get their numbers when they arrive.
func TestABenchGoesByWhenRunsStarted(t *testing.T) {
	f := newFixture(t, 1)
	must(f.Pool.Exec(t.Context(), `INSERT INTO runs (instance_id, algorithm, solver_version, seed, threads, benchmark, build_revision, host, cpu_model,
			status, fingerprint, started_at)
		SELECT 1, 'a', '1', 1, 1, true, $1, 'host', 'cpu', 'finished', program, now() - age * interval '1 day'
		FROM (VALUES ('new', 1), ('old', 3), ('new', 2)) made (program, age)`, buildinfo.Revision()))
	trial := Trial{Key: "k", Like: runstore.Job{Algorithm: "a", Version: "1", Fingerprint: "new", Threads: 1}, InstanceIDs: []int64{1}, Seeds: []int64{1}}
	if cells := must(trial.Request(t.Context(), f.Pool, time.Now())); !slices.Equal(cells, []Cell{{InstanceID: 1, RunID: 1}}) {
		t.Errorf("got %+v", cells)
	}
}
