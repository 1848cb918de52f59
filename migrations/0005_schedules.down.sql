DROP VIEW live_workers, stale_instances, stale_work;
DROP TRIGGER progress ON runs;
DROP FUNCTION note_progress;
DROP TABLE schedule_progress, schedules;
