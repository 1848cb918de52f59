-- A tag belongs to the name that was given it. instances.tags holds those of all its names.

CREATE TABLE name_tags (
    name  text NOT NULL REFERENCES instance_names ON UPDATE CASCADE ON DELETE CASCADE,
    tag   text NOT NULL,
    claim text NOT NULL CHECK (claim IN ('given', 'shared', 'doubtful')),
    PRIMARY KEY (name, tag)
);
COMMENT ON TABLE name_tags IS 'Which names have which of their instance''s tags; read it through instance_tags.';

-- Whoever could tag an instance still can.
DO $$
DECLARE
    writer text;
BEGIN
    FOR writer IN SELECT CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END
                  FROM pg_class c JOIN pg_attribute a ON (a.attrelid, a.attname) = (c.oid, 'tags'),
                  LATERAL (SELECT * FROM aclexplode(relacl) UNION SELECT * FROM aclexplode(attacl)) rights
                  WHERE c.oid = 'instances'::regclass AND privilege_type = 'UPDATE' AND grantee <> relowner LOOP
        EXECUTE 'GRANT INSERT, UPDATE, DELETE ON name_tags TO ' || writer;
    END LOOP;
END $$;

-- A tag without a row is from before this table, or from plain SQL. Any name may have been given it.
-- A name and its own revisions count as one.
CREATE VIEW instance_tags AS
WITH rivals AS NOT MATERIALIZED (
    SELECT name, instance_id, coalesce(labels_sha256, '') AS labels FROM instance_names rival WHERE NOT EXISTS (
        SELECT FROM instance_names base WHERE (base.name, base.instance_id) = (substring(rival.name FROM '^(.*)@[0-9]+$'), rival.instance_id)))
SELECT n.name AS instance, t.tag,
       CASE WHEN t.claim = 'shared' AND (SELECT count(DISTINCT labels) > 1 FROM rivals r JOIN name_tags held USING (name)
                                         WHERE (r.instance_id, held.tag) = (i.id, t.tag)) THEN 'doubtful' ELSE t.claim END AS claim,
       n.instance_id
FROM name_tags t
JOIN instance_names n USING (name)
JOIN instances i ON i.id = n.instance_id AND t.tag = ANY (i.tags)
UNION ALL
SELECT n.name, loose.tag,
       (SELECT CASE WHEN count(*) = 1 THEN 'given' WHEN count(DISTINCT labels) = 1 THEN 'shared' ELSE 'doubtful' END
        FROM rivals WHERE instance_id = i.id),
       i.id
FROM instances i
JOIN instance_names n ON n.instance_id = i.id,
LATERAL (SELECT DISTINCT unnest(i.tags) AS tag) loose
WHERE loose.tag IS NOT NULL AND NOT EXISTS (
    SELECT FROM name_tags t JOIN instance_names owner USING (name) WHERE (owner.instance_id, t.tag) = (i.id, loose.tag));
COMMENT ON VIEW instance_tags IS 'A row per tag, under each name that has it.';
COMMENT ON COLUMN instance_tags.instance IS 'Name or alias of the instance.';
COMMENT ON COLUMN instance_tags.tag IS 'The tag.';
COMMENT ON COLUMN instance_tags.claim IS
    'given to this name; shared, if it is not known which name was given it; or doubtful, if those names also differ in their labels.';
COMMENT ON COLUMN instance_tags.instance_id IS 'Key of the instance in the tables.';
