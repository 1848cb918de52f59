-- Tables 1 and 2 of the 2SDP paper, as cited results.

ALTER TABLE cited_results ADD shipped boolean NOT NULL DEFAULT false, ADD printed text;

CREATE OR REPLACE VIEW published_results AS
SELECT coalesce(i.name, c.published_name) AS instance, c.algorithm, c.colors, c.seconds, c.citation, c.added_at, c.sha256, i.id AS instance_id,
       c.printed, c.shipped
FROM (SELECT DISTINCT ON (sha256, algorithm, citation) * FROM cited_results ORDER BY sha256, algorithm, citation, id DESC) c
LEFT JOIN instances i USING (sha256)
WHERE c.colors IS NOT NULL;
COMMENT ON VIEW published_results IS 'A row per graph, algorithm and source: the 2SDP paper''s, and those from "colorbase published import". Not verified.';
COMMENT ON COLUMN published_results.printed IS 'The figure as the source has it, if that is a range (colors is its least) or a fraction (colors is it rounded up).';
COMMENT ON COLUMN published_results.shipped IS 'It came with Colorbase.';

WITH table1 (name, twosdp, twosdp_seconds, csdp, csdp_seconds) AS (VALUES
    ('miles250', '8', 0.07, '8', 979.21),
    ('miles500', '21', 0.10, '20', 1094.70),
    ('miles750', '33', 0.12, '31', 1388.32),
    ('miles1000', '45', 0.32, '42', 1282.72),
    ('miles1500', '73', 0.25, '73', 1371.49),
    ('mulsol.i.1', '49', 0.29, '49', 19414.61),
    ('mulsol.i.2', '31', 0.25, '31', 18976.04),
    ('mulsol.i.3', '31', 0.24, '31', 15811.54),
    ('mulsol.i.4', '31', 0.24, '31', 16180.90),
    ('mulsol.i.5', '31', 0.25, '31', 16499.77),
    ('queen6_6', '9', 0.03, '6.028', 1.19)),
-- The fewest and the most colors of ten runs.
table2 (name, twosdp, hwtabu, dsatur, ig) AS (VALUES
    ('DSJC250.5', '39–46', '41–43', '37–39', '32–34'),
    ('DSJC500.5', '70–80', '71–74', '65–68', '57–60'),
    ('DSJC1000.5', '122–136', '125–129', '114–119', '102–106'),
    ('flat300_20_0', '43–52', '45–48', '41–43', '20–22'),
    ('flat300_26_0', '43–52', '45–48', '41–43', '36–38'),
    ('flat300_28_0', '43–51', '45–48', '41–45', '35–38'),
    ('flat1000_50_0', '121–133', '124–127', '114–117', '50–104'),
    ('flat1000_60_0', '120–133', '122–126', '114–117', '100–105'),
    ('latin_square_10', '137–156', '146–156', '126–134', NULL),
    ('le450_15a', '21–25', '17–20', '16–18', '17–18'),
    ('le450_15b', '21–25', '17–20', '16–17', '17–18'),
    ('le450_15c', '31–36', '29–30', '24–25', '25–26'),
    ('le450_15d', '31–36', '28–31', '24–26', '25–26'),
    ('mulsol.i.1', '49–49', '49–49', '49–49', '49–49'),
    ('school1', '29–45', '14–15', '14–29', '14–14'),
    ('school1_nsh', '34–45', '14–15', '14–25', '14–15')),
figures (name, algorithm, printed, seconds) AS (
    SELECT name, f.* FROM table1, LATERAL (VALUES ('2SDP', twosdp, twosdp_seconds), ('CSDP bound', csdp, csdp_seconds)) f
    UNION ALL
    SELECT name, f.*, NULL FROM table2, LATERAL (VALUES ('2SDP', twosdp), ('HWTabu', hwtabu), ('DSATUR', dsatur), ('IG', ig)) f
    WHERE f.column2 IS NOT NULL AND NOT (f.column1 = '2SDP' AND name IN (SELECT name FROM table1))) -- mulsol.i.1 has 49 in both
INSERT INTO cited_results (sha256, published_name, algorithm, citation, colors, seconds, printed, shipped)
SELECT sha256, name, algorithm, 'Ono, Yagiura, Iwaki and Hirata, An SDP-Based Heuristic Approach for the Graph Coloring Problem',
       colors, seconds, CASE WHEN printed NOT IN (colors::text, colors || '–' || colors) THEN printed END, true
FROM figures
JOIN (SELECT DISTINCT sha256, published_name AS name FROM citations WHERE shipped) standard USING (name),
LATERAL (SELECT ceil(split_part(printed, '–', 1)::numeric)::integer AS colors) fewest
ORDER BY name, algorithm;
