-- The best angles of 2SDP on each instance, and a fair account of its two roundings.

CREATE TABLE circles (
    id          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    instance_id bigint NOT NULL REFERENCES instances,
    gap         bigint NOT NULL, -- the smallest angle across an edge
    found_at    timestamptz NOT NULL,
    run_id      bigint REFERENCES runs,
    angles      integer[] NOT NULL,
    UNIQUE (instance_id, gap)
);
CREATE INDEX ON circles (run_id);
COMMENT ON TABLE circles IS
    'Each set of angles that had a larger β than any before it. angles[v] and gap are in units of 2^-32 turns, so that checks are exact.';
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON circles EXECUTE FUNCTION refuse_change('history is append-only');

CREATE FUNCTION verify_circle() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp SET jit = off AS $$
DECLARE
    instance instances := claimed_instance(NEW.instance_id, NEW.run_id);
    angle    integer[] := NEW.angles;
    gap      bigint;
BEGIN
    IF array_dims(angle) IS DISTINCT FROM format('[1:%s]', instance.vertices) OR array_position(angle, NULL) IS NOT NULL THEN
        RAISE EXCEPTION 'a circle has one angle for each of the % vertices', instance.vertices USING ERRCODE = 'check_violation';
    END IF;
    SELECT min(2147483648 - abs(abs(angle[u]::bigint - angle[v]) - 2147483648)) INTO gap
    FROM (SELECT unnest(u) AS u, unnest(v) AS v FROM edge_chunks WHERE instance_id = instance.id) e;
    IF (gap > 0) IS NOT TRUE THEN
        RAISE EXCEPTION 'a circle needs a graph with edges, and no edge whose ends have one angle' USING ERRCODE = 'check_violation';
    ELSIF NEW.gap <> gap THEN
        RAISE EXCEPTION 'the circle claims a gap of % and has %', NEW.gap, gap USING ERRCODE = 'check_violation';
    END IF;
    PERFORM lock_standing(instance.id);
    IF gap <= (SELECT max(c.gap) FROM circles c WHERE instance_id = instance.id) THEN
        RAISE NOTICE 'not stored: the circle does not beat the best';
        RETURN NULL;
    END IF;
    NEW.gap := gap;
    NEW.found_at := clock_timestamp();
    RETURN NEW;
END $$;
REVOKE ALL ON FUNCTION verify_circle FROM PUBLIC;
CREATE TRIGGER verify BEFORE INSERT ON circles FOR EACH ROW EXECUTE FUNCTION verify_circle();

CREATE VIEW best_angles AS
SELECT n.name AS instance, a.vertex::integer, ((a.angle::bigint & 4294967295) * pi() / 2147483648) AS angle, c.run_id, c.found_at
FROM instance_names n,
LATERAL (SELECT * FROM circles WHERE instance_id = n.instance_id ORDER BY gap DESC LIMIT 1) c,
unnest(c.angles) WITH ORDINALITY a (angle, vertex);
COMMENT ON VIEW best_angles IS 'A row per vertex of the angles with the largest β, under each name of the instance.';
COMMENT ON COLUMN best_angles.instance IS 'A name or alias of the instance.';
COMMENT ON COLUMN best_angles.vertex IS 'Number of the vertex, from 1.';
COMMENT ON COLUMN best_angles.angle IS 'Its angle in radians, from 0 up to 2π.';
COMMENT ON COLUMN best_angles.run_id IS 'The run that found the angles.';
COMMENT ON COLUMN best_angles.found_at IS 'When they were stored.';

ALTER TABLE runs
    ADD start_circle_id             bigint,
    ADD sector_seconds_to_best      float8,
    ADD piercing_seconds_to_best    float8,
    ADD sector_iterations_to_best   bigint,
    ADD piercing_iterations_to_best bigint,
    ADD roundings                   bigint,
    ADD piercing_fewer              bigint;

-- With angles, these say what both roundings made of them.
ALTER TABLE colorings
    ADD other_rounding_colors integer,
    ADD sectors               integer,
    ADD piercing_cuts         real[] CHECK (array_ndims(piercing_cuts) = 1);

CREATE OR REPLACE VIEW best_results AS
SELECT i.name AS instance, i.vertices, i.edges, i.sha256,
       s.colors, s.lower_bound, coalesce(s.colors = s.lower_bound, false) AS optimal,
       p.colors AS published_colors, s.colors - fewest.colors AS published_gap,
       c.algorithm, c.member, c.rounding, c.author, c.run_id, c.found_at, c.seconds_into_run AS seconds_to_best,
       (SELECT max(started_at) FROM runs WHERE instance_id = i.id) AS last_run_at,
       i.tags, coalesce(a.aliases, '{}') AS aliases, i.archived_at IS NOT NULL AS archived,
       i.id AS instance_id, fewest.colors AS best_published_colors,
       4294967296::float8 / (SELECT max(gap) FROM circles WHERE instance_id = i.id) AS circular_colors
FROM instances i
LEFT JOIN standings s ON s.instance_id = i.id
LEFT JOIN colorings c ON c.instance_id = i.id AND c.colors = s.colors
LEFT JOIN published_values p ON p.sha256 = i.sha256
LEFT JOIN (SELECT sha256, min(colors) AS colors FROM citations WHERE withdrawn_at IS NULL GROUP BY sha256) fewest
    ON fewest.sha256 = i.sha256
