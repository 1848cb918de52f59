DROP VIEW accepted_baselines;
DROP TABLE acceptances;
DROP FUNCTION trace_acceptance;
COMMENT ON COLUMN amendment_history.instance IS 'First name of the instance at that time.';
CREATE OR REPLACE VIEW benchmark_setups AS
SELECT id AS setup_id, algorithm, solver_version, build_revision, params, threads, budget_seconds, iteration_limit, target,
       dense_rank() OVER (PARTITION BY algorithm, build_revision IS NULL
                          ORDER BY CASE WHEN numbered AND build_revision IS NULL
                                        THEN string_to_array(ltrim(solver_version, 'v'), '.')::numeric[] END DESC,
                                   introduced DESC, last_used DESC NULLS LAST, tried DESC)::integer AS recency,
       (SELECT count(*) FROM tallies WHERE setup_id = s.id) AS instances, fingerprint,
       (SELECT count(*) FROM tallies WHERE setup_id = s.id AND runs = 0) AS failed_instances
FROM (SELECT *, every(solver_version ~ '^v?[0-9]+(\.[0-9]+)*$') OVER (PARTITION BY algorithm) AS numbered,
             min(first_run_id) OVER (PARTITION BY algorithm, solver_version, build_revision) AS introduced,
             CASE WHEN fingerprint NOT LIKE 'unsteady%' THEN (SELECT max(id) FROM runs r
                 WHERE (r.algorithm, r.solver_version, r.fingerprint) = (setups.algorithm, setups.solver_version, setups.fingerprint)
                   AND status = 'finished' AND retracted_at IS NULL AND NOT hunt)
             END AS last_used,
             min(first_run_id) OVER (PARTITION BY algorithm, solver_version, build_revision, fingerprint) AS tried
      FROM setups) s;
COMMENT ON COLUMN benchmark_setups.recency IS
    '1 for the algorithm''s newest version or build, 2 for the one before. Versions such as 1.10 go by number, all else by first run.';
