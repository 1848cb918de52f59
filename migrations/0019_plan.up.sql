-- The plan: one rule that orders all work.

ALTER TABLE workers
    ADD algorithms jsonb NOT NULL DEFAULT '{}', -- by name: {"version": "2", "fingerprint": ""}
    ADD cores      integer NOT NULL DEFAULT 0,
    ADD hunts      boolean NOT NULL DEFAULT false,
    ADD only_for   text[],      -- if set, it takes the work of these schedules and benches alone
    ADD missed_at  timestamptz; -- when a job last waited for it in vain
COMMENT ON COLUMN workers.quiet_until IS 'Not used.';

CREATE TABLE queued_jobs (
    id             bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    worker_id      text NOT NULL,
    job_token      bigint NOT NULL,
    schedule       text,
    instance_id    bigint NOT NULL,
    seed           bigint NOT NULL,
    threads        integer NOT NULL,
    budget_seconds float8,
    hunt           boolean NOT NULL,
    benchmark      boolean NOT NULL,
    expires_at     timestamptz NOT NULL DEFAULT clock_timestamp() + interval '5 seconds'
);
COMMENT ON TABLE queued_jobs IS
    'The jobs that have been sent to a worker. A run starts by deleting its row; deleting it otherwise gives the work back to the plan.';
CREATE INDEX runs_cut_short ON runs (instance_id, id) WHERE status IN ('interrupted', 'lost') AND NOT hunt;

-- After an outage every worker seems dead. So while any is alive, it is for them to say which runs are lost.
CREATE VIEW active_jobs AS
SELECT worker_id AS worker, job_token, schedule, instance_id, seed, threads, budget_seconds, hunt, benchmark, false AS running, now() AS since
FROM queued_jobs WHERE worker_id IN (SELECT worker FROM live_workers)
UNION ALL
SELECT worker_id, job_token, schedule, instance_id, seed, threads, budget_seconds, hunt, benchmark, true, started_at
FROM runs WHERE status = 'running' AND EXISTS (SELECT FROM live_workers WHERE role <> 'solve');
COMMENT ON VIEW active_jobs IS 'A row per job that is queued or running. It is a part of work_plan.';
COMMENT ON COLUMN active_jobs.worker IS 'The process that has it.';
COMMENT ON COLUMN active_jobs.job_token IS 'Ties together the attempts at the job.';
COMMENT ON COLUMN active_jobs.schedule IS 'Its schedule, if it has one.';
COMMENT ON COLUMN active_jobs.instance_id IS 'Key of the instance in the tables.';
COMMENT ON COLUMN active_jobs.seed IS 'Seed of the run.';
COMMENT ON COLUMN active_jobs.threads IS 'Threads of the run.';
COMMENT ON COLUMN active_jobs.budget_seconds IS 'Time allowed; NULL for no limit.';
COMMENT ON COLUMN active_jobs.hunt IS 'It is a turn of a hunt.';
COMMENT ON COLUMN active_jobs.benchmark IS 'It is a benchmark run.';
COMMENT ON COLUMN active_jobs.running IS 'It has started.';
COMMENT ON COLUMN active_jobs.since IS 'When it started, or if it has not, the present.';

CREATE FUNCTION paused_by(schedule text) RETURNS text LANGUAGE sql STABLE SECURITY DEFINER SET search_path = public, pg_temp AS $$
    SELECT CASE WHEN paused THEN paused_by END FROM pauses p WHERE p.schedule IN ($1, '') ORDER BY p.schedule = '' LIMIT 1
$$;

CREATE FUNCTION can_answer(w workers, r requests) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN w.algorithms ? r.algorithm AND w.threads >= r.threads AND CASE WHEN w.only_for IS NOT NULL THEN (r.bench = ANY (w.only_for)) IS TRUE
    ELSE (w.algorithms -> r.algorithm ->> 'version' <> r.solver_version OR w.revision <> r.build_revision
          OR w.algorithms -> r.algorithm ->> 'fingerprint' <> r.fingerprint) IS NOT TRUE END;

