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
DROP FUNCTION describe_standing, renew_standing, note_last_run, note_daemon_stop CASCADE;
DROP TABLE last_runs, daemon_stops;
ALTER TABLE standings DROP algorithm, DROP member, DROP rounding, DROP author, DROP run_id, DROP found_at, DROP seconds_into_run, DROP circle_gap;
