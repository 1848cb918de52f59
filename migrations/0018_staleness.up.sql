-- When each schedule is next due on each instance, and what makes it so.

ALTER TABLE schedules
    ADD budget_seconds     float8 GENERATED ALWAYS AS (nullif((definition ->> 'budget_ns')::float8, 0) / 1e9) STORED,
    ADD max_budget_seconds float8 GENERATED ALWAYS AS (nullif((definition ->> 'max_budget_ns')::float8, 0) / 1e9) STORED,
    ADD iteration_limit    bigint GENERATED ALWAYS AS (nullif((definition ->> 'iterations')::bigint, 0)) STORED,
    ADD params             jsonb GENERATED ALWAYS AS (coalesce(nullif(definition -> 'params', 'null'), '{}')) STORED,
    ADD threads            integer GENERATED ALWAYS AS (greatest((definition ->> 'threads')::integer, 1)) STORED,
    ADD batch              bigint GENERATED ALWAYS AS (nullif((definition ->> 'batch')::bigint, 0)) STORED,
    ADD max_vertices       bigint GENERATED ALWAYS AS ((definition ->> 'max_vertices')::bigint) STORED,
    ADD exclude_regex      text,
    ADD first_look         boolean NOT NULL DEFAULT false, -- its runs wait for one on a new instance
    ADD next_tick          timestamptz,
    ADD open_until         timestamptz, -- the end of a hunt's window
    ADD defined_at         timestamptz NOT NULL DEFAULT now(),
    -- The runs up to edited_after were made with other settings, and edit says which.
    ADD edited_after       bigint,
    ADD edit               text,
    -- Schedules share the threads by used_ms. The other two are from the last run.
    ADD used_ms            bigint NOT NULL DEFAULT 0,
    ADD used_before_ms     bigint NOT NULL DEFAULT 0,
    ADD part_of_budget     float8 NOT NULL DEFAULT 1;
UPDATE schedules SET defined_at = least(defined_at, planned_at);

CREATE FUNCTION edit_between(before jsonb, after jsonb) RETURNS text LANGUAGE sql IMMUTABLE
RETURN CASE WHEN before -> 'algorithm' <> after -> 'algorithm' THEN 'new algorithm'
            WHEN coalesce(nullif(before -> 'params', 'null'), '{}') <> coalesce(nullif(after -> 'params', 'null'), '{}') THEN 'new params'
            WHEN before -> 'budget_ns' <> after -> 'budget_ns' THEN 'new budget'
            WHEN before -> 'iterations' <> after -> 'iterations' THEN 'new iteration limit' END;

CREATE TABLE retired_schedules (name text PRIMARY KEY, definition jsonb NOT NULL, edit text, edited_after bigint);
COMMENT ON TABLE retired_schedules IS 'What a schedule was when it last left the config, so that an edit shows if it comes back.';

CREATE FUNCTION refuse_schedule_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE EXCEPTION '% on schedules is refused: edit the [[schedule]] in the config, and reload the daemon with SIGHUP', TG_OP
        USING ERRCODE = 'restrict_violation', HINT = 'From SQL, use pause_schedule, resume_schedule, set_priority and request_run.';
END $$;
CREATE TRIGGER from_config BEFORE INSERT OR UPDATE OR DELETE OR TRUNCATE ON schedules
    FOR EACH STATEMENT WHEN (pg_trigger_depth() = 0 AND current_setting('colorbase.scheduling', true) IS DISTINCT FROM 'on')
    EXECUTE FUNCTION refuse_schedule_change();

-- An instance that a tag or unarchiving brings into a schedule waits for its next tick, as a new one does.
ALTER TABLE instances ADD joined_at timestamptz, ADD tags_before text[]; -- NULL if it came from the archive
CREATE FUNCTION note_joining() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    NEW.joined_at := now();
    NEW.tags_before := CASE WHEN OLD.archived_at IS NULL THEN OLD.tags END;
    RETURN NEW;
END $$;
CREATE TRIGGER joins BEFORE UPDATE OF tags, archived_at ON instances FOR EACH ROW
    WHEN (NOT NEW.tags <@ OLD.tags OR OLD.archived_at IS NOT NULL AND NEW.archived_at IS NULL) EXECUTE FUNCTION note_joining();

