-- The filter on instances, which schedules, commands and pages share.

-- It also has a first name that plain SQL has left out of instance_names.
CREATE VIEW all_names AS
SELECT name, instance_id FROM instance_names
UNION ALL
SELECT name, id FROM instances i WHERE NOT EXISTS (SELECT FROM instance_names n WHERE n.name = i.name);
COMMENT ON VIEW all_names IS 'A row per first name or alias of an instance.';
COMMENT ON COLUMN all_names.name IS 'The name.';
COMMENT ON COLUMN all_names.instance_id IS 'Key of the instance in the tables.';

CREATE OR REPLACE FUNCTION named_instance(instance text) RETURNS bigint
LANGUAGE plpgsql STABLE SET search_path = public, pg_temp AS $$
DECLARE
    id bigint := (SELECT instance_id FROM all_names WHERE name = instance);
BEGIN
    IF id IS NULL THEN
        RAISE EXCEPTION 'no instance %; the view best_results lists them', coalesce(to_json(instance)::text, 'is named')
            USING ERRCODE = 'invalid_parameter_value';
    END IF;
    RETURN id;
END $$;

-- Whether an instance passes a filter. It must have one of the wanted tags, unless none is wanted.
-- The caller looks up in all_names whether a name matches, since PostgreSQL does not inline a
-- function that reads a table, and the plan asks this of every instance for every schedule.
CREATE FUNCTION passes_filter(archived boolean, tags text[], with_archived boolean, wanted_tags text[], name_matches boolean DEFAULT true)
RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN (with_archived OR NOT archived) AND (wanted_tags IS NULL OR wanted_tags = '{}' OR tags && wanted_tags) AND name_matches;

CREATE OR REPLACE VIEW schedule_instances AS
SELECT s.name AS schedule, i.id AS instance_id, i.name AS instance, i.edges, i.imported_at,
       CASE WHEN i.joined_at <= now() AND (i.tags_before IS NULL OR NOT passes_filter(false, i.tags_before, false, s.tags)) THEN i.joined_at END AS joined_at,
       passes_filter(i.archived_at IS NOT NULL, i.tags, false, s.tags, s.name_regex IS NULL
           OR (s.name, i.id) IN (SELECT m.name, n.instance_id FROM schedules m JOIN all_names n ON n.name ~ m.name_regex))
       AND (i.vertices > s.max_vertices) IS NOT TRUE
       AND (s.exclude_regex IS NULL
           OR (s.name, i.id) NOT IN (SELECT m.name, n.instance_id FROM schedules m JOIN all_names n ON n.name ~ m.exclude_regex))
       AS selected
FROM schedules s, instances i;

-- Plainer comments, since docs/sql.md is made from them.

COMMENT ON VIEW stale_instances IS 'A row per schedule and instance that is due for a run.';
COMMENT ON VIEW published_values IS 'A row per graph with a published value: the latest that a user added, or else the latest that Colorbase ships.';
COMMENT ON VIEW benchmark_setups IS 'A row per setup that has made cold runs, and another for each build that made them.';
COMMENT ON VIEW rounding_results IS 'Compares the two roundings of 2SDP, for each row of benchmark_results whose runs applied both.';
COMMENT ON VIEW accepted_baselines IS 'A row per version whose regressions were accepted. Later versions are not compared with those before it.';
COMMENT ON VIEW hunt_shares IS 'A row per hunt and open instance, with the share of the hunt''s time that the instance gets.';
COMMENT ON VIEW work_plan IS 'A row per piece of work, in the order in which daemons take it: a request, a first look, or a schedule on an instance.';
COMMENT ON VIEW worker_room IS 'A row per live worker that takes jobs, with how many more it can be sent. It is a part of the plan.';
COMMENT ON FUNCTION pause_schedule IS 'Keeps a schedule from starting runs, and stops those of a hunt. With no name, it pauses every schedule.';
COMMENT ON FUNCTION set_priority IS 'Moves an instance forward in every schedule. A negative number moves it back.';
COMMENT ON COLUMN best_results.tags IS 'The tags of all its names.';
COMMENT ON COLUMN hunt_shares.share IS 'The part of the hunt''s time that it is due now, from 0 to 1. It is larger above the published value, after progress and after a near miss, and shrinks with fruitless time.';
COMMENT ON COLUMN hunt_shares.rests_until IS 'It gets no turn before this, as the last failed or ended early. After a lost turn, which may have killed its daemon, it rests for 20 times the turn''s budget.';
