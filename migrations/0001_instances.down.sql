DROP VIEW instance_vertices, instance_edges;
DROP FUNCTION require_all_edges;
DROP TABLE edge_chunks, label_chunks, instance_names, instances;
DROP FUNCTION check_instance, check_edge_chunk, refuse_change;
