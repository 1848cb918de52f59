-- Runs, and the records that the database verifies.

CREATE TABLE workers (
    id           text PRIMARY KEY,
    role         text NOT NULL CHECK (role IN ('daemon', 'bench', 'solve')),
    host         text NOT NULL,
    pid          integer NOT NULL,
    revision     text NOT NULL,
    threads      integer NOT NULL,
    schedules    text[] NOT NULL DEFAULT '{}',
    started_at   timestamptz NOT NULL DEFAULT now(),
    heartbeat_at timestamptz NOT NULL DEFAULT now(),
    expires_at   timestamptz NOT NULL
);
COMMENT ON TABLE workers IS 'Processes that run solvers. One past expires_at is taken for dead, and its runs for lost.';

CREATE TABLE runs (
    id                bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    instance_id       bigint NOT NULL REFERENCES instances,
    algorithm         text NOT NULL,
    solver_version    text NOT NULL,
    params            jsonb NOT NULL DEFAULT '{}',
    seed              bigint NOT NULL CHECK (seed >= 0),
    threads           integer NOT NULL CHECK (threads > 0),
    budget_seconds    float8,
    iteration_limit   bigint,
    target            integer,
    start_coloring_id bigint,
    benchmark         boolean NOT NULL DEFAULT false,
    schedule          text,
    job_token         bigint,
    worker_id         text,
    build_revision    text NOT NULL,
    host              text NOT NULL,
    cpu_model         text NOT NULL,
    status            text NOT NULL DEFAULT 'running'
                      CHECK (status IN ('running', 'finished', 'interrupted', 'failed', 'lost')),
    error             text,
    started_at        timestamptz NOT NULL DEFAULT clock_timestamp(),
    ended_at          timestamptz,
    colors            integer,
    coloring_sha256   text,
    member            text,
    lower_bound       integer,
    vector_chromatic  float8,
    sector_colors     integer,
    piercing_colors   integer,
    beta              float8,
    iterations        bigint,
    wall_seconds      float8,
    cpu_seconds       float8,
    seconds_to_best   float8,
    relax_seconds     float8,
    sector_seconds    float8,
    piercing_seconds  float8,
    trace_seconds     float8[] NOT NULL DEFAULT '{}',
    trace_colors      integer[] NOT NULL DEFAULT '{}',
    CHECK (cardinality(trace_seconds) = cardinality(trace_colors))
);
CREATE INDEX runs_by_instance ON runs (instance_id, started_at);
CREATE INDEX runs_by_job ON runs (job_token) WHERE job_token IS NOT NULL;
CREATE INDEX runs_under_way ON runs (worker_id) WHERE status = 'running';
COMMENT ON TABLE runs IS 'A row per run of an algorithm on an instance; read it through run_history.';

CREATE TRIGGER append_only BEFORE DELETE OR TRUNCATE ON runs
    EXECUTE FUNCTION refuse_change('history is append-only');
-- A lost run stays open, because its worker may only have been cut off.
CREATE TRIGGER closed BEFORE UPDATE ON runs FOR EACH ROW WHEN (OLD.status NOT IN ('running', 'lost'))
    EXECUTE FUNCTION refuse_change('a run that has ended does not change');

CREATE TABLE colorings (
    id               bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    instance_id      bigint NOT NULL REFERENCES instances,
    colors           integer NOT NULL,
    previous_colors  integer,
    found_at         timestamptz NOT NULL,
    run_id           bigint REFERENCES runs,
    algorithm        text NOT NULL,
    member           text,
    rounding         text CHECK (rounding IN ('sector', 'piercing')),
    seconds_into_run float8,
    author           text,
    note             text,
    assignment       integer[] NOT NULL,
    angles           real[],
    UNIQUE (instance_id, colors)
);
CREATE INDEX ON colorings (run_id);
CREATE INDEX ON colorings (found_at);
COMMENT ON TABLE colorings IS
    'Each coloring that set a record. assignment[v] is the color of vertex v, from 1 to colors.';
ALTER TABLE runs ADD FOREIGN KEY (start_coloring_id) REFERENCES colorings;

CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON colorings
    EXECUTE FUNCTION refuse_change('history is append-only');

CREATE TABLE bounds (
    id          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    instance_id bigint NOT NULL REFERENCES instances,
    lower_bound integer NOT NULL CHECK (lower_bound > 0),
    found_at    timestamptz NOT NULL,
    run_id      bigint REFERENCES runs,
    clique      integer[],
    weights     float8[],
    UNIQUE (instance_id, lower_bound),
    CONSTRAINT one_certificate CHECK (num_nonnulls(clique, weights) = 1)
);
COMMENT ON TABLE bounds IS
    'Each lower bound that set a record, with its certificate: a clique, or a weight for each edge in canonical order.';

CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON bounds
    EXECUTE FUNCTION refuse_change('history is append-only');