CREATE FUNCTION can_run(w workers, s schedules) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN w.algorithms -> s.algorithm ->> 'version' = s.solver_version AND (w.only_for IS NULL OR s.name = ANY (w.only_for))
    AND (NOT s.hunt OR w.hunts AND s.name = ANY (w.schedules));

CREATE VIEW open_requests AS
SELECT r.id AS request_id,
       CASE WHEN job.running THEN 'running' WHEN NOT job.running THEN 'queued' WHEN able OR NOT up THEN 'due' ELSE 'waiting' END AS state,
       CASE WHEN job.running THEN 'requested by ' || r.requested_by
            WHEN able THEN 'requested by ' || r.requested_by || ', waits for a free thread'
            WHEN NOT up THEN 'no daemon is running'
            WHEN r.bench IS NOT NULL THEN 'no live daemon has the build and program of its bench'
            WHEN EXISTS (SELECT FROM workers WHERE expires_at > now() AND only_for IS NULL AND algorithms ? r.algorithm)
                THEN format('no live daemon with %s has %s threads', r.algorithm, r.threads)
            ELSE 'no live daemon has the algorithm ' || r.algorithm END AS reason
FROM requests r
LEFT JOIN (SELECT job_token, bool_or(running) AS running FROM active_jobs GROUP BY 1) job USING (job_token),
LATERAL (SELECT EXISTS (SELECT FROM workers w WHERE expires_at > now() AND can_answer(w, r)) AS able,
                EXISTS (SELECT FROM workers WHERE expires_at > now() AND role = 'daemon' AND only_for IS NULL) AS up OFFSET 0) fleet
WHERE r.outcome IS NULL;
COMMENT ON VIEW open_requests IS 'A row per request that has not ended. It is a part of work_plan.';
COMMENT ON COLUMN open_requests.request_id IS 'Number of the request.';
COMMENT ON COLUMN open_requests.state IS 'As in work_plan.';
COMMENT ON COLUMN open_requests.reason IS 'As in work_plan.';

CREATE VIEW run_requests AS
SELECT r.id AS request_id, i.name AS instance, r.algorithm,
       coalesce(r.outcome, CASE o.state WHEN 'running' THEN 'running' ELSE 'waiting' END) AS state,
       CASE r.outcome WHEN 'cancelled' THEN 'cancelled by ' || r.cancelled_by WHEN 'failed' THEN run.error ELSE o.reason END AS reason,
       run.id AS run_id, r.requested_by, r.requested_at, r.budget_seconds, r.seed, r.params, r.threads, r.warm, r.priority, r.instance_id
FROM requests r
JOIN instances i ON i.id = r.instance_id
LEFT JOIN open_requests o ON o.request_id = r.id
LEFT JOIN LATERAL (SELECT id, error FROM runs WHERE job_token = r.job_token ORDER BY id DESC LIMIT 1) run ON true
WHERE r.bench IS NULL;
COMMENT ON VIEW run_requests IS 'A row per call of request_run, with what has become of it.';
COMMENT ON COLUMN run_requests.request_id IS 'What request_run returned.';
COMMENT ON COLUMN run_requests.instance IS 'First name of the instance.';
COMMENT ON COLUMN run_requests.algorithm IS 'Name of the algorithm.';
COMMENT ON COLUMN run_requests.state IS 'waiting, running, finished, failed or cancelled.';
COMMENT ON COLUMN run_requests.reason IS 'What it waits for, why it failed, or who cancelled it.';
COMMENT ON COLUMN run_requests.run_id IS 'Its latest run. One that was interrupted or lost is made again.';
COMMENT ON COLUMN run_requests.requested_by IS 'The database role whose session made it.';
COMMENT ON COLUMN run_requests.requested_at IS 'When it was made.';
COMMENT ON COLUMN run_requests.budget_seconds IS 'Time allowed.';
COMMENT ON COLUMN run_requests.seed IS 'Seed of the run.';
COMMENT ON COLUMN run_requests.params IS 'Parameters that differ from the defaults.';
COMMENT ON COLUMN run_requests.threads IS 'Threads for the run.';
COMMENT ON COLUMN run_requests.warm IS 'Whether it starts from the best-known coloring.';
COMMENT ON COLUMN run_requests.priority IS 'Among requests, the higher goes first.';
COMMENT ON COLUMN run_requests.instance_id IS 'Key of the instance in the tables.';

