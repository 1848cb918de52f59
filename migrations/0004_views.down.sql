DROP VIEW best_colorings, bound_history, improvement_history, run_history, best_results;
