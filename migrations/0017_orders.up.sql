-- Orders to the daemons, as rows: requests for runs, pauses and priorities.

CREATE TABLE algorithms (
    name        text PRIMARY KEY,
    takes_start boolean NOT NULL,
    params      jsonb NOT NULL -- by name: {"default": 0, "min": 0, "max": 9, "integer": true}
);
COMMENT ON TABLE algorithms IS 'What a request may name: the built-in algorithms, and those that a daemon has had.';

CREATE TABLE requests (
    id              bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    instance_id     bigint NOT NULL REFERENCES instances,
    algorithm       text NOT NULL,
    params          jsonb NOT NULL DEFAULT '{}',
    seed            bigint NOT NULL CHECK (seed >= 0),
    threads         integer NOT NULL CHECK (threads > 0),
    budget_seconds  float8,
    iteration_limit bigint,
    target          integer,
    warm            boolean NOT NULL DEFAULT false,
    priority        integer NOT NULL DEFAULT 0,
    -- A bench measures one build and program. Its runs are requests until it ends.
    bench           text,
    solver_version  text,
    build_revision  text,
    fingerprint     text,
    job_token       bigint NOT NULL UNIQUE DEFAULT abs(hashtextextended(gen_random_uuid()::text, 0) / 2),
    outcome         text CHECK (outcome IN ('finished', 'failed', 'cancelled')),
    requested_by    text NOT NULL DEFAULT session_user,
    requested_at    timestamptz NOT NULL DEFAULT clock_timestamp(),
    cancelled_by    text
);
CREATE UNIQUE INDEX requests_to_do ON requests (bench, instance_id, seed) WHERE outcome IS NULL;
COMMENT ON TABLE requests IS 'Runs that have been asked for; read it through run_requests.';

CREATE TABLE pauses (
    schedule  text PRIMARY KEY, -- '' stands for each schedule that has no row
    paused    boolean NOT NULL,
    paused_by text NOT NULL DEFAULT session_user
);
COMMENT ON TABLE pauses IS 'The schedules that are paused; read it through schedule_status.';

CREATE TABLE priorities (
    instance_id bigint PRIMARY KEY REFERENCES instances,
    priority    integer NOT NULL
);
COMMENT ON TABLE priorities IS 'The instances whose priority is not 0; read it through work_plan.';

-- Unlike a NOTIFY, a row gets through a pooler and an outage. Unlike a counter, it
-- makes no transaction wait for another.
CREATE TABLE plan_changes (changed_at timestamptz NOT NULL DEFAULT now());
COMMENT ON TABLE plan_changes IS 'Has a row when an order or a schedule has changed since the queues were filled.';

CREATE FUNCTION note_order() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp AS $$
BEGIN
    INSERT INTO plan_changes DEFAULT VALUES;
    RETURN NULL;
END $$;
CREATE TRIGGER replan AFTER INSERT ON requests EXECUTE FUNCTION note_order();
CREATE TRIGGER replan AFTER INSERT OR UPDATE OR DELETE ON pauses EXECUTE FUNCTION note_order();
CREATE TRIGGER replan AFTER INSERT OR UPDATE OR DELETE ON priorities EXECUTE FUNCTION note_order();

CREATE FUNCTION named_instance(instance text) RETURNS bigint
LANGUAGE plpgsql STABLE SET search_path = public, pg_temp AS $$
DECLARE
    id bigint := coalesce((SELECT instance_id FROM instance_names WHERE name = instance), (SELECT i.id FROM instances i WHERE name = instance));
BEGIN
    IF id IS NULL THEN
        RAISE EXCEPTION 'no instance %; the view best_results lists them', coalesce(to_json(instance)::text, 'is named')
            USING ERRCODE = 'invalid_parameter_value';
    END IF;
    RETURN id;
END $$;

-- Returns the params without those at their defaults, so that like work is recorded alike.
CREATE FUNCTION checked_params(algorithm algorithms, params jsonb) RETURNS jsonb
LANGUAGE plpgsql STABLE SET search_path = public, pg_temp AS $$
DECLARE
    name  text;
    value jsonb;
    rule  jsonb;
