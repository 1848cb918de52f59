-- Indexes for paging through the runs, newest first, by algorithm or by status.

CREATE INDEX runs_by_algorithm ON runs (algorithm, id);
CREATE INDEX runs_not_finished ON runs (status, id) WHERE status <> 'finished';