-- The runs of a schedule on an instance that were stale at a tick and are not under way. One
-- that was cut short keeps its token, so that it goes on from there and counts once.
CREATE FUNCTION due_runs(of_schedule text, of_instance bigint, tick timestamptz) RETURNS TABLE (seed bigint, job_token bigint, is_first boolean)
LANGUAGE plpgsql STABLE SET search_path = public, pg_temp SET plan_cache_mode = force_generic_plan SET enable_nestloop = on AS $$
BEGIN
    RETURN QUERY
    WITH active AS MATERIALIZED (SELECT a.seed FROM active_jobs a WHERE (schedule, instance_id) = (of_schedule, of_instance))
    SELECT due.seed,
           (SELECT cut.job_token FROM runs cut JOIN schedules s ON (s.name, s.algorithm, s.solver_version) = (cut.schedule, cut.algorithm, cut.solver_version)
            WHERE (cut.schedule, cut.instance_id) = (of_schedule, of_instance) AND cut.status IN ('interrupted', 'lost') AND NOT cut.hunt
              AND cut.id > greatest(due.last_run_id, s.edited_after, 0) AND cut.benchmark = s.benchmark AND (cut.seed <> due.seed) IS NOT TRUE
              AND (SELECT count(*) FROM runs r WHERE r.job_token = cut.job_token AND r.status NOT IN ('interrupted', 'lost')) = 0
            ORDER BY cut.id DESC LIMIT 1),
           due.last_run_at IS NULL
    FROM schedule_runs due
    WHERE (due.schedule, due.instance_id) = (of_schedule, of_instance) AND is_stale(due.stale_at, due.dated_at, tick)
      AND NOT EXISTS (SELECT FROM active a WHERE (a.seed <> due.seed) IS NOT TRUE)
    ORDER BY due.seed;
END $$;

-- The plan reads every instance once for each schedule. Compiling it takes longer than that,
-- and nested loops, which look cheap in a registry that has not been analyzed, far longer.
-- A view cannot forbid either, so the rule is a function.
CREATE FUNCTION plan_rows() RETURNS TABLE (instance text, schedule text, algorithm text, kind text, state text, reason text,
    due_at timestamptz, budget_seconds float8, instance_id bigint, request_id bigint, priority integer, ready boolean)
LANGUAGE plpgsql STABLE SECURITY DEFINER
SET search_path = public, pg_temp SET jit = off SET enable_nestloop = off SET enable_mergejoin = off SET work_mem = '64MB' AS $$
#variable_conflict use_column
BEGIN
IF NOT has_table_privilege(coalesce(nullif(current_setting('role'), 'none'), session_user), 'work_plan', 'SELECT') THEN
    RAISE EXCEPTION 'permission denied for view work_plan' USING ERRCODE = 'insufficient_privilege';
END IF;
RETURN QUERY
WITH active AS MATERIALIZED (SELECT * FROM active_jobs),
busy AS MATERIALIZED (
    SELECT schedule, instance_id, count(*) AS jobs, CASE WHEN bool_or(running) THEN 'running' ELSE 'queued' END AS state,
           min(since) AS since, max(budget_seconds) AS budget_seconds
    FROM active WHERE schedule IS NOT NULL GROUP BY 1, 2),
