-- What came from another registry in a bundle says so, and a bound has an author.

ALTER TABLE runs ADD origin text, ADD merged_at timestamptz,
    ADD target_proven boolean, -- of a merged run: its target was a bound that its origin had proven
    DROP CONSTRAINT runs_start_coloring_id_fkey;
COMMENT ON COLUMN runs.start_coloring_id IS 'The record that a warm run started from; 0 for one that only its origin has.';
ALTER TABLE colorings ADD origin text, ADD merged_at timestamptz;
ALTER TABLE bounds ADD author text, ADD note text, ADD origin text, ADD merged_at timestamptz;

-- A merge inserts a record like any other, and then amends it to what its origin says.
CREATE TRIGGER found_here BEFORE INSERT ON colorings FOR EACH ROW WHEN (num_nonnulls(NEW.origin, NEW.merged_at) > 0)
    EXECUTE FUNCTION refuse_change('only "colorbase bundle merge" sets origin and merged_at');
CREATE TRIGGER found_here BEFORE INSERT ON bounds FOR EACH ROW WHEN (num_nonnulls(NEW.origin, NEW.merged_at) > 0)
    EXECUTE FUNCTION refuse_change('only "colorbase bundle merge" sets origin and merged_at');

-- The triggers tally and started pass over merged runs, since a merge does their work once for all of them.
CREATE OR REPLACE TRIGGER tally AFTER INSERT OR UPDATE OF status ON runs FOR EACH ROW
    WHEN (NEW.start_coloring_id IS NULL AND NEW.status IN ('finished', 'failed') AND NEW.origin IS NULL)
    EXECUTE FUNCTION tally_run();
CREATE OR REPLACE TRIGGER started AFTER INSERT OR UPDATE OF started_at ON runs FOR EACH ROW WHEN (NEW.origin IS NULL)
    EXECUTE FUNCTION note_last_run();

-- Refuses an implausible run. A merge may bring one that was retracted for its false claim.
CREATE OR REPLACE FUNCTION check_run() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp AS $$
DECLARE
    record integer;
BEGIN
    IF (NEW.trace_colors, NEW.trace_seconds) IS DISTINCT FROM (OLD.trace_colors, OLD.trace_seconds)
       AND NOT (is_list(NEW.trace_colors) AND is_list(NEW.trace_seconds)) THEN
        RAISE EXCEPTION 'a trace is two lists without NULLs' USING ERRCODE = 'check_violation';
    END IF;
    IF NEW.params IS DISTINCT FROM OLD.params AND (jsonb_typeof(NEW.params) <> 'object'
       OR jsonb_path_exists(NEW.params, 'strict $.* ? (@.type() != "number")', silent => true)) THEN
        RAISE EXCEPTION 'params is an object of numbers, not %', NEW.params USING ERRCODE = 'check_violation';
    END IF;
    IF NEW.status = 'finished' AND NEW.retracted_at IS NULL THEN
        record := colors FROM standings WHERE instance_id = NEW.instance_id;
        IF record > ANY (NEW.trace_colors || NEW.colors) THEN
            RAISE EXCEPTION 'the run claims fewer colors than the record of %: store its coloring first', record
                USING ERRCODE = 'check_violation';
        ELSIF NEW.lower_bound > record THEN
            RAISE EXCEPTION 'the run claims a bound of %, and % colors are enough', NEW.lower_bound, record
                USING ERRCODE = 'check_violation';
        END IF;
    END IF;
    RETURN NEW;
END $$;

-- The latest run of a seed is the last to have started, whenever it arrived.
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
            SELECT DISTINCT ON (seed) run_id, failed, colors, lower_bound, seconds_to_best, pace, cpu_model, started_at
            FROM benchmark_runs WHERE run_id = ANY (t.run_ids) ORDER BY seed, started_at DESC, run_id DESC),
        best AS (SELECT colors, cpu_model FROM counted ORDER BY colors, started_at DESC, run_id DESC LIMIT 1)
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

-- It lets benchmark_setups find when each external program last ran.
CREATE INDEX runs_of_programs ON runs (algorithm, solver_version, fingerprint, started_at) WHERE fingerprint IS NOT NULL;

-- Versions, programs and builds are dated by when their runs started, and not by when a merge brought them.
CREATE OR REPLACE VIEW benchmark_setups AS
WITH dated AS MATERIALIZED (
    SELECT *, min(first_run_at) OVER (PARTITION BY algorithm, build_revision) AS build_began,
           CASE WHEN every(solver_version ~ '^v?[0-9]+(\.[0-9]+)*$') OVER (PARTITION BY algorithm)
                THEN string_to_array(ltrim(solver_version, 'v'), '.')::numeric[] END AS number,
           -- A program can be put back. A built-in algorithm gets a new version for that.
           coalesce((SELECT max(started_at) FROM runs r WHERE (r.algorithm, r.solver_version, r.fingerprint) = (s.algorithm, s.solver_version, s.fingerprint)
                     AND start_coloring_id IS NULL AND NOT hunt AND retracted_at IS NULL),
                    min(first_run_at) OVER (PARTITION BY algorithm, solver_version, fingerprint)) AS last_run
    -- The first run may have gone with its instance.
    FROM (SELECT *, (SELECT started_at FROM runs WHERE id >= first_run_id ORDER BY id LIMIT 1) AS first_run_at FROM setups OFFSET 0) s),
