package migrations_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/colorbase/colorbase/internal/testkit/pgtest"
	"github.com/colorbase/colorbase/internal/testkit/runtest"
	"github.com/colorbase/colorbase/migrations"
)

func TestMain(m *testing.M) { os.Exit(pgtest.Main(m)) }

type run = runtest.Run

func TestBenchmarkResults(t *testing.T) {
	db := runtest.New(t)
	db.Record("g", 10)
	db.Add(
		run{Seed: 1}.Found(20, 9), // repeated below, by another build
		run{Seed: 1, Revision: "next"}.Found(10, 1), run{Seed: 2, CPU: "other"}.Found(10, 50), run{Seed: 3}.Found(10, 2),
		run{Seed: 4}.Found(11, 3), run{Seed: 5}.Found(12, 4), run{Seed: 6}.Found(16, 5),
		run{Seed: 7, Status: "failed"}.Found(5, 1), run{Seed: 8, Status: "interrupted"}.Found(5, 1),
		run{Seed: 9, Status: "lost"}.Found(5, 1), run{Seed: 10, Warm: true}.Found(10, 1),
	)
	db.Add(slices.Concat(run{Algorithm: "b"}.Seeds(11, 0, 12), run{Algorithm: "c"}.Seeds(11, 0), run{Algorithm: "d"}.Seeds(-1))...)
	const results = `SELECT algorithm, runs, failed, min_colors, median_colors, mean_colors, max_colors, hits,
		round(hit_rate * 1000) / 1000, record_rate, median_seconds_to_best FROM benchmark_results ORDER BY algorithm`
	const want = "(a,6,1,10,10.5,11.5,16,3,0.5,0.5,1.5) (b,3,0,11,12,,,1,0.333,0,0.5) (c,2,0,11,,,,1,0.5,0,0.5) (d,0,1,,,,,0,,,)"
	pgtest.Expect(t, db.Pool(), results, want)
	pgtest.Expect(t, db.Pool(), `SELECT build_revision, recency, colors FROM benchmark_samples JOIN benchmark_setups USING (setup_id)
		WHERE algorithm = 'a' AND build_revision IS NOT NULL ORDER BY 1`, `(build,2,"{20,10,10,11,12,16}") (next,1,{10})`)

	// The migration counts the runs that were there before it.
	for _, file := range []string{"0006_benchmarks.down.sql", "0006_benchmarks.up.sql"} {
		sql, err := migrations.FS.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		db.Exec(string(sql))
	}
	pgtest.Expect(t, db.Pool(), results, want)

	for _, sql := range []string{`UPDATE tallies SET min_colors = 1`, `DELETE FROM setups`} {
		if _, err := db.Pool().Exec(t.Context(), sql); err == nil || !strings.Contains(err.Error(), "follow from runs") {
			t.Errorf("%s gave %v", sql, err)
		}
	}
}

func TestOnlyAProvenBoundIsNoTarget(t *testing.T) {
	db := runtest.New(t)
	db.Exec(`INSERT INTO bounds (instance_id, clique) VALUES ($1, '{1,2}')`, db.ID("g"))
	db.Add(run{Seed: 1}, run{Seed: 2, Informed: true, Target: 2}, run{Seed: 3, Informed: true, Target: 9}, run{Seed: 4, Target: 2})
	pgtest.Expect(t, db.Pool(), `SELECT target, runs FROM benchmark_results ORDER BY 1`, "(2,1) (9,1) (,2)")
}

func TestTalliesUnderConcurrentWriters(t *testing.T) {
	const writers, each = 8, 12
	db := runtest.New(t)
	for seed := range writers * each {
		db.Add(run{Seed: seed, Status: "running", Version: fmt.Sprint(seed / writers / 4)}.Found(10+seed%7, 1))
	}
	var wg sync.WaitGroup
	for writer := range writers {
		wg.Go(func() {
			for i := range each {
				if _, err := db.Pool().Exec(t.Context(), `UPDATE runs SET status = 'finished' WHERE seed = $1`, i*writers+writer); err != nil {
					t.Error(err)
				}
			}
		})
	}
	wg.Wait()
	pgtest.Expect(t, db.Pool(), `SELECT solver_version, b.runs, b.mean_colors = avg(r.colors::float8)
		FROM benchmark_results b JOIN runs r USING (solver_version) GROUP BY 1, 2, b.mean_colors ORDER BY 1`, "(0,32,t) (1,32,t) (2,32,t)")
}

func TestRoundingsAndTraces(t *testing.T) {
	db := runtest.New(t)
	db.Add(run{Seed: 1, Sector: 30}.Found(9, 1), run{Seed: 1, Sector: 12}.Found(9, 1), run{Seed: 2, Sector: 10}.Found(10, 1),
		run{Algorithm: "b", Colors: []int{14, 12}, Seconds: []float64{0.25, 2}})
	pgtest.Expect(t, db.Pool(), `SELECT algorithm, runs, sector_colors, piercing_colors, colors_saved, piercing_wins, sector_seconds, piercing_seconds
		FROM rounding_results`, "(a,2,11,9.5,1.5,1,0.125,0.25)")
	pgtest.Expect(t, db.Pool(), `SELECT step, seconds, colors FROM run_traces WHERE algorithm = 'b' ORDER BY step`, "(1,0.25,14) (2,2,12)")
}

func TestRecordsAsOfAMoment(t *testing.T) {
	db := runtest.New(t)
	db.Record("g", 5)
	db.Record("g", 2)
	db.Exec(`INSERT INTO bounds (instance_id, clique) VALUES ($1, '{1,2}')`, db.ID("g"))
	db.ID("later")
	for moment, want := range map[string]string{
		`'2000-01-01'`: "",
		`(SELECT min(imported_at) FROM instances)`:                         "(g,,,f)",
		`(SELECT max(found_at) - interval '1 microsecond' FROM colorings)`: "(g,5,,f)",
		`(SELECT max(found_at) FROM colorings)`:                            "(g,2,,f)",
		`now()`:                                                            "(g,2,2,t) (later,,,f)",
	} {
		pgtest.Expect(t, db.Pool(), `SELECT instance, colors, lower_bound, optimal FROM best_results_as_of(`+moment+`) ORDER BY 1`, want)
	}
}
