-- The short queue of each worker, and how it is filled from the plan.

CREATE VIEW worker_room AS
WITH active AS MATERIALIZED (SELECT a.*, w.host FROM active_jobs a JOIN workers w ON w.id = a.worker AND w.expires_at > now())
SELECT w.id AS worker, (w.threads - own.busy)::integer AS free_threads,
       CASE WHEN own.queued <= pace.runs / 2 THEN 2 * pace.runs - own.queued ELSE 0 END::integer AS jobs_ahead,
       CASE WHEN w.hunts AND NOT host.measuring THEN least(w.threads, greatest(w.cores, w.threads) - host.others) - own.busy ELSE 0 END::integer AS hunt_threads,
       own.hunting::integer,
       CASE WHEN w.hunts AND host.benching > 0 THEN greatest(w.cores, w.threads) - host.benching - own.busy END::integer AS bench_threads
FROM workers w,
LATERAL (SELECT coalesce(sum(threads) FILTER (WHERE NOT hunt), 0) AS busy, coalesce(sum(threads) FILTER (WHERE hunt), 0) AS hunting,
                count(*) FILTER (WHERE NOT running AND NOT hunt) AS queued
         FROM active WHERE worker = w.id) own,
LATERAL (SELECT count(*) FILTER (WHERE worker_id = w.id AND NOT hunt AND started_at > now() - interval '2 seconds') AS runs,
                count(*) FILTER (WHERE host = w.host AND benchmark AND ended_at > now() - interval '1 second') AS benchmarks
         FROM (SELECT worker_id, host, hunt, benchmark, started_at, ended_at FROM runs
               WHERE ended_at BETWEEN now() - interval '2 seconds' AND now() + interval '2 seconds'
               ORDER BY ended_at DESC LIMIT 5000) recent) pace,
LATERAL (SELECT coalesce(sum(threads), 0) AS threads FROM workers WHERE host = w.host AND role = 'bench' AND expires_at > now()) benches,
LATERAL (SELECT coalesce(sum(threads) FILTER (WHERE worker <> w.id AND NOT hunt), 0) AS others, benches.threads AS benching,
                benches.threads + pace.benchmarks + count(*) FILTER (WHERE benchmark) > 0 AS measuring
         FROM active WHERE host = w.host) host
WHERE w.expires_at > now() AND w.role <> 'solve';
COMMENT ON VIEW worker_room IS 'A row per live worker that takes jobs, with how many more it can be sent.';
COMMENT ON COLUMN worker_room.worker IS 'Identity of the process.';
COMMENT ON COLUMN worker_room.free_threads IS 'Threads that no queued or running job needs, hunts aside.';
COMMENT ON COLUMN worker_room.jobs_ahead IS 'Jobs that it can be sent beyond those: up to twice as many as it made in the last 2 s.';
COMMENT ON COLUMN worker_room.hunt_threads IS 'Threads that its hunts may have: those that are idle on its machine, and none beside a benchmark.';
COMMENT ON COLUMN worker_room.hunting IS 'Threads that its hunts have.';
COMMENT ON COLUMN worker_room.bench_threads IS 'If it hunts on the machine of a bench, the cores that the bench leaves to it.';

-- The rows of the plan that a worker is able to run.
CREATE FUNCTION work_for(worker text) RETURNS SETOF work_plan LANGUAGE sql STABLE AS $$
    SELECT * FROM work_plan p
    WHERE CASE WHEN p.request_id IS NOT NULL
                   THEN p.request_id IN (SELECT r.id FROM requests r, workers w WHERE w.id = worker AND r.outcome IS NULL AND can_answer(w, r))
               WHEN p.schedule IS NOT NULL THEN p.schedule IN (SELECT s.name FROM schedules s, workers w WHERE w.id = worker AND can_run(w, s))
               ELSE (SELECT only_for IS NULL AND algorithms ? 'auto' FROM workers WHERE id = worker) END
$$;

-- The jobs that a row of the plan stands for, but for their ids. A benchmark has one for each seed.
CREATE FUNCTION jobs_of(item work_plan, w workers) RETURNS SETOF jsonb
LANGUAGE plpgsql SET search_path = public, pg_temp SET plan_cache_mode = force_generic_plan AS $$
DECLARE
    s   schedules;
    job jsonb := jsonb_build_object('instance_id', item.instance_id, 'instance', item.instance, 'algorithm', item.algorithm,
        'version', w.algorithms -> item.algorithm -> 'version', 'budget_ns', round(item.budget_seconds::numeric * 1e9), 'threads', 1,
        'token', abs(hashtextextended(gen_random_uuid()::text, 0) / 2), 'seed', floor(random() * 2147483647)::bigint,
        'hunt', false, 'benchmark', false) || (SELECT jsonb_build_object('vertices', vertices, 'edges', edges) FROM instances WHERE id = item.instance_id);
