package daemon

import (
	"context"
	"runtime"
	"testing"
	"time"

	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/testkit/corpus"
	"github.com/colorbase/colorbase/internal/testkit/pgtest"
	"github.com/colorbase/colorbase/solver/catalog"
	"github.com/colorbase/colorbase/store"
)

// BenchmarkTrivialRuns sends 20,000 runs from a cron tick to their record, and
// compares the daemon's resources after a quarter of them and after all.
func BenchmarkTrivialRuns(b *testing.B) {
	const instances, seeds = 200, 100
	for b.Loop() {
		f := newFixture(b, instances, quick("a"))
		s := &f.cfg.Schedules[0]
		s.Benchmark, s.Batch, s.Cron = true, 30, "@every 2s"
		for seed := range int64(seeds) {
			s.Seeds = append(s.Seeds, seed)
		}
		d, began := f.daemon(), time.Now()
		stop := f.start(d)
		for _, mark := range []struct {
			name string
			runs int64
		}{{"5k", instances * seeds / 4}, {"20k", instances * seeds}} {
			for d.Tally().Finished < mark.runs {
				time.Sleep(10 * time.Millisecond)
			}
			b.ReportMetric(float64(mark.runs)/time.Since(began).Seconds(), "runs/s@"+mark.name)
			runtime.GC()
			var memory runtime.MemStats
			runtime.ReadMemStats(&memory)
			b.ReportMetric(float64(memory.HeapAlloc)/(1<<20), "heap-MiB@"+mark.name)
			b.ReportMetric(float64(runtime.NumGoroutine()), "goroutines@"+mark.name)
			connections := pgtest.Value[float64](b, f.db.Pool(), `SELECT count(*) FROM pg_stat_activity WHERE datname = current_database()`)
			b.ReportMetric(connections, "connections@"+mark.name)
		}
		stop()
	}
}

// BenchmarkBookkeeping measures what recording adds to a first 10 s run of 2SDP
// on DSJC1000.5: time outside the solver, and time that its thread waited.
func BenchmarkBookkeeping(b *testing.B) {
	document := must(format.ReadFile(corpus.Path(b, "dimacs", "DSJC1000.5.col.gz")))
	for b.Loop() {
		ctx, f := context.Background(), newFixture(b, 0)
		must(f.db.Register(ctx, store.Entry{Name: "g", Graph: document.Graph}))
		f.cfg.Algorithms = catalog.Builtin()
		d := f.daemon()
		began := time.Now()
		result := must(d.Solve(ctx, Request{Instance: "g", Algorithm: "2sdp", Budget: 10 * time.Second})).Result
		total := time.Since(began)
		b.ReportMetric(100*(total-result.Wall).Seconds()/total.Seconds(), "%outside-solver")
		b.ReportMetric(100*(total-result.CPU).Seconds()/total.Seconds(), "%not-solving")
		b.ReportMetric(pgtest.Value[float64](b, f.db.Pool(), `SELECT count(*) FROM colorings`), "records")
	}
}
