-- Runs of an external solver are told apart by what the program was, whatever its version.

ALTER TABLE runs ADD fingerprint text;
ALTER TABLE setups ADD fingerprint text,
    DROP CONSTRAINT setups_algorithm_solver_version_build_revision_params_threa_key,
    ADD CONSTRAINT setups_once UNIQUE NULLS NOT DISTINCT
        (algorithm, solver_version, build_revision, params, threads, budget_seconds, iteration_limit, target, fingerprint);
-- Only the runs up to changed_after are stale for their fingerprint, so that daemons with
-- different builds of a program do not keep redoing each other's.
ALTER TABLE schedules ADD fingerprint text, ADD changed_after bigint;
CREATE INDEX runs_by_fingerprint ON runs (algorithm, solver_version, fingerprint, id) WHERE fingerprint IS NOT NULL;
CREATE INDEX tallies_of_failures ON tallies (setup_id) WHERE runs = 0;

CREATE OR REPLACE VIEW run_history AS
SELECT r.id AS run_id, i.name AS instance, r.algorithm, r.schedule,
       CASE WHEN r.status = 'running'
                 AND NOT EXISTS (SELECT FROM workers w WHERE w.id = r.worker_id AND w.expires_at > now())
            THEN 'lost' ELSE r.status END AS status,
       r.seed, r.start_coloring_id IS NOT NULL AS warm, r.threads,
       r.colors, r.lower_bound, r.sector_colors, r.piercing_colors, r.beta, r.iterations,
       r.started_at, r.wall_seconds, r.cpu_seconds, r.seconds_to_best,
       r.relax_seconds, r.sector_seconds, r.piercing_seconds, r.solver_version, r.host,
       r.member, r.vector_chromatic, r.params, r.budget_seconds, r.iteration_limit, r.target, r.benchmark,
       r.build_revision, r.cpu_model, r.coloring_sha256, r.ended_at, r.error, r.instance_id, r.retracted_at,
       r.hunt, r.resumed, r.routine, r.fingerprint
FROM runs r
LEFT JOIN instances i ON i.id = r.instance_id;
COMMENT ON COLUMN run_history.fingerprint IS 'Digest of an external solver''s command and files, marked "unsteady" if they changed during the run; NULL for any other algorithm.';

CREATE OR REPLACE VIEW benchmark_runs AS
SELECT r.id AS run_id, i.name AS instance, r.algorithm, r.solver_version, r.build_revision, r.params, r.threads,
       r.budget_seconds, r.iteration_limit,
       -- To stop at a bound that was already proven costs a run neither colors nor time to best.
       CASE WHEN r.target IS NULL OR r.benchmark
                 OR NOT EXISTS (SELECT FROM bounds b WHERE b.instance_id = r.instance_id AND b.status = 'checked'
                                AND b.lower_bound = r.target AND b.found_at <= r.started_at)
            THEN r.target END AS target,
       r.seed, r.status = 'failed' AS failed,
       CASE WHEN r.status = 'finished' THEN r.colors END AS colors,
       CASE WHEN r.status = 'finished' THEN r.lower_bound END AS lower_bound,
       CASE WHEN r.status = 'finished' THEN r.seconds_to_best END AS seconds_to_best,
       CASE WHEN r.status = 'finished' AND r.cpu_seconds >= 0.05 THEN r.cpu_seconds / nullif(r.iterations, 0) END AS pace,
       r.cpu_model, r.started_at, r.instance_id, r.fingerprint
FROM runs r
LEFT JOIN instances i ON i.id = r.instance_id
WHERE r.start_coloring_id IS NULL AND r.status IN ('finished', 'failed') AND r.retracted_at IS NULL AND NOT r.hunt;
COMMENT ON COLUMN benchmark_runs.fingerprint IS 'Digest of an external solver''s command and files, marked "unsteady" if they changed during the run; NULL for any other algorithm.';

CREATE OR REPLACE FUNCTION tally_runs(ids bigint[]) RETURNS void LANGUAGE plpgsql
SET search_path = public, pg_temp SET jit = off SET enable_seqscan = off SET plan_cache_mode = force_generic_plan AS $$
DECLARE
    setup_ids    integer[];
    instance_ids bigint[];