rules AS MATERIALIZED (
    SELECT s.*, rank() OVER (ORDER BY s.name) AS rank, 'paused by ' || paused_by(s.name) AS pause, tick.at AS tick,
           s.used_ms + (SELECT coalesce(sum(cost_ms(coalesce(budget_seconds, 1) * s.part_of_budget, threads)), 0)::bigint
                        FROM active WHERE schedule = s.name) AS charged_ms,
           CASE WHEN s.batch IS NOT NULL THEN s.batch - (
               SELECT count(*) FROM next_runs n WHERE n.schedule = s.name AND n.stale_at > tick.at
                 AND (SELECT ended_at FROM runs WHERE id = n.last_run_id) BETWEEN tick.at AND now() + interval '1 minute') END AS batch_left,
           CASE WHEN fleet.up AND NOT EXISTS (SELECT FROM workers w WHERE expires_at > now() AND can_run(w, s))
                THEN ', but no live daemon can run it' ELSE '' END AS caveat
    FROM schedules s, (SELECT EXISTS (SELECT FROM live_workers WHERE role = 'daemon') AS up) fleet,
    -- Work is due if it was stale at the last tick. With no daemon up, that is the tick which one would make as it starts.
    LATERAL (SELECT CASE WHEN fleet.up OR s.next_tick > now() THEN least(coalesce(s.planned_at, '-infinity'), now()) ELSE now() END AS at) tick),
-- The token of an instance's first look is its id, negated.
known AS MATERIALIZED (
    SELECT i.id AS instance_id, coalesce(p.priority, 0) AS priority, (best.colors = best.lower_bound) IS TRUE AS closed,
           (best.colors IS NULL OR best.lower_bound IS NULL)
               AND -i.id NOT IN (SELECT job_token FROM runs WHERE job_token < 0 AND status IN ('finished', 'failed'))
               OR -i.id IN (SELECT job_token FROM active) AS unseen
    FROM instances i
    LEFT JOIN standings best ON best.instance_id = i.id
    LEFT JOIN priorities p ON p.instance_id = i.id),
