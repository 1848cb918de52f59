-- A bound counts only once its certificate has been checked: by a trigger, or
-- where that is beyond SQL, by Colorbase.

-- Colorbase checks an inherited bound as it opens the registry, and an
-- unchecked one in the daemon and in "colorbase verify".
ALTER TABLE bounds
    ADD status text NOT NULL DEFAULT 'checked' CHECK (status IN ('checked', 'unchecked', 'inherited', 'retracted')),
    DROP CONSTRAINT bounds_instance_id_lower_bound_key;
CREATE INDEX bounds_by_instance ON bounds (instance_id);
CREATE INDEX bounds_to_check ON bounds (id) WHERE status IN ('unchecked', 'inherited');
CREATE UNIQUE INDEX bounds_that_count ON bounds (instance_id, lower_bound) WHERE status = 'checked';
COMMENT ON COLUMN bounds.status IS 'Only a checked bound counts. The value in an INSERT is ignored.';

SELECT set_config('colorbase.amending', 'on', true);
UPDATE bounds SET status = 'inherited' WHERE clique IS NULL;
UPDATE standings s SET lower_bound = (SELECT max(lower_bound) FROM bounds WHERE instance_id = s.instance_id AND status = 'checked')
WHERE instance_id IN (SELECT instance_id FROM bounds WHERE status = 'inherited');
SELECT set_config('colorbase.amending', '', true);

-- Makes a bound count, or given an objection retracts it.
CREATE FUNCTION judge_bound(bound_id bigint, objection text) RETURNS void
LANGUAGE plpgsql SET search_path = public, pg_temp AS $$
DECLARE
    amending text := current_setting('colorbase.amending', true);
    standing standings;
    claim    record;
BEGIN
    PERFORM set_config('colorbase.amending', 'on', true);
    standing := lock_standing(instance_id) FROM bounds WHERE id = bound_id;
    SELECT instance_id, lower_bound, status, found_at INTO claim FROM bounds WHERE id = bound_id;
    IF NOT FOUND OR claim.status = 'retracted' OR claim.status = 'checked' AND objection IS NULL THEN
        PERFORM set_config('colorbase.amending', coalesce(amending, ''), true);
        RETURN;
    END IF;
    IF claim.lower_bound > standing.colors THEN
        objection := coalesce(objection, format('a coloring with %s colors disproves it', standing.colors));
    ELSIF EXISTS (SELECT FROM bounds WHERE (instance_id, lower_bound, status) = (claim.instance_id, claim.lower_bound, 'checked')) THEN
        objection := coalesce(objection, 'an equal bound was checked first');
    END IF;

    IF objection IS NULL THEN
        -- It must not date from before a lower bound that counted while it waited.
        UPDATE bounds SET status = 'checked', found_at = greatest(found_at, (
            SELECT max(found_at) + interval '1 microsecond' FROM bounds
            WHERE instance_id = claim.instance_id AND status = 'checked' AND lower_bound < claim.lower_bound))
        WHERE id = bound_id;
    ELSE
        UPDATE bounds SET status = 'retracted' WHERE id = bound_id;
        INSERT INTO amendments (action, instance_id, instance, detail)
        SELECT 'retract bound', id, name, format('bound %s, of %s colors: %s', bound_id, claim.lower_bound, objection)
        FROM instances WHERE id = claim.instance_id;
        -- Runs that it stopped early had a target after all.
        IF claim.status <> 'unchecked' THEN
            PERFORM recount_runs(claim.instance_id);
        END IF;
    END IF;
    UPDATE standings SET lower_bound = (SELECT max(lower_bound) FROM bounds WHERE instance_id = claim.instance_id AND status = 'checked')
    WHERE instance_id = claim.instance_id;
    PERFORM set_config('colorbase.amending', coalesce(amending, ''), true);
END $$;
REVOKE ALL ON FUNCTION judge_bound FROM PUBLIC;

