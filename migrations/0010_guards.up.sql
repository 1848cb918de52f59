-- More that plain SQL cannot store. These are triggers and not constraints, so
-- that older rows still restore; "colorbase verify" names those.

CREATE FUNCTION is_list(elements anyarray) RETURNS boolean LANGUAGE sql IMMUTABLE AS $$
    SELECT CASE WHEN array_ndims(elements) > 1 OR array_lower(elements, 1) <> 1 THEN false
                ELSE array_position(elements, NULL) IS NULL END
$$;

-- Each chunk starts where the last one ended, so whole labels have no room for more.
CREATE FUNCTION check_label_chunk() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp AS $$
DECLARE
    next integer := coalesce((SELECT first_vertex + cardinality(labels) FROM label_chunks
                              WHERE name = NEW.name ORDER BY first_vertex DESC LIMIT 1), 1);
    room integer := vertices - next + 1 FROM instances i JOIN instance_names n ON n.instance_id = i.id
                    WHERE n.name = NEW.name AND n.labels_sha256 IS NOT NULL;
BEGIN
    IF NEW.first_vertex <> next OR NOT is_list(NEW.labels) OR cardinality(NEW.labels) NOT BETWEEN 1 AND coalesce(room, 0) THEN
        RAISE EXCEPTION 'these labels do not fit "%", which has room for % more, from vertex %', NEW.name, coalesce(room, 0), next
            USING ERRCODE = 'check_violation';
    END IF;
    RETURN NEW;
END $$;
CREATE TRIGGER fits BEFORE INSERT ON label_chunks FOR EACH ROW EXECUTE FUNCTION check_label_chunk();

CREATE TRIGGER tags_are_a_list BEFORE INSERT OR UPDATE OF tags ON instances FOR EACH ROW WHEN (NOT is_list(NEW.tags))
    EXECUTE FUNCTION refuse_change('tags are a list of text without NULLs');

-- A run stores its records before it finishes, so it cannot be better than they are.
CREATE FUNCTION check_run() RETURNS trigger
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
    IF NEW.status = 'finished' THEN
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
CREATE TRIGGER plausible BEFORE INSERT OR UPDATE OF status, params, trace_colors, trace_seconds ON runs
    FOR EACH ROW EXECUTE FUNCTION check_run();

-- Triggers read and keep the other tables with the owner's rights, so a role
-- needs only the right to insert. No role may put them on a table of its own.
ALTER FUNCTION verify_coloring SECURITY DEFINER;
ALTER FUNCTION announce_coloring SECURITY DEFINER;
ALTER FUNCTION retract_disproved_bounds SECURITY DEFINER;
ALTER FUNCTION verify_bound SECURITY DEFINER;
ALTER FUNCTION raise_standing_bound SECURITY DEFINER;
ALTER FUNCTION note_progress SECURITY DEFINER;
ALTER FUNCTION tally_run SECURITY DEFINER;
REVOKE ALL ON FUNCTION verify_coloring, announce_coloring, retract_disproved_bounds, verify_bound, raise_standing_bound,
    note_progress, tally_run, check_label_chunk, check_run FROM PUBLIC;
