DROP VIEW bound_history;
CREATE VIEW bound_history AS
SELECT i.name AS instance, b.lower_bound,
       CASE WHEN b.clique IS NULL THEN 'weights' ELSE 'clique' END AS certificate, b.clique,
       coalesce(r.algorithm, 'submitted') AS algorithm, b.run_id, b.found_at, b.instance_id
FROM bounds b
JOIN instances i ON i.id = b.instance_id
LEFT JOIN runs r ON r.id = b.run_id
WHERE b.status = 'checked';
COMMENT ON VIEW bound_history IS 'A row for each time that a lower bound rose.';
COMMENT ON COLUMN bound_history.instance IS 'First name of the instance.';
COMMENT ON COLUMN bound_history.lower_bound IS 'The new bound.';
COMMENT ON COLUMN bound_history.certificate IS 'clique, or weights for a dual solution of the vector coloring SDP.';
COMMENT ON COLUMN bound_history.clique IS 'The vertices of the clique.';
COMMENT ON COLUMN bound_history.algorithm IS 'What found it, or "submitted".';
COMMENT ON COLUMN bound_history.run_id IS 'The run that found it.';
COMMENT ON COLUMN bound_history.found_at IS 'When it was stored.';
COMMENT ON COLUMN bound_history.instance_id IS 'Key of the instance in the tables.';

CREATE OR REPLACE FUNCTION verify_bound() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp AS $$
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

DROP FUNCTION check_proof, check_refutation, require_tower, require_edges, edges_among, require_list, require_that;

SELECT set_config('colorbase.amending', 'on', true);
SELECT judge_bound(id, 'this schema has no place for its certificate') FROM bounds WHERE proof_vertices IS NOT NULL;
DELETE FROM bounds WHERE proof_vertices IS NOT NULL;
SELECT set_config('colorbase.amending', '', true);
ALTER TABLE bounds
    DROP CONSTRAINT one_certificate,
    DROP proof_version, DROP proof_vertices, DROP layers, DROP vertex_weights, DROP ordered, DROP cliques, DROP steps,
    ADD CONSTRAINT one_certificate CHECK (num_nonnulls(clique, weights) = 1);
COMMENT ON TABLE bounds IS
    'Each lower bound that set a record, with its certificate: a clique, or a weight for each edge in canonical order.';
