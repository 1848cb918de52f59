-- Mistakes can be undone, by the registry's owner and with a trace.

CREATE TABLE amendments (
    id          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    made_at     timestamptz NOT NULL DEFAULT clock_timestamp(),
    made_by     text NOT NULL DEFAULT session_user,
    action      text NOT NULL,
    instance_id bigint NOT NULL, -- no foreign key: the trace outlasts the instance
    instance    text NOT NULL,
    detail      text NOT NULL
);
COMMENT ON TABLE amendments IS 'The trace of each removal, renaming and retraction; read it through amendment_history.';
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON amendments
    EXECUTE FUNCTION refuse_change('history is append-only');

CREATE VIEW amendment_history AS
SELECT id AS amendment_id, made_at, made_by, action, instance, detail, instance_id FROM amendments;
COMMENT ON VIEW amendment_history IS 'A row for each time that something stored was removed, renamed or retracted.';
COMMENT ON COLUMN amendment_history.amendment_id IS 'Number of the amendment.';
COMMENT ON COLUMN amendment_history.made_at IS 'When it was made.';
COMMENT ON COLUMN amendment_history.made_by IS 'The database role whose session made it.';
COMMENT ON COLUMN amendment_history.action IS 'What was done, such as remove, rename or retract bound.';
COMMENT ON COLUMN amendment_history.instance IS 'First name of the instance at that time.';
COMMENT ON COLUMN amendment_history.detail IS 'What it concerned, and why. Once the instance is removed, it names no vertex.';
COMMENT ON COLUMN amendment_history.instance_id IS 'Key that the instance has or had in the tables.';

-- The setting marks a transaction as an amendment. It opens nothing to a role
-- that could not switch the trigger off anyway.
CREATE OR REPLACE FUNCTION refuse_change() RETURNS trigger
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    IF current_setting('colorbase.amending', true) = 'on' AND TG_OP <> 'TRUNCATE'
       AND pg_has_role((SELECT relowner FROM pg_class WHERE oid = TG_RELID), 'USAGE') THEN
        RETURN NEW;
    END IF;
    RAISE EXCEPTION '% on % is refused: %', TG_OP, TG_TABLE_NAME, TG_ARGV[0] USING ERRCODE = 'restrict_violation',
        HINT = 'The commands remove, rename, retract and verify --repair undo mistakes, and leave a trace.';
END $$;

ALTER TABLE runs ADD retracted_at timestamptz;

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
       r.build_revision, r.cpu_model, r.coloring_sha256, r.ended_at, r.error, r.instance_id, r.retracted_at
FROM runs r
LEFT JOIN instances i ON i.id = r.instance_id;
COMMENT ON COLUMN run_history.retracted_at IS 'When the run was taken out of comparisons; amendment_history says why.';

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
WHERE r.start_coloring_id IS NULL AND r.status IN ('finished', 'failed') AND r.retracted_at IS NULL;

-- Makes an instance's tallies anew. The lock keeps a run on another instance from
-- joining a setup that is about to go.
CREATE FUNCTION recount_runs(instance bigint) RETURNS void LANGUAGE plpgsql SET search_path = public, pg_temp AS $$
BEGIN
    LOCK setups IN SHARE ROW EXCLUSIVE MODE;
    DELETE FROM tallies WHERE instance_id = instance;
    PERFORM tally_runs(array_agg(id)) FROM runs WHERE instance_id = instance;
    DELETE FROM setups s WHERE NOT EXISTS (SELECT FROM tallies WHERE setup_id = s.id);
END $$;

ALTER TABLE citations ADD withdrawn_at timestamptz;

-- Adding a citation was the only way to take back an earlier one.
SELECT set_config('colorbase.amending', 'on', true);
UPDATE citations c SET withdrawn_at = (SELECT min(added_at) FROM citations WHERE sha256 = c.sha256 AND id > c.id AND NOT shipped)
WHERE NOT shipped;
SELECT set_config('colorbase.amending', '', true);

CREATE OR REPLACE VIEW published_values AS
SELECT DISTINCT ON (sha256) sha256, published_name, colors, reported_optimal, citation, shipped, added_at
FROM citations
WHERE withdrawn_at IS NULL
ORDER BY sha256, shipped, id DESC;

-- A later citation takes the place of a better one, but does not make it easier to beat.
CREATE OR REPLACE VIEW best_results AS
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
COMMENT ON COLUMN best_results.published_colors IS 'The published value in force. Not verified.';
COMMENT ON COLUMN best_results.published_gap IS 'colors minus best_published_colors.';
COMMENT ON COLUMN best_results.best_published_colors IS 'Fewest colors in any citation that has not been withdrawn. Not verified.';
