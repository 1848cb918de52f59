package main

import (
	"context"
	"errors"
	"testing"

	"github.com/colorbase/colorbase/internal/app/history"
	"github.com/colorbase/colorbase/internal/app/history/regress"
	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/internal/app/queries"
	"github.com/colorbase/colorbase/internal/testkit/runtest"
)

// BenchmarkScale times the reads of a registry with 10,000 instances and a
// million runs, up to the last row in Go. Every instance is stale for every
// schedule, and for "bench-head" on each of five seeds.
func BenchmarkScale(b *testing.B) {
	db := runtest.Large(b)
	pool := db.Pool()
	instance, err := db.Instance(b.Context(), "g05000")
	if err != nil {
		b.Fatal(err)
	}
	read := func(name string, rows func(ctx context.Context) (int, error)) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				n, err := rows(b.Context())
				if err != nil || n == 0 {
					b.Fatalf("%d rows, error %v", n, err)
				}
				b.ReportMetric(float64(n), "rows")
			}
			b.ReportMetric(b.Elapsed().Seconds()*1000/float64(b.N), "ms/op")
			b.ReportMetric(0, "ns/op")
		})
	}
	count := func(t *table.Table, err error) (int, error) {
		if err != nil {
			return 0, err
		}
		return len(t.Rows), nil
	}
	query := func(name, sql string) {
		read(name, func(ctx context.Context) (int, error) { return count(table.Query(ctx, pool, sql)) })
	}
	compared := func(ctx context.Context) history.Choice {
		var choice history.Choice
		setups, err := history.Setups(ctx, pool, history.ByVersion, nil)
		if err == nil {
			choice, err = history.Selection{Common: true}.Choose(setups)
		}
		if err != nil {
			b.Error(err)
		}
		return choice
	}

	query("best_results", `SELECT * FROM best_results`)
	query("history/improvements", `SELECT * FROM improvement_history WHERE instance = 'g05000'`)
	query("history/runs", `SELECT * FROM run_history WHERE instance = 'g05000'`)
	read("history/runs-command", func(ctx context.Context) (int, error) {
		return count(queries.Table(ctx, db.Pool(), queries.RunFilter{InstanceIDs: []int64{instance.ID}, Window: queries.Window{Limit: 50}}))
	})
	for _, schedule := range []string{"auto", "bench-head"} {
		query("stale/view/"+schedule, `SELECT * FROM stale_instances WHERE schedule = '`+schedule+`'`)
	}
	query("plan/first-100", `SELECT * FROM work_plan ORDER BY position LIMIT 100`)
	query("as-of", `SELECT * FROM best_results_as_of(now() - interval '100 days')`)
	query("instance/results", `SELECT * FROM benchmark_results WHERE instance = 'g05000'`)
	query("instance/roundings", `SELECT * FROM rounding_results WHERE instance = 'g05000'`)
	query("instance/records", `SELECT * FROM record_periods WHERE instance = 'g05000'`)
	read("instance/record-plot", func(ctx context.Context) (int, error) {
		p, err := history.RecordOverTime(ctx, pool, instance.ID)
		return len(p.Series), err
	})
	read("instance/convergence", func(ctx context.Context) (int, error) {
		traces, err := history.LoadTraces(ctx, pool, compared(ctx).Setups, instance.ID)
		return len(traces.Convergence().Series), err
	})
	read("algorithms/table-page", func(ctx context.Context) (int, error) {
		page := make([]int64, 50)
		for i := range page {
			page[i] = instance.ID + int64(i)
		}
		c, err := history.Compare(ctx, pool, compared(ctx).Setups, page)
		return len(c.Rows), err
	})
	read("algorithms/ranking-and-profiles", func(ctx context.Context) (int, error) {
		scores, err := history.LoadScores(ctx, pool, compared(ctx), nil)
		return len(scores.Ranking()) + len(scores.ColorProfile().Series) + len(scores.TimeProfile().Series), err
	})
	read("algorithms/regressions", func(ctx context.Context) (int, error) {
		found, err := regress.Find(ctx, pool, regress.Options{})
		return len(found.Changes), err
	})
	// The rollback leaves the registry as it was.
	read("tally-100-runs", func(ctx context.Context) (int, error) {
		tx, err := pool.Begin(ctx)
		if err != nil {
			return 0, err
		}
		tag, err := tx.Exec(ctx, `INSERT INTO runs (instance_id, algorithm, solver_version, seed, threads, budget_seconds,
				build_revision, host, cpu_model, status, colors, seconds_to_best)
			SELECT id, 'head', '2', 6, 1, 10, 'build2', 'node', 'cpu', 'finished', 30, 1 FROM generate_series(1, 100) id`)
		return int(tag.RowsAffected()), errors.Join(err, tx.Rollback(ctx))
	})
}