versions AS MATERIALIZED (
    SELECT algorithm, solver_version, number, min(first_run_at) AS first_run, max(last_run) AS last_run
    FROM dated GROUP BY 1, 2, 3),
-- A lower number that first ran after a higher one is a baseline made afterwards, and stays behind it.
placed AS (
    SELECT v.algorithm, v.solver_version, min(later.last_run) AS version_ran
    FROM versions v
    JOIN versions later ON later.algorithm = v.algorithm
        AND (later.solver_version = v.solver_version OR later.number > v.number AND later.first_run < v.first_run)
    GROUP BY 1, 2)
SELECT id AS setup_id, algorithm, solver_version, build_revision, params, threads, budget_seconds, iteration_limit, target,
       dense_rank() OVER (PARTITION BY algorithm, build_revision IS NULL
                          ORDER BY build_began DESC, version_ran DESC, number DESC, last_run DESC)::integer AS recency,
       (SELECT count(*) FROM tallies WHERE setup_id = s.id) AS instances, fingerprint,
       (SELECT count(*) FROM tallies WHERE setup_id = s.id AND runs = 0) AS failed_instances
FROM dated s JOIN placed USING (algorithm, solver_version);

CREATE OR REPLACE VIEW benchmark_runs AS
SELECT r.id AS run_id, i.name AS instance, r.algorithm, r.solver_version, r.build_revision, r.params, r.threads,
       r.budget_seconds, r.iteration_limit,
       -- To stop at a bound that was already proven costs a run neither colors nor time to best.
       CASE WHEN r.target IS NULL OR r.benchmark
                 OR NOT coalesce(r.target_proven, EXISTS (
                     SELECT FROM bounds b WHERE b.instance_id = r.instance_id AND b.status = 'checked'
                                AND b.lower_bound = r.target AND coalesce(b.merged_at, b.found_at) <= r.started_at))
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
       r.hunt, r.resumed, r.routine, r.fingerprint,
       r.sector_seconds_to_best, r.piercing_seconds_to_best, r.sector_iterations_to_best, r.piercing_iterations_to_best,
       r.roundings, r.piercing_fewer::float8 / nullif(r.roundings, 0) AS piercing_share, r.origin, r.merged_at
FROM runs r
LEFT JOIN instances i ON i.id = r.instance_id;
COMMENT ON COLUMN run_history.origin IS 'The registry that made the run, if it came in a bundle.';
COMMENT ON COLUMN run_history.merged_at IS 'When that bundle was merged.';

CREATE OR REPLACE VIEW improvement_history AS
SELECT i.name AS instance, c.colors, c.previous_colors, c.algorithm, c.rounding, c.run_id, c.found_at,
       c.seconds_into_run, c.member, c.author, c.note, c.id AS coloring_id, c.instance_id, c.other_rounding_colors,
       c.origin, c.merged_at
FROM colorings c
JOIN instances i ON i.id = c.instance_id;
COMMENT ON COLUMN improvement_history.found_at IS 'When it was first stored, here or at its origin.';
COMMENT ON COLUMN improvement_history.origin IS 'The registry that first stored it, if it came in a bundle.';
COMMENT ON COLUMN improvement_history.merged_at IS 'When that bundle was merged.';

CREATE OR REPLACE VIEW bound_history AS
SELECT i.name AS instance, b.lower_bound,
       CASE WHEN b.clique IS NOT NULL THEN 'clique' WHEN b.layers IS NOT NULL THEN 'tower' WHEN b.steps IS NOT NULL THEN 'refutation'
            WHEN b.vertex_weights IS NOT NULL THEN 'fractional' ELSE 'weights' END AS certificate, b.clique,
       coalesce(r.algorithm, 'submitted') AS algorithm, b.run_id, b.found_at, b.instance_id,
       (SELECT array_agg(DISTINCT v ORDER BY v) FROM unnest(coalesce(b.clique, b.proof_vertices)) v) AS proof_vertices,
       b.author, b.note, b.origin, b.merged_at
FROM bounds b
JOIN instances i ON i.id = b.instance_id
LEFT JOIN runs r ON r.id = b.run_id
WHERE b.status = 'checked';
COMMENT ON COLUMN bound_history.found_at IS 'When it was first stored, here or at its origin.';
COMMENT ON COLUMN bound_history.author IS 'Who submitted it.';
COMMENT ON COLUMN bound_history.note IS 'What the author said of it.';
COMMENT ON COLUMN bound_history.origin IS 'The registry that first stored it, if it came in a bundle.';
COMMENT ON COLUMN bound_history.merged_at IS 'When that bundle was merged.';

-- A merged record can be older than those that it beat, which then never stood.
CREATE OR REPLACE VIEW record_periods AS
SELECT instance, colors, found_at AS held_from,
       CASE WHEN min(found_at) OVER better < found_at THEN found_at ELSE min(found_at) OVER better END AS held_until,
       algorithm, run_id, instance_id
FROM improvement_history
WINDOW better AS (PARTITION BY instance_id, instance ORDER BY colors ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING);

CREATE OR REPLACE VIEW published_values AS
SELECT DISTINCT ON (sha256) sha256, published_name, colors, reported_optimal, citation, shipped, added_at
FROM citations
WHERE withdrawn_at IS NULL
ORDER BY sha256, shipped, added_at DESC, id DESC;
