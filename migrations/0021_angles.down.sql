DROP VIEW rounding_results;
CREATE VIEW rounding_results AS
SELECT i.name AS instance, s.algorithm, s.solver_version, s.params, s.threads, s.budget_seconds, s.iteration_limit, s.target,
       r.*, t.setup_id, t.instance_id
FROM tallies t
JOIN setups s ON s.id = t.setup_id AND s.build_revision IS NULL
JOIN instances i ON i.id = t.instance_id,
LATERAL (SELECT count(*) AS runs, min(sector_colors) AS min_sector_colors, min(piercing_colors) AS min_piercing_colors,
                avg(sector_colors::float8) AS sector_colors, avg(piercing_colors::float8) AS piercing_colors,
                avg((sector_colors - piercing_colors)::float8) AS colors_saved,
                count(*) FILTER (WHERE piercing_colors < sector_colors) AS piercing_wins,
                avg(relax_seconds) AS relax_seconds, avg(sector_seconds) AS sector_seconds, avg(piercing_seconds) AS piercing_seconds
         FROM runs WHERE id = ANY (t.run_ids) AND status = 'finished' AND sector_colors IS NOT NULL) r
WHERE r.runs > 0;
COMMENT ON VIEW rounding_results IS 'Sector against piercing rounding, for each row of benchmark_results whose runs applied both.';
COMMENT ON COLUMN rounding_results.instance IS 'First name of the instance.';
COMMENT ON COLUMN rounding_results.algorithm IS 'Name of the algorithm.';
COMMENT ON COLUMN rounding_results.solver_version IS 'Version of the algorithm.';
COMMENT ON COLUMN rounding_results.params IS 'Parameters that differ from the defaults of that version.';
COMMENT ON COLUMN rounding_results.threads IS 'Threads for each run.';
COMMENT ON COLUMN rounding_results.budget_seconds IS 'Time allowed; NULL for no limit.';
COMMENT ON COLUMN rounding_results.iteration_limit IS 'Iterations allowed; NULL for no limit.';
COMMENT ON COLUMN rounding_results.target IS 'Colors at which runs were to stop; NULL for none.';
COMMENT ON COLUMN rounding_results.runs IS 'Finished runs that applied both roundings.';
COMMENT ON COLUMN rounding_results.min_sector_colors IS 'Fewest colors from sector rounding.';
COMMENT ON COLUMN rounding_results.min_piercing_colors IS 'Fewest colors from piercing rounding.';
COMMENT ON COLUMN rounding_results.sector_colors IS 'Mean colors from sector rounding.';
COMMENT ON COLUMN rounding_results.piercing_colors IS 'Mean colors from piercing rounding.';
COMMENT ON COLUMN rounding_results.colors_saved IS 'sector_colors minus piercing_colors.';
COMMENT ON COLUMN rounding_results.piercing_wins IS 'Runs in which piercing gave fewer colors.';
COMMENT ON COLUMN rounding_results.relax_seconds IS 'Mean time of a run spent moving angles.';
COMMENT ON COLUMN rounding_results.sector_seconds IS 'Mean time of a run spent in sector rounding.';
COMMENT ON COLUMN rounding_results.piercing_seconds IS 'Mean time of a run spent in piercing rounding.';
COMMENT ON COLUMN rounding_results.setup_id IS 'Key of the row in benchmark_setups.';
COMMENT ON COLUMN rounding_results.instance_id IS 'Key of the instance in the tables.';

ALTER VIEW improvement_history RENAME TO wider_history;
CREATE VIEW improvement_history AS
SELECT i.name AS instance, c.colors, c.previous_colors, c.algorithm, c.rounding, c.run_id, c.found_at,
       c.seconds_into_run, c.member, c.author, c.note, c.id AS coloring_id, c.instance_id