-- The plan is in the order of tier, priority, key and place. The tiers are: 0 running, 1 queued,
-- 2 requests, 3 benches, 4 stale work, 5 hunts, 6 what waits for its time, 7 paused, 8 closed.
scheduled AS MATERIALIZED (
    SELECT now.tier, p.priority,
           -- Schedules share the threads by seconds: a run's key is the time that its schedule will have used before it.
           CASE WHEN now.tier = 4 THEN s.charged_ms + p.through_ms - p.cost END AS key, p.place * 1000 + s.rank AS place,
           p.instance, s.name AS schedule, s.algorithm, CASE WHEN s.benchmark THEN 'benchmark' ELSE 'improve' END AS kind,
           coalesce(p.busy, CASE now.tier WHEN 4 THEN 'due' WHEN 7 THEN 'paused' WHEN 8 THEN 'closed'
                                 ELSE CASE WHEN p.failures > 0 THEN 'backing off' ELSE 'waiting' END END) AS state,
           CASE WHEN p.busy IS NOT NULL THEN p.cause
                WHEN now.tier = 4 THEN p.cause || CASE WHEN p.unseen THEN ', after a first look' ELSE s.caveat END
                WHEN now.tier = 8 THEN 'proven optimal'
                WHEN now.tier = 7 THEN s.pause
                WHEN p.failures > 0 THEN CASE p.failures WHEN 1 THEN 'its last run failed' ELSE format('its last %s runs failed', p.failures) END
                WHEN p.tier = 4 THEN p.cause || ', but the batch is full'
                WHEN p.stale_at <= now() THEN p.cause || ', waits for the next tick'
                ELSE 'fresh' END AS reason,
           CASE WHEN p.busy IS NOT NULL THEN p.since WHEN now.tier = 4 THEN least(p.stale_at, now())
                WHEN now.tier = 6 THEN greatest(p.stale_at, s.next_tick) END AS due_at,
           p.budget_seconds, p.instance_id, NULL::bigint AS request_id, now.tier = 4 AND NOT p.unseen AS ready, now.tier = 4 AND p.unseen AS unseen
    FROM rules s,
    LATERAL (
        -- In a schedule, what has begun goes first, then the never run from the smallest up, then the longest waiting.
        SELECT *, row_number() OVER earlier AS place, sum(cost) OVER earlier AS through_ms
        FROM (SELECT CASE WHEN busy IS NULL THEN tier ELSE 0 END AS stage, *,
                     CASE WHEN tier = 4 THEN cost_ms(coalesce(budget_seconds, 1) * s.part_of_budget, s.threads * greatest(cardinality(s.seeds), 1))::float8 END AS cost
              FROM (SELECT k.priority, coalesce(n.last_run_at, '-infinity') AS last_run_at, i.edges, i.instance_id, s.first_look AND k.unseen AS unseen,
                           CASE WHEN b.state IS NOT NULL THEN -- a benchmark may have more seeds to go
                                    CASE WHEN s.benchmark AND s.pause IS NULL AND EXISTS (SELECT FROM due_runs(s.name, i.instance_id, s.tick)) THEN 4
                                         WHEN b.state = 'running' THEN 0 ELSE 1 END
                                WHEN k.closed AND NOT s.benchmark AND n.last_run_at IS NOT NULL THEN 8
                                WHEN s.pause IS NOT NULL THEN 7
                                WHEN is_stale(stale.at, coalesce(n.dated_at, i.imported_at), s.tick) THEN 4
                                ELSE 6 END AS tier,
                           -- Each fruitless run in a row doubles the budget.
                           CASE WHEN b.state IS NOT NULL THEN b.budget_seconds WHEN s.benchmark OR coalesce(n.fruitless_runs, 0) = 0 THEN s.budget_seconds
                                ELSE s.budget_seconds * least(2 ^ least(n.fruitless_runs, 64), greatest(coalesce(s.max_budget_seconds, 86400) / s.budget_seconds, 1))
                                END AS budget_seconds,
                           stale.at AS stale_at, CASE WHEN n.failures > 0 AND n.stale_at > now() THEN n.failures ELSE 0 END AS failures, i.instance,
                           coalesce(n.reason, CASE WHEN s.edit = 'new algorithm' AND i.imported_at < s.defined_at THEN s.edit ELSE 'never run' END) AS cause,
                           b.state AS busy, b.since
                    FROM schedule_instances i
                    JOIN known k USING (instance_id)
                    LEFT JOIN next_runs n ON (n.schedule, n.instance_id) = (s.name, i.instance_id)
                    LEFT JOIN busy b ON (b.schedule, b.instance_id) = (s.name, i.instance_id),
                    LATERAL (SELECT greatest(coalesce(n.stale_at, i.imported_at), i.joined_at) AS at) stale
                    WHERE i.schedule = s.name AND i.selected OFFSET 0) pairs) costed
        WINDOW earlier AS (ORDER BY stage, priority DESC, last_run_at, edges, instance_id ROWS UNBOUNDED PRECEDING)) p,
    LATERAL (SELECT CASE WHEN p.stage = 4 AND p.place > s.batch_left THEN 6 ELSE p.tier END AS tier) now
    WHERE NOT s.hunt
    UNION ALL
    SELECT CASE now.state WHEN 'running' THEN 0 WHEN 'queued' THEN 1 WHEN 'due' THEN 5 WHEN 'paused' THEN 7 WHEN 'closed' THEN 8 ELSE 6 END,
           k.priority,
           -- First comes the instance that has waited longest for its share, counted in turns of its length.
           CASE WHEN b.state IS NOT NULL THEN b.jobs
                WHEN now.state = 'due' THEN coalesce(-abs(date_part('epoch', now() - h.last_turn_at)) * h.share / turn.seconds, -1e12 * (1 + h.share)) END,
           i.instance_id * 1000 + s.rank, i.instance, s.name, s.algorithm, 'hunt', now.state,
           CASE WHEN b.state IS NOT NULL THEN coalesce(h.reason, 'proven optimal')
                WHEN free.state = 'due' THEN h.reason || CASE WHEN s.first_look AND k.unseen THEN ', after a first look' ELSE s.caveat END
                WHEN free.state = 'closed' THEN 'proven optimal'
                WHEN free.state = 'paused' THEN s.pause
                WHEN free.state = 'waiting' THEN 'outside the window'
                ELSE 'its last turn ended early or failed' END,
           CASE WHEN b.state IS NOT NULL THEN b.since WHEN free.state = 'waiting' THEN s.next_tick WHEN free.state = 'backing off' THEN h.rests_until
                WHEN free.state = 'due' THEN least(coalesce(h.last_turn_at, i.imported_at), now()) END,
           coalesce(b.budget_seconds, turn.seconds), i.instance_id, NULL,
           free.state = 'due' AND NOT (s.first_look AND k.unseen), free.state = 'due' AND s.first_look AND k.unseen
    FROM rules s
    JOIN schedule_instances i ON i.schedule = s.name AND i.selected
    JOIN known k USING (instance_id)
    LEFT JOIN hunt_shares h ON (h.schedule, h.instance_id) = (s.name, i.instance_id)
    LEFT JOIN busy b ON (b.schedule, b.instance_id) = (s.name, i.instance_id),
    -- Turns grow fast, since some searches pay only after minutes in one piece.
    LATERAL (SELECT greatest(s.budget_seconds, least(3 * coalesce(h.seconds_spent, 0) / s.threads, coalesce(s.max_budget_seconds, 300))) AS seconds) turn,
    LATERAL (SELECT CASE WHEN k.closed THEN 'closed' WHEN s.pause IS NOT NULL THEN 'paused'
                         WHEN s.cron <> '' AND (s.open_until > now()) IS NOT TRUE THEN 'waiting'
                         WHEN h.rests_until BETWEEN now() AND now() + interval '25 hours' THEN 'backing off' ELSE 'due' END AS state) free,
    LATERAL (SELECT coalesce(b.state, free.state) AS state) now
    WHERE s.hunt),
