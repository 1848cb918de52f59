ALTER FUNCTION verify_coloring SECURITY INVOKER;
ALTER FUNCTION announce_coloring SECURITY INVOKER;
ALTER FUNCTION retract_disproved_bounds SECURITY INVOKER;
ALTER FUNCTION verify_bound SECURITY INVOKER;
ALTER FUNCTION raise_standing_bound SECURITY INVOKER;
ALTER FUNCTION note_progress SECURITY INVOKER;
ALTER FUNCTION tally_run SECURITY INVOKER;
GRANT EXECUTE ON FUNCTION verify_coloring, announce_coloring, retract_disproved_bounds, verify_bound, raise_standing_bound,
    note_progress, tally_run TO PUBLIC;
DROP TRIGGER plausible ON runs;
DROP TRIGGER tags_are_a_list ON instances;
DROP TRIGGER fits ON label_chunks;
DROP FUNCTION check_run, check_label_chunk, is_list;
