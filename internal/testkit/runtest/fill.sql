-- The triggers would date everything today and take a row at a time, so they
-- are off until the end of this transaction.
CREATE FUNCTION pg_temp.set_triggers(state text) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    name text;
BEGIN
    FOREACH name IN ARRAY '{instances,edge_chunks,runs,colorings,bounds,standings,setups,tallies,schedules,schedule_progress}'::text[] LOOP
        EXECUTE format('ALTER TABLE %I %s TRIGGER USER', name, state);
    END LOOP;
END $$;
SELECT pg_temp.set_triggers('DISABLE');
SET LOCAL work_mem = '128MB';
SET LOCAL jit = off;

-- A graph is a clique with a path behind it, and chords that spell its number.
-- No edge spans as many vertices as the clique has, so coloring the vertices in
-- rotation is proper with any larger number of colors.
CREATE TEMP TABLE graphs ON COMMIT DROP AS
SELECT id, clique, vertices, e.*
FROM size, generate_series(1, size.instances) id,
LATERAL (SELECT 4 + id % 9 AS clique, 50 + id % 31 AS vertices) shape,
LATERAL (SELECT array_agg(u ORDER BY u, v) AS us, array_agg(v ORDER BY u, v) AS vs,
                string_agg(u || ' ' || v || E'\n', '' ORDER BY u, v) AS lines
         FROM (SELECT u, v FROM generate_series(1, clique) u, generate_series(u + 1, clique) v
               UNION ALL SELECT u, u + 1 FROM generate_series(clique, vertices - 1) u
               UNION ALL SELECT clique + bit, clique + bit + 2 FROM generate_series(0, 30) bit WHERE (id >> bit) & 1 = 1) edges) e;

INSERT INTO instances (id, name, sha256, vertices, edges, tags, imported_at) OVERRIDING SYSTEM VALUE
SELECT id, 'g' || to_char(id, 'FM9999900000'), encode(sha256(convert_to(vertices || E'\n' || lines, 'UTF8')), 'hex'),
       vertices, cardinality(us), ARRAY['family' || id % 10], now() - interval '366 days'
FROM graphs;
INSERT INTO instance_names (name, instance_id) SELECT name, id FROM instances;
INSERT INTO edge_chunks SELECT id, 0, us, vs FROM graphs;

-- Two bounds in three leave the instance open.
INSERT INTO bounds (instance_id, lower_bound, found_at, clique)
SELECT id, size, now() - interval '365 days', ARRAY(SELECT generate_series(1, size))
FROM graphs, LATERAL (SELECT clique - id / 9 % 3 AS size) proven;

-- Warm runs start from a coloring that was submitted before the first run.
INSERT INTO colorings (id, instance_id, colors, found_at, algorithm, author, assignment) OVERRIDING SYSTEM VALUE
SELECT id, id, clique + 20, now() - interval '365 days', 'submitted', 'seed',
       ARRAY(SELECT v % (clique + 20) + 1 FROM generate_series(0, vertices - 1) v)
FROM graphs;
SELECT setval(pg_get_serial_sequence(name, 'id'), instances) FROM size, unnest('{instances,colorings}'::text[]) name;

-- What an instance's runs are, in their order. Each version has 50 of 100.
CREATE TEMP TABLE rounds ON COMMIT DROP AS
SELECT round, benchmark, NOT benchmark AND round <> 25 AS warm, version::text,
       CASE WHEN benchmark THEN ('{2sdp,dsatur,tabucol,head}'::text[])[place % 20 / 5 + 1] ELSE 'auto' END AS algorithm,
       CASE WHEN benchmark THEN place % 5 + 1 ELSE 1000 + round END AS seed,
       CASE WHEN benchmark THEN ('{3,6,2,1}'::integer[])[place % 20 / 5 + 1] ELSE 3 - 3 * round / size.runs END
           + (benchmark AND place / 5 = 2 AND version = 2)::integer AS excess,
       now() - interval '364 days' * (1 - round::float8 / size.runs) AS started_at
FROM size, generate_series(0, size.runs - 1) round,
LATERAL (SELECT round % 50 AS place, round % 50 < 25 AS benchmark, 1 + least(round / 50, 1) AS version) kind;