items AS (
    SELECT * FROM scheduled
    UNION ALL
    SELECT CASE WHEN look.running THEN 0 WHEN NOT look.running THEN 1 ELSE 4 END, k.priority, i.edges - 1e15::float8, i.id, i.name, NULL, 'auto', 'first look',
           CASE WHEN look.running THEN 'running' WHEN NOT look.running THEN 'queued' ELSE 'due' END, 'needs a coloring and a bound',
           coalesce(look.since, i.imported_at), 1, i.id, NULL, look.running IS NULL, false
    FROM known k
    JOIN instances i ON i.id = k.instance_id
    LEFT JOIN active look ON look.job_token = -i.id
    WHERE k.unseen AND (look.running IS NOT NULL OR i.id IN (SELECT instance_id FROM scheduled WHERE unseen))
    UNION ALL
    SELECT CASE o.state WHEN 'running' THEN 0 WHEN 'queued' THEN 1 WHEN 'waiting' THEN 6 ELSE CASE WHEN r.bench IS NULL THEN 2 ELSE 3 END END,
           r.priority, CASE WHEN r.bench IS NOT NULL THEN r.seed END, CASE WHEN r.bench IS NULL THEN r.id ELSE r.instance_id END, i.name, NULL, r.algorithm,
           CASE WHEN r.bench IS NULL THEN 'request' ELSE 'bench' END, o.state, o.reason, r.requested_at, r.budget_seconds, i.id, r.id, o.state = 'due', false
    FROM open_requests o
    JOIN requests r ON r.id = o.request_id AND r.outcome IS NULL
    JOIN instances i ON i.id = r.instance_id)
SELECT instance, schedule, algorithm, kind, state, reason, due_at, budget_seconds, instance_id, request_id, priority, ready
-- Sorting is far faster if its first key mostly decides. This one is a coarse form of those after it.
FROM (SELECT tier * 1e17::bigint + CASE WHEN tier = 6 THEN 0 WHEN priority <> 0 THEN sign(priority)::bigint * -1e16::bigint
                                        ELSE least(greatest(coalesce(key, place), -9e15), 9e15)::bigint END AS coarse, *
      FROM items ORDER BY 1, CASE WHEN tier = 6 THEN due_at END, priority DESC, coalesce(key, place), place, request_id OFFSET 0) sorted;
