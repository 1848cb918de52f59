-- Three more kinds of certificate, which docs/proofs.md defines.

ALTER TABLE bounds
    ADD proof_version  integer NOT NULL DEFAULT 1 CHECK (proof_version = 1),
    ADD proof_vertices integer[],
    ADD layers         integer[],
    ADD vertex_weights integer[],
    ADD ordered        integer,
    ADD cliques        integer[],
    ADD steps          integer[],
    DROP CONSTRAINT one_certificate,
    ADD CONSTRAINT one_certificate CHECK (num_nonnulls(clique, weights, layers, vertex_weights, steps) = 1
        AND num_nonnulls(clique, weights, proof_vertices) = 1 AND num_nonnulls(ordered, cliques, steps) IN (0, 3));
COMMENT ON TABLE bounds IS
    'Each lower bound that set a record, with its certificate: a clique, weights for the edges, or proof_vertices with '
    'the layers of a tower, with vertex_weights, or with the ordered, cliques and steps of a refutation.';

CREATE FUNCTION require_that(holds boolean, objection text) RETURNS void
LANGUAGE plpgsql AS $$
BEGIN
    IF holds IS NOT TRUE THEN
        RAISE EXCEPTION '%', objection USING ERRCODE = 'check_violation';
    END IF;
END $$;

CREATE FUNCTION require_list(name text, list integer[], least_value integer, most_value integer, longest integer) RETURNS void
LANGUAGE sql SET search_path = public, pg_temp AS $$
    SELECT require_that(cardinality(list) <= longest AND (cardinality(list) = 0 OR array_ndims(list) = 1 AND array_lower(list, 1) = 1)
                        AND least_value <= ALL (list) AND most_value >= ALL (list),
                        format('%s must be a list of up to %s numbers from %s to %s', name, longest, least_value, most_value))
$$;

-- The edges among some distinct vertices, by their places in the list.
CREATE FUNCTION edges_among(instance bigint, vertices integer[]) RETURNS TABLE (i integer, j integer)
LANGUAGE sql STABLE SET search_path = public, pg_temp SET jit = off SET enable_nestloop = off AS $$
    SELECT DISTINCT least(a.place, b.place)::integer, greatest(a.place, b.place)::integer
    FROM (SELECT unnest(u) AS u, unnest(v) AS v FROM edge_chunks WHERE instance_id = instance) e
    JOIN unnest(vertices) WITH ORDINALITY a (u, place) USING (u)
    JOIN unnest(vertices) WITH ORDINALITY b (v, place) USING (v)
    WHERE e.u < e.v
$$;

-- Requires an edge between each vertex of one list and its partner in the other.
CREATE FUNCTION require_edges(what text, instance bigint, these integer[], those integer[]) RETURNS void
LANGUAGE plpgsql SET search_path = public, pg_temp SET jit = off AS $$
DECLARE
    named   integer[] := ARRAY(SELECT DISTINCT unnest(these || those) ORDER BY 1);
    missing record;
BEGIN
    SELECT least(x, y) AS u, greatest(x, y) AS v INTO missing FROM unnest(these, those) pairs (x, y)
    EXCEPT SELECT named[i], named[j] FROM edges_among(instance, named) ORDER BY 1, 2 LIMIT 1;
    PERFORM require_that(NOT FOUND, format('not a %s: no edge joins vertices %s and %s', what, missing.u, missing.v));
END $$;

CREATE FUNCTION require_tower(instance bigint, colors integer, layers integer[], image integer[]) RETURNS void
LANGUAGE plpgsql SET search_path = public, pg_temp SET jit = off AS $$
DECLARE
    most  CONSTANT integer := 1 << 20;
    large CONSTANT text := format('the tower has more than the limit of %s edges', most);
    size  bigint := colors::bigint - cardinality(layers);
    edges bigint := size * (size - 1) / 2;
    -- The edges among the first vertices. Each later one is joined to all before it, by
    -- the clique or by a step of one layer. That leaves few steps that copy the arrays.
    built bigint := 0;
    a     bigint[];
    b     bigint[];
    r     bigint;
