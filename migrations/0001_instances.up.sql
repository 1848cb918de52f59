-- Graphs, their names and their labels. Vertices count from 1 throughout.

CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE EXCEPTION '% on % is refused: %', TG_OP, TG_TABLE_NAME, TG_ARGV[0]
        USING ERRCODE = 'restrict_violation';
END $$;

CREATE TABLE instances (
    id          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    name        text NOT NULL UNIQUE,
    sha256      text NOT NULL UNIQUE CHECK (sha256 ~ '^[0-9a-f]{64}$'),
    vertices    integer NOT NULL CHECK (vertices > 0),
    edges       bigint NOT NULL CHECK (edges >= 0),
    tags        text[] NOT NULL DEFAULT '{}',
    imported_at timestamptz NOT NULL DEFAULT now(),
    archived_at timestamptz
);
COMMENT ON TABLE instances IS 'A row per distinct graph, under the first name that it was given.';

CREATE TRIGGER immutable
    BEFORE UPDATE OF id, name, sha256, vertices, edges, imported_at OR DELETE OR TRUNCATE ON instances
    EXECUTE FUNCTION refuse_change('graphs are immutable; archive an instance to hide it');

CREATE TABLE instance_names (
    name          text PRIMARY KEY CHECK (name <> ''),
    instance_id   bigint NOT NULL REFERENCES instances,
    source        text,
    labels_sha256 text
);
CREATE INDEX ON instance_names (instance_id);
COMMENT ON TABLE instance_names IS 'Every name of an instance: its first and its aliases.';

CREATE TRIGGER immutable BEFORE UPDATE OR DELETE OR TRUNCATE ON instance_names
    EXECUTE FUNCTION refuse_change('a name keeps its graph');

-- Labels belong to a name, since two files can label one graph differently.
CREATE TABLE label_chunks (
    name         text NOT NULL REFERENCES instance_names,
    first_vertex integer NOT NULL,
    labels       text[] NOT NULL,
    PRIMARY KEY (name, first_vertex)
);
COMMENT ON TABLE label_chunks IS 'Vertex labels in runs; read them through instance_vertices.';

CREATE TRIGGER immutable BEFORE UPDATE OR DELETE OR TRUNCATE ON label_chunks
    EXECUTE FUNCTION refuse_change('graphs are immutable');

CREATE TABLE edge_chunks (
    instance_id bigint NOT NULL REFERENCES instances,
    chunk       integer NOT NULL CHECK (chunk >= 0),
    u           integer[] NOT NULL,
    v           integer[] NOT NULL,
    PRIMARY KEY (instance_id, chunk),
    CHECK (cardinality(u) > 0 AND cardinality(u) = cardinality(v)),
    CHECK (array_position(u, NULL) IS NULL AND array_position(v, NULL) IS NULL)
);
-- Compression would cost more time on each check than the space is worth.
ALTER TABLE edge_chunks ALTER u SET STORAGE EXTERNAL, ALTER v SET STORAGE EXTERNAL;
COMMENT ON TABLE edge_chunks IS
    'Edges in canonical order, 65,536 a row as paired arrays; read them through instance_edges.';

CREATE TRIGGER immutable BEFORE UPDATE OR DELETE OR TRUNCATE ON edge_chunks
    EXECUTE FUNCTION refuse_change('graphs are immutable');

-- Every chunk has a fixed length and none may be missing at commit, so a stored
-- graph has no room for another edge.
CREATE FUNCTION check_edge_chunk() RETURNS trigger
LANGUAGE plpgsql SET search_path = public, pg_temp AS $$
BEGIN
    IF cardinality(NEW.u) <> (SELECT least(65536, edges - NEW.chunk * 65536::bigint)
                              FROM instances WHERE id = NEW.instance_id) THEN
        RAISE EXCEPTION 'chunk % does not fit the edge count of instance %', NEW.chunk, NEW.instance_id
            USING ERRCODE = 'check_violation';
    END IF;
    RETURN NEW;
END $$;
CREATE TRIGGER fits BEFORE INSERT ON edge_chunks FOR EACH ROW EXECUTE FUNCTION check_edge_chunk();

CREATE FUNCTION require_all_edges(instance instances) RETURNS void
LANGUAGE plpgsql SET search_path = public, pg_temp AS $$
BEGIN
    IF (SELECT count(*) FROM edge_chunks WHERE instance_id = instance.id) <> (instance.edges + 65535) / 65536 THEN
        RAISE EXCEPTION 'instance % lacks some of its % edges', instance.id, instance.edges
            USING ERRCODE = 'check_violation';
    END IF;
END $$;

CREATE FUNCTION check_instance() RETURNS trigger
LANGUAGE plpgsql SET search_path = public, pg_temp AS $$
BEGIN
    PERFORM require_all_edges(NEW);
    RETURN NULL;
END $$;
CREATE CONSTRAINT TRIGGER whole AFTER INSERT ON instances DEFERRABLE INITIALLY DEFERRED
    FOR EACH ROW EXECUTE FUNCTION check_instance();

CREATE VIEW instance_edges AS
SELECT n.name AS instance, e.u, e.v
FROM instance_names n
JOIN edge_chunks c USING (instance_id),
LATERAL (SELECT unnest(c.u) AS u, unnest(c.v) AS v) e;
COMMENT ON VIEW instance_edges IS 'A row per edge, under each name of its graph. Filter by instance.';
COMMENT ON COLUMN instance_edges.instance IS 'Name or alias of the instance.';
COMMENT ON COLUMN instance_edges.u IS 'The smaller end, from 1.';
COMMENT ON COLUMN instance_edges.v IS 'The larger end.';

CREATE VIEW instance_vertices AS
SELECT c.name AS instance, (c.first_vertex + l.place - 1)::integer AS vertex, l.label
FROM label_chunks c, unnest(c.labels) WITH ORDINALITY l(label, place)
UNION ALL
SELECT n.name, vertex, vertex::text
FROM instance_names n JOIN instances i ON i.id = n.instance_id, generate_series(1, i.vertices) vertex
WHERE n.labels_sha256 IS NULL;
COMMENT ON VIEW instance_vertices IS 'A row per vertex, under each name of its graph. Filter by instance.';
COMMENT ON COLUMN instance_vertices.instance IS 'Name or alias of the instance.';
COMMENT ON COLUMN instance_vertices.vertex IS 'Number of the vertex, from 1.';
COMMENT ON COLUMN instance_vertices.label IS 'What the imported file called the vertex.';
