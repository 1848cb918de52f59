CREATE OR REPLACE VIEW hunt_shares AS
SELECT s.name AS schedule, i.name AS instance, best.colors, best.lower_bound, cited.colors AS best_published_colors,
       coalesce(p.turns, 0) AS turns, coalesce(p.seconds, 0) AS seconds_spent, f.fruitless AS fruitless_seconds, state.near_miss,
       w.weight / sum(w.weight) OVER (PARTITION BY s.name) AS share,
       concat_ws(', ',
           CASE WHEN f.above > 0 THEN f.above || ' above the published value' WHEN cited.colors IS NULL THEN 'no published value'
                WHEN f.above = 0 THEN 'at the published value' WHEN f.above < 0 THEN 'below the published value' END,
           CASE WHEN p.turns IS NULL THEN 'not hunted yet' WHEN f.fruitless = 0 THEN 'recent progress'
                WHEN f.fruitless < 120 THEN 'little time spent' ELSE round(f.fruitless / 60) || ' min without progress' END,
           CASE WHEN state.near_miss <= 3 THEN 'near miss' END) AS reason,
       p.last_turn_at, greatest(p.rests_until, failed.retry_at) AS rests_until, i.id AS instance_id
FROM schedules s
JOIN instances i ON i.archived_at IS NULL
    AND (s.tags = '{}' OR i.tags && s.tags)
    AND (s.name_regex IS NULL OR EXISTS (SELECT FROM instance_names n WHERE n.instance_id = i.id AND n.name ~ s.name_regex))
LEFT JOIN standings best ON best.instance_id = i.id
LEFT JOIN (SELECT sha256, min(colors) AS colors FROM citations WHERE withdrawn_at IS NULL GROUP BY sha256) cited ON cited.sha256 = i.sha256
LEFT JOIN hunt_progress p ON (p.instance_id, p.schedule) = (i.id, s.name)
LEFT JOIN schedule_progress failed ON (failed.schedule, failed.algorithm, failed.instance_id, failed.slot) = (s.name, s.algorithm, i.id, -1)
LEFT JOIN (SELECT instance_id, algorithm, min(near_miss) AS near_miss FROM search_states GROUP BY instance_id, algorithm) state
    ON (state.instance_id, state.algorithm) = (i.id, s.algorithm),
LATERAL (SELECT best.colors - cited.colors AS above,
                CASE WHEN (p.colors, p.lower_bound) IS NOT DISTINCT FROM (best.colors, best.lower_bound)
                     THEN coalesce(p.fruitless_seconds, 0) ELSE 0 END AS fruitless) f,
LATERAL (SELECT CASE WHEN f.above IS NULL THEN 3 ELSE 1 + 2 * least(greatest(f.above, 0), 2) END
                * CASE WHEN f.fruitless = 0 THEN 2 ELSE greatest(0.1, 1 / sqrt(1 + f.fruitless / 60)) END
                * CASE WHEN state.near_miss <= 3 THEN 1.5 ELSE 1 END AS weight) w
WHERE s.hunt AND (best.colors = best.lower_bound) IS NOT TRUE;
CREATE OR REPLACE VIEW stale_work AS
SELECT s.name AS schedule, i.name AS instance, i.id AS instance_id, nullif(slot.seed, -1) AS seed,
       CASE WHEN p.finished_at IS NULL THEN 'never run'
            WHEN p.solver_version <> s.solver_version OR program.changed THEN 'new version'
            WHEN p.failures > 0 THEN 'failed'
            ELSE 'expired' END AS reason,
       p.finished_at AS last_run_at, p.last_run_id, coalesce(p.fruitless, 0) AS fruitless_runs
FROM schedules s
CROSS JOIN unnest(CASE WHEN s.benchmark THEN s.seeds ELSE '{-1}' END) slot(seed)
JOIN instances i ON i.archived_at IS NULL
    AND (s.tags = '{}' OR i.tags && s.tags)
    AND (s.name_regex IS NULL OR i.name ~ s.name_regex
         OR (s.name, i.id) IN (SELECT m.name, n.instance_id FROM schedules m JOIN instance_names n ON n.name ~ m.name_regex))
LEFT JOIN standings best ON best.instance_id = i.id
LEFT JOIN schedule_progress p
    ON (p.schedule, p.algorithm, p.instance_id, p.slot) = (s.name, s.algorithm, i.id, slot.seed),
-- A program that writes to its own files would otherwise be stale at every tick.
LATERAL (SELECT s.fingerprint IS NOT NULL AND p.last_run_id <= s.changed_after
                AND (SELECT coalesce(fingerprint <> s.fingerprint AND fingerprint NOT LIKE 'unsteady%', true)
                     FROM runs WHERE id = p.last_run_id) AS changed) program
WHERE NOT s.hunt AND (s.benchmark OR p.finished_at IS NULL OR (best.colors = best.lower_bound) IS NOT TRUE)
  AND (p.last_run_id IS NULL
       OR p.solver_version <> s.solver_version OR program.changed
       OR coalesce(p.retry_at, p.finished_at + s.stale_after) <= now()
       OR coalesce(p.retry_at - interval '1 day', p.finished_at) > now() + interval '1 minute');
COMMENT ON COLUMN stale_work.reason IS 'never run, new version, failed or expired.';
COMMENT ON COLUMN stale_instances.reason IS 'never run, new version, failed or expired.';
DROP TRIGGER charge ON runs;
DROP TRIGGER next_run ON schedule_progress;
DROP TRIGGER joins ON instances;
DROP TRIGGER from_config ON schedules;
DROP VIEW schedule_runs, schedule_instances;
DROP FUNCTION charge_schedule, cost_ms, note_next_run, refresh_next_runs, is_stale, note_joining, refuse_schedule_change, edit_between;
DROP TABLE next_runs, retired_schedules;
ALTER TABLE instances DROP joined_at, DROP tags_before;
ALTER TABLE schedules DROP budget_seconds, DROP max_budget_seconds, DROP iteration_limit, DROP params, DROP threads, DROP batch,
    DROP max_vertices, DROP exclude_regex, DROP first_look, DROP next_tick, DROP open_until, DROP defined_at, DROP edited_after, DROP edit,
    DROP used_ms, DROP used_before_ms, DROP part_of_budget;
