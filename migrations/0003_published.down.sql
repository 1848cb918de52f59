DROP VIEW published_values;
DROP TABLE citations;
