DROP FUNCTION queue_jobs, jobs_of, work_for;
DROP VIEW worker_room;
