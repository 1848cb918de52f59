-- Benchmark history: which runs are comparable, and what they add up to.

CREATE VIEW benchmark_runs AS
SELECT r.id AS run_id, i.name AS instance, r.algorithm, r.solver_version, r.build_revision, r.params, r.threads,
       r.budget_seconds, r.iteration_limit,
       -- To stop at a bound that was already proven costs a run neither colors nor time to best.
       CASE WHEN r.target IS NULL OR r.benchmark
                 OR NOT EXISTS (SELECT FROM bounds b WHERE b.instance_id = r.instance_id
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
WHERE r.start_coloring_id IS NULL AND r.status IN ('finished', 'failed');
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

-- Each run counts in two setups: that of its version over all builds, where
-- build_revision is NULL, and that of its build.
CREATE TABLE setups (
    id              integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    algorithm       text NOT NULL,
    solver_version  text NOT NULL,
    build_revision  text,
    params          jsonb NOT NULL,
    threads         integer NOT NULL,
    budget_seconds  float8,
    iteration_limit bigint,
    target          integer,
    first_run_id    bigint NOT NULL,
    UNIQUE NULLS NOT DISTINCT
        (algorithm, solver_version, build_revision, params, threads, budget_seconds, iteration_limit, target)
);
COMMENT ON TABLE setups IS 'Each way in which an algorithm has been run, kept by a trigger; read it through benchmark_setups.';

CREATE TABLE tallies (
    setup_id        integer NOT NULL,
    instance_id     bigint NOT NULL,
    runs            integer,
    failed          integer,
    min_colors      integer,
    max_colors      integer,
    hits            integer,
    lower_bound     integer,
    median_colors   float8,
    mean_colors     float8,
    seconds_to_best float8,
    cpu_model       text,
    -- An element for each finished run that counts, by seed.
    colors          integer[],
    lower_bounds    integer[],
    seconds         float8[],
    paces           float8[],
    cpus            integer[],
    -- Those runs and the failed ones.
    run_ids         bigint[] NOT NULL,
    PRIMARY KEY (setup_id, instance_id)
);
CREATE INDEX ON tallies (instance_id);
COMMENT ON TABLE tallies IS
    'The runs of each setup on each instance, kept by a trigger so that no comparison reads all runs; read it through benchmark_results.';

-- Adds runs to their tallies. A seed that is run again is not a new sample, so
-- only its latest run counts.
--
-- Writers of one tally queue on its row in the second statement, so the third
-- sees the runs of all who came before. The settings keep the cached plans on
-- the indexes however small the tables were when they were made.
CREATE FUNCTION tally_runs(ids bigint[]) RETURNS void LANGUAGE plpgsql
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

SELECT tally_runs(array_agg(run_id)) FROM benchmark_runs;

CREATE FUNCTION tally_run() RETURNS trigger LANGUAGE plpgsql SET search_path = public, pg_temp AS $$
BEGIN
    PERFORM tally_runs(ARRAY[NEW.id]);
    RETURN NULL;
END $$;
CREATE TRIGGER tally AFTER INSERT OR UPDATE OF status ON runs FOR EACH ROW
    WHEN (NEW.start_coloring_id IS NULL AND NEW.status IN ('finished', 'failed'))
    EXECUTE FUNCTION tally_run();

CREATE TRIGGER derived BEFORE INSERT OR UPDATE OR DELETE OR TRUNCATE ON setups
    FOR EACH STATEMENT WHEN (pg_trigger_depth() = 0) EXECUTE FUNCTION refuse_change('setups follow from runs');
CREATE TRIGGER derived BEFORE INSERT OR UPDATE OR DELETE OR TRUNCATE ON tallies
    FOR EACH STATEMENT WHEN (pg_trigger_depth() = 0) EXECUTE FUNCTION refuse_change('tallies follow from runs');

CREATE VIEW benchmark_setups AS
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

CREATE VIEW benchmark_results AS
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

CREATE VIEW benchmark_samples AS
SELECT t.setup_id, i.name AS instance, t.colors, t.lower_bounds, t.seconds AS seconds_to_best, t.paces, t.cpus,
       t.failed, t.run_ids, t.instance_id
FROM tallies t
LEFT JOIN instances i ON i.id = t.instance_id;
COMMENT ON VIEW benchmark_samples IS 'A row per setup and instance, with the figures of the runs that count, for statistical tests.';
COMMENT ON COLUMN benchmark_samples.setup_id IS 'Key of the row in benchmark_setups.';
COMMENT ON COLUMN benchmark_samples.instance IS 'First name of the instance.';
COMMENT ON COLUMN benchmark_samples.colors IS 'Colors of each finished run; NULL for one that found no coloring.';
COMMENT ON COLUMN benchmark_samples.lower_bounds IS 'The bound that each of those runs proved.';
COMMENT ON COLUMN benchmark_samples.seconds_to_best IS 'When each reached its colors.';
COMMENT ON COLUMN benchmark_samples.paces IS 'The CPU seconds per iteration of each.';
COMMENT ON COLUMN benchmark_samples.cpus IS 'For each, a number that is equal for equal processor models.';
COMMENT ON COLUMN benchmark_samples.failed IS 'Seeds whose run failed.';
COMMENT ON COLUMN benchmark_samples.run_ids IS 'The latest run of each seed, finished or failed.';
COMMENT ON COLUMN benchmark_samples.instance_id IS 'Key of the instance in the tables.';

CREATE VIEW rounding_results AS
SELECT i.name AS instance, s.algorithm, s.solver_version, s.params, s.threads, s.budget_seconds, s.iteration_limit, s.target,
       r.*, t.setup_id, t.instance_id
FROM tallies t
JOIN setups s ON s.id = t.setup_id AND s.build_revision IS NULL
JOIN instances i ON i.id = t.instance_id,
LATERAL (SELECT count(*) AS runs, min(sector_colors) AS min_sector_colors, min(piercing_colors) AS min_piercing_colors,
                avg(sector_colors::float8) AS sector_colors, avg(piercing_colors::float8) AS piercing_colors,
                avg((sector_colors - piercing_colors)::float8) AS colors_saved,
                count(*) FILTER (WHERE piercing_colors < sector_colors) AS piercing_wins,
                avg(relax_seconds) AS relax_seconds, avg(sector_seconds) AS sector_seconds, avg(piercing_seconds) AS piercing_seconds
         FROM runs WHERE id = ANY (t.run_ids) AND status = 'finished' AND sector_colors IS NOT NULL) r
WHERE r.runs > 0;
COMMENT ON VIEW rounding_results IS 'Sector against piercing rounding, for each row of benchmark_results whose runs applied both.';
COMMENT ON COLUMN rounding_results.instance IS 'First name of the instance.';
COMMENT ON COLUMN rounding_results.algorithm IS 'Name of the algorithm.';
COMMENT ON COLUMN rounding_results.solver_version IS 'Version of the algorithm.';
COMMENT ON COLUMN rounding_results.params IS 'Parameters that differ from the defaults of that version.';
COMMENT ON COLUMN rounding_results.threads IS 'Threads for each run.';
COMMENT ON COLUMN rounding_results.budget_seconds IS 'Time allowed; NULL for no limit.';
COMMENT ON COLUMN rounding_results.iteration_limit IS 'Iterations allowed; NULL for no limit.';
COMMENT ON COLUMN rounding_results.target IS 'Colors at which runs were to stop; NULL for none.';
COMMENT ON COLUMN rounding_results.runs IS 'Finished runs that applied both roundings.';
COMMENT ON COLUMN rounding_results.min_sector_colors IS 'Fewest colors from sector rounding.';
COMMENT ON COLUMN rounding_results.min_piercing_colors IS 'Fewest colors from piercing rounding.';
COMMENT ON COLUMN rounding_results.sector_colors IS 'Mean colors from sector rounding.';
COMMENT ON COLUMN rounding_results.piercing_colors IS 'Mean colors from piercing rounding.';
COMMENT ON COLUMN rounding_results.colors_saved IS 'sector_colors minus piercing_colors.';
COMMENT ON COLUMN rounding_results.piercing_wins IS 'Runs in which piercing gave fewer colors.';
COMMENT ON COLUMN rounding_results.relax_seconds IS 'Mean time of a run spent moving angles.';
COMMENT ON COLUMN rounding_results.sector_seconds IS 'Mean time of a run spent in sector rounding.';
COMMENT ON COLUMN rounding_results.piercing_seconds IS 'Mean time of a run spent in piercing rounding.';
COMMENT ON COLUMN rounding_results.setup_id IS 'Key of the row in benchmark_setups.';
COMMENT ON COLUMN rounding_results.instance_id IS 'Key of the instance in the tables.';

CREATE VIEW run_traces AS
SELECT r.id AS run_id, i.name AS instance, r.algorithm, p.step::integer, p.seconds, p.colors, r.instance_id
FROM runs r
LEFT JOIN instances i ON i.id = r.instance_id,
unnest(r.trace_seconds, r.trace_colors) WITH ORDINALITY p(seconds, colors, step);
COMMENT ON VIEW run_traces IS 'A row for each time that a run beat its own best, record or not. Filter by run or instance.';
COMMENT ON COLUMN run_traces.run_id IS 'Number of the run.';
COMMENT ON COLUMN run_traces.instance IS 'First name of the instance.';
COMMENT ON COLUMN run_traces.algorithm IS 'Name of the algorithm.';
COMMENT ON COLUMN run_traces.step IS 'Place in the trace, from 1. The first step of a warm run is its start.';
COMMENT ON COLUMN run_traces.seconds IS 'Seconds into the run.';
COMMENT ON COLUMN run_traces.colors IS 'Fewest colors of the run from then on.';
COMMENT ON COLUMN run_traces.instance_id IS 'Key of the instance in the tables.';

CREATE VIEW record_periods AS
SELECT instance, colors, found_at AS held_from,
       lead(found_at) OVER (PARTITION BY instance_id, instance ORDER BY colors DESC) AS held_until,
       algorithm, run_id, instance_id
FROM improvement_history;
COMMENT ON VIEW record_periods IS 'A row per record, with the time for which it stood.';
COMMENT ON COLUMN record_periods.instance IS 'First name of the instance.';
COMMENT ON COLUMN record_periods.colors IS 'The record.';
COMMENT ON COLUMN record_periods.held_from IS 'When it was stored.';
COMMENT ON COLUMN record_periods.held_until IS 'When it was beaten; NULL while it stands.';
COMMENT ON COLUMN record_periods.algorithm IS 'What found it, or "submitted".';
COMMENT ON COLUMN record_periods.run_id IS 'The run that found it.';
COMMENT ON COLUMN record_periods.instance_id IS 'Key of the instance in the tables.';

CREATE FUNCTION best_results_as_of(moment timestamptz)
RETURNS TABLE (instance text, colors integer, lower_bound integer, optimal boolean, algorithm text, found_at timestamptz)
LANGUAGE sql STABLE
BEGIN ATOMIC
    SELECT i.name, c.colors, b.lower_bound, coalesce(c.colors = b.lower_bound, false), c.algorithm, c.held_from
    FROM instances i
    LEFT JOIN record_periods c ON c.instance_id = i.id AND c.held_from <= moment AND (c.held_until <= moment) IS NOT TRUE
    LEFT JOIN (SELECT instance_id, max(bounds.lower_bound) AS lower_bound FROM bounds
               WHERE bounds.found_at <= moment GROUP BY instance_id) b ON b.instance_id = i.id
    WHERE i.imported_at <= moment;
END;
COMMENT ON FUNCTION best_results_as_of IS 'The records as they stood at a moment, with a row per instance registered by then.';
