package planner

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/colorbase/colorbase/daemon/internal/runstore"
	"github.com/colorbase/colorbase/internal/base/buildinfo"
	"github.com/colorbase/colorbase/internal/storage/postgres"
)

// Trial is the runs of a bench with one algorithm. The missing ones are requests in the plan.
type Trial struct {
	Key         string       // the same for the same work, so that a bench finds what a killed one left
	Like        runstore.Job // all but the instance and seed of each run
	InstanceIDs []int64
	Seeds       []int64
}

// Cell is an instance and seed of a trial.
type Cell struct {
	InstanceID int64
	RunID      int64 // 0 if it has no run yet
	Failed     bool
}

// Request asks for the runs that the trial lacks, and returns its cells by seed and
// instance, without those of instances that have been removed.
//
// A cell has the latest finished run of this build that did the same work. Failing that, it
// has one that has failed since the given time. No run from before a change of the program
// counts, even one that has been undone. From that time on any fingerprint does, so that a
// bench ends even if its program keeps changing.
func (t Trial) Request(ctx context.Context, pool *pgxpool.Pool, since time.Time) ([]Cell, error) {
	rows, _ := pool.Query(ctx, `WITH done AS (
			SELECT DISTINCT ON (instance_id, seed) id, instance_id, seed, status = 'failed' AS failed FROM runs
			WHERE instance_id = ANY (@instances) AND benchmark AND retracted_at IS NULL AND (status = 'finished' OR status = 'failed' AND ended_at >= @since)
			  AND (algorithm, solver_version, build_revision, params, threads) = (@algorithm, @version, @revision, coalesce(@params::jsonb, '{}'), @threads)
			  AND (coalesce(budget_seconds, 0), coalesce(iteration_limit, 0), coalesce(target, 0)) = (@budget, @iterations, @target)
			  AND (started_at >= @since OR coalesce(fingerprint, '') = @fingerprint
			       AND started_at > (SELECT coalesce(max(started_at), '-infinity') FROM runs WHERE @fingerprint <> '' AND algorithm = @algorithm
			                 AND (solver_version, fingerprint) <> (@version, @fingerprint) AND retracted_at IS NULL AND NOT hunt))
			ORDER BY instance_id, seed, coalesce(fingerprint, '') <> @fingerprint, status = 'failed', started_at DESC, id DESC),
		cells AS (
			SELECT * FROM (SELECT * FROM unnest(@instances::bigint[]) WITH ORDINALITY listed (instance_id, place)
			               WHERE instance_id IN (SELECT id FROM instances WHERE id = ANY (@instances) FOR KEY SHARE)) kept
			CROSS JOIN unnest(@seeds::bigint[]) seed LEFT JOIN done USING (instance_id, seed)),
		asked AS (
			INSERT INTO requests (bench, instance_id, seed, algorithm, solver_version, build_revision, fingerprint, params, threads,
				budget_seconds, iteration_limit, target)
			SELECT @key, instance_id, seed, @algorithm, @version, @revision, @fingerprint, coalesce(@params::jsonb, '{}'), @threads,
				nullif(@budget, 0), nullif(@iterations, 0), nullif(@target, 0)
			FROM cells WHERE id IS NULL ORDER BY seed, place ON CONFLICT DO NOTHING)
		SELECT instance_id, coalesce(id, 0), failed IS TRUE FROM cells ORDER BY seed, place`,
		pgx.NamedArgs{
			"key": t.Key, "instances": t.InstanceIDs, "seeds": t.Seeds, "since": since, "revision": buildinfo.Revision(),
			"algorithm": t.Like.Algorithm, "version": t.Like.Version, "fingerprint": t.Like.Fingerprint, "params": t.Like.Params,
			"threads": t.Like.Threads, "budget": t.Like.Budget.Seconds(), "iterations": t.Like.Iterations, "target": t.Like.Target,
		})
	cells, err := pgx.CollectRows(rows, pgx.RowToStructByPos[Cell])
	return cells, postgres.Wrap("ask for the bench's runs", err)
}

// Withdraw deletes the requests of the trials with these keys, and of any other those that have
// been answered, or that are a day old and suit no live worker.
func Withdraw(ctx context.Context, pool *pgxpool.Pool, keys []string) error {
	_, err := pool.Exec(ctx, `DELETE FROM requests r WHERE bench = ANY ($1) OR bench IS NOT NULL AND (outcome IS NOT NULL
		OR requested_at < now() - interval '1 day'
		   AND NOT EXISTS (SELECT FROM workers w WHERE expires_at > now() - interval '1 hour' AND can_answer(w, r)))`, keys)
	return postgres.Wrap("withdraw the bench's runs", err)
}
