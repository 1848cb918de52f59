-- Values published since those of gc_instances. The latest shipped one is in force.

INSERT INTO citations (sha256, published_name, shipped, colors, reported_optimal, citation)
SELECT c.sha256, name, true, later.colors, optimal, source
FROM (VALUES
    ('queen15_15', 15, true, 'Vasquez; OEIS A088202'),
    ('queen16_16', 16, true, 'Vasquez; OEIS A088202'),
    ('wap03a', 42, false, 'ROADEF 2025 slides in Cyril-Grelier/Cyril-Grelier.github.io; no coloring seen'),
    ('wap07a', 40, true, 'ROADEF 2025 slides in Cyril-Grelier/Cyril-Grelier.github.io; no coloring seen')
) later (name, colors, optimal, source)
JOIN citations c ON c.published_name = name AND c.shipped
ORDER BY name;
