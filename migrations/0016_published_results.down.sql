DROP VIEW published_results;
DROP TABLE cited_results;
