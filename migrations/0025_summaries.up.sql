-- Summaries that spare best_results a look-up for each instance, and when a daemon was last up.

ALTER TABLE standings
    ADD algorithm text, ADD member text, ADD rounding text, ADD author text, ADD run_id bigint, ADD found_at timestamptz,
    ADD seconds_into_run float8, -- these are the best coloring's
    ADD circle_gap bigint;

CREATE FUNCTION describe_standing() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp AS $$
BEGIN
    SELECT algorithm, member, rounding, author, run_id, found_at, seconds_into_run
    INTO NEW.algorithm, NEW.member, NEW.rounding, NEW.author, NEW.run_id, NEW.found_at, NEW.seconds_into_run
    FROM colorings WHERE (instance_id, colors) = (NEW.instance_id, NEW.colors);
    NEW.circle_gap := max(gap) FROM circles WHERE instance_id = NEW.instance_id;
    RETURN NEW;
END $$;
CREATE TRIGGER describe BEFORE UPDATE ON standings FOR EACH ROW EXECUTE FUNCTION describe_standing();

CREATE FUNCTION renew_standing() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp AS $$
BEGIN
    UPDATE standings SET colors = colors WHERE instance_id = coalesce(NEW.instance_id, OLD.instance_id);
    RETURN NULL;
END $$;
CREATE TRIGGER renew AFTER INSERT OR DELETE ON circles FOR EACH ROW EXECUTE FUNCTION renew_standing();

SELECT set_config('colorbase.amending', 'on', true);
UPDATE standings SET colors = colors;
SELECT set_config('colorbase.amending', '', true);

-- It is apart from standings, so that a run need not wait for a record's writer to start.
CREATE TABLE last_runs (instance_id bigint PRIMARY KEY REFERENCES instances ON DELETE CASCADE, started_at timestamptz NOT NULL);
COMMENT ON TABLE last_runs IS 'When the latest run on each instance started, kept by a trigger.';
INSERT INTO last_runs SELECT instance_id, max(started_at) FROM runs WHERE instance_id IN (SELECT id FROM instances) GROUP BY instance_id;

CREATE FUNCTION note_last_run() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp AS $$
BEGIN
    INSERT INTO last_runs AS known SELECT NEW.instance_id, max(started_at) FROM runs WHERE instance_id = NEW.instance_id
    ON CONFLICT (instance_id) DO UPDATE
    SET started_at = CASE TG_OP WHEN 'INSERT' THEN greatest(known.started_at, excluded.started_at) ELSE excluded.started_at END;
    RETURN NULL;
END $$;
CREATE TRIGGER started AFTER INSERT OR UPDATE OF started_at ON runs FOR EACH ROW EXECUTE FUNCTION note_last_run();

CREATE OR REPLACE VIEW best_results AS
SELECT i.name AS instance, i.vertices, i.edges, i.sha256,
       s.colors, s.lower_bound, coalesce(s.colors = s.lower_bound, false) AS optimal,
       cited.colors AS published_colors, s.colors - cited.fewest AS published_gap,
       s.algorithm, s.member, s.rounding, s.author, s.run_id, s.found_at, s.seconds_into_run AS seconds_to_best,
       r.started_at AS last_run_at,
       i.tags, coalesce(a.aliases, '{}') AS aliases, i.archived_at IS NOT NULL AS archived,
       i.id AS instance_id, cited.fewest AS best_published_colors, 4294967296::float8 / s.circle_gap AS circular_colors
FROM instances i
LEFT JOIN standings s ON s.instance_id = i.id
LEFT JOIN last_runs r ON r.instance_id = i.id
LEFT JOIN (SELECT sha256, p.colors, min(c.colors) AS fewest FROM published_values p JOIN citations c USING (sha256)
           WHERE c.withdrawn_at IS NULL GROUP BY sha256, p.colors) cited ON cited.sha256 = i.sha256
LEFT JOIN (SELECT n.instance_id, array_agg(n.name ORDER BY n.name) AS aliases
           FROM instance_names n WHERE NOT EXISTS (SELECT FROM instances first WHERE (first.id, first.name) = (n.instance_id, n.name))
           GROUP BY n.instance_id) a ON a.instance_id = i.id;

CREATE TABLE daemon_stops (stopped_at timestamptz NOT NULL);
COMMENT ON TABLE daemon_stops IS 'When the daemon that last left the table workers was last up.';

CREATE FUNCTION note_daemon_stop() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp AS $$
DECLARE
    stop timestamptz := CASE WHEN OLD.expires_at > now() THEN now() ELSE OLD.heartbeat_at END;
BEGIN
    DELETE FROM daemon_stops WHERE ctid = ANY (ARRAY(SELECT ctid FROM daemon_stops WHERE stopped_at <= stop FOR UPDATE SKIP LOCKED));
    INSERT INTO daemon_stops VALUES (stop);
    RETURN NULL;
END $$;
CREATE TRIGGER stopped AFTER DELETE ON workers FOR EACH ROW WHEN (OLD.role = 'daemon') EXECUTE FUNCTION note_daemon_stop();

REVOKE ALL ON FUNCTION describe_standing, renew_standing, note_last_run, note_daemon_stop FROM PUBLIC;
