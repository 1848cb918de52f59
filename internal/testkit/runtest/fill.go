package runtest

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"os"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/colorbase/colorbase/internal/testkit/pgtest"
	"github.com/colorbase/colorbase/store"
)

// The size at which the registry is held to its response times.
const (
	Instances       = 10_000
	RunsPerInstance = 100
)

// ErrNotEmpty says that a registry is in use, and was left alone.
var ErrNotEmpty = errors.New("it has instances already")

//go:embed fill.sql
var script string

// Fill gives an empty registry the instances g00001, g00002 and so on, tagged
// family0 to family9, and a made-up year of runs on each. No solver runs, but
// every graph, coloring and bound is valid, and a size always gives the same figures.
//
// Of an instance's first 100 runs, 40 are benchmarks of four algorithms in
// versions 1 and 2 on five seeds, where version 2 of tabucol is the worse. Ten
// repeat earlier seeds. The rest belong to the improve schedule "auto".
func Fill(ctx context.Context, pool *pgxpool.Pool, instances, runsPerInstance int) error {
	err := pgx.BeginFunc(ctx, pool, func(tx pgx.Tx) error {
		var used bool
		if err := tx.QueryRow(ctx, `SELECT EXISTS (SELECT FROM instances)`).Scan(&used); err != nil {
			return err
		}
		if used {
			return ErrNotEmpty
		}
		_, err := tx.Exec(ctx, fmt.Sprintf(`CREATE TEMP TABLE size ON COMMIT DROP AS SELECT %d AS instances, %d AS runs; %s`,
			instances, runsPerInstance, script))
		return err
	})
	if err == nil {
		_, err = pool.Exec(ctx, `VACUUM ANALYZE instances, instance_names, edge_chunks, runs, colorings, bounds,
			standings, schedules, schedule_progress, setups, tallies`)
	}
	if err != nil {
		return fmt.Errorf("seed the registry: %w", err)
	}
	return nil
}

// Large returns a registry at full size. COLORBASE_SCALE_URL names one to
// keep between benchmarks, which is filled if it is empty.
func Large(b *testing.B) *store.Store {
	url := os.Getenv("COLORBASE_SCALE_URL")
	if url == "" {
		url = pgtest.URL(b)
	}
	db, err := store.Open(b.Context(), url)
	if err != nil {
		b.Fatal(err)
	}
	b.Cleanup(db.Close)
	if err := Fill(b.Context(), db.Pool(), Instances, RunsPerInstance); err != nil && !errors.Is(err, ErrNotEmpty) {
		b.Fatal(err)
	}
	return db
}