-- Writers of one instance's records queue on its row here, and one whose
-- snapshot is too old to see the latest record fails to serialize on it.
CREATE TABLE standings (
    instance_id bigint PRIMARY KEY REFERENCES instances,
    colors      integer,
    lower_bound integer
);
COMMENT ON TABLE standings IS 'The best coloring and bound of each instance, kept by triggers.';

CREATE TRIGGER derived BEFORE INSERT OR UPDATE OR DELETE OR TRUNCATE ON standings
    FOR EACH STATEMENT WHEN (pg_trigger_depth() = 0)
    EXECUTE FUNCTION refuse_change('standings follow from colorings and bounds');

CREATE FUNCTION lock_standing(instance bigint) RETURNS standings
LANGUAGE sql SET search_path = public, pg_temp AS $$
    INSERT INTO standings (instance_id) VALUES (instance)
    ON CONFLICT (instance_id) DO UPDATE SET colors = standings.colors
    RETURNING *
$$;

-- The instance that a new record is for, after the checks common to both kinds.
CREATE FUNCTION claimed_instance(instance_id bigint, run_id bigint) RETURNS instances
LANGUAGE plpgsql SET search_path = public, pg_temp AS $$
DECLARE
    instance instances;
BEGIN
    SELECT * INTO instance FROM instances WHERE id = instance_id;
    IF NOT FOUND THEN
        RAISE EXCEPTION 'no instance has id %', instance_id USING ERRCODE = 'foreign_key_violation';
    END IF;
    IF EXISTS (SELECT FROM runs r WHERE r.id = run_id AND r.instance_id <> instance.id) THEN
        RAISE EXCEPTION 'run % is on another instance', run_id USING ERRCODE = 'check_violation';
    END IF;
    PERFORM require_all_edges(instance);
    RETURN instance;
END $$;

CREATE FUNCTION verify_coloring() RETURNS trigger
LANGUAGE plpgsql SET search_path = public, pg_temp SET jit = off AS $$
DECLARE
    instance  instances := claimed_instance(NEW.instance_id, NEW.run_id);
    color     integer[] := NEW.assignment;
    used      record;
    conflicts record;
BEGIN
    IF array_dims(color) IS DISTINCT FROM format('[1:%s]', instance.vertices) THEN
        RAISE EXCEPTION 'the coloring has dimensions %, and the graph has vertices [1:%]',
            coalesce(array_dims(color), '[]'), instance.vertices USING ERRCODE = 'check_violation';
    END IF;
    IF array_position(color, NULL) IS NOT NULL THEN
        RAISE EXCEPTION 'vertex % has no color', array_position(color, NULL) USING ERRCODE = 'check_violation';
    END IF;

    SELECT count(*) AS colors, min(c) AS least, max(c) AS most INTO used
    FROM (SELECT DISTINCT unnest(color) AS c) distinct_colors;
    NEW.colors := coalesce(NEW.colors, used.colors);
    IF used.colors <> NEW.colors THEN
        RAISE EXCEPTION 'the coloring claims % colors and uses %', NEW.colors, used.colors
            USING ERRCODE = 'check_violation';
    END IF;
    IF used.least <> 1 OR used.most <> used.colors THEN
        RAISE EXCEPTION 'colors are numbered from 1 to %, not from % to %', used.colors, used.least, used.most
            USING ERRCODE = 'check_violation';
    END IF;

    SELECT count(*) AS edges, min(ARRAY[u, v]) AS example INTO conflicts
    FROM (SELECT unnest(u) AS u, unnest(v) AS v FROM edge_chunks WHERE instance_id = instance.id) e
    WHERE color[u] = color[v];
    IF conflicts.edges > 0 THEN
        RAISE EXCEPTION 'improper coloring: % conflicting edges, for example between vertices % and %',
            conflicts.edges, conflicts.example[1], conflicts.example[2] USING ERRCODE = 'check_violation';
    END IF;

    PERFORM lock_standing(instance.id);
    -- Not the standing itself, which lags within a statement of several rows.
    NEW.previous_colors := (SELECT min(colors) FROM colorings WHERE instance_id = instance.id);
    IF NEW.colors >= NEW.previous_colors THEN
        RAISE NOTICE 'not stored: the coloring is proper, but % colors do not beat the record of %',
            NEW.colors, NEW.previous_colors;
        RETURN NULL;
    END IF;
    NEW.found_at := clock_timestamp();
    NEW.algorithm := coalesce((SELECT algorithm FROM runs WHERE id = NEW.run_id), 'submitted');
    RETURN NEW;
END $$;
CREATE TRIGGER verify BEFORE INSERT ON colorings FOR EACH ROW EXECUTE FUNCTION verify_coloring();

