-- Which version or program is the newest, and which losses have been accepted.

CREATE OR REPLACE VIEW benchmark_setups AS
WITH dated AS MATERIALIZED (
    SELECT *, min(first_run_id) OVER (PARTITION BY algorithm, build_revision) AS build_began,
           CASE WHEN every(solver_version ~ '^v?[0-9]+(\.[0-9]+)*$') OVER (PARTITION BY algorithm)
                THEN string_to_array(ltrim(solver_version, 'v'), '.')::numeric[] END AS number,
           -- A program can be put back. A built-in algorithm gets a new version for that.
           coalesce((SELECT max(id) FROM runs r WHERE (r.algorithm, r.solver_version, r.fingerprint) = (s.algorithm, s.solver_version, s.fingerprint)
                     AND start_coloring_id IS NULL AND NOT hunt AND retracted_at IS NULL),
                    min(first_run_id) OVER (PARTITION BY algorithm, solver_version, fingerprint)) AS last_run
    FROM setups s),
versions AS MATERIALIZED (
    SELECT algorithm, solver_version, number, min(first_run_id) AS first_run, max(last_run) AS last_run
    FROM dated GROUP BY 1, 2, 3),
-- A lower number that first ran after a higher one is a baseline made afterwards, and stays behind it.
placed AS (
    SELECT v.algorithm, v.solver_version, min(later.last_run) AS version_ran
    FROM versions v
    JOIN versions later ON later.algorithm = v.algorithm
        AND (later.solver_version = v.solver_version OR later.number > v.number AND later.first_run < v.first_run)
    GROUP BY 1, 2)
SELECT id AS setup_id, algorithm, solver_version, build_revision, params, threads, budget_seconds, iteration_limit, target,
       dense_rank() OVER (PARTITION BY algorithm, build_revision IS NULL
                          ORDER BY build_began DESC, version_ran DESC, number DESC, last_run DESC)::integer AS recency,
       (SELECT count(*) FROM tallies WHERE setup_id = s.id) AS instances, fingerprint,
       (SELECT count(*) FROM tallies WHERE setup_id = s.id AND runs = 0) AS failed_instances
FROM dated s JOIN placed USING (algorithm, solver_version);
COMMENT ON COLUMN benchmark_setups.recency IS
    '1 for the algorithm''s newest version, program or build, 2 for the one before. External programs go by their last cold run, and all else by its first.';

CREATE TABLE acceptances (
    id             bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    algorithm      text NOT NULL,
    solver_version text NOT NULL,
    fingerprint    text,
    build_revision text NOT NULL,
    note           text NOT NULL CHECK (btrim(note) <> ''),
    withdraws      boolean NOT NULL DEFAULT false, -- the acceptance before it
    last_run_id    bigint NOT NULL,
    made_at        timestamptz NOT NULL DEFAULT clock_timestamp(),
    made_by        text NOT NULL DEFAULT session_user
);
COMMENT ON TABLE acceptances IS 'Each use of "colorbase regressions accept"; read it through accepted_baselines.';
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON acceptances
    EXECUTE FUNCTION refuse_change('"colorbase regressions accept --undo" withdraws an acceptance');

CREATE FUNCTION trace_acceptance() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp AS $$
BEGIN
    INSERT INTO amendments (action, instance_id, instance, detail)
    VALUES (CASE WHEN NEW.withdraws THEN 'withdraw acceptance' ELSE 'accept regression' END, 0, '',
            format('%s@%s of build %s: %s', NEW.algorithm, concat_ws('+', NEW.solver_version, NEW.fingerprint), NEW.build_revision, NEW.note));
    RETURN NULL;
END $$;
REVOKE ALL ON FUNCTION trace_acceptance FROM PUBLIC;
CREATE TRIGGER trace AFTER INSERT ON acceptances FOR EACH ROW EXECUTE FUNCTION trace_acceptance();
COMMENT ON COLUMN amendment_history.instance IS 'First name of the instance at that time; empty for an acceptance, which concerns none.';

CREATE VIEW accepted_baselines AS
SELECT algorithm, solver_version, fingerprint, build_revision, note, made_at AS accepted_at, made_by AS accepted_by, last_run_id
FROM (SELECT DISTINCT ON (algorithm, solver_version, fingerprint, build_revision) * FROM acceptances
      ORDER BY algorithm, solver_version, fingerprint, build_revision, id DESC) latest
WHERE NOT withdraws;
COMMENT ON VIEW accepted_baselines IS 'A row per version whose losses were accepted. Later ones are compared with nothing before it.';
COMMENT ON COLUMN accepted_baselines.algorithm IS 'Name of the algorithm.';
COMMENT ON COLUMN accepted_baselines.solver_version IS 'Its version.';
COMMENT ON COLUMN accepted_baselines.fingerprint IS 'That of its program, if it is an external solver.';
COMMENT ON COLUMN accepted_baselines.build_revision IS 'Its newest build at the time.';
COMMENT ON COLUMN accepted_baselines.note IS 'Why the losses were accepted.';
COMMENT ON COLUMN accepted_baselines.accepted_at IS 'When.';
COMMENT ON COLUMN accepted_baselines.accepted_by IS 'The role that accepted them.';
COMMENT ON COLUMN accepted_baselines.last_run_id IS 'The latest run at the time. Losses against what first ran after it were not accepted.';
