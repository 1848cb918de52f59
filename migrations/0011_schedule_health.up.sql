-- A schedule that is not getting anywhere shows it.

-- A run dated in the future, by hand or by a clock since set back, keeps nothing
-- fresh. The minute allows for one that ends while this is being read.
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
       OR coalesce(p.retry_at, p.finished_at + s.stale_after) <= now()
       OR coalesce(p.retry_at - interval '1 day', p.finished_at) > now() + interval '1 minute');

CREATE INDEX schedule_failures ON schedule_progress (schedule) WHERE failures > 0;

CREATE VIEW schedule_status AS
SELECT s.name AS schedule, CASE WHEN s.benchmark THEN 'benchmark' ELSE 'improve' END AS kind, s.algorithm, s.cron,
       (SELECT count(*) FROM live_workers WHERE s.name = ANY (schedules)) AS daemons, s.planned_at AS last_tick,
       f.failing, f.run_id AS failed_run_id, (SELECT error FROM runs WHERE id = f.run_id) AS last_error, s.queue
FROM schedules s,
LATERAL (SELECT count(DISTINCT p.instance_id) AS failing, max(p.last_run_id) AS run_id
         FROM schedule_progress p
         JOIN instances i ON i.id = p.instance_id AND i.archived_at IS NULL
         LEFT JOIN standings best ON best.instance_id = i.id
         WHERE (p.schedule, p.algorithm) = (s.name, s.algorithm) AND p.failures > 0
           AND (s.benchmark OR p.finished_at IS NULL OR (best.colors = best.lower_bound) IS NOT TRUE)) f;
COMMENT ON VIEW schedule_status IS 'A row per schedule in force, with how its runs are faring.';
COMMENT ON COLUMN schedule_status.schedule IS 'Name of the schedule.';
COMMENT ON COLUMN schedule_status.kind IS 'improve or benchmark.';
COMMENT ON COLUMN schedule_status.algorithm IS 'Name of the algorithm.';
COMMENT ON COLUMN schedule_status.cron IS 'When it ticks.';
COMMENT ON COLUMN schedule_status.daemons IS 'Live daemons that have it.';
COMMENT ON COLUMN schedule_status.last_tick IS 'When it was last planned.';
COMMENT ON COLUMN schedule_status.failing IS 'Instances on which its latest run failed.';
COMMENT ON COLUMN schedule_status.failed_run_id IS 'The newest of those runs.';
COMMENT ON COLUMN schedule_status.last_error IS 'Why that run failed.';
COMMENT ON COLUMN schedule_status.queue IS 'Name of its queue in the schema colorbase_queue.';
