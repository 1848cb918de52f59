-- A record names the role that stored it, and none of its columns is taken on trust.

ALTER TABLE colorings ADD recorded_by text;
ALTER TABLE bounds ADD recorded_by text;
ALTER TABLE standings ADD recorded_by text;

-- A role could choose an id ahead of the sequence, which then ran into it.
SELECT setval('colorings_id_seq', max(id)) FROM colorings WHERE id < 1::bigint << 62 HAVING max(id) >= (SELECT last_value FROM colorings_id_seq);
SELECT setval('bounds_id_seq', max(id)) FROM bounds WHERE id < 1::bigint << 62 HAVING max(id) >= (SELECT last_value FROM bounds_id_seq);

-- The conversion refuses what is not text in a database that has no encoding.
CREATE FUNCTION require_text(name text, value text, most_bytes integer) RETURNS void
LANGUAGE sql SET search_path = public, pg_temp AS $$
    SELECT require_that(octet_length(convert_to(value, 'UTF8')) <= most_bytes, format('%s is longer than the limit of %s bytes', name, most_bytes))
    WHERE value IS NOT NULL
$$;

-- The checks common to colorings and bounds, beside those of the claim itself.
CREATE FUNCTION admit_record() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp AS $$
DECLARE
    writer name := coalesce(nullif(current_setting('role'), 'none'), session_user);
    drawn  bigint;
BEGIN
    NEW.recorded_by := session_user;
    PERFORM require_text('author', NEW.author, 1000), require_text('note', NEW.note, 100000);
    IF pg_has_role(writer, current_user, 'USAGE') THEN
        RETURN NEW;
    END IF;
    BEGIN
        drawn := currval(pg_get_serial_sequence(TG_TABLE_NAME, 'id'));
    EXCEPTION WHEN object_not_in_prerequisite_state THEN -- the session has drawn none
    END;
    PERFORM require_that(NEW.id = drawn, 'the database chooses the id of a record: leave that column out');
    IF NEW.run_id IS NOT NULL AND NOT has_any_column_privilege(writer, 'runs', 'INSERT, UPDATE') THEN
        RAISE EXCEPTION 'only the owner, or a role that records runs, can credit a run with a record: leave run_id out'
            USING ERRCODE = 'check_violation';
    END IF;
    RETURN NEW;
END $$;
CREATE TRIGGER admit BEFORE INSERT ON colorings FOR EACH ROW EXECUTE FUNCTION admit_record();
CREATE TRIGGER admit BEFORE INSERT ON bounds FOR EACH ROW EXECUTE FUNCTION admit_record();

CREATE FUNCTION are_angles(angles real[]) RETURNS boolean LANGUAGE sql IMMUTABLE SET search_path = public, pg_temp AS $$
    SELECT is_list(angles) AND '-Infinity' < ALL (angles) AND 'Infinity' > ALL (angles)
$$;

-- The columns that say how a coloring was found. A run's record is not lost for a fault in its angles.
CREATE FUNCTION check_origin() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp AS $$
DECLARE
    vertices integer := cardinality(NEW.assignment); -- the next trigger holds it to the graph
    fault    text := CASE
        WHEN NOT are_angles(NEW.angles) OR cardinality(NEW.angles) <> vertices THEN 'angles must be a list with a finite number for each vertex'
        WHEN NOT are_angles(NEW.piercing_cuts) OR cardinality(NEW.piercing_cuts) > vertices THEN 'piercing_cuts must be a list of finite numbers, at most one for each vertex'
        WHEN NEW.other_rounding_colors NOT BETWEEN 1 AND vertices THEN 'other_rounding_colors must be from 1 to the number of vertices'
        WHEN NEW.sectors < 1 THEN 'sectors must be 1 or more' END;
BEGIN
    PERFORM require_text('member', NEW.member, 1000),
            require_that(coalesce(NEW.seconds_into_run, 0) BETWEEN 0 AND 1e10, 'seconds_into_run must be from 0 to 1e10'),
            require_that(fault IS NULL OR NEW.run_id IS NOT NULL, fault);
    IF fault IS NOT NULL THEN
        RAISE NOTICE 'stored without its angles: %', fault;
        SELECT NULL, NULL, NULL, NULL INTO NEW.angles, NEW.piercing_cuts, NEW.other_rounding_colors, NEW.sectors;
    END IF;
    RETURN NEW;