BEGIN
    PERFORM require_list('layers', layers, 1, most, most);
    PERFORM require_that(size >= 2 AND cardinality(layers) > 0, format('a tower of %s steps does not prove %s colors', cardinality(layers), colors));
    PERFORM require_that(edges <= most, large);
    FOREACH r IN ARRAY layers LOOP
        edges := (2 * r - 1) * edges + size;
        PERFORM require_that(edges <= most, large);
        IF r > 1 THEN
            SELECT a || array_agg(x), b || array_agg(y) INTO a, b FROM generate_series(built + 1, size) y, generate_series(1, y - 1) x;
            SELECT a || array_agg(x), b || array_agg(y) INTO a, b FROM (
                SELECT (layer - 1) * size + p, layer * size + q FROM generate_series(1, r - 1) layer, unnest(a || b, b || a) below (p, q)
                UNION ALL SELECT (r - 1) * size + p, r * size + 1 FROM generate_series(1, size) p) added (x, y);
            built := r * size + 1;
        END IF;
        size := r * size + 1;
    END LOOP;
    PERFORM require_that(size = cardinality(image), format('a tower for %s colors with these layers has %s vertices, not %s', colors, size, cardinality(image)));
    PERFORM require_edges('tower', instance, array_agg(image[x]), array_agg(image[y])) FROM (
        SELECT * FROM unnest(a, b) UNION ALL SELECT x, y FROM generate_series(built + 1, size) y, generate_series(1, y - 1) x) joined (x, y);
END $$;

-- Returns true for a refutation that holds, and false for one that is too large to
-- check here. It makes each clause from its number, as a hint names it.
CREATE FUNCTION check_refutation(instance bigint, colors integer, vertices integer[], ordered integer, cliques integer[], steps integer[])
RETURNS boolean LANGUAGE plpgsql SET search_path = public, pg_temp SET jit = off AS $$
DECLARE
    n CONSTANT integer := cardinality(vertices);
    q CONSTANT integer := colors - 1;
    visits   integer := 0; -- of literals
    edge_i   integer[]; edge_j integer[]; -- these count places and colors from 0
    pair_c   integer[]; pair_d integer[];
    members  integer[];
    pairs    integer;
    edges_end integer; pairs_end integer; cliques_end integer; clauses integer;
    middle   integer; -- of false_in, which has the last lemma in which each literal was false
    false_in integer[];
    firsts   integer[] := '{}'; -- where in steps each checked lemma's literals are
    lengths  integer[] := '{}';
    lemma    integer := 1;
    here     integer := 0;
    start    integer := 1;
    length   integer; -- of the lemma, once its hints have begun
    conflict boolean := false;
    step integer; block integer; place integer; color integer; size integer; literal integer; remaining integer;
