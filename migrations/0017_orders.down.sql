DROP TRIGGER announce ON runs;
DROP TRIGGER announce ON bounds;
DROP FUNCTION request_run, cancel_request, pause_schedule, resume_schedule, set_paused, set_priority, checked_params, named_instance,
    announce_run, announce_bound;
DROP TABLE algorithms, requests, pauses, priorities, plan_changes;
DROP FUNCTION note_order;