CREATE VIEW schedule_instances AS
SELECT s.name AS schedule, i.id AS instance_id, i.name AS instance, i.edges, i.imported_at,
       CASE WHEN i.joined_at <= now() AND (i.tags_before IS NULL OR s.tags <> '{}' AND NOT i.tags_before && s.tags) THEN i.joined_at END AS joined_at,
       i.archived_at IS NULL AND (s.tags = '{}' OR i.tags && s.tags) AND (i.vertices > s.max_vertices) IS NOT TRUE
       AND (s.name_regex IS NULL OR i.name ~ s.name_regex
            OR (s.name, i.id) IN (SELECT m.name, n.instance_id FROM schedules m JOIN instance_names n ON n.name ~ m.name_regex))
       AND (s.exclude_regex IS NULL OR i.name !~ s.exclude_regex
            AND (s.name, i.id) NOT IN (SELECT m.name, n.instance_id FROM schedules m JOIN instance_names n ON n.name ~ m.exclude_regex))
       AS selected
FROM schedules s, instances i;
COMMENT ON VIEW schedule_instances IS 'A row per schedule and instance, with whether the one selects the other. It is a part of work_plan.';
COMMENT ON COLUMN schedule_instances.schedule IS 'Name of the schedule.';
COMMENT ON COLUMN schedule_instances.instance_id IS 'Key of the instance in the tables.';
COMMENT ON COLUMN schedule_instances.instance IS 'First name of the instance.';
COMMENT ON COLUMN schedule_instances.edges IS 'Its number of edges.';
COMMENT ON COLUMN schedule_instances.imported_at IS 'When it was registered.';
COMMENT ON COLUMN schedule_instances.joined_at IS 'When a new tag or leaving the archive last brought it into the schedule.';
COMMENT ON COLUMN schedule_instances.selected IS 'It is not archived, and passes match, exclude, tags and max_vertices.';

CREATE VIEW schedule_runs AS
SELECT i.schedule, i.instance_id, i.instance, i.selected, nullif(slot.seed, -1) AS seed,
       CASE WHEN p.finished_at IS NULL AND (s.edit = 'new algorithm' AND i.imported_at < s.defined_at) IS NOT TRUE THEN 'never run'
            WHEN p.last_run_id IS NULL OR changed.settings THEN s.edit
            WHEN changed.program THEN 'new version'
            WHEN p.failures > 0 THEN 'failed'
            ELSE 'expired' END AS reason,
       CASE WHEN p.last_run_id IS NULL THEN i.imported_at
            WHEN changed.settings OR changed.program THEN least(s.defined_at, coalesce(p.retry_at, p.finished_at + s.stale_after))
            ELSE coalesce(p.retry_at, p.finished_at + s.stale_after) END AS stale_at,
       coalesce(p.retry_at - interval '1 day', p.finished_at, i.imported_at) AS dated_at,
       p.finished_at AS last_run_at, p.last_run_id,
       CASE WHEN changed.settings THEN 0 ELSE coalesce(p.fruitless, 0) END AS fruitless_runs, coalesce(p.failures, 0) AS failures
FROM schedules s
JOIN schedule_instances i ON i.schedule = s.name
CROSS JOIN unnest(CASE WHEN s.benchmark THEN s.seeds ELSE '{-1}' END) slot(seed)
LEFT JOIN schedule_progress p ON (p.schedule, p.algorithm, p.instance_id, p.slot) = (s.name, s.algorithm, i.instance_id, slot.seed),
LATERAL (SELECT p.last_run_id <= s.edited_after AS settings,
                -- A program that writes to its own files would otherwise be stale at every tick.
                p.solver_version <> s.solver_version OR s.fingerprint IS NOT NULL AND p.last_run_id <= s.changed_after
                AND (SELECT coalesce(fingerprint <> s.fingerprint AND fingerprint NOT LIKE 'unsteady%', true)
                     FROM runs WHERE id = p.last_run_id) AS program) changed
