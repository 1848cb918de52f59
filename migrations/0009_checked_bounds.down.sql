CREATE OR REPLACE FUNCTION best_results_as_of(moment timestamptz)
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
CREATE OR REPLACE VIEW benchmark_runs AS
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
WHERE r.start_coloring_id IS NULL AND r.status IN ('finished', 'failed') AND r.retracted_at IS NULL;
CREATE OR REPLACE VIEW bound_history AS
SELECT i.name AS instance, b.lower_bound,
       CASE WHEN b.clique IS NULL THEN 'weights' ELSE 'clique' END AS certificate, b.clique,
       coalesce(r.algorithm, 'submitted') AS algorithm, b.run_id, b.found_at, b.instance_id
FROM bounds b
JOIN instances i ON i.id = b.instance_id
LEFT JOIN runs r ON r.id = b.run_id;
CREATE OR REPLACE FUNCTION verify_bound() RETURNS trigger
LANGUAGE plpgsql SET search_path = public, pg_temp AS $$
DECLARE
    instance instances := claimed_instance(NEW.instance_id, NEW.run_id);
    standing standings;
BEGIN
    IF NEW.weights IS NULL THEN
        NEW.lower_bound := coalesce(NEW.lower_bound, cardinality(NEW.clique));
        PERFORM require_clique(instance, coalesce(NEW.clique, '{}'), coalesce(NEW.lower_bound, 1));
    ELSE
        PERFORM require_weights(instance, NEW.weights);
    END IF;

    standing := lock_standing(instance.id);
    standing.lower_bound := (SELECT max(lower_bound) FROM bounds WHERE instance_id = instance.id);
    IF NEW.lower_bound > coalesce(standing.colors, instance.vertices) THEN
        RAISE EXCEPTION 'a bound of % is false: % colors are enough',
            NEW.lower_bound, coalesce(standing.colors, instance.vertices) USING ERRCODE = 'check_violation';
    END IF;
    IF NEW.lower_bound <= standing.lower_bound THEN
        RAISE NOTICE 'not stored: a bound of % does not beat the record of %', NEW.lower_bound, standing.lower_bound;
        RETURN NULL;
    END IF;
    NEW.found_at := clock_timestamp();
    RETURN NEW;
END $$;

DROP TRIGGER disprove ON colorings;
DROP TRIGGER raise ON bounds;
CREATE TRIGGER raise AFTER INSERT ON bounds FOR EACH ROW EXECUTE FUNCTION raise_standing_bound();
DROP FUNCTION retract_disproved_bounds, report_bound_check, judge_bound;

-- Without the column, every bound would count.
SELECT set_config('colorbase.amending', 'on', true);
DELETE FROM bounds WHERE status <> 'checked';
SELECT set_config('colorbase.amending', '', true);
DROP INDEX bounds_by_instance;
ALTER TABLE bounds DROP status, ADD UNIQUE (instance_id, lower_bound);