INSERT INTO runs (instance_id, algorithm, solver_version, seed, threads, budget_seconds, start_coloring_id, benchmark, schedule,
                  build_revision, host, cpu_model, status, error, started_at, ended_at, colors, coloring_sha256,
                  sector_colors, piercing_colors, beta, relax_seconds, sector_seconds, piercing_seconds,
                  iterations, wall_seconds, cpu_seconds, seconds_to_best, trace_seconds, trace_colors)
SELECT g.id, r.algorithm, r.version, r.seed, 1, 10, CASE WHEN r.warm THEN g.id END, r.benchmark,
       CASE WHEN r.benchmark THEN 'bench-' || r.algorithm ELSE 'auto' END,
       'build' || r.version, 'node' || g.id % 4, 'Made-up CPU ' || g.id % 2,
       CASE WHEN trouble = 0 THEN 'failed' WHEN trouble < 5 THEN 'interrupted' ELSE 'finished' END,
       CASE WHEN trouble = 0 THEN 'out of memory' END, began, began + interval '10 seconds',
       colors, encode(sha256(int8send(luck)), 'hex'),
       (colors + 1 + luck / 7 % 3) * rounded, colors * rounded, 2 * pi() / (colors + 1) * rounded, 9.0 * rounded, 0.1 * rounded, 0.8 * rounded,
       100000 + luck % 9999, 10, 9.9, seconds, ARRAY[seconds / 100, seconds / 10, seconds], ARRAY[colors + 5, colors + 2, colors]
FROM rounds r, graphs g,
LATERAL (SELECT hashint8extended(g.id * 100000::bigint + r.round, 1) & 2147483647 AS luck OFFSET 0) dice,
LATERAL (SELECT g.clique + r.excess + luck % 3 + abs(hashtext(r.algorithm) % 97 + g.id) % 3 AS colors,
                0.01 * 1.007 ^ (luck / 3 % 980)::float8 AS seconds,
                CASE WHEN r.warm THEN luck / 3000 % 500 ELSE 500 END AS trouble,
                CASE WHEN r.algorithm = '2sdp' THEN 1 END AS rounded,
                r.started_at + g.id * interval '1 second' AS began OFFSET 0) outcome
ORDER BY r.round, g.id;
ANALYZE runs;

INSERT INTO colorings (instance_id, colors, previous_colors, found_at, run_id, algorithm, rounding, seconds_into_run, assignment)
SELECT instance_id, colors, coalesce(record, clique + 20), started_at + seconds_to_best * interval '1 second', r.id, algorithm,
       CASE WHEN algorithm = '2sdp' THEN 'piercing' END, seconds_to_best,
       ARRAY(SELECT v % colors + 1 FROM generate_series(0, vertices - 1) v)
FROM (SELECT id, instance_id, colors, started_at, seconds_to_best, algorithm,
             min(colors) OVER (PARTITION BY instance_id ORDER BY id ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS record
      FROM runs) r
JOIN graphs g ON g.id = instance_id
WHERE (colors >= record) IS NOT TRUE
ORDER BY r.id;

INSERT INTO standings
SELECT DISTINCT ON (instance_id) instance_id, colors, lower_bound, c.algorithm, c.member, rounding, c.author, c.run_id, c.found_at, seconds_into_run
FROM colorings c JOIN bounds USING (instance_id) ORDER BY instance_id, colors;
INSERT INTO last_runs SELECT instance_id, max(started_at) FROM runs GROUP BY instance_id;

INSERT INTO schedules (name, cron, benchmark, algorithm, solver_version, stale_after, tags, seeds, queue, definition)
SELECT name, '@daily', benchmark, algorithm, max(version), interval '1 day', '{}',
       CASE WHEN benchmark THEN array_agg(DISTINCT seed) ELSE '{}' END, name, '{"budget_ns": 10000000000}'
FROM rounds, LATERAL (SELECT CASE WHEN benchmark THEN 'bench-' || algorithm ELSE 'auto' END AS name) named
GROUP BY name, benchmark, algorithm;

INSERT INTO schedule_progress (schedule, algorithm, instance_id, slot, last_run_id, solver_version, finished_at)
SELECT schedule, algorithm, instance_id, CASE WHEN benchmark THEN seed ELSE -1 END, max(id), max(solver_version), max(ended_at)
FROM runs WHERE status = 'finished' GROUP BY 1, 2, 3, 4;

SELECT refresh_next_runs(name) FROM schedules;
SELECT tally_runs(array_agg(run_id)) FROM benchmark_runs;

SELECT pg_temp.set_triggers('ENABLE');
DROP FUNCTION pg_temp.set_triggers;