CREATE FUNCTION announce_coloring() RETURNS trigger
LANGUAGE plpgsql SET search_path = public, pg_temp AS $$
BEGIN
    UPDATE standings SET colors = least(colors, NEW.colors) WHERE instance_id = NEW.instance_id;
    PERFORM pg_notify('colorbase_records', json_build_object(
        'instance', name, 'colors', NEW.colors, 'previous_colors', NEW.previous_colors,
        'algorithm', NEW.algorithm, 'run_id', NEW.run_id)::text)
    FROM instances WHERE id = NEW.instance_id;
    RETURN NULL;
END $$;
CREATE TRIGGER announce AFTER INSERT ON colorings FOR EACH ROW EXECUTE FUNCTION announce_coloring();

CREATE FUNCTION require_clique(instance instances, clique integer[], size integer) RETURNS void
LANGUAGE plpgsql SET search_path = public, pg_temp SET jit = off AS $$
DECLARE
    member boolean[] := array_fill(false, ARRAY[instance.vertices]);
    vertex integer;
    joined bigint;
BEGIN
    IF cardinality(clique) <> size THEN
        RAISE EXCEPTION 'a clique of % vertices does not prove % colors', cardinality(clique), size
            USING ERRCODE = 'check_violation';
    END IF;
    FOREACH vertex IN ARRAY clique LOOP
        IF member[vertex] IS DISTINCT FROM false THEN
            RAISE EXCEPTION 'clique vertex % is repeated or outside the vertices 1 to %', vertex, instance.vertices
                USING ERRCODE = 'check_violation';
        END IF;
        member[vertex] := true;
    END LOOP;
    SELECT count(DISTINCT (u, v)) INTO joined
    FROM (SELECT unnest(u) AS u, unnest(v) AS v FROM edge_chunks
          WHERE instance_id = instance.id AND u && clique) e
    WHERE member[u] AND member[v] AND u < v;
    IF joined <> size::bigint * (size - 1) / 2 THEN
        RAISE EXCEPTION 'not a clique: % of its % pairs are edges', joined, size::bigint * (size - 1) / 2
            USING ERRCODE = 'check_violation';
    END IF;
END $$;

-- Eigenvalues are cubic work, beyond PL/pgSQL at useful sizes. Colorbase checks
-- them before it stores weights, and again in "colorbase verify".
CREATE FUNCTION require_weights(instance instances, weights float8[]) RETURNS void
LANGUAGE plpgsql SET search_path = public, pg_temp SET jit = off AS $$
BEGIN
    IF array_dims(weights) IS DISTINCT FROM format('[1:%s]', instance.edges)
       OR (0 <= ALL (weights) AND 'Infinity' > ALL (weights) AND 0 < ANY (weights)) IS NOT TRUE THEN
        RAISE EXCEPTION 'the certificate needs a finite weight of 0 or more for each of % edges, not all 0',
            instance.edges USING ERRCODE = 'check_violation';
    END IF;
END $$;

CREATE FUNCTION verify_bound() RETURNS trigger
LANGUAGE plpgsql SET search_path = public, pg_temp AS $$
DECLARE
    instance instances := claimed_instance(NEW.instance_id, NEW.run_id);
    standing standings;
BEGIN
    IF NEW.weights IS NULL THEN
        NEW.lower_bound := coalesce(NEW.lower_bound, cardinality(NEW.clique));
        PERFORM require_clique(instance, coalesce(NEW.clique, '{}'), coalesce(NEW.lower_bound, 1));
    ELSE
        PERFORM require_weights(instance, NEW.weights);
    END IF;

    standing := lock_standing(instance.id);
    standing.lower_bound := (SELECT max(lower_bound) FROM bounds WHERE instance_id = instance.id);
    IF NEW.lower_bound > coalesce(standing.colors, instance.vertices) THEN
        RAISE EXCEPTION 'a bound of % is false: % colors are enough',
            NEW.lower_bound, coalesce(standing.colors, instance.vertices) USING ERRCODE = 'check_violation';
    END IF;
    IF NEW.lower_bound <= standing.lower_bound THEN
        RAISE NOTICE 'not stored: a bound of % does not beat the record of %', NEW.lower_bound, standing.lower_bound;
        RETURN NULL;
    END IF;
    NEW.found_at := clock_timestamp();
    RETURN NEW;
END $$;
CREATE TRIGGER verify BEFORE INSERT ON bounds FOR EACH ROW EXECUTE FUNCTION verify_bound();

CREATE FUNCTION raise_standing_bound() RETURNS trigger
LANGUAGE plpgsql SET search_path = public, pg_temp AS $$
BEGIN
    UPDATE standings SET lower_bound = greatest(lower_bound, NEW.lower_bound) WHERE instance_id = NEW.instance_id;
    RETURN NULL;
END $$;
CREATE TRIGGER raise AFTER INSERT ON bounds FOR EACH ROW EXECUTE FUNCTION raise_standing_bound();