WHERE NOT s.hunt;
COMMENT ON VIEW schedule_runs IS 'A row per schedule, instance and seed, with when its next run is due. It is a part of work_plan.';
COMMENT ON COLUMN schedule_runs.schedule IS 'Name of the schedule, which is no hunt.';
COMMENT ON COLUMN schedule_runs.instance_id IS 'Key of the instance in the tables.';
COMMENT ON COLUMN schedule_runs.instance IS 'First name of the instance.';
COMMENT ON COLUMN schedule_runs.selected IS 'As in schedule_instances.';
COMMENT ON COLUMN schedule_runs.seed IS 'The fixed seed of a benchmark; NULL for an improve schedule.';
COMMENT ON COLUMN schedule_runs.reason IS 'Why it is or will be stale, as in stale_work.';
COMMENT ON COLUMN schedule_runs.stale_at IS 'When it became or becomes stale.';
COMMENT ON COLUMN schedule_runs.dated_at IS 'A time that is past, unless the clock has been set back.';
COMMENT ON COLUMN schedule_runs.last_run_at IS 'When the last finished run ended.';
COMMENT ON COLUMN schedule_runs.last_run_id IS 'The last run that finished or failed.';
COMMENT ON COLUMN schedule_runs.fruitless_runs IS 'Finished runs in a row, with the present settings, that set no record.';
COMMENT ON COLUMN schedule_runs.failures IS 'Failed runs in a row.';

-- A run dated in the future, by hand or by a clock since set back, keeps nothing
-- fresh. The minute allows for one that ends while this is being read.
CREATE FUNCTION is_stale(stale_at timestamptz, dated_at timestamptz, moment timestamptz) RETURNS boolean
LANGUAGE sql STABLE RETURN stale_at <= moment OR dated_at > now() + interval '1 minute';

CREATE OR REPLACE VIEW stale_work AS
SELECT r.schedule, r.instance, r.instance_id, r.seed, r.reason, r.last_run_at, r.last_run_id, r.fruitless_runs
FROM schedule_runs r
LEFT JOIN standings best USING (instance_id)
WHERE r.selected AND (r.last_run_id IS NULL OR is_stale(r.stale_at, r.dated_at, now()))
  AND (r.seed IS NOT NULL OR r.last_run_at IS NULL OR (best.colors = best.lower_bound) IS NOT TRUE);
COMMENT ON COLUMN stale_work.reason IS 'never run, new algorithm, new params, new budget, new iteration limit, new version, failed or expired.';
COMMENT ON COLUMN stale_instances.reason IS 'As in stale_work.';

CREATE TABLE next_runs (
    schedule       text NOT NULL,
    instance_id    bigint NOT NULL,
    reason         text NOT NULL,
    stale_at       timestamptz NOT NULL,
    dated_at       timestamptz NOT NULL, -- the latest over all seeds
    last_run_at    timestamptz,
    fruitless_runs integer NOT NULL,
    failures       integer NOT NULL,
    last_run_id    bigint NOT NULL,      -- likewise
    PRIMARY KEY (schedule, instance_id)
);
COMMENT ON TABLE next_runs IS
    'For each schedule and instance with a run, the row of schedule_runs that is stale first. A trigger keeps it, so that work_plan need not read every seed.';

-- Makes the rows of a schedule anew, for a range of instances. The lock makes writers take turns.
CREATE FUNCTION refresh_next_runs(of_schedule text, first_id bigint DEFAULT 0, last_id bigint DEFAULT 9223372036854775807) RETURNS void
LANGUAGE plpgsql SET search_path = public, pg_temp SET jit = off SET plan_cache_mode = force_generic_plan AS $$
BEGIN
    PERFORM FROM schedules WHERE name = of_schedule FOR NO KEY UPDATE;
    DELETE FROM next_runs WHERE schedule = of_schedule AND instance_id BETWEEN first_id AND last_id;
    INSERT INTO next_runs
    SELECT soonest.* FROM instances i, LATERAL (
        SELECT schedule, instance_id, reason, stale_at, max(dated_at) OVER (), last_run_at, fruitless_runs, failures,
               max(last_run_id) OVER () AS last_run_id
        FROM schedule_runs WHERE (schedule, instance_id) = (of_schedule, i.id) ORDER BY stale_at LIMIT 1) soonest
    WHERE i.id BETWEEN first_id AND last_id AND soonest.last_run_id IS NOT NULL;
