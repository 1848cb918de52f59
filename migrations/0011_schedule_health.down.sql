DROP VIEW schedule_status;
DROP INDEX schedule_failures;
CREATE OR REPLACE VIEW stale_work AS
SELECT s.name AS schedule, i.name AS instance, i.id AS instance_id, nullif(slot.seed, -1) AS seed,
       CASE WHEN p.finished_at IS NULL THEN 'never run'
            WHEN p.solver_version <> s.solver_version THEN 'new version'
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
    ON (p.schedule, p.algorithm, p.instance_id, p.slot) = (s.name, s.algorithm, i.id, slot.seed)
WHERE (s.benchmark OR p.finished_at IS NULL OR (best.colors = best.lower_bound) IS NOT TRUE)
  AND (p.last_run_id IS NULL
       OR p.solver_version <> s.solver_version
       OR coalesce(p.retry_at, p.finished_at + s.stale_after) <= now());