BEGIN
    PERFORM require_that(colors BETWEEN 2 AND n AND ordered BETWEEN 0 AND n AND n::bigint * q <= 1 << 22,
                         format('a refutation on %s vertices, %s of them ordered, does not prove %s colors', n, ordered, colors));
    PERFORM require_list('cliques', cliques, 1, 2147483647, (1 << 28) / q);
    PERFORM require_list('steps', steps, -(1 << 22), 1 << 29, 1 << 25);
    IF cardinality(steps) > 1 << 21 OR cardinality(cliques) * q > 1 << 21 THEN
        RETURN false;
    END IF;

    SELECT array_agg(listed.place - 1 ORDER BY c.k) INTO members
    FROM unnest(cliques) WITH ORDINALITY c (v, k) JOIN unnest(vertices) WITH ORDINALITY listed (v, place) USING (v);
    PERFORM require_that(coalesce(cardinality(members), 0) = cardinality(cliques) AND cardinality(cliques) % q = 0,
                         format('the cliques must have %s of the refutation''s vertices each', q));
    PERFORM require_edges('clique', instance, array_agg(cliques[x]), array_agg(cliques[y]))
    FROM generate_series(1, cardinality(cliques)) y, generate_series(y - (y - 1) % q, y - 1) x HAVING count(*) > 0;
    SELECT coalesce(array_agg(i - 1 ORDER BY i, j), '{}'), array_agg(j - 1 ORDER BY i, j) INTO edge_i, edge_j FROM edges_among(instance, vertices);
    SELECT array_agg(c ORDER BY c, d), array_agg(d ORDER BY c, d), count(*) INTO pair_c, pair_d, pairs
    FROM generate_series(0, q - 1) c, generate_series(c + 1, q - 1) d;
    PERFORM require_that(n + cardinality(edge_i)::bigint * q + n::bigint * pairs + cardinality(cliques) + ordered * (q - 1) <= 1 << 28,
                         'the formula has more than the limit of 2^28 clauses');
    edges_end := n + cardinality(edge_i) * q;
    pairs_end := edges_end + n * pairs;
    cliques_end := pairs_end + cardinality(cliques);
    clauses := cliques_end + ordered * (q - 1);
    middle := n * q + 1;
    false_in := array_fill(0, ARRAY[2 * middle - 1]);

    FOREACH step IN ARRAY steps LOOP
        here := here + 1;
        IF length IS NULL THEN
            IF step = 0 THEN
                length := here - start;
            ELSIF abs(step) < middle THEN
                false_in[middle + step] := lemma;
            ELSE
                PERFORM require_that(false, format('lemma %s of the refutation: the formula has no variable %s', lemma, step));
            END IF;
            CONTINUE;
        ELSIF conflict AND step = 0 THEN
            IF length = 0 AND here = cardinality(steps) THEN
                RETURN true;
            END IF;
            firsts[lemma] := start; lengths[lemma] := length;
            lemma := lemma + 1; start := here + 1; length := NULL; conflict := false;
            CONTINUE;
        ELSIF conflict OR step < 1 OR step >= clauses + lemma THEN
            PERFORM require_that(false, format('lemma %s of the refutation: its hints must be clauses, and end in a conflict', lemma));
        ELSIF step > clauses THEN
            block := 6; place := firsts[step - clauses]; size := lengths[step - clauses];
        ELSIF step <= n THEN
            block := 1; place := step - 1; size := q;
        ELSIF step <= edges_end THEN
            block := 2; place := (step - n - 1) / q + 1; color := (step - n - 1) % q; size := 2;
        ELSIF step <= pairs_end THEN
            block := 3; place := (step - edges_end - 1) / pairs; color := (step - edges_end - 1) % pairs + 1; size := 2;
        ELSIF step <= cliques_end THEN
            block := 4; color := (step - pairs_end - 1) % q; place := step - pairs_end - color; size := q;
        ELSE
            block := 5; place := (step - cliques_end - 1) / (q - 1); color := (step - cliques_end - 1) % (q - 1); size := place + 1;
        END IF;

        visits := visits + size;
        IF visits > 1 << 24 THEN
            RETURN false;
        END IF;
        remaining := 0;
        FOR k IN 0 .. size - 1 LOOP
            literal := CASE block
                WHEN 6 THEN steps[place + k]
                WHEN 2 THEN -(CASE k WHEN 0 THEN edge_i[place] ELSE edge_j[place] END * q + color + 1)
                WHEN 1 THEN place * q + k + 1
                WHEN 3 THEN -(place * q + CASE k WHEN 0 THEN pair_c[color] ELSE pair_d[color] END + 1)
                WHEN 4 THEN members[place + k] * q + color + 1
                ELSE CASE k WHEN place THEN -(place * q + color + 2) ELSE k * q + color + 1 END END;
            CONTINUE WHEN false_in[middle + literal] = lemma;
            IF remaining <> 0 THEN
                PERFORM require_that(false, format('lemma %s of the refutation: clause %s forces nothing', lemma, step));
            END IF;
            remaining := literal;
        END LOOP;
        conflict := remaining = 0;
        false_in[middle - remaining] := lemma;
    END LOOP;
    RAISE EXCEPTION 'the refutation does not end in a contradiction' USING ERRCODE = 'check_violation';
END $$;

-- Returns whether the certificate has been checked in full, and refuses a false one.
CREATE FUNCTION check_proof(instance instances, claim bounds) RETURNS boolean
LANGUAGE plpgsql SET search_path = public, pg_temp AS $$
DECLARE
    vertices CONSTANT integer[] := claim.proof_vertices;