END $$;
SELECT refresh_next_runs(name) FROM schedules;

CREATE FUNCTION note_next_run() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp AS $$
DECLARE
    changed schedule_progress := CASE TG_OP WHEN 'DELETE' THEN OLD ELSE NEW END;
BEGIN
    PERFORM refresh_next_runs(changed.schedule, changed.instance_id, changed.instance_id);
    RETURN NULL;
END $$;
CREATE TRIGGER next_run AFTER INSERT OR UPDATE OR DELETE ON schedule_progress FOR EACH ROW EXECUTE FUNCTION note_next_run();

-- What a run counts for. It is rounded, so that runs of one length tie and the plan's order holds.
CREATE FUNCTION cost_ms(seconds float8, threads integer) RETURNS bigint
LANGUAGE sql IMMUTABLE RETURN greatest(10, 50 * round(least(seconds, 1e7) * 20))::bigint * threads;

-- It fires before the trigger progress, as triggers go by name.
CREATE FUNCTION charge_schedule() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp AS $$
DECLARE
    edited bigint;
BEGIN
    UPDATE schedules SET used_before_ms = used_ms, used_ms = used_ms + cost_ms(coalesce(NEW.wall_seconds, 0), NEW.threads),
        part_of_budget = CASE WHEN NEW.status = 'interrupted' THEN part_of_budget WHEN NEW.budget_seconds IS NULL THEN coalesce(NEW.wall_seconds, 1)
                              ELSE least(NEW.wall_seconds / greatest(NEW.budget_seconds, 1e-9), 1) END
    WHERE name = NEW.schedule RETURNING edited_after INTO edited;
    -- New settings start from the schedule's own budget.
    UPDATE schedule_progress SET fruitless = 0
    WHERE (schedule, algorithm, instance_id, slot) = (NEW.schedule, NEW.algorithm, NEW.instance_id, -1) AND last_run_id <= edited AND fruitless > 0;
    RETURN NULL;
END $$;
CREATE TRIGGER charge AFTER UPDATE OF status ON runs FOR EACH ROW
    WHEN (NEW.schedule IS NOT NULL AND NOT NEW.hunt AND NEW.status IN ('finished', 'failed', 'interrupted'))
    EXECUTE FUNCTION charge_schedule();

REVOKE ALL ON FUNCTION refresh_next_runs, note_next_run, charge_schedule FROM PUBLIC;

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
JOIN schedule_instances chosen ON chosen.schedule = s.name AND chosen.selected
JOIN instances i ON i.id = chosen.instance_id
LEFT JOIN standings best ON best.instance_id = i.id
LEFT JOIN (SELECT sha256, min(colors) AS colors FROM citations WHERE withdrawn_at IS NULL GROUP BY sha256) cited ON cited.sha256 = i.sha256
LEFT JOIN hunt_progress p ON (p.instance_id, p.schedule) = (i.id, s.name)
LEFT JOIN schedule_progress failed ON (failed.schedule, failed.algorithm, failed.instance_id, failed.slot) = (s.name, s.algorithm, i.id, -1)
    AND failed.failures > 0
LEFT JOIN (SELECT instance_id, algorithm, min(near_miss) AS near_miss FROM search_states GROUP BY instance_id, algorithm) state
    ON (state.instance_id, state.algorithm) = (i.id, s.algorithm),
LATERAL (SELECT best.colors - cited.colors AS above,
                CASE WHEN (p.colors, p.lower_bound) IS NOT DISTINCT FROM (best.colors, best.lower_bound)
                     THEN coalesce(p.fruitless_seconds, 0) ELSE 0 END AS fruitless) f,
LATERAL (SELECT CASE WHEN f.above IS NULL THEN 3 ELSE 1 + 2 * least(greatest(f.above, 0), 2) END
                * CASE WHEN f.fruitless = 0 THEN 2 ELSE greatest(0.1, 1 / sqrt(1 + f.fruitless / 60)) END
                * CASE WHEN state.near_miss <= 3 THEN 1.5 ELSE 1 END AS weight) w
WHERE s.hunt AND (best.colors = best.lower_bound) IS NOT TRUE;
