-- The six largest standard graphs, and the family of each.

-- Each hash is of a graph whose edge list has the blob id that the collection's pinned commit gives.
INSERT INTO citations (sha256, colors, reported_optimal, published_name, shipped, citation)
SELECT *, true, 'Cyril Grelier, gc_instances (MIT license), best reported scores'
FROM (VALUES
    ('d8feea8ac7065489b1ec474fd0369ebcfde65d7c7c142d5e4fa494fc4e14014d', 145, false, 'C2000.5'),
    ('7719c522af484faf7d2ea2d8f34f36379de323fc36965fc8428b8b2bedd47fa7', 408, false, 'C2000.9'),
    ('3a3c74e99568d0912b3f59d48a560ab1e1ed81ac54cb76a62b7d0893379b10ef', 222, false, 'DSJC1000.9'),
    ('0ea24b0b8643d92edcde03fe1629846ec9b51b5d9b1c164f84020ca31c20b2be', 100, true, 'qg.order100'),
    ('f4839ab1c24ad797dcd04e495a43d9d4e906507d93773094677bac29f309ba68', 98, false, 'r1000.1c')
) reported (sha256, colors, optimal, name);

-- C4000.5 is known only by its file. Its value becomes a citation once "colorbase fetch" has had that file.
-- Until then its hash is empty: programs rely on these columns having no NULL.
CREATE OR REPLACE VIEW published_values AS
(SELECT DISTINCT ON (sha256) sha256, published_name, colors, reported_optimal, citation, shipped, added_at
 FROM citations
 WHERE withdrawn_at IS NULL
 ORDER BY sha256, shipped, added_at DESC, id DESC)
UNION ALL
SELECT '', 'C4000.5', 259, false, citation, true, added_at FROM citations
WHERE shipped AND published_name = 'C2000.5' AND colors = 145 AND NOT EXISTS (SELECT FROM citations WHERE shipped AND published_name = 'C4000.5');
COMMENT ON COLUMN published_values.sha256 IS 'Content hash of the graph, registered or not; empty if standard_graphs has none.';

CREATE VIEW standard_graphs AS
SELECT published_name AS name,
       CASE WHEN published_name IN ('anna', 'david', 'homer', 'huck', 'jean') THEN 'book'
            WHEN published_name LIKE '%.i._' THEN 'register'
            WHEN published_name LIKE '%GPIA' THEN 'gpia'
            WHEN published_name LIKE 'le450%' THEN 'le450'
            ELSE lower(substring(published_name FROM '[A-Za-z]+') COLLATE "C") END COLLATE "default" AS family,
       sha256, CASE published_name WHEN 'C4000.5' THEN 'fa86690710c1ad761dc281b0dd321e2f04ed67c0' END AS git_blob
FROM (SELECT published_name, sha256 FROM citations WHERE shipped AND published_name IS NOT NULL
      UNION SELECT published_name, NULL FROM published_values WHERE sha256 = '') shipped;
COMMENT ON VIEW standard_graphs IS 'A row per graph that "colorbase fetch" knows, registered or not.';
COMMENT ON COLUMN standard_graphs.name IS 'Its name in the literature.';
COMMENT ON COLUMN standard_graphs.family IS 'The tag that it gets when it is registered.';
COMMENT ON COLUMN standard_graphs.sha256 IS 'Content hash of the graph; NULL for one that is known by git_blob, until it has been fetched.';
COMMENT ON COLUMN standard_graphs.git_blob IS 'The id that git gives its file, if Colorbase ships no hash for it.';
