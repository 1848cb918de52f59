DROP VIEW published_results;
ALTER TABLE cited_results DISABLE TRIGGER append_only;
DELETE FROM cited_results WHERE shipped;
ALTER TABLE cited_results ENABLE TRIGGER append_only, DROP shipped, DROP printed;

CREATE VIEW published_results AS
SELECT coalesce(i.name, c.published_name) AS instance, c.algorithm, c.colors, c.seconds, c.citation, c.added_at, c.sha256, i.id AS instance_id
FROM (SELECT DISTINCT ON (sha256, algorithm, citation) * FROM cited_results ORDER BY sha256, algorithm, citation, id DESC) c
LEFT JOIN instances i USING (sha256)
WHERE c.colors IS NOT NULL;
COMMENT ON VIEW published_results IS 'A row per graph, algorithm and source, from "colorbase published import". Not verified.';
COMMENT ON COLUMN published_results.instance IS 'First name of the instance, or if it is not registered the name in the source.';
COMMENT ON COLUMN published_results.algorithm IS 'What the source calls the algorithm.';
COMMENT ON COLUMN published_results.colors IS 'Colors reported.';
COMMENT ON COLUMN published_results.seconds IS 'Time reported, on the source''s machine.';
COMMENT ON COLUMN published_results.citation IS 'Where the result was published.';
COMMENT ON COLUMN published_results.added_at IS 'When the result entered this registry.';
COMMENT ON COLUMN published_results.sha256 IS 'Content hash of the graph.';
COMMENT ON COLUMN published_results.instance_id IS 'Key of the instance in the tables; NULL if it is not registered.';
