DROP VIEW best_results;
CREATE VIEW best_results AS
SELECT i.name AS instance, i.vertices, i.edges, i.sha256,
       s.colors, s.lower_bound, coalesce(s.colors = s.lower_bound, false) AS optimal,
       p.colors AS published_colors, s.colors - p.colors AS published_gap,
       c.algorithm, c.member, c.rounding, c.author, c.run_id, c.found_at, c.seconds_into_run AS seconds_to_best,
       (SELECT max(started_at) FROM runs WHERE instance_id = i.id) AS last_run_at,
       i.tags, coalesce(a.aliases, '{}') AS aliases, i.archived_at IS NOT NULL AS archived,
       i.id AS instance_id
FROM instances i
LEFT JOIN standings s ON s.instance_id = i.id
LEFT JOIN colorings c ON c.instance_id = i.id AND c.colors = s.colors
LEFT JOIN published_values p ON p.sha256 = i.sha256
LEFT JOIN (SELECT n.instance_id, array_agg(n.name ORDER BY n.name) AS aliases
           FROM instance_names n JOIN instances first ON first.id = n.instance_id AND first.name <> n.name
           GROUP BY n.instance_id) a ON a.instance_id = i.id;
COMMENT ON VIEW best_results IS 'A row per instance, solved or not, with its verified records.';
COMMENT ON COLUMN best_results.instance IS 'First name of the instance.';
COMMENT ON COLUMN best_results.vertices IS 'Number of vertices.';
COMMENT ON COLUMN best_results.edges IS 'Number of distinct edges.';
COMMENT ON COLUMN best_results.sha256 IS 'Content hash of the graph.';
COMMENT ON COLUMN best_results.colors IS 'Fewest colors in a verified coloring; NULL before the first.';
COMMENT ON COLUMN best_results.lower_bound IS 'Largest certified lower bound; NULL before the first.';
COMMENT ON COLUMN best_results.optimal IS 'Whether colors meets lower_bound.';
COMMENT ON COLUMN best_results.published_colors IS 'Fewest colors reported in the literature. Not verified.';
COMMENT ON COLUMN best_results.published_gap IS 'colors minus published_colors.';
COMMENT ON COLUMN best_results.algorithm IS 'What found the best coloring, or "submitted".';
COMMENT ON COLUMN best_results.member IS 'The member of a portfolio that found it.';
COMMENT ON COLUMN best_results.rounding IS 'The 2SDP rounding that gave it.';
COMMENT ON COLUMN best_results.author IS 'Who submitted it.';
COMMENT ON COLUMN best_results.run_id IS 'The run that found it.';
COMMENT ON COLUMN best_results.found_at IS 'When it was stored.';
COMMENT ON COLUMN best_results.seconds_to_best IS 'Seconds into its run at which it was found.';
COMMENT ON COLUMN best_results.last_run_at IS 'When the latest run on the instance started.';
COMMENT ON COLUMN best_results.tags IS 'Tags given at import.';
COMMENT ON COLUMN best_results.aliases IS 'Other names of the same graph.';
COMMENT ON COLUMN best_results.archived IS 'Whether schedules pass over the instance.';
COMMENT ON COLUMN best_results.instance_id IS 'Key of the instance in the tables.';

CREATE OR REPLACE VIEW published_values AS
SELECT DISTINCT ON (sha256) sha256, published_name, colors, reported_optimal, citation, shipped, added_at
FROM citations
ORDER BY sha256, shipped, id DESC;
ALTER TABLE citations DROP withdrawn_at;

CREATE OR REPLACE VIEW benchmark_runs AS
SELECT r.id AS run_id, i.name AS instance, r.algorithm, r.solver_version, r.build_revision, r.params, r.threads,
       r.budget_seconds, r.iteration_limit,
       -- To stop at a bound that was already proven costs a run neither colors nor time to best.
       CASE WHEN r.target IS NULL OR r.benchmark
                 OR NOT EXISTS (SELECT FROM bounds b WHERE b.instance_id = r.instance_id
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
WHERE r.start_coloring_id IS NULL AND r.status IN ('finished', 'failed');
DROP VIEW run_history;
CREATE VIEW run_history AS
SELECT r.id AS run_id, i.name AS instance, r.algorithm, r.schedule,
       CASE WHEN r.status = 'running'
                 AND NOT EXISTS (SELECT FROM workers w WHERE w.id = r.worker_id AND w.expires_at > now())
            THEN 'lost' ELSE r.status END AS status,
       r.seed, r.start_coloring_id IS NOT NULL AS warm, r.threads,
       r.colors, r.lower_bound, r.sector_colors, r.piercing_colors, r.beta, r.iterations,
       r.started_at, r.wall_seconds, r.cpu_seconds, r.seconds_to_best,
       r.relax_seconds, r.sector_seconds, r.piercing_seconds, r.solver_version, r.host,
       r.member, r.vector_chromatic, r.params, r.budget_seconds, r.iteration_limit, r.target, r.benchmark,
       r.build_revision, r.cpu_model, r.coloring_sha256, r.ended_at, r.error, r.instance_id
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
ALTER TABLE runs DROP retracted_at;

CREATE OR REPLACE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE EXCEPTION '% on % is refused: %', TG_OP, TG_TABLE_NAME, TG_ARGV[0]
        USING ERRCODE = 'restrict_violation';
END $$;
DROP FUNCTION recount_runs;
DROP VIEW amendment_history;
DROP TABLE amendments;
