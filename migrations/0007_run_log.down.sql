DROP INDEX runs_not_finished, runs_by_algorithm;
