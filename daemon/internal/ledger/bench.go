package ledger

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/internal/postgres"
)

// Now returns the time on the database's clock.
func (l *Ledger) Now(ctx context.Context) (time.Time, error) {
	var now time.Time
	err := l.pool.QueryRow(ctx, `SELECT now()`).Scan(&now)
	return now, postgres.Wrap("read the clock", err)
}

// Done is a run that answers for a benchmark's instance and seed.
type Done struct {
	RunID      int64
	InstanceID int64
	Seed       int64
	Failed     bool
}

// Benchmarked returns, for each of the instances and each seed, the latest
// finished run of this build that did the same work as like. Failing that, it
// returns one that has failed since the given time. No run from before a change of the
// program counts, even one that has been undone. From that time on any fingerprint does,
// so that a bench ends even if its program keeps changing.
func (l *Ledger) Benchmarked(ctx context.Context, like Job, revision string, instanceIDs []int64, since time.Time) ([]Done, error) {
	rows, _ := l.pool.Query(ctx, `SELECT DISTINCT ON (instance_id, seed) id, instance_id, seed, status = 'failed' FROM runs
		WHERE instance_id = ANY ($1) AND benchmark AND retracted_at IS NULL AND (status = 'finished' OR status = 'failed' AND ended_at >= $2)
		  AND (algorithm, solver_version, build_revision, params, threads) = ($3, $4, $5, coalesce($6::jsonb, '{}'), $7)
		  AND (coalesce(budget_seconds, 0), coalesce(iteration_limit, 0), coalesce(target, 0)) = ($8, $9, $10)
		  AND (started_at >= $2 OR coalesce(fingerprint, '') = $11
		       AND id > (SELECT coalesce(max(id), 0) FROM runs WHERE (algorithm, solver_version) = ($3, $4) AND fingerprint <> $11
		                 AND status = 'finished' AND retracted_at IS NULL AND NOT hunt))
		ORDER BY instance_id, seed, coalesce(fingerprint, '') <> $11, status = 'failed', id DESC`,
		instanceIDs, since, like.Algorithm, like.Version, revision, like.Params, like.Threads,
		like.Budget.Seconds(), like.Iterations, like.Target, like.Fingerprint)
	done, err := pgx.CollectRows(rows, pgx.RowToStructByPos[Done])
	return done, postgres.Wrap("find finished runs", err)
}