END $$;
CREATE TRIGGER origin BEFORE INSERT ON colorings FOR EACH ROW EXECUTE FUNCTION check_origin();

REVOKE ALL ON FUNCTION admit_record, check_origin FROM PUBLIC;

CREATE OR REPLACE FUNCTION describe_standing() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp AS $$
BEGIN
    SELECT algorithm, member, rounding, author, run_id, found_at, seconds_into_run, recorded_by
    INTO NEW.algorithm, NEW.member, NEW.rounding, NEW.author, NEW.run_id, NEW.found_at, NEW.seconds_into_run, NEW.recorded_by
    FROM colorings WHERE (instance_id, colors) = (NEW.instance_id, NEW.colors);
    NEW.circle_gap := max(gap) FROM circles WHERE instance_id = NEW.instance_id;
    RETURN NEW;
END $$;

CREATE OR REPLACE VIEW best_results AS
SELECT i.name AS instance, i.vertices, i.edges, i.sha256,
       s.colors, s.lower_bound, coalesce(s.colors = s.lower_bound, false) AS optimal,
       cited.colors AS published_colors, s.colors - cited.fewest AS published_gap,
       s.algorithm, s.member, s.rounding, s.author, s.run_id, s.found_at, s.seconds_into_run AS seconds_to_best,
       r.started_at AS last_run_at,
       i.tags, coalesce(a.aliases, '{}') AS aliases, i.archived_at IS NOT NULL AS archived,
       i.id AS instance_id, cited.fewest AS best_published_colors, 4294967296::float8 / s.circle_gap AS circular_colors, s.recorded_by
FROM instances i
LEFT JOIN standings s ON s.instance_id = i.id
LEFT JOIN last_runs r ON r.instance_id = i.id
LEFT JOIN (SELECT sha256, p.colors, min(c.colors) AS fewest FROM published_values p JOIN citations c USING (sha256)
           WHERE c.withdrawn_at IS NULL GROUP BY sha256, p.colors) cited ON cited.sha256 = i.sha256
LEFT JOIN (SELECT n.instance_id, array_agg(n.name ORDER BY n.name) AS aliases
           FROM instance_names n WHERE NOT EXISTS (SELECT FROM instances first WHERE (first.id, first.name) = (n.instance_id, n.name))
           GROUP BY n.instance_id) a ON a.instance_id = i.id;
COMMENT ON COLUMN best_results.recorded_by IS 'The database role whose session stored the best coloring; NULL if that was not noted.';

CREATE OR REPLACE VIEW improvement_history AS
SELECT i.name AS instance, c.colors, c.previous_colors, c.algorithm, c.rounding, c.run_id, c.found_at,
       c.seconds_into_run, c.member, c.author, c.note, c.id AS coloring_id, c.instance_id, c.other_rounding_colors,
       c.origin, c.merged_at, c.recorded_by
FROM colorings c
JOIN instances i ON i.id = c.instance_id;
COMMENT ON COLUMN improvement_history.recorded_by IS 'The database role whose session stored it; NULL if that was not noted.';

CREATE OR REPLACE VIEW bound_history AS
SELECT i.name AS instance, b.lower_bound,
       CASE WHEN b.clique IS NOT NULL THEN 'clique' WHEN b.layers IS NOT NULL THEN 'tower' WHEN b.steps IS NOT NULL THEN 'refutation'
            WHEN b.vertex_weights IS NOT NULL THEN 'fractional' ELSE 'weights' END AS certificate, b.clique,
       coalesce(r.algorithm, 'submitted') AS algorithm, b.run_id, b.found_at, b.instance_id,
       (SELECT array_agg(DISTINCT v ORDER BY v) FROM unnest(coalesce(b.clique, b.proof_vertices)) v) AS proof_vertices,
       b.author, b.note, b.origin, b.merged_at, b.recorded_by
FROM bounds b
JOIN instances i ON i.id = b.instance_id
LEFT JOIN runs r ON r.id = b.run_id
WHERE b.status = 'checked';
COMMENT ON COLUMN bound_history.recorded_by IS 'The database role whose session stored it; NULL if that was not noted.';
