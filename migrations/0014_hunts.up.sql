-- Hunts, which fill idle threads, and the state that their searches go on from.

ALTER TABLE schedules ADD hunt boolean NOT NULL DEFAULT false;
-- Until then, a benchmark run waits for the hunts on the worker's host to end.
ALTER TABLE workers ADD quiet_until timestamptz;
ALTER TABLE runs ADD hunt boolean NOT NULL DEFAULT false, ADD resumed boolean NOT NULL DEFAULT false,
    ADD routine boolean NOT NULL DEFAULT false;
CREATE INDEX runs_of_note ON runs (id) WHERE NOT routine;
CREATE INDEX runs_by_end ON runs (ended_at);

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
       r.build_revision, r.cpu_model, r.coloring_sha256, r.ended_at, r.error, r.instance_id, r.retracted_at,
       r.hunt, r.resumed, r.routine
FROM runs r
LEFT JOIN instances i ON i.id = r.instance_id;
COMMENT ON COLUMN run_history.hunt IS 'It is a turn of a hunt.';
COMMENT ON COLUMN run_history.resumed IS 'It went on from the search state of earlier runs.';
COMMENT ON COLUMN run_history.routine IS 'A turn of a hunt that has ended with no record, bound or failure. Lists leave these out unless asked.';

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
WHERE r.start_coloring_id IS NULL AND r.status IN ('finished', 'failed') AND r.retracted_at IS NULL AND NOT r.hunt;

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
WHERE NOT s.hunt AND (s.benchmark OR p.finished_at IS NULL OR (best.colors = best.lower_bound) IS NOT TRUE)
  AND (p.last_run_id IS NULL
       OR p.solver_version <> s.solver_version
       OR coalesce(p.retry_at, p.finished_at + s.stale_after) <= now()
       OR coalesce(p.retry_at - interval '1 day', p.finished_at) > now() + interval '1 minute');

CREATE OR REPLACE VIEW schedule_status AS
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
COMMENT ON COLUMN schedule_status.kind IS 'improve, benchmark or hunt.';

CREATE TABLE search_states (
    run_id      bigint PRIMARY KEY, -- that left it
    instance_id bigint NOT NULL REFERENCES instances,
    algorithm   text NOT NULL,
    near_miss   integer,
    state       bytea NOT NULL CHECK (octet_length(state) <= 1048576)
);
ALTER TABLE search_states ALTER state SET STORAGE EXTERNAL; -- it is compressed already
CREATE INDEX search_states_by_instance ON search_states (instance_id, algorithm);
COMMENT ON TABLE search_states IS 'What searches have learned of open instances. It is a cache: any row may be deleted.';

CREATE TABLE hunt_progress (
    schedule          text NOT NULL,
    instance_id       bigint NOT NULL REFERENCES instances,
    turns             bigint NOT NULL,
    seconds           float8 NOT NULL,
    fruitless_seconds float8 NOT NULL, -- since the standing was first as follows
    colors            integer,
    lower_bound       integer,
    last_turn_at      timestamptz NOT NULL,
    rests_until       timestamptz, -- so that a turn that ends at once, or kills its daemon, does not spin
    PRIMARY KEY (instance_id, schedule)
);
COMMENT ON TABLE hunt_progress IS 'What each hunt has spent on each instance, kept by a trigger; read it through hunt_shares.';

CREATE FUNCTION note_turn() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp AS $$
DECLARE
    spent float8 := coalesce(NEW.wall_seconds, 0) * NEW.threads;
BEGIN
    INSERT INTO hunt_progress AS p
    SELECT NEW.schedule, NEW.instance_id, 1, spent, CASE WHEN NEW.routine THEN spent ELSE 0 END, s.colors, s.lower_bound, clock_timestamp(),
           CASE WHEN NEW.status <> 'interrupted' THEN NEW.started_at
               + make_interval(secs => least(NEW.budget_seconds * CASE NEW.status WHEN 'lost' THEN 20 ELSE 1 END, 86400)) END
    FROM (SELECT) turn LEFT JOIN standings s ON s.instance_id = NEW.instance_id
    ON CONFLICT (instance_id, schedule) DO UPDATE
    SET turns = p.turns + 1, seconds = p.seconds + spent, colors = excluded.colors, lower_bound = excluded.lower_bound,
        fruitless_seconds = CASE WHEN (p.colors, p.lower_bound) IS DISTINCT FROM (excluded.colors, excluded.lower_bound)
            THEN excluded.fruitless_seconds ELSE p.fruitless_seconds + spent END,
        last_turn_at = excluded.last_turn_at, rests_until = excluded.rests_until;
    RETURN NULL;
END $$;
REVOKE ALL ON FUNCTION note_turn FROM PUBLIC;
CREATE TRIGGER turn AFTER UPDATE OF status ON runs FOR EACH ROW
    WHEN (NEW.hunt AND NEW.status <> 'running' AND OLD.status = 'running')
    EXECUTE FUNCTION note_turn();

CREATE VIEW hunt_shares AS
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
COMMENT ON VIEW hunt_shares IS 'A row per hunt and open instance, with its claim on the hunt''s time.';
COMMENT ON COLUMN hunt_shares.schedule IS 'Name of the hunt.';
COMMENT ON COLUMN hunt_shares.instance IS 'First name of the instance.';
COMMENT ON COLUMN hunt_shares.colors IS 'The record.';
COMMENT ON COLUMN hunt_shares.lower_bound IS 'The best bound.';
COMMENT ON COLUMN hunt_shares.best_published_colors IS 'As in best_results.';
COMMENT ON COLUMN hunt_shares.turns IS 'Turns that the hunt has given it.';
COMMENT ON COLUMN hunt_shares.seconds_spent IS 'Their wall time, times their threads.';
COMMENT ON COLUMN hunt_shares.fruitless_seconds IS 'The part of that since its record or bound last changed.';
COMMENT ON COLUMN hunt_shares.near_miss IS 'Conflicts or uncolored vertices that the search stays at, with one color fewer.';
COMMENT ON COLUMN hunt_shares.share IS 'The part of the hunt''s time that it is due now, from 0 to 1.';
COMMENT ON COLUMN hunt_shares.reason IS 'What decides its share, in words.';
COMMENT ON COLUMN hunt_shares.last_turn_at IS 'When its last turn ended.';
COMMENT ON COLUMN hunt_shares.rests_until IS 'It gets no turn before this, as the last failed, was lost or ended early.';
COMMENT ON COLUMN hunt_shares.instance_id IS 'Key of the instance in the tables.';