BEGIN
    IF jsonb_typeof(params) <> 'object' THEN
        RAISE EXCEPTION 'params is an object such as {"k": 48}, not %', params USING ERRCODE = 'invalid_parameter_value';
    END IF;
    FOR name, value, rule IN SELECT e.key, e.value, algorithm.params -> e.key FROM jsonb_each(params) e LOOP
        IF rule IS NULL THEN
            RAISE EXCEPTION '% has no parameter %; it takes %', algorithm.name, to_json(name),
                coalesce((SELECT string_agg(key, ', ' ORDER BY key) FROM jsonb_object_keys(algorithm.params) key), 'none')
                USING ERRCODE = 'invalid_parameter_value';
        ELSIF jsonb_typeof(value) <> 'number' OR value NOT BETWEEN rule -> 'min' AND rule -> 'max'
              OR (rule -> 'integer')::boolean AND value::text !~ '^-?\d+(\.0*)?$' THEN
            RAISE EXCEPTION 'parameter % of % must be a % from % to %, not %', name, algorithm.name,
                CASE WHEN (rule -> 'integer')::boolean THEN 'whole number' ELSE 'number' END,
                (rule -> 'min')::float8, (rule -> 'max')::float8, value USING ERRCODE = 'invalid_parameter_value';
        ELSIF value = rule -> 'default' THEN
            params := params - name;
        END IF;
    END LOOP;
    RETURN params;
END $$;

CREATE FUNCTION request_run(instance text, algorithm text DEFAULT 'auto', budget interval DEFAULT '10s', seed bigint DEFAULT NULL,
    params jsonb DEFAULT '{}', threads integer DEFAULT 1, warm boolean DEFAULT false, priority integer DEFAULT 0) RETURNS bigint
LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp AS $$
DECLARE
    instance_id bigint := named_instance(instance);
    known       algorithms := a FROM algorithms a WHERE name = algorithm;
    problem     text;
    id          bigint;
BEGIN
    problem := CASE
        WHEN known.name IS NULL THEN format('no daemon has an algorithm %s; choose from %s', coalesce(to_json(algorithm)::text, 'NULL'),
            coalesce((SELECT string_agg(name, ', ' ORDER BY name) FROM algorithms), 'those of a daemon, once one has started'))
        WHEN (extract(epoch FROM budget) BETWEEN 1e-6 AND 365 * 86400) IS NOT TRUE THEN 'the budget must be above 0 and at most 365 days, such as ''30s'''
        WHEN seed < 0 THEN 'the seed cannot be negative'
        WHEN threads NOT BETWEEN 1 AND 4096 THEN 'threads must be from 1 to 4096'
        WHEN warm AND NOT known.takes_start THEN format('%s takes a warm start only if its command has {start}', algorithm) END;
    IF problem IS NOT NULL THEN
        RAISE EXCEPTION '%', problem USING ERRCODE = 'invalid_parameter_value';
    END IF;
    params := checked_params(known, coalesce(params, '{}'));
    INSERT INTO requests AS r (instance_id, algorithm, budget_seconds, seed, params, threads, warm, priority)
    VALUES (instance_id, algorithm, extract(epoch FROM budget), coalesce(seed, floor(random() * 2147483647)::bigint),
            params, coalesce(threads, 1), coalesce(warm, false), coalesce(priority, 0))
    RETURNING r.id INTO id;
    RETURN id;
END $$;
COMMENT ON FUNCTION request_run IS 'Asks for one run ahead of the schedules, and returns its id in run_requests.';

CREATE FUNCTION cancel_request(id bigint) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp AS $$
DECLARE
    ended text;
BEGIN
    SELECT outcome INTO ended FROM requests r WHERE r.id = cancel_request.id AND bench IS NULL FOR UPDATE;
    IF NOT FOUND THEN
        RAISE EXCEPTION 'no request %; the view run_requests lists them', id USING ERRCODE = 'invalid_parameter_value';
    ELSIF ended <> 'cancelled' THEN
        RAISE EXCEPTION 'request % has already %', id, ended USING ERRCODE = 'object_not_in_prerequisite_state';
    END IF;
    UPDATE requests r SET outcome = 'cancelled', cancelled_by = session_user WHERE r.id = cancel_request.id AND outcome IS NULL;
END $$;
COMMENT ON FUNCTION cancel_request IS 'Withdraws a request, or stops its run, which keeps what it has found.';

CREATE FUNCTION set_paused(name text, wanted boolean) RETURNS void
LANGUAGE plpgsql SET search_path = public, pg_temp AS $$
BEGIN
    IF name IS NULL THEN
        DELETE FROM pauses;
    ELSIF name NOT IN (SELECT s.name FROM schedules s UNION SELECT schedule FROM pauses WHERE schedule <> '') THEN
        RAISE EXCEPTION 'no schedule %; those in force are %', to_json(name),
            coalesce((SELECT string_agg(to_json(s.name)::text, ', ' ORDER BY s.name) FROM schedules s), 'none')
            USING ERRCODE = 'invalid_parameter_value';
    END IF;
    INSERT INTO pauses VALUES (coalesce(name, ''), wanted) ON CONFLICT (schedule) DO UPDATE SET paused = wanted, paused_by = session_user;
END $$;

CREATE FUNCTION pause_schedule(name text DEFAULT NULL) RETURNS void
LANGUAGE sql SECURITY DEFINER SET search_path = public, pg_temp AS 'SELECT set_paused(name, true)';
COMMENT ON FUNCTION pause_schedule IS 'Lets a schedule, or with no name every schedule, start no more runs. A hunt''s turns end.';

