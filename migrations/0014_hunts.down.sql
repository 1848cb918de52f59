DROP VIEW hunt_shares;
DROP TRIGGER turn ON runs;
DROP FUNCTION note_turn;
DROP TABLE hunt_progress, search_states;
CREATE OR REPLACE VIEW schedule_status AS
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
COMMENT ON COLUMN schedule_status.kind IS 'improve or benchmark.';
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
CREATE OR REPLACE VIEW benchmark_runs AS
SELECT r.id AS run_id, i.name AS instance, r.algorithm, r.solver_version, r.build_revision, r.params, r.threads,
       r.budget_seconds, r.iteration_limit,
       -- To stop at a bound that was already proven costs a run neither colors nor time to best.
       CASE WHEN r.target IS NULL OR r.benchmark
                 OR NOT EXISTS (SELECT FROM bounds b WHERE b.instance_id = r.instance_id AND b.status = 'checked'
                                AND b.lower_bound = r.target AND b.found_at <= r.started_at)
            THEN r.target END AS target,
       r.seed, r.status = 'failed' AS failed,
       CASE WHEN r.status = 'finished' THEN r.colors END AS colors,
       CASE WHEN r.status = 'finished' THEN r.lower_bound END AS lower_bound,
       CASE WHEN r.status = 'finished' THEN r.seconds_to_best END AS seconds_to_best,
       CASE WHEN r.status = 'finished' AND r.cpu_seconds >= 0.05 THEN r.cpu_seconds / nullif(r.iterations, 0) END AS pace,
       r.cpu_model, r.started_at, r.instance_id
FROM runs r
LEFT JOIN instances i ON i.id = r.instance_id
WHERE r.start_coloring_id IS NULL AND r.status IN ('finished', 'failed') AND r.retracted_at IS NULL;
DROP VIEW run_history;
CREATE OR REPLACE VIEW run_history AS
SELECT r.id AS run_id, i.name AS instance, r.algorithm, r.schedule,
       CASE WHEN r.status = 'running'
                 AND NOT EXISTS (SELECT FROM workers w WHERE w.id = r.worker_id AND w.expires_at > now())
            THEN 'lost' ELSE r.status END AS status,
       r.seed, r.start_coloring_id IS NOT NULL AS warm, r.threads,
       r.colors, r.lower_bound, r.sector_colors, r.piercing_colors, r.beta, r.iterations,
       r.started_at, r.wall_seconds, r.cpu_seconds, r.seconds_to_best,
       r.relax_seconds, r.sector_seconds, r.piercing_seconds, r.solver_version, r.host,
       r.member, r.vector_chromatic, r.params, r.budget_seconds, r.iteration_limit, r.target, r.benchmark,
       r.build_revision, r.cpu_model, r.coloring_sha256, r.ended_at, r.error, r.instance_id, r.retracted_at
FROM runs r
LEFT JOIN instances i ON i.id = r.instance_id;
COMMENT ON VIEW run_history IS 'A row per run, with all that produced its result.';
COMMENT ON COLUMN run_history.run_id IS 'Number of the run.';
COMMENT ON COLUMN run_history.instance IS 'First name of the instance.';
COMMENT ON COLUMN run_history.algorithm IS 'Name of the algorithm.';
COMMENT ON COLUMN run_history.schedule IS 'The schedule that planned the run; NULL for one started by a command.';
COMMENT ON COLUMN run_history.status IS 'running, finished, interrupted, failed or lost.';
COMMENT ON COLUMN run_history.seed IS 'Seed of the random choices.';
COMMENT ON COLUMN run_history.warm IS 'Whether the run started from the best-known coloring.';
COMMENT ON COLUMN run_history.threads IS 'Threads that the solver was given.';
COMMENT ON COLUMN run_history.colors IS 'Fewest colors of the run, its warm start included.';
COMMENT ON COLUMN run_history.lower_bound IS 'Largest bound that the run proved.';
COMMENT ON COLUMN run_history.sector_colors IS 'Fewest colors from sector rounding.';
COMMENT ON COLUMN run_history.piercing_colors IS 'Fewest colors from piercing rounding.';
COMMENT ON COLUMN run_history.beta IS 'Largest β reached: the smallest angle across an edge, in radians.';
COMMENT ON COLUMN run_history.iterations IS 'Iterations over all threads; "colorbase algorithms" says what one is.';
COMMENT ON COLUMN run_history.started_at IS 'When the run started.';
COMMENT ON COLUMN run_history.wall_seconds IS 'Elapsed time of the solver, without loading and recording.';
COMMENT ON COLUMN run_history.cpu_seconds IS 'CPU time of the run''s own threads.';
COMMENT ON COLUMN run_history.seconds_to_best IS 'Seconds into the run at which it reached its colors.';
COMMENT ON COLUMN run_history.relax_seconds IS 'Time spent moving angles, over all threads.';
COMMENT ON COLUMN run_history.sector_seconds IS 'Time spent in sector rounding.';
COMMENT ON COLUMN run_history.piercing_seconds IS 'Time spent in piercing rounding.';
COMMENT ON COLUMN run_history.solver_version IS 'Version of the algorithm.';
COMMENT ON COLUMN run_history.host IS 'Machine that made the run.';
COMMENT ON COLUMN run_history.member IS 'The member of a portfolio that found the run''s best coloring.';
COMMENT ON COLUMN run_history.vector_chromatic IS 'Certified lower estimate of the vector chromatic number.';
COMMENT ON COLUMN run_history.params IS 'Parameters that differ from the defaults of that version.';
COMMENT ON COLUMN run_history.budget_seconds IS 'Time allowed; NULL for no limit.';
COMMENT ON COLUMN run_history.iteration_limit IS 'Iterations allowed; NULL for no limit.';
COMMENT ON COLUMN run_history.target IS 'Colors at which the run was to stop early.';
COMMENT ON COLUMN run_history.benchmark IS 'Whether the run was blind to what the registry knew.';
COMMENT ON COLUMN run_history.build_revision IS 'Source revision of the binary.';
COMMENT ON COLUMN run_history.cpu_model IS 'Processor of the host.';
COMMENT ON COLUMN run_history.coloring_sha256 IS 'Hash of the run''s best coloring, whether or not it was stored.';
COMMENT ON COLUMN run_history.ended_at IS 'When the end of the run was recorded.';
COMMENT ON COLUMN run_history.error IS 'Why the run failed.';
COMMENT ON COLUMN run_history.instance_id IS 'Key of the instance in the tables.';
COMMENT ON COLUMN run_history.retracted_at IS 'When the run was taken out of comparisons; amendment_history says why.';
DROP INDEX runs_by_end;
DELETE FROM schedules WHERE hunt;
ALTER TABLE runs DROP hunt, DROP resumed, DROP routine;
ALTER TABLE workers DROP quiet_until;
ALTER TABLE schedules DROP hunt;