BEGIN
    IF item.kind = 'first look' THEN
        RETURN NEXT job || jsonb_build_object('token', -item.instance_id);
        RETURN;
    ELSIF item.request_id IS NOT NULL THEN
        RETURN QUERY SELECT job || jsonb_build_object('token', job_token, 'seed', seed, 'params', params, 'threads', threads, 'warm', warm,
            'iterations', iteration_limit, 'target', target, 'benchmark', bench IS NOT NULL, 'request', true)
        FROM requests WHERE id = item.request_id;
        RETURN;
    END IF;
    SELECT * INTO s FROM schedules WHERE name = item.schedule;
    job := job || jsonb_build_object('schedule', s.name, 'params', s.params, 'threads', least(s.threads, w.threads),
        'iterations', s.iteration_limit, 'benchmark', s.benchmark, 'hunt', s.hunt, 'warm', s.hunt, 'resume', s.hunt);
    IF s.hunt THEN
        RETURN NEXT job;
        RETURN;
    END IF;
    RETURN QUERY SELECT job || jsonb_strip_nulls(jsonb_build_object('seed', seed, 'warm', NOT s.benchmark AND NOT is_first,
        'token', coalesce(job_token, abs(hashtextextended(gen_random_uuid()::text, 0) / 2))))
    FROM due_runs(s.name, item.instance_id, least(s.planned_at, now()));
END $$;

-- Fills a worker's queue from the head of the plan, and returns the new jobs in order. The caller
-- holds the planner's lock. Only a hunt overtakes a job that has too few threads, since it gives way.
CREATE FUNCTION queue_jobs(for_worker text) RETURNS SETOF jsonb
LANGUAGE plpgsql SET search_path = public, pg_temp SET jit = off SET work_mem = '64MB' AS $$
DECLARE
    w       workers := workers FROM workers WHERE id = for_worker;
    room    worker_room;
    item    work_plan;
    job     jsonb;
    threads integer;
    job_id  bigint;
    blocked boolean := false;
    others_idle boolean;
BEGIN
    SELECT * INTO room FROM worker_room WHERE worker = for_worker;
    IF NOT FOUND THEN
        RETURN;
    END IF;
    room.hunt_threads := room.hunt_threads - room.hunting;
    -- A second turn on an instance comes after a first on every other.
    FOR item IN SELECT * FROM work_for(for_worker) WHERE ready ORDER BY kind = 'hunt' AND state <> 'due', position LOOP
        EXIT WHEN room.hunt_threads <= 0 AND (blocked OR item.kind = 'hunt');
        CONTINUE WHEN blocked AND item.kind <> 'hunt' OR item.kind = 'bench' AND room.bench_threads <= 0;
        IF item.kind = 'request' THEN -- it does not wait here while a thread is free elsewhere
            others_idle := coalesce(others_idle, EXISTS (SELECT FROM worker_room WHERE worker <> w.id AND free_threads > 0));
            room.jobs_ahead := CASE WHEN others_idle THEN 0 ELSE room.jobs_ahead END;
        END IF;
        FOR job IN SELECT jobs_of(item, w) LOOP
            threads := job -> 'threads';
            IF item.kind = 'hunt' THEN
                EXIT WHEN threads > room.hunt_threads;
            ELSE
                EXIT WHEN item.kind = 'bench' AND threads > room.bench_threads;
                blocked := threads > room.free_threads AND room.jobs_ahead <= 0;
                EXIT WHEN blocked;
                room.jobs_ahead := room.jobs_ahead - (threads > room.free_threads)::integer;
                room.free_threads := room.free_threads - threads;
                room.bench_threads := room.bench_threads - threads;
            END IF;
            room.hunt_threads := room.hunt_threads - threads;
            INSERT INTO queued_jobs (worker_id, job_token, schedule, instance_id, seed, threads, budget_seconds, hunt, benchmark)
            VALUES (w.id, (job -> 'token')::bigint, item.schedule, item.instance_id, (job -> 'seed')::bigint, threads, item.budget_seconds,
                    item.kind = 'hunt', (job -> 'benchmark')::boolean)
            RETURNING id INTO job_id;
            RETURN NEXT job || jsonb_build_object('id', job_id);
        END LOOP;
        -- A run that ends just as its schedule comes back can leave next_runs behind.
        IF NOT FOUND THEN
            PERFORM refresh_next_runs(item.schedule, item.instance_id, item.instance_id);
        END IF;
    END LOOP;
END $$;
REVOKE ALL ON FUNCTION queue_jobs FROM PUBLIC;
