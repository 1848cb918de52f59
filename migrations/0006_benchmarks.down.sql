DROP FUNCTION best_results_as_of;
DROP VIEW record_periods, run_traces, rounding_results, benchmark_samples, benchmark_results, benchmark_setups;
DROP TRIGGER tally ON runs;
DROP FUNCTION tally_run, tally_runs;
DROP VIEW benchmark_runs;
DROP TABLE tallies, setups;