BEGIN
    INSERT INTO setups (algorithm, solver_version, build_revision, params, threads, budget_seconds, iteration_limit, target,
                        fingerprint, first_run_id)
    SELECT * FROM (
        SELECT algorithm, solver_version, build.revision, params, threads, budget_seconds, iteration_limit, target, fingerprint, min(run_id)
        FROM benchmark_runs, LATERAL (VALUES (NULL), (build_revision)) build(revision)
        WHERE run_id = ANY (ids)
        GROUP BY 1, 2, 3, 4, 5, 6, 7, 8, 9) r
    -- The conflict alone would use up an id for every run.
    WHERE NOT EXISTS (
        SELECT FROM setups s
        WHERE (s.algorithm, s.solver_version, s.params, s.threads) = (r.algorithm, r.solver_version, r.params, r.threads)
          AND (s.build_revision, s.budget_seconds, s.iteration_limit, s.target, s.fingerprint)
              IS NOT DISTINCT FROM (r.revision, r.budget_seconds, r.iteration_limit, r.target, r.fingerprint))
    ORDER BY 1, 2, 3, 4, 5, 6, 7, 8, 9
    ON CONFLICT DO NOTHING;

    WITH locked AS (
        INSERT INTO tallies AS t (setup_id, instance_id, run_ids)
        SELECT s.id, r.instance_id, array_agg(r.run_id)
        FROM benchmark_runs r
        JOIN setups s ON (s.algorithm, s.solver_version, s.params, s.threads) = (r.algorithm, r.solver_version, r.params, r.threads)
            AND (s.budget_seconds, s.iteration_limit, s.target, s.fingerprint)
                IS NOT DISTINCT FROM (r.budget_seconds, r.iteration_limit, r.target, r.fingerprint)
            AND (s.build_revision IS NULL OR s.build_revision = r.build_revision)
        WHERE r.run_id = ANY (ids)
        GROUP BY 1, 2 ORDER BY 1, 2
        ON CONFLICT (setup_id, instance_id) DO UPDATE SET run_ids = t.run_ids || excluded.run_ids
        RETURNING setup_id, instance_id)
    SELECT array_agg(setup_id), array_agg(instance_id) INTO setup_ids, instance_ids FROM locked;

    UPDATE tallies t
    SET (run_ids, runs, failed, min_colors, max_colors, hits, lower_bound, median_colors, mean_colors,
         seconds_to_best, cpu_model, colors, lower_bounds, seconds, paces, cpus) = (
        WITH counted AS (
            SELECT DISTINCT ON (seed) run_id, failed, colors, lower_bound, seconds_to_best, pace, cpu_model
            FROM benchmark_runs WHERE run_id = ANY (t.run_ids) ORDER BY seed, run_id DESC),
        best AS (SELECT colors, cpu_model FROM counted ORDER BY colors, run_id DESC LIMIT 1)
        SELECT array_agg(c.run_id), count(*) FILTER (WHERE NOT c.failed), count(*) FILTER (WHERE c.failed),
               min(c.colors), CASE WHEN every(c.failed OR c.colors IS NOT NULL) THEN max(c.colors) END,
               count(*) FILTER (WHERE c.colors = best.colors), max(c.lower_bound),
               -- A run without a coloring ranks last.
               CASE WHEN 2 * count(c.colors) > count(*) FILTER (WHERE NOT c.failed) THEN
                   percentile_cont(0.5) WITHIN GROUP (ORDER BY coalesce(c.colors, 2147483647)) FILTER (WHERE NOT c.failed) END,
               CASE WHEN every(c.failed OR c.colors IS NOT NULL) THEN avg(c.colors::float8) END,
               percentile_cont(0.5) WITHIN GROUP (ORDER BY c.seconds_to_best)
                   FILTER (WHERE (c.colors, c.cpu_model) = (best.colors, best.cpu_model)),
               min(best.cpu_model),
               coalesce(array_agg(c.colors) FILTER (WHERE NOT c.failed), '{}'),
               coalesce(array_agg(c.lower_bound) FILTER (WHERE NOT c.failed), '{}'),
               coalesce(array_agg(c.seconds_to_best) FILTER (WHERE NOT c.failed), '{}'),
               coalesce(array_agg(c.pace) FILTER (WHERE NOT c.failed), '{}'),
               coalesce(array_agg(hashtext(c.cpu_model)) FILTER (WHERE NOT c.failed), '{}')
        FROM counted c, best)
    FROM unnest(setup_ids, instance_ids) changed(setup_id, instance_id)
    WHERE (t.setup_id, t.instance_id) = (changed.setup_id, changed.instance_id);
END $$;

CREATE OR REPLACE VIEW benchmark_setups AS
SELECT id AS setup_id, algorithm, solver_version, build_revision, params, threads, budget_seconds, iteration_limit, target,
       dense_rank() OVER (PARTITION BY algorithm, build_revision IS NULL
                          ORDER BY CASE WHEN numbered AND build_revision IS NULL
                                        THEN string_to_array(ltrim(solver_version, 'v'), '.')::numeric[] END DESC,
                                   introduced DESC, last_used DESC NULLS LAST, tried DESC)::integer AS recency,
       (SELECT count(*) FROM tallies WHERE setup_id = s.id) AS instances, fingerprint,
       (SELECT count(*) FROM tallies WHERE setup_id = s.id AND runs = 0) AS failed_instances
