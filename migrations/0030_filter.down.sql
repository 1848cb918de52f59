CREATE OR REPLACE VIEW schedule_instances AS
SELECT s.name AS schedule, i.id AS instance_id, i.name AS instance, i.edges, i.imported_at,
       CASE WHEN i.joined_at <= now() AND (i.tags_before IS NULL OR s.tags <> '{}' AND NOT i.tags_before && s.tags) THEN i.joined_at END AS joined_at,
       i.archived_at IS NULL AND (s.tags = '{}' OR i.tags && s.tags) AND (i.vertices > s.max_vertices) IS NOT TRUE
       AND (s.name_regex IS NULL OR i.name ~ s.name_regex
            OR (s.name, i.id) IN (SELECT m.name, n.instance_id FROM schedules m JOIN instance_names n ON n.name ~ m.name_regex))
       AND (s.exclude_regex IS NULL OR i.name !~ s.exclude_regex
            AND (s.name, i.id) NOT IN (SELECT m.name, n.instance_id FROM schedules m JOIN instance_names n ON n.name ~ m.exclude_regex))
       AS selected
FROM schedules s, instances i;

CREATE OR REPLACE FUNCTION named_instance(instance text) RETURNS bigint
LANGUAGE plpgsql STABLE SET search_path = public, pg_temp AS $$
DECLARE
    id bigint := coalesce((SELECT instance_id FROM instance_names WHERE name = instance), (SELECT i.id FROM instances i WHERE name = instance));
BEGIN
    IF id IS NULL THEN
        RAISE EXCEPTION 'no instance %; the view best_results lists them', coalesce(to_json(instance)::text, 'is named')
            USING ERRCODE = 'invalid_parameter_value';
    END IF;
    RETURN id;
END $$;

DROP FUNCTION passes_filter;
DROP VIEW all_names;

COMMENT ON VIEW stale_instances IS 'A row per schedule and instance with a run due. Never-run goes first, then longest-waiting.';
COMMENT ON VIEW published_values IS 'The published value in force for each graph: the latest from a user, or else the latest shipped.';
COMMENT ON VIEW benchmark_setups IS
    'A row per way in which an algorithm has been run cold: once for its version, and once for each build of that version.';
COMMENT ON VIEW rounding_results IS 'Sector against piercing rounding, for each row of benchmark_results whose runs applied both.';
COMMENT ON VIEW accepted_baselines IS 'A row per version whose losses were accepted. Later ones are compared with nothing before it.';
COMMENT ON VIEW hunt_shares IS 'A row per hunt and open instance, with its claim on the hunt''s time.';
COMMENT ON VIEW work_plan IS 'A row per schedule and instance, first look and open request, in the order in which daemons take them.';
COMMENT ON VIEW worker_room IS 'A row per live worker that takes jobs, with how many more it can be sent.';
COMMENT ON FUNCTION pause_schedule IS 'Lets a schedule, or with no name every schedule, start no more runs. A hunt''s turns end.';
COMMENT ON FUNCTION set_priority IS 'Moves an instance up in every schedule, or with a negative number down.';
COMMENT ON COLUMN best_results.tags IS 'Tags given at import.';
COMMENT ON COLUMN hunt_shares.share IS 'The part of the hunt''s time that it is due now, from 0 to 1.';
COMMENT ON COLUMN hunt_shares.rests_until IS 'It gets no turn before this, as the last failed, was lost or ended early.';