CREATE FUNCTION report_bound_check(bound_id bigint, objection text) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp AS $$
BEGIN
    IF NOT has_table_privilege(coalesce(nullif(current_setting('role'), 'none'), session_user), 'runs', 'UPDATE') THEN
        RAISE EXCEPTION 'only a role that may update runs can vouch for a bound' USING ERRCODE = 'insufficient_privilege';
    END IF;
    PERFORM judge_bound(bound_id, objection);
END $$;
COMMENT ON FUNCTION report_bound_check IS 'For Colorbase alone: the outcome of its check of a certificate.';

CREATE OR REPLACE FUNCTION verify_bound() RETURNS trigger
LANGUAGE plpgsql SET search_path = public, pg_temp AS $$
DECLARE
    instance instances := claimed_instance(NEW.instance_id, NEW.run_id);
    standing standings;
BEGIN
    IF array_ndims(NEW.clique) > 1 THEN
        RAISE EXCEPTION 'a clique is a list of vertices, not an array of dimensions %', array_dims(NEW.clique)
            USING ERRCODE = 'check_violation';
    END IF;
    IF NEW.weights IS NULL THEN
        NEW.lower_bound := coalesce(NEW.lower_bound, cardinality(NEW.clique));
        PERFORM require_clique(instance, coalesce(NEW.clique, '{}'), coalesce(NEW.lower_bound, 1));
        NEW.status := 'checked';
    ELSE
        PERFORM require_weights(instance, NEW.weights);
        NEW.status := 'unchecked';
    END IF;

    standing := lock_standing(instance.id);
    standing.lower_bound := (SELECT max(lower_bound) FROM bounds WHERE instance_id = instance.id AND status = 'checked');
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

DROP TRIGGER raise ON bounds;
CREATE TRIGGER raise AFTER INSERT ON bounds FOR EACH ROW WHEN (NEW.status = 'checked') EXECUTE FUNCTION raise_standing_bound();

CREATE FUNCTION retract_disproved_bounds() RETURNS trigger
LANGUAGE plpgsql SET search_path = public, pg_temp AS $$
BEGIN
    PERFORM judge_bound(id, format('a coloring with %s colors disproves it', NEW.colors))
    FROM bounds WHERE instance_id = NEW.instance_id AND lower_bound > NEW.colors AND status <> 'retracted';
    RETURN NULL;
END $$;
CREATE TRIGGER disprove AFTER INSERT ON colorings FOR EACH ROW EXECUTE FUNCTION retract_disproved_bounds();

CREATE OR REPLACE VIEW bound_history AS
SELECT i.name AS instance, b.lower_bound,
       CASE WHEN b.clique IS NULL THEN 'weights' ELSE 'clique' END AS certificate, b.clique,
       coalesce(r.algorithm, 'submitted') AS algorithm, b.run_id, b.found_at, b.instance_id
FROM bounds b
JOIN instances i ON i.id = b.instance_id
LEFT JOIN runs r ON r.id = b.run_id
WHERE b.status = 'checked';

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
WHERE r.start_coloring_id IS NULL AND r.status IN ('finished', 'failed') AND r.retracted_at IS NULL;

CREATE OR REPLACE FUNCTION best_results_as_of(moment timestamptz)
RETURNS TABLE (instance text, colors integer, lower_bound integer, optimal boolean, algorithm text, found_at timestamptz)
LANGUAGE sql STABLE
BEGIN ATOMIC
    SELECT i.name, c.colors, b.lower_bound, coalesce(c.colors = b.lower_bound, false), c.algorithm, c.held_from
    FROM instances i
    LEFT JOIN record_periods c ON c.instance_id = i.id AND c.held_from <= moment AND (c.held_until <= moment) IS NOT TRUE
    LEFT JOIN (SELECT instance_id, max(bounds.lower_bound) AS lower_bound FROM bounds
               WHERE bounds.found_at <= moment AND status = 'checked' GROUP BY instance_id) b ON b.instance_id = i.id
    WHERE i.imported_at <= moment;
END;