END $$;

CREATE VIEW work_plan AS
SELECT ordinality AS position, instance, schedule, algorithm, kind, state, reason, due_at, budget_seconds, instance_id, request_id, priority, ready
FROM plan_rows() WITH ORDINALITY;
COMMENT ON VIEW work_plan IS 'A row per schedule and instance, first look and open request, in the order in which daemons take them.';
COMMENT ON COLUMN work_plan.position IS 'From 1: what is under way, requests, stale work, hunts, and then what is not due.';
COMMENT ON COLUMN work_plan.instance IS 'First name of the instance.';
COMMENT ON COLUMN work_plan.schedule IS 'Name of the schedule, if it has one.';
COMMENT ON COLUMN work_plan.algorithm IS 'Name of the algorithm.';
COMMENT ON COLUMN work_plan.kind IS 'request, bench, first look, improve, benchmark or hunt.';
COMMENT ON COLUMN work_plan.state IS 'running, queued, due, waiting, backing off, paused or closed.';
COMMENT ON COLUMN work_plan.reason IS 'Why it is in that state.';
COMMENT ON COLUMN work_plan.due_at IS 'When it started or became due, or the earliest time at which it will be due.';
COMMENT ON COLUMN work_plan.budget_seconds IS 'Time allowed for the run; NULL for no limit.';
COMMENT ON COLUMN work_plan.instance_id IS 'Key of the instance in the tables.';
COMMENT ON COLUMN work_plan.request_id IS 'Number of the request, if it is one.';
COMMENT ON COLUMN work_plan.priority IS 'That of the request, or else of the instance.';
COMMENT ON COLUMN work_plan.ready IS 'A free thread could start on it now.';

CREATE OR REPLACE VIEW schedule_status AS
SELECT s.name AS schedule, CASE WHEN s.benchmark THEN 'benchmark' WHEN s.hunt THEN 'hunt' ELSE 'improve' END AS kind, s.algorithm, s.cron,
       (SELECT count(*) FROM live_workers WHERE s.name = ANY (schedules)) AS daemons, s.planned_at AS last_tick,
       f.failing, f.run_id AS failed_run_id, (SELECT error FROM runs WHERE id = f.run_id) AS last_error, s.queue,
       s.next_tick, (SELECT count(*) FROM active_jobs WHERE schedule = s.name AND NOT running) AS queued,
       (SELECT count(DISTINCT instance_id) FROM stale_work WHERE schedule = s.name) AS stale, paused_by(s.name) IS NOT NULL AS paused
FROM schedules s,
LATERAL (SELECT count(DISTINCT p.instance_id) AS failing, max(p.last_run_id) AS run_id
         FROM schedule_progress p
         JOIN instances i ON i.id = p.instance_id AND i.archived_at IS NULL
         LEFT JOIN standings best ON best.instance_id = i.id
         WHERE (p.schedule, p.algorithm) = (s.name, s.algorithm) AND p.failures > 0
           AND (s.benchmark OR p.finished_at IS NULL AND NOT s.hunt OR (best.colors = best.lower_bound) IS NOT TRUE)) f;
COMMENT ON COLUMN schedule_status.queue IS 'The queue, in the schema colorbase_queue, of the daemon that put it in force.';
COMMENT ON COLUMN schedule_status.next_tick IS 'When it ticks next. If that is past, the next daemon to start ticks at once.';
COMMENT ON COLUMN schedule_status.queued IS 'Its jobs that have been sent to a daemon and have not started.';
COMMENT ON COLUMN schedule_status.stale IS 'Instances that it has in stale_instances.';
COMMENT ON COLUMN schedule_status.paused IS 'pause_schedule has stopped it.';
