CREATE OR REPLACE VIEW stale_work AS
SELECT s.name AS schedule, i.name AS instance, i.id AS instance_id, nullif(slot.seed, -1) AS seed,
       CASE WHEN p.finished_at IS NULL THEN 'never run'
            WHEN p.solver_version <> s.solver_version THEN 'new version'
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
    ON (p.schedule, p.algorithm, p.instance_id, p.slot) = (s.name, s.algorithm, i.id, slot.seed)
WHERE NOT s.hunt AND (s.benchmark OR p.finished_at IS NULL OR (best.colors = best.lower_bound) IS NOT TRUE)
  AND (p.last_run_id IS NULL
       OR p.solver_version <> s.solver_version
       OR coalesce(p.retry_at, p.finished_at + s.stale_after) <= now()
       OR coalesce(p.retry_at - interval '1 day', p.finished_at) > now() + interval '1 minute');
CREATE OR REPLACE FUNCTION tally_runs(ids bigint[]) RETURNS void LANGUAGE plpgsql
SET search_path = public, pg_temp SET jit = off SET enable_seqscan = off SET plan_cache_mode = force_generic_plan AS $$
DECLARE
    setup_ids    integer[];
    instance_ids bigint[];
BEGIN
    INSERT INTO setups (algorithm, solver_version, build_revision, params, threads, budget_seconds, iteration_limit, target, first_run_id)
    SELECT * FROM (
        SELECT algorithm, solver_version, build.revision, params, threads, budget_seconds, iteration_limit, target, min(run_id)
        FROM benchmark_runs, LATERAL (VALUES (NULL), (build_revision)) build(revision)
        WHERE run_id = ANY (ids)
        GROUP BY 1, 2, 3, 4, 5, 6, 7, 8) r
    -- The conflict alone would use up an id for every run.
    WHERE NOT EXISTS (
        SELECT FROM setups s
        WHERE (s.algorithm, s.solver_version, s.params, s.threads) = (r.algorithm, r.solver_version, r.params, r.threads)
          AND (s.build_revision, s.budget_seconds, s.iteration_limit, s.target)
              IS NOT DISTINCT FROM (r.revision, r.budget_seconds, r.iteration_limit, r.target))
    ORDER BY 1, 2, 3, 4, 5, 6, 7, 8
    ON CONFLICT DO NOTHING;

    WITH locked AS (
        INSERT INTO tallies AS t (setup_id, instance_id, run_ids)
        SELECT s.id, r.instance_id, array_agg(r.run_id)
        FROM benchmark_runs r
        JOIN setups s ON (s.algorithm, s.solver_version, s.params, s.threads) = (r.algorithm, r.solver_version, r.params, r.threads)
            AND (s.budget_seconds, s.iteration_limit, s.target) IS NOT DISTINCT FROM (r.budget_seconds, r.iteration_limit, r.target)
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
DROP VIEW run_history, benchmark_runs, benchmark_setups, benchmark_results;
DROP INDEX tallies_of_failures;
ALTER TABLE schedules DROP fingerprint, DROP changed_after;
ALTER TABLE runs DROP fingerprint;
-- Setups that differed only in their fingerprint become one.
SELECT set_config('colorbase.amending', 'on', true);
DELETE FROM tallies;
DELETE FROM setups;
ALTER TABLE setups DROP fingerprint, ADD UNIQUE NULLS NOT DISTINCT
    (algorithm, solver_version, build_revision, params, threads, budget_seconds, iteration_limit, target);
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
       r.hunt, r.resumed, r.routine
FROM runs r
LEFT JOIN instances i ON i.id = r.instance_id;
COMMENT ON VIEW run_history IS 'A row per run, with all that produced its result.';
COMMENT ON COLUMN run_history.run_id IS 'Number of the run.';
COMMENT ON COLUMN run_history.instance IS 'First name of the instance.';
COMMENT ON COLUMN run_history.algorithm IS 'Name of the algorithm.';
COMMENT ON COLUMN run_history.schedule IS 'The schedule that planned the run; NULL for one started by a command.';
COMMENT ON COLUMN run_history.status IS 'running, finished, interrupted, failed or lost.';
COMMENT ON COLUMN run_history.seed IS 'Seed of the random choices.';
COMMENT ON COLUMN run_history.warm IS 'Whether the run started from the best-known coloring.';
COMMENT ON COLUMN run_history.threads IS 'Threads that the solver was given.';
COMMENT ON COLUMN run_history.colors IS 'Fewest colors of the run, its warm start included.';
COMMENT ON COLUMN run_history.lower_bound IS 'Largest bound that the run proved.';
COMMENT ON COLUMN run_history.sector_colors IS 'Fewest colors from sector rounding.';
COMMENT ON COLUMN run_history.piercing_colors IS 'Fewest colors from piercing rounding.';
COMMENT ON COLUMN run_history.beta IS 'Largest β reached: the smallest angle across an edge, in radians.';
COMMENT ON COLUMN run_history.iterations IS 'Iterations over all threads; "colorbase algorithms" says what one is.';
COMMENT ON COLUMN run_history.started_at IS 'When the run started.';
COMMENT ON COLUMN run_history.wall_seconds IS 'Elapsed time of the solver, without loading and recording.';
COMMENT ON COLUMN run_history.cpu_seconds IS 'CPU time of the run''s own threads.';
COMMENT ON COLUMN run_history.seconds_to_best IS 'Seconds into the run at which it reached its colors.';
COMMENT ON COLUMN run_history.relax_seconds IS 'Time spent moving angles, over all threads.';
COMMENT ON COLUMN run_history.sector_seconds IS 'Time spent in sector rounding.';
COMMENT ON COLUMN run_history.piercing_seconds IS 'Time spent in piercing rounding.';
COMMENT ON COLUMN run_history.solver_version IS 'Version of the algorithm.';
COMMENT ON COLUMN run_history.host IS 'Machine that made the run.';
COMMENT ON COLUMN run_history.member IS 'The member of a portfolio that found the run''s best coloring.';
COMMENT ON COLUMN run_history.vector_chromatic IS 'Certified lower estimate of the vector chromatic number.';
COMMENT ON COLUMN run_history.params IS 'Parameters that differ from the defaults of that version.';
COMMENT ON COLUMN run_history.budget_seconds IS 'Time allowed; NULL for no limit.';
COMMENT ON COLUMN run_history.iteration_limit IS 'Iterations allowed; NULL for no limit.';
COMMENT ON COLUMN run_history.target IS 'Colors at which the run was to stop early.';
COMMENT ON COLUMN run_history.benchmark IS 'Whether the run was blind to what the registry knew.';
COMMENT ON COLUMN run_history.build_revision IS 'Source revision of the binary.';
COMMENT ON COLUMN run_history.cpu_model IS 'Processor of the host.';
COMMENT ON COLUMN run_history.coloring_sha256 IS 'Hash of the run''s best coloring, whether or not it was stored.';
COMMENT ON COLUMN run_history.ended_at IS 'When the end of the run was recorded.';
COMMENT ON COLUMN run_history.error IS 'Why the run failed.';
COMMENT ON COLUMN run_history.instance_id IS 'Key of the instance in the tables.';
COMMENT ON COLUMN run_history.retracted_at IS 'When the run was taken out of comparisons; amendment_history says why.';
COMMENT ON COLUMN run_history.hunt IS 'It is a turn of a hunt.';
COMMENT ON COLUMN run_history.resumed IS 'It went on from the search state of earlier runs.';
COMMENT ON COLUMN run_history.routine IS 'A turn of a hunt that has ended with no record, bound or failure. Lists leave these out unless asked.';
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
       r.cpu_model, r.started_at, r.instance_id
FROM runs r
LEFT JOIN instances i ON i.id = r.instance_id
WHERE r.start_coloring_id IS NULL AND r.status IN ('finished', 'failed') AND r.retracted_at IS NULL AND NOT r.hunt;
COMMENT ON VIEW benchmark_runs IS 'A row per run that may enter a comparison: cold, and finished or failed.';
COMMENT ON COLUMN benchmark_runs.run_id IS 'Number of the run.';
COMMENT ON COLUMN benchmark_runs.instance IS 'First name of the instance.';
COMMENT ON COLUMN benchmark_runs.algorithm IS 'Name of the algorithm.';
COMMENT ON COLUMN benchmark_runs.solver_version IS 'Version of the algorithm.';
COMMENT ON COLUMN benchmark_runs.build_revision IS 'Source revision of the binary.';
COMMENT ON COLUMN benchmark_runs.params IS 'Parameters that differ from the defaults of that version.';
COMMENT ON COLUMN benchmark_runs.threads IS 'Threads that the solver was given.';
COMMENT ON COLUMN benchmark_runs.budget_seconds IS 'Time allowed; NULL for no limit.';
COMMENT ON COLUMN benchmark_runs.iteration_limit IS 'Iterations allowed; NULL for no limit.';
COMMENT ON COLUMN benchmark_runs.target IS 'Colors at which the run was to stop; NULL if that was only the known lower bound.';
COMMENT ON COLUMN benchmark_runs.seed IS 'Seed of the random choices.';
COMMENT ON COLUMN benchmark_runs.failed IS 'Whether the run failed. A failed run has no figures here.';
COMMENT ON COLUMN benchmark_runs.colors IS 'Fewest colors of the run; NULL if it found no coloring.';
COMMENT ON COLUMN benchmark_runs.lower_bound IS 'Largest bound that the run proved.';
COMMENT ON COLUMN benchmark_runs.seconds_to_best IS 'Seconds into the run at which it reached its colors.';
COMMENT ON COLUMN benchmark_runs.pace IS 'CPU seconds per iteration; NULL for a run under 50 ms, which is too short to tell.';
COMMENT ON COLUMN benchmark_runs.cpu_model IS 'Processor of the host.';
COMMENT ON COLUMN benchmark_runs.started_at IS 'When the run started.';
COMMENT ON COLUMN benchmark_runs.instance_id IS 'Key of the instance in the tables.';
CREATE OR REPLACE VIEW benchmark_setups AS
SELECT id AS setup_id, algorithm, solver_version, build_revision, params, threads, budget_seconds, iteration_limit, target,
       dense_rank() OVER (PARTITION BY algorithm, build_revision IS NULL
                          ORDER BY CASE WHEN numbered AND build_revision IS NULL
                                        THEN string_to_array(ltrim(solver_version, 'v'), '.')::numeric[] END DESC,
                                   introduced DESC)::integer AS recency,
       (SELECT count(*) FROM tallies WHERE setup_id = s.id) AS instances
FROM (SELECT *, every(solver_version ~ '^v?[0-9]+(\.[0-9]+)*$') OVER (PARTITION BY algorithm) AS numbered,
             min(first_run_id) OVER (PARTITION BY algorithm, solver_version, build_revision) AS introduced
      FROM setups) s;
COMMENT ON VIEW benchmark_setups IS
    'A row per way in which an algorithm has been run cold: once for its version, and once for each build of that version.';
COMMENT ON COLUMN benchmark_setups.setup_id IS 'Key of the setup.';
COMMENT ON COLUMN benchmark_setups.algorithm IS 'Name of the algorithm.';
COMMENT ON COLUMN benchmark_setups.solver_version IS 'Version of the algorithm.';
COMMENT ON COLUMN benchmark_setups.build_revision IS 'Source revision of the binary; NULL for all builds together.';
COMMENT ON COLUMN benchmark_setups.params IS 'Parameters that differ from the defaults of that version.';
COMMENT ON COLUMN benchmark_setups.threads IS 'Threads for each run.';
COMMENT ON COLUMN benchmark_setups.budget_seconds IS 'Time allowed; NULL for no limit.';
COMMENT ON COLUMN benchmark_setups.iteration_limit IS 'Iterations allowed; NULL for no limit.';
COMMENT ON COLUMN benchmark_setups.target IS 'Colors at which runs were to stop; NULL for none.';
COMMENT ON COLUMN benchmark_setups.recency IS
    '1 for the algorithm''s newest version or build, 2 for the one before. Versions such as 1.10 go by number, all else by first run.';
COMMENT ON COLUMN benchmark_setups.instances IS 'Instances that the setup has been run on.';
CREATE OR REPLACE VIEW benchmark_results AS
SELECT i.name AS instance, s.algorithm, s.solver_version, s.params, s.threads, s.budget_seconds, s.iteration_limit, s.target,
       t.runs, t.failed, t.min_colors, t.median_colors, t.mean_colors, t.max_colors,
       t.hits, t.hits::float8 / nullif(t.runs, 0) AS hit_rate, best.colors AS best_colors,
       cardinality(array_positions(t.colors, coalesce(best.colors, 0)))::float8 / nullif(t.runs, 0) AS record_rate,
       t.seconds_to_best AS median_seconds_to_best, t.cpu_model, t.lower_bound, t.setup_id, t.instance_id
FROM tallies t
JOIN setups s ON s.id = t.setup_id AND s.build_revision IS NULL
LEFT JOIN instances i ON i.id = t.instance_id
LEFT JOIN standings best ON best.instance_id = t.instance_id;
COMMENT ON VIEW benchmark_results IS
    'A row per instance, algorithm, version, parameters and budget, over cold runs. Each seed counts once, by its latest run.';
COMMENT ON COLUMN benchmark_results.instance IS 'First name of the instance.';
COMMENT ON COLUMN benchmark_results.algorithm IS 'Name of the algorithm.';
COMMENT ON COLUMN benchmark_results.solver_version IS 'Version of the algorithm.';
COMMENT ON COLUMN benchmark_results.params IS 'Parameters that differ from the defaults of that version.';
COMMENT ON COLUMN benchmark_results.threads IS 'Threads for each run.';
COMMENT ON COLUMN benchmark_results.budget_seconds IS 'Time allowed; NULL for no limit.';
COMMENT ON COLUMN benchmark_results.iteration_limit IS 'Iterations allowed; NULL for no limit.';
COMMENT ON COLUMN benchmark_results.target IS 'Colors at which runs were to stop; NULL for none.';
COMMENT ON COLUMN benchmark_results.runs IS 'Seeds whose run finished.';
COMMENT ON COLUMN benchmark_results.failed IS 'Seeds whose run failed. They are in no other column.';
COMMENT ON COLUMN benchmark_results.min_colors IS 'Fewest colors of a run.';
COMMENT ON COLUMN benchmark_results.median_colors IS 'Median colors; NULL unless most runs found a coloring.';
COMMENT ON COLUMN benchmark_results.mean_colors IS 'Mean colors; NULL unless all runs found a coloring.';
COMMENT ON COLUMN benchmark_results.max_colors IS 'Most colors of a run; NULL unless all runs found a coloring.';
COMMENT ON COLUMN benchmark_results.hits IS 'Runs that reached min_colors.';
COMMENT ON COLUMN benchmark_results.hit_rate IS 'hits over runs.';
COMMENT ON COLUMN benchmark_results.best_colors IS 'The verified record of the instance, whoever set it.';
COMMENT ON COLUMN benchmark_results.record_rate IS 'Share of the runs that reached best_colors.';
COMMENT ON COLUMN benchmark_results.median_seconds_to_best IS 'Median seconds to reach min_colors, over the hits on cpu_model.';
COMMENT ON COLUMN benchmark_results.cpu_model IS 'Processor of the latest hit.';
COMMENT ON COLUMN benchmark_results.lower_bound IS 'Largest bound that a run proved.';
COMMENT ON COLUMN benchmark_results.setup_id IS 'Key of the row in benchmark_setups.';
COMMENT ON COLUMN benchmark_results.instance_id IS 'Key of the instance in the tables.';
SELECT tally_runs(array_agg(id)) FROM runs;
SELECT set_config('colorbase.amending', '', true);