LEFT JOIN (SELECT n.instance_id, array_agg(n.name ORDER BY n.name) AS aliases
           FROM instance_names n JOIN instances first ON first.id = n.instance_id AND first.name <> n.name
           GROUP BY n.instance_id) a ON a.instance_id = i.id;
COMMENT ON COLUMN best_results.circular_colors IS '2π/β of the angles in best_angles: an upper bound on the circular chromatic number.';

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
       r.build_revision, r.cpu_model, r.coloring_sha256, r.ended_at, r.error, r.instance_id, r.retracted_at,
       r.hunt, r.resumed, r.routine, r.fingerprint,
       r.sector_seconds_to_best, r.piercing_seconds_to_best, r.sector_iterations_to_best, r.piercing_iterations_to_best,
       r.roundings, r.piercing_fewer::float8 / nullif(r.roundings, 0) AS piercing_share
FROM runs r
LEFT JOIN instances i ON i.id = r.instance_id;
COMMENT ON COLUMN run_history.sector_seconds_to_best IS 'When sector rounding first gave sector_colors, less the time spent in piercing.';
COMMENT ON COLUMN run_history.piercing_seconds_to_best IS 'When piercing first gave piercing_colors, less the time spent in sector rounding.';
COMMENT ON COLUMN run_history.sector_iterations_to_best IS 'The iteration in which sector rounding first gave sector_colors.';
COMMENT ON COLUMN run_history.piercing_iterations_to_best IS 'The iteration in which piercing first gave piercing_colors.';
COMMENT ON COLUMN run_history.roundings IS 'How often both roundings were applied to the same angles.';
COMMENT ON COLUMN run_history.piercing_share IS 'The share of those in which piercing used fewer colors.';

CREATE OR REPLACE VIEW improvement_history AS
SELECT i.name AS instance, c.colors, c.previous_colors, c.algorithm, c.rounding, c.run_id, c.found_at,
       c.seconds_into_run, c.member, c.author, c.note, c.id AS coloring_id, c.instance_id, c.other_rounding_colors
FROM colorings c
JOIN instances i ON i.id = c.instance_id;
COMMENT ON COLUMN improvement_history.other_rounding_colors IS 'What the other rounding of 2SDP gave on the same angles.';

CREATE OR REPLACE VIEW rounding_results AS
SELECT i.name AS instance, s.algorithm, s.solver_version, s.params, s.threads, s.budget_seconds, s.iteration_limit, s.target,
       r.runs, r.min_sector_colors, r.min_piercing_colors, r.sector_colors, r.piercing_colors, r.colors_saved, r.piercing_wins,
       r.relax_seconds, r.sector_seconds, r.piercing_seconds, t.setup_id, t.instance_id,
       r.ties, r.piercing_sooner, r.seconds_gained, r.sector_seconds_to_best, r.piercing_seconds_to_best, r.piercing_share, r.first_run_at, r.last_run_at
FROM tallies t
JOIN setups s ON s.id = t.setup_id AND s.build_revision IS NULL
JOIN instances i ON i.id = t.instance_id,
LATERAL (SELECT count(*) AS runs, min(sector_colors) AS min_sector_colors, min(piercing_colors) AS min_piercing_colors,
                avg(sector_colors::float8) AS sector_colors, avg(piercing_colors::float8) AS piercing_colors,
                avg((sector_colors - piercing_colors)::float8) AS colors_saved,
                count(*) FILTER (WHERE piercing_colors < sector_colors) AS piercing_wins,
                avg(relax_seconds) AS relax_seconds, avg(sector_seconds) AS sector_seconds, avg(piercing_seconds) AS piercing_seconds,
                count(*) FILTER (WHERE piercing_colors = sector_colors) AS ties,
                sum((piercing_colors = sector_colors AND piercing_iterations_to_best < sector_iterations_to_best)::integer)
                    FILTER (WHERE roundings IS NOT NULL) AS piercing_sooner,
                avg(sector_seconds_to_best - piercing_seconds_to_best) FILTER (WHERE piercing_colors = sector_colors) AS seconds_gained,
                avg(sector_seconds_to_best) AS sector_seconds_to_best, avg(piercing_seconds_to_best) AS piercing_seconds_to_best,
                avg(piercing_fewer::float8 / nullif(roundings, 0)) AS piercing_share, min(started_at) AS first_run_at, max(started_at) AS last_run_at
         FROM runs WHERE id = ANY (t.run_ids) AND status = 'finished' AND sector_colors IS NOT NULL) r
WHERE r.runs > 0;
COMMENT ON COLUMN rounding_results.ties IS 'Runs in which both ended with the same colors.';
COMMENT ON COLUMN rounding_results.piercing_sooner IS 'Ties in which piercing got there in an earlier iteration.';
COMMENT ON COLUMN rounding_results.seconds_gained IS 'Mean over the ties of how much sooner piercing got there. It is negative where piercing only cost time.';
COMMENT ON COLUMN rounding_results.sector_seconds_to_best IS 'Mean time at which sector rounding first gave its best.';
COMMENT ON COLUMN rounding_results.piercing_seconds_to_best IS 'Mean time at which piercing first gave its best.';
COMMENT ON COLUMN rounding_results.piercing_share IS 'Mean share of a run''s roundings in which piercing used fewer colors.';
COMMENT ON COLUMN rounding_results.first_run_at IS 'When the first of the runs started.';
COMMENT ON COLUMN rounding_results.last_run_at IS 'When the last of them started.';
