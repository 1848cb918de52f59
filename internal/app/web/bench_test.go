package web_test

import (
	"net/http"
	"os"
	"testing"
	"time"

	"github.com/colorbase/colorbase/internal/app/history/regress"
	"github.com/colorbase/colorbase/internal/testkit/pgtest"
	"github.com/colorbase/colorbase/internal/testkit/runtest"
	"github.com/colorbase/colorbase/store"
)

// BenchmarkPages times each page over HTTP with 10,000 instances and a million
// runs, and reports the slowest answer beside the mean. Seeding takes minutes, so
// COLORBASE_BENCH_DATABASE_URL can name a database to fill once and use again.
func BenchmarkPages(b *testing.B) {
	url := os.Getenv("COLORBASE_BENCH_DATABASE_URL")
	if url == "" {
		url = pgtest.URL(b)
	}
	db := must(store.Open(b.Context(), url))(b)
	defer db.Close()
	if pgtest.Value[int](b, db.Pool(), `SELECT count(*) FROM instances`) != runtest.Instances {
		if err := runtest.Fill(b.Context(), db.Pool(), runtest.Instances, runtest.RunsPerInstance); err != nil {
			b.Fatal(err)
		}
	}
	// The page of regressions shows their last outcome. This is the wait for a new one.
	b.Run("tests-behind-regressions", func(b *testing.B) {
		for b.Loop() {
			must(regress.Find(b.Context(), db.Pool(), regress.Options{}))(b)
		}
	})
	r := open(b, url)
	fetch(b, r.url+"/algorithms/regressions", http.StatusOK)
	for _, page := range []struct{ name, path string }{
		{"records", "/"},
		{"records-last-page", "/?sort=-gap&page=200"},
		{"records-search", "/?q=g0&state=open&tag=family3"},
		{"instance", "/instances/g05000"},
		{"coloring", "/instances/g05000/coloring.txt"},
		{"runs", "/runs"},
		{"runs-failed", "/runs?status=failed"},
		{"runs-no-match", "/runs?algorithm=dsatur&status=lost"},
		{"runs-of-instance", "/runs?instance=g05000"},
		{"runs-old", "/runs?algorithm=head&before=200000"},
		{"run", "/runs/500000"},
		{"algorithms", "/algorithms"},
		{"algorithms-tag", "/algorithms?tag=family3&page=20"},
		{"regressions", "/algorithms/regressions"},
		{"regressions-tag", "/algorithms/regressions?tag=family3"},
		{"activity", "/activity"},
		{"api-records", "/api/v1/records?limit=1000"},
		{"api-runs", "/api/v1/runs?limit=1000"},
		{"api-improvements", "/api/v1/improvements?limit=1000"},
	} {
		b.Run(page.name, func(b *testing.B) {
			var slowest time.Duration
			for b.Loop() {
				start := time.Now()
				fetchOnce(b, r.url+page.path, http.StatusOK)
				slowest = max(slowest, time.Since(start))
			}
			b.ReportMetric(float64(b.Elapsed().Microseconds())/1e3/float64(b.N), "mean-ms")
			b.ReportMetric(float64(slowest.Microseconds())/1e3, "max-ms")
		})
	}
}