FROM (SELECT *, every(solver_version ~ '^v?[0-9]+(\.[0-9]+)*$') OVER (PARTITION BY algorithm) AS numbered,
             min(first_run_id) OVER (PARTITION BY algorithm, solver_version, build_revision) AS introduced,
             CASE WHEN fingerprint NOT LIKE 'unsteady%' THEN (SELECT max(id) FROM runs r
                 WHERE (r.algorithm, r.solver_version, r.fingerprint) = (setups.algorithm, setups.solver_version, setups.fingerprint)
                   AND status = 'finished' AND retracted_at IS NULL AND NOT hunt)
             END AS last_used,
             min(first_run_id) OVER (PARTITION BY algorithm, solver_version, build_revision, fingerprint) AS tried
      FROM setups) s;
COMMENT ON COLUMN benchmark_setups.fingerprint IS 'Digest of an external solver''s command and files, marked "unsteady" if they changed during the run; NULL for any other algorithm.';
COMMENT ON COLUMN benchmark_setups.failed_instances IS 'Those of its instances on which every run failed.';

CREATE OR REPLACE VIEW benchmark_results AS
SELECT i.name AS instance, s.algorithm, s.solver_version, s.params, s.threads, s.budget_seconds, s.iteration_limit, s.target,
       t.runs, t.failed, t.min_colors, t.median_colors, t.mean_colors, t.max_colors,
       t.hits, t.hits::float8 / nullif(t.runs, 0) AS hit_rate, best.colors AS best_colors,
       cardinality(array_positions(t.colors, coalesce(best.colors, 0)))::float8 / nullif(t.runs, 0) AS record_rate,
       t.seconds_to_best AS median_seconds_to_best, t.cpu_model, t.lower_bound, t.setup_id, t.instance_id, s.fingerprint,
       (SELECT stddev_samp(c::float8) FROM unnest(t.colors) c WHERE t.mean_colors IS NOT NULL) AS stddev_colors
FROM tallies t
JOIN setups s ON s.id = t.setup_id AND s.build_revision IS NULL
LEFT JOIN instances i ON i.id = t.instance_id
LEFT JOIN standings best ON best.instance_id = t.instance_id;
COMMENT ON COLUMN benchmark_results.fingerprint IS 'Digest of an external solver''s command and files, marked "unsteady" if they changed during the run; NULL for any other algorithm.';
COMMENT ON COLUMN benchmark_results.stddev_colors IS 'Sample standard deviation of the colors; NULL without a mean, or with one run.';

CREATE OR REPLACE VIEW stale_work AS
SELECT s.name AS schedule, i.name AS instance, i.id AS instance_id, nullif(slot.seed, -1) AS seed,
       CASE WHEN p.finished_at IS NULL THEN 'never run'
            WHEN p.solver_version <> s.solver_version OR program.changed THEN 'new version'
            WHEN p.failures > 0 THEN 'failed'
            ELSE 'expired' END AS reason,
       p.finished_at AS last_run_at, p.last_run_id, coalesce(p.fruitless, 0) AS fruitless_runs
FROM schedules s
CROSS JOIN unnest(CASE WHEN s.benchmark THEN s.seeds ELSE '{-1}' END) slot(seed)
JOIN instances i ON i.archived_at IS NULL
    AND (s.tags = '{}' OR i.tags && s.tags)
    AND (s.name_regex IS NULL OR i.name ~ s.name_regex
         OR (s.name, i.id) IN (SELECT m.name, n.instance_id FROM schedules m JOIN instance_names n ON n.name ~ m.name_regex))
LEFT JOIN standings best ON best.instance_id = i.id
LEFT JOIN schedule_progress p
    ON (p.schedule, p.algorithm, p.instance_id, p.slot) = (s.name, s.algorithm, i.id, slot.seed),
-- A program that writes to its own files would otherwise be stale at every tick.
LATERAL (SELECT s.fingerprint IS NOT NULL AND p.last_run_id <= s.changed_after
                AND (SELECT coalesce(fingerprint <> s.fingerprint AND fingerprint NOT LIKE 'unsteady%', true)
                     FROM runs WHERE id = p.last_run_id) AS changed) program
WHERE NOT s.hunt AND (s.benchmark OR p.finished_at IS NULL OR (best.colors = best.lower_bound) IS NOT TRUE)
  AND (p.last_run_id IS NULL
       OR p.solver_version <> s.solver_version OR program.changed
       OR coalesce(p.retry_at, p.finished_at + s.stale_after) <= now()
       OR coalesce(p.retry_at - interval '1 day', p.finished_at) > now() + interval '1 minute');