CREATE FUNCTION resume_schedule(name text DEFAULT NULL) RETURNS void
LANGUAGE sql SECURITY DEFINER SET search_path = public, pg_temp AS 'SELECT set_paused(name, false)';
COMMENT ON FUNCTION resume_schedule IS 'Undoes pause_schedule.';

CREATE FUNCTION set_priority(instance text, priority integer) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp AS $$
BEGIN
    IF priority IS NULL THEN
        RAISE EXCEPTION 'a priority is a whole number, and 0 is the usual one' USING ERRCODE = 'invalid_parameter_value';
    ELSIF priority = 0 THEN
        DELETE FROM priorities WHERE instance_id = (SELECT named_instance(instance));
    END IF;
    INSERT INTO priorities SELECT * FROM (SELECT named_instance(instance), set_priority.priority OFFSET 0) wanted (id, level) WHERE level <> 0
    ON CONFLICT (instance_id) DO UPDATE SET priority = excluded.priority;
END $$;
COMMENT ON FUNCTION set_priority IS 'Moves an instance up in every schedule, or with a negative number down.';

-- Both for listeners and for the request that the run answers.
CREATE FUNCTION announce_run() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp AS $$
DECLARE
    request_id bigint;
BEGIN
    IF NEW.schedule IS NULL THEN
        UPDATE requests SET outcome = CASE WHEN NEW.status IN ('finished', 'failed') THEN coalesce(outcome, NEW.status) ELSE outcome END
        WHERE job_token = NEW.job_token RETURNING CASE WHEN bench IS NULL THEN id END INTO request_id;
    END IF;
    PERFORM pg_notify('colorbase_runs', json_build_object(
        'run_id', NEW.id, 'instance', name, 'algorithm', NEW.algorithm, 'schedule', NEW.schedule, 'request_id', request_id,
        'status', NEW.status, 'colors', NEW.colors, 'lower_bound', NEW.lower_bound, 'wall_seconds', NEW.wall_seconds)::text)
    FROM instances WHERE id = NEW.instance_id;
    RETURN NULL;
END $$;
CREATE TRIGGER announce AFTER UPDATE OF status ON runs FOR EACH ROW
    WHEN (NEW.status <> OLD.status AND NEW.status <> 'running') EXECUTE FUNCTION announce_run();

CREATE FUNCTION announce_bound() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp AS $$
DECLARE
    previous integer := max(lower_bound) FROM bounds WHERE instance_id = NEW.instance_id AND status = 'checked' AND id <> NEW.id;
BEGIN
    PERFORM pg_notify('colorbase_bounds', json_build_object(
        'instance', name, 'lower_bound', NEW.lower_bound, 'previous_lower_bound', previous,
        'algorithm', coalesce((SELECT algorithm FROM runs WHERE id = NEW.run_id), 'submitted'), 'run_id', NEW.run_id)::text)
    FROM instances WHERE id = NEW.instance_id AND NEW.lower_bound > coalesce(previous, 0);
    RETURN NULL;
END $$;
CREATE TRIGGER announce AFTER INSERT OR UPDATE OF status ON bounds FOR EACH ROW
    WHEN (NEW.status = 'checked') EXECUTE FUNCTION announce_bound();

REVOKE ALL ON FUNCTION note_order, request_run, cancel_request, set_paused, pause_schedule, resume_schedule, set_priority,
    announce_run, announce_bound FROM PUBLIC;

-- Of the jobs that River holds from schema version 16, those of schedules follow from what is
-- stale, and those of an unfinished bench become requests.
DO $$
BEGIN
    IF to_regclass('colorbase_queue.river_job') IS NULL THEN
        RETURN;
    END IF;
    INSERT INTO requests (instance_id, algorithm, params, seed, threads, budget_seconds, iteration_limit, target, bench, solver_version, job_token)
    SELECT instance_id, algorithm, coalesce(params, '{}'), seed, threads, nullif(budget_ns, 0) / 1e9, nullif(iterations, 0), nullif(target, 0),
           queue, version, token
    FROM colorbase_queue.river_job j, jsonb_to_record(args -> 'job') job (token bigint, instance_id bigint, algorithm text, version text,
        params jsonb, seed bigint, threads integer, budget_ns bigint, iterations bigint, target integer, schedule text)
    WHERE kind = 'run' AND finalized_at IS NULL AND schedule = '' AND instance_id IN (SELECT id FROM instances)
      AND NOT EXISTS (SELECT FROM runs WHERE job_token = token AND status IN ('finished', 'failed'))
    ORDER BY j.id ON CONFLICT DO NOTHING;
    DELETE FROM colorbase_queue.river_job WHERE kind = 'run';
END $$;
