DROP FUNCTION lock_standing;
DROP TABLE standings, bounds, colorings, runs, workers;
DROP FUNCTION raise_standing_bound, verify_bound, require_weights, require_clique,
    announce_coloring, verify_coloring, claimed_instance;
