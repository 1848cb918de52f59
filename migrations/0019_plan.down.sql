DROP VIEW schedule_status, work_plan, run_requests, open_requests, active_jobs;
DROP FUNCTION plan_rows, due_runs, can_run, can_answer, paused_by;
DROP INDEX runs_cut_short;
DROP TABLE queued_jobs;
ALTER TABLE workers DROP algorithms, DROP cores, DROP hunts, DROP only_for, DROP missed_at;
COMMENT ON COLUMN workers.quiet_until IS NULL;
CREATE VIEW schedule_status AS
SELECT s.name AS schedule, CASE WHEN s.benchmark THEN 'benchmark' WHEN s.hunt THEN 'hunt' ELSE 'improve' END AS kind, s.algorithm, s.cron,
       (SELECT count(*) FROM live_workers WHERE s.name = ANY (schedules)) AS daemons, s.planned_at AS last_tick,
       f.failing, f.run_id AS failed_run_id, (SELECT error FROM runs WHERE id = f.run_id) AS last_error, s.queue
FROM schedules s,
LATERAL (SELECT count(DISTINCT p.instance_id) AS failing, max(p.last_run_id) AS run_id
         FROM schedule_progress p
         JOIN instances i ON i.id = p.instance_id AND i.archived_at IS NULL
         LEFT JOIN standings best ON best.instance_id = i.id
         WHERE (p.schedule, p.algorithm) = (s.name, s.algorithm) AND p.failures > 0
           AND (s.benchmark OR p.finished_at IS NULL AND NOT s.hunt OR (best.colors = best.lower_bound) IS NOT TRUE)) f;
COMMENT ON VIEW schedule_status IS 'A row per schedule in force, with how its runs are faring.';
COMMENT ON COLUMN schedule_status.schedule IS 'Name of the schedule.';
COMMENT ON COLUMN schedule_status.kind IS 'improve, benchmark or hunt.';
COMMENT ON COLUMN schedule_status.algorithm IS 'Name of the algorithm.';
COMMENT ON COLUMN schedule_status.cron IS 'When it ticks.';
COMMENT ON COLUMN schedule_status.daemons IS 'Live daemons that have it.';
COMMENT ON COLUMN schedule_status.last_tick IS 'When it was last planned.';
COMMENT ON COLUMN schedule_status.failing IS 'Instances on which its latest run failed.';
COMMENT ON COLUMN schedule_status.failed_run_id IS 'The newest of those runs.';
COMMENT ON COLUMN schedule_status.last_error IS 'Why that run failed.';
COMMENT ON COLUMN schedule_status.queue IS 'Name of its queue in the schema colorbase_queue.';
