-- A view cannot lose a column, so each is made anew from its own definition and comments.
DO $$
DECLARE
    periods  text := pg_get_viewdef('record_periods'); -- it rests on improvement_history
    view     text;
    comments text;
BEGIN
    FOREACH view IN ARRAY '{best_results,improvement_history,bound_history}'::text[] LOOP
        comments := string_agg(CASE objsubid WHEN 0 THEN format('COMMENT ON VIEW %I IS %L', view, description)
                               ELSE format('COMMENT ON COLUMN %I.%I IS %L', view, attname, description) END, ';')
            FROM pg_description LEFT JOIN pg_attribute ON (attrelid, attnum) = (objoid, objsubid)
            WHERE objoid = view::regclass AND attname IS DISTINCT FROM 'recorded_by';
        EXECUTE format('ALTER VIEW %1$I RENAME TO wider; CREATE VIEW %1$I AS %2$s CREATE OR REPLACE VIEW record_periods AS %3$s DROP VIEW wider; %4$s',
            view, regexp_replace(pg_get_viewdef(view::regclass), ',\s+\w+\.recorded_by', ''), periods, comments);
    END LOOP;
END $$;

CREATE OR REPLACE FUNCTION describe_standing() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp AS $$
BEGIN
    SELECT algorithm, member, rounding, author, run_id, found_at, seconds_into_run
    INTO NEW.algorithm, NEW.member, NEW.rounding, NEW.author, NEW.run_id, NEW.found_at, NEW.seconds_into_run
    FROM colorings WHERE (instance_id, colors) = (NEW.instance_id, NEW.colors);
    NEW.circle_gap := max(gap) FROM circles WHERE instance_id = NEW.instance_id;
    RETURN NEW;
END $$;

DROP FUNCTION admit_record, check_origin, are_angles, require_text CASCADE;
ALTER TABLE colorings DROP recorded_by;
ALTER TABLE bounds DROP recorded_by;
ALTER TABLE standings DROP recorded_by;
