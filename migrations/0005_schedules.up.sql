-- Schedules, and what is stale for them.

CREATE TABLE schedules (
    name           text PRIMARY KEY,
    cron           text NOT NULL,
    benchmark      boolean NOT NULL,
    algorithm      text NOT NULL,
    solver_version text NOT NULL,
    stale_after    interval NOT NULL,
    name_regex     text,
    tags           text[] NOT NULL,
    seeds          bigint[] NOT NULL,
    queue          text NOT NULL,
    definition     jsonb NOT NULL,
    defined_by     text,
    planned_at     timestamptz
);
COMMENT ON TABLE schedules IS 'The schedules in force, copied from the configuration of the daemons.';

CREATE TABLE schedule_progress (
    schedule       text NOT NULL,
    algorithm      text NOT NULL,
    instance_id    bigint NOT NULL REFERENCES instances,
    slot           bigint NOT NULL, -- the seed of a benchmark, or -1
    last_run_id    bigint NOT NULL, -- finished or failed
    solver_version text NOT NULL,   -- of that run
    finished_at    timestamptz,
    fruitless      integer NOT NULL DEFAULT 0,
    failures       integer NOT NULL DEFAULT 0,
    retry_at       timestamptz,
    PRIMARY KEY (schedule, algorithm, instance_id, slot)
);
COMMENT ON TABLE schedule_progress IS
    'How far each schedule has come on each instance, kept by a trigger so that staleness never reads all runs.';

CREATE FUNCTION note_progress() RETURNS trigger
LANGUAGE plpgsql SET search_path = public, pg_temp AS $$
DECLARE
    seed_slot bigint := CASE WHEN NEW.benchmark THEN NEW.seed ELSE -1 END;
    ended     timestamptz := coalesce(NEW.ended_at, clock_timestamp());
    fruitful  boolean := EXISTS (SELECT FROM colorings WHERE run_id = NEW.id);
BEGIN
    IF NEW.status = 'finished' THEN
        INSERT INTO schedule_progress AS p
            (schedule, algorithm, instance_id, slot, last_run_id, solver_version, finished_at, fruitless)
        VALUES (NEW.schedule, NEW.algorithm, NEW.instance_id, seed_slot, NEW.id, NEW.solver_version, ended,
                (NOT fruitful)::integer)
        ON CONFLICT (schedule, algorithm, instance_id, slot) DO UPDATE
        SET last_run_id = NEW.id, solver_version = NEW.solver_version, finished_at = ended,
            fruitless = CASE WHEN fruitful THEN 0 ELSE p.fruitless + 1 END, failures = 0, retry_at = NULL;
    ELSE
        -- The wait after a failure doubles from a minute up to a day.
        INSERT INTO schedule_progress AS p
            (schedule, algorithm, instance_id, slot, last_run_id, solver_version, failures, retry_at)
        VALUES (NEW.schedule, NEW.algorithm, NEW.instance_id, seed_slot, NEW.id, NEW.solver_version, 1,
                ended + interval '1 minute')
        ON CONFLICT (schedule, algorithm, instance_id, slot) DO UPDATE
        SET last_run_id = NEW.id, solver_version = NEW.solver_version, failures = p.failures + 1,
            retry_at = ended + least(interval '1 minute' * 2 ^ least(p.failures, 11), interval '1 day');
    END IF;
    RETURN NULL;
END $$;
CREATE TRIGGER progress AFTER INSERT OR UPDATE OF status ON runs FOR EACH ROW
    WHEN (NEW.schedule IS NOT NULL AND NEW.status IN ('finished', 'failed'))
    EXECUTE FUNCTION note_progress();

CREATE VIEW stale_work AS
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
COMMENT ON VIEW stale_work IS 'A row per run that a schedule is due to make.';
COMMENT ON COLUMN stale_work.schedule IS 'Name of the schedule.';
COMMENT ON COLUMN stale_work.instance IS 'First name of the instance.';
COMMENT ON COLUMN stale_work.instance_id IS 'Key of the instance in the tables.';
COMMENT ON COLUMN stale_work.seed IS 'The fixed seed of a benchmark; NULL for an improve schedule.';
COMMENT ON COLUMN stale_work.reason IS 'never run, new version, failed or expired.';
COMMENT ON COLUMN stale_work.last_run_at IS 'When the last finished run ended.';
COMMENT ON COLUMN stale_work.last_run_id IS 'The last run that finished or failed.';
COMMENT ON COLUMN stale_work.fruitless_runs IS 'Finished runs in a row that set no record.';

CREATE VIEW stale_instances AS
SELECT DISTINCT ON (schedule, instance_id) schedule, instance, reason, last_run_at
FROM stale_work
ORDER BY schedule, instance_id, last_run_at NULLS FIRST;
COMMENT ON VIEW stale_instances IS 'A row per schedule and instance with a run due. Never-run goes first, then longest-waiting.';
COMMENT ON COLUMN stale_instances.schedule IS 'Name of the schedule.';
COMMENT ON COLUMN stale_instances.instance IS 'First name of the instance.';
COMMENT ON COLUMN stale_instances.reason IS 'never run, new version, failed or expired.';
COMMENT ON COLUMN stale_instances.last_run_at IS 'When the schedule''s last finished run on the instance ended.';

CREATE VIEW live_workers AS
SELECT w.id AS worker, w.role, w.host, w.pid, w.revision AS build_revision, w.threads,
       (SELECT count(*) FROM runs WHERE worker_id = w.id AND status = 'running') AS running,
       w.schedules, w.started_at, w.heartbeat_at
FROM workers w
WHERE w.expires_at > now();
COMMENT ON VIEW live_workers IS 'A row per daemon or command that can run solvers now.';
COMMENT ON COLUMN live_workers.worker IS 'Identity of the process.';
COMMENT ON COLUMN live_workers.role IS 'daemon, bench or solve.';
COMMENT ON COLUMN live_workers.host IS 'Machine that it runs on.';
COMMENT ON COLUMN live_workers.pid IS 'Its process id there.';
COMMENT ON COLUMN live_workers.build_revision IS 'Source revision of its binary.';
COMMENT ON COLUMN live_workers.threads IS 'Most solver threads that it runs at once.';
COMMENT ON COLUMN live_workers.running IS 'Runs that it has under way.';
COMMENT ON COLUMN live_workers.schedules IS 'Schedules in its configuration.';
COMMENT ON COLUMN live_workers.started_at IS 'When it started.';
COMMENT ON COLUMN live_workers.heartbeat_at IS 'When it last reported, on the database''s clock.';