FROM colorings c
JOIN instances i ON i.id = c.instance_id;
COMMENT ON VIEW improvement_history IS 'A row for each time that a record fell.';
COMMENT ON COLUMN improvement_history.instance IS 'First name of the instance.';
COMMENT ON COLUMN improvement_history.colors IS 'The new record.';
COMMENT ON COLUMN improvement_history.previous_colors IS 'The record before it; NULL for the first coloring.';
COMMENT ON COLUMN improvement_history.algorithm IS 'What found it, or "submitted".';
COMMENT ON COLUMN improvement_history.rounding IS 'The 2SDP rounding that gave it: sector or piercing.';
COMMENT ON COLUMN improvement_history.run_id IS 'The run that found it.';
COMMENT ON COLUMN improvement_history.found_at IS 'When it was stored.';
COMMENT ON COLUMN improvement_history.seconds_into_run IS 'Seconds into the run at which it was found.';
COMMENT ON COLUMN improvement_history.member IS 'The member of a portfolio that found it.';
COMMENT ON COLUMN improvement_history.author IS 'Who submitted it.';
COMMENT ON COLUMN improvement_history.note IS 'What the author said of it.';
COMMENT ON COLUMN improvement_history.coloring_id IS 'Key of the coloring in the table colorings.';
COMMENT ON COLUMN improvement_history.instance_id IS 'Key of the instance in the tables.';

CREATE OR REPLACE VIEW record_periods AS
SELECT instance, colors, found_at AS held_from,
       lead(found_at) OVER (PARTITION BY instance_id, instance ORDER BY colors DESC) AS held_until,
       algorithm, run_id, instance_id
FROM improvement_history;
DROP VIEW wider_history;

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
       r.build_revision, r.cpu_model, r.coloring_sha256, r.ended_at, r.error, r.instance_id, r.retracted_at,
       r.hunt, r.resumed, r.routine, r.fingerprint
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
COMMENT ON COLUMN run_history.retracted_at IS 'When the run was taken out of comparisons; amendment_history says why.';
COMMENT ON COLUMN run_history.hunt IS 'It is a turn of a hunt.';
COMMENT ON COLUMN run_history.resumed IS 'It went on from the search state of earlier runs.';
COMMENT ON COLUMN run_history.routine IS 'A turn of a hunt that has ended with no record, bound or failure. Lists leave these out unless asked.';
COMMENT ON COLUMN run_history.fingerprint IS 'Digest of an external solver''s command and files, marked "unsteady" if they changed during the run; NULL for any other algorithm.';

DROP VIEW best_results;
CREATE VIEW best_results AS
SELECT i.name AS instance, i.vertices, i.edges, i.sha256,
       s.colors, s.lower_bound, coalesce(s.colors = s.lower_bound, false) AS optimal,
       p.colors AS published_colors, s.colors - fewest.colors AS published_gap,
       c.algorithm, c.member, c.rounding, c.author, c.run_id, c.found_at, c.seconds_into_run AS seconds_to_best,
       (SELECT max(started_at) FROM runs WHERE instance_id = i.id) AS last_run_at,
       i.tags, coalesce(a.aliases, '{}') AS aliases, i.archived_at IS NOT NULL AS archived,
       i.id AS instance_id, fewest.colors AS best_published_colors
FROM instances i
LEFT JOIN standings s ON s.instance_id = i.id
LEFT JOIN colorings c ON c.instance_id = i.id AND c.colors = s.colors
LEFT JOIN published_values p ON p.sha256 = i.sha256
LEFT JOIN (SELECT sha256, min(colors) AS colors FROM citations WHERE withdrawn_at IS NULL GROUP BY sha256) fewest
    ON fewest.sha256 = i.sha256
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
COMMENT ON COLUMN best_results.published_colors IS 'The published value in force. Not verified.';
COMMENT ON COLUMN best_results.published_gap IS 'colors minus best_published_colors.';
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
COMMENT ON COLUMN best_results.best_published_colors IS 'Fewest colors in any citation that has not been withdrawn. Not verified.';

ALTER TABLE colorings DROP other_rounding_colors, DROP sectors, DROP piercing_cuts;
ALTER TABLE runs DROP start_circle_id, DROP sector_seconds_to_best, DROP piercing_seconds_to_best, DROP sector_iterations_to_best,
    DROP piercing_iterations_to_best, DROP roundings, DROP piercing_fewer;
DROP VIEW best_angles;
DROP TABLE circles;
DROP FUNCTION verify_circle;