BEGIN
    PERFORM require_list('proof_vertices', vertices, 1, instance.vertices, 1 << 22);
    IF claim.layers IS NOT NULL THEN
        PERFORM require_tower(instance.id, claim.lower_bound, claim.layers, vertices);
        RETURN true;
    END IF;
    PERFORM require_that(count(DISTINCT v) = count(*), 'a vertex is listed twice') FROM unnest(vertices) v;
    IF claim.steps IS NOT NULL THEN
        RETURN check_refutation(instance.id, claim.lower_bound, vertices, claim.ordered, claim.cliques, claim.steps);
    END IF;
    -- The search for a heavy independent set is beyond SQL at useful sizes.
    PERFORM require_list('vertex_weights', claim.vertex_weights, 1, 2147483647, 1 << 12);
    PERFORM require_that(cardinality(claim.vertex_weights) = cardinality(vertices), 'each of proof_vertices needs a weight');
    RETURN false;
END $$;

CREATE OR REPLACE FUNCTION verify_bound() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp AS $$
DECLARE
    instance instances := claimed_instance(NEW.instance_id, NEW.run_id);
    standing standings;
BEGIN
    IF array_ndims(NEW.clique) > 1 THEN
        RAISE EXCEPTION 'a clique is a list of vertices, not an array of dimensions %', array_dims(NEW.clique)
            USING ERRCODE = 'check_violation';
    END IF;
    IF num_nonnulls(NEW.proof_vertices, NEW.layers, NEW.vertex_weights, NEW.steps) > 0 THEN
        NEW.status := CASE WHEN check_proof(instance, NEW) THEN 'checked' ELSE 'unchecked' END;
    ELSIF NEW.weights IS NULL THEN
        NEW.lower_bound := coalesce(NEW.lower_bound, cardinality(NEW.clique));
        PERFORM require_clique(instance, coalesce(NEW.clique, '{}'), coalesce(NEW.lower_bound, 1));
        NEW.status := 'checked';
    ELSE
        PERFORM require_weights(instance, NEW.weights);
        NEW.status := 'unchecked';
    END IF;

    standing := lock_standing(instance.id);
    standing.lower_bound := (SELECT max(lower_bound) FROM bounds WHERE instance_id = instance.id AND status = 'checked');
    IF NEW.lower_bound > coalesce(standing.colors, instance.vertices) THEN
        RAISE EXCEPTION 'a bound of % is false: % colors are enough',
            NEW.lower_bound, coalesce(standing.colors, instance.vertices) USING ERRCODE = 'check_violation';
    END IF;
    IF NEW.lower_bound <= standing.lower_bound THEN
        RAISE NOTICE 'not stored: a bound of % does not beat the record of %', NEW.lower_bound, standing.lower_bound;
        RETURN NULL;
    END IF;
    NEW.found_at := clock_timestamp();
    RETURN NEW;
END $$;

CREATE OR REPLACE VIEW bound_history AS
SELECT i.name AS instance, b.lower_bound,
       CASE WHEN b.clique IS NOT NULL THEN 'clique' WHEN b.layers IS NOT NULL THEN 'tower' WHEN b.steps IS NOT NULL THEN 'refutation'
            WHEN b.vertex_weights IS NOT NULL THEN 'fractional' ELSE 'weights' END AS certificate, b.clique,
       coalesce(r.algorithm, 'submitted') AS algorithm, b.run_id, b.found_at, b.instance_id,
       (SELECT array_agg(DISTINCT v ORDER BY v) FROM unnest(coalesce(b.clique, b.proof_vertices)) v) AS proof_vertices
FROM bounds b
JOIN instances i ON i.id = b.instance_id
LEFT JOIN runs r ON r.id = b.run_id
WHERE b.status = 'checked';
COMMENT ON COLUMN bound_history.certificate IS 'clique, tower, refutation, fractional, or weights for a dual solution of the vector coloring SDP.';
COMMENT ON COLUMN bound_history.proof_vertices IS 'The vertices that the certificate rests on, ascending; NULL for weights.';
