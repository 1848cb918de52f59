package planner

import (
	"context"
	"encoding/json"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/daemon/config"
	"github.com/colorbase/colorbase/internal/base/cronspec"
	"github.com/colorbase/colorbase/internal/base/text/glob"
	"github.com/colorbase/colorbase/internal/storage/postgres"
)

// Schedule is a schedule as the daemons share it.
type Schedule struct {
	config.Schedule
	Version     string // of the algorithm
	Fingerprint string
	FirstLook   bool // on a new instance, its runs wait for a short run of auto
}

// Define puts the worker's schedule in force. If that changes it, the jobs that were queued
// for it are dropped and it is due a tick. Without override, the definition of another
// live worker stands, so that daemons that differ do not keep overwriting each other.
func (p *Planner) Define(ctx context.Context, s Schedule, override bool) error {
	var regexes []string
	for _, pattern := range append([]string{s.Match}, s.Exclude...) {
		regex, err := glob.Regex(pattern)
		if err != nil {
			return err
		}
		regexes = append(regexes, regex)
	}
	definition, err := json.Marshal(s.Schedule)
	if err != nil {
		return err
	}
	batch := locked()
	// No run may start with the old settings once the last run's number has been read.
	batch.Queue(`SELECT FROM queued_jobs WHERE schedule = $1 FOR UPDATE`, s.Name)
	batch.Queue(`INSERT INTO schedules AS s (name, cron, benchmark, hunt, algorithm, solver_version, fingerprint, stale_after,
			name_regex, exclude_regex, tags, seeds, first_look, queue, definition, defined_by, changed_after, edit, edited_after)
		SELECT @name, @cron, @benchmark, @hunt, @algorithm, @version, nullif(@fingerprint, ''), @stale_after, nullif(@match, ''), nullif(@exclude, ''),
			coalesce(@tags::text[], '{}'), coalesce(@seeds::bigint[], '{}'), @first_look, @queue, @definition, @worker, last_run,
			coalesce(new_edit, before.edit), CASE WHEN new_edit IS NULL THEN before.edited_after ELSE last_run END
		FROM (SELECT max(id) FROM runs) latest (last_run)
		LEFT JOIN (SELECT definition, edit, edited_after, false AS retired FROM schedules WHERE name = @name
			UNION ALL SELECT definition, edit, edited_after, true FROM retired_schedules WHERE name = @name ORDER BY retired LIMIT 1) before ON true,
		edit_between(before.definition, @definition) new_edit
		ON CONFLICT (name) DO UPDATE SET cron = @cron, benchmark = @benchmark, hunt = @hunt, algorithm = @algorithm, solver_version = @version,
			fingerprint = excluded.fingerprint, stale_after = @stale_after, name_regex = excluded.name_regex, exclude_regex = excluded.exclude_regex,
			tags = excluded.tags, seeds = excluded.seeds, first_look = @first_look, queue = @queue, definition = @definition, defined_by = @worker,
			edit = excluded.edit, edited_after = excluded.edited_after, (planned_at, defined_at, changed_after) = (
				SELECT CASE WHEN NOT redefined THEN s.planned_at END, CASE WHEN redefined OR rebuilt THEN now() ELSE least(s.defined_at, now()) END,
				       CASE WHEN rebuilt THEN excluded.changed_after ELSE s.changed_after END
				FROM (SELECT (s.definition, s.solver_version) <> (excluded.definition, excluded.solver_version) AS redefined,
				             s.fingerprint IS DISTINCT FROM excluded.fingerprint AS rebuilt) change)
		WHERE @override OR s.defined_by = @worker OR NOT EXISTS (SELECT FROM live_workers WHERE worker = s.defined_by AND s.name = ANY (schedules))`,
		pgx.NamedArgs{
			"name": s.Name, "cron": s.Cron, "benchmark": s.Benchmark, "hunt": s.Hunt, "algorithm": s.Algorithm, "version": s.Version,
			"fingerprint": s.Fingerprint, "stale_after": s.StaleAfter, "match": regexes[0], "exclude": strings.Join(regexes[1:], "|"),
			"tags": s.Tags, "seeds": s.Seeds, "first_look": s.FirstLook, "queue": p.Queue, "definition": definition,
			"worker": p.WorkerID, "override": override,
		})
	batch.Queue(`DELETE FROM queued_jobs WHERE schedule IN (SELECT name FROM schedules WHERE name = $1 AND defined_at = now())`, s.Name)
	batch.Queue(`SELECT refresh_next_runs(name) FROM schedules WHERE name = $1 AND defined_at = now()`, s.Name)
	return postgres.Wrap("define the schedule", p.Pool.SendBatch(ctx, batch).Close())
}

// Tick makes due what is stale for a schedule, opens a hunt's window, and sets the next tick.
// It goes by the database's clock, and returns how late it was. It first calls [Planner.Define],
// since the program may have changed, or the worker whose definition was in force may have left.
func (p *Planner) Tick(ctx context.Context, own Schedule, override bool) (late time.Duration, err error) {
	if err := p.Define(ctx, own, override); err != nil {
		return 0, err
	}
	var inForce config.Schedule
	var now time.Time
	err = p.Pool.QueryRow(ctx, `SELECT definition, now(), greatest(now() - next_tick, '0') FROM schedules WHERE name = $1`, own.Name).
		Scan(&inForce, &now, &late)
	if err != nil {
		return 0, postgres.Wrap("tick", err)
	}
	var next, openUntil *time.Time
	if inForce.Cron != "" {
		times, err := cronspec.Parse(inForce.Cron)
		if err != nil {
			return 0, err
		}
		next = new(times.Next(now))
		for opened := times.Next(now.Add(-inForce.Window)); !opened.After(now); opened = times.Next(opened) {
			openUntil = new(opened.Add(inForce.Window))
		}
	}
	batch := locked()
	batch.Queue(`UPDATE schedules SET planned_at = clock_timestamp(), next_tick = $3, open_until = $4 WHERE name = $1 AND cron = $2`,
		own.Name, inForce.Cron, next, openUntil)
	return late, postgres.Wrap("tick", p.Pool.SendBatch(ctx, batch).Close())
}

// Retire drops the named schedules, or with nil all of them, except those that a
// live worker has in its configuration. Their runs stay.
func (p *Planner) Retire(ctx context.Context, names []string) error {
	batch := locked()
	batch.Queue(`WITH retired AS (DELETE FROM schedules s WHERE ($1::text[] IS NULL OR name = ANY ($1))
			AND NOT EXISTS (SELECT FROM live_workers WHERE s.name = ANY (schedules)) RETURNING *),
		queued AS (DELETE FROM queued_jobs WHERE schedule IN (SELECT name FROM retired)),
		due AS (DELETE FROM next_runs WHERE schedule IN (SELECT name FROM retired))
		INSERT INTO retired_schedules SELECT name, definition, edit, edited_after FROM retired
		ON CONFLICT (name) DO UPDATE SET definition = excluded.definition, edit = excluded.edit, edited_after = excluded.edited_after`, names)
	return postgres.Wrap("retire schedules", p.Pool.SendBatch(ctx, batch).Close())
}

// Unscheduled reports whether the registry has no schedule, and no live daemon
// that wants it so.
func (p *Planner) Unscheduled(ctx context.Context) (none bool, err error) {
	err = p.Pool.QueryRow(ctx, `SELECT NOT EXISTS (SELECT FROM schedules) AND NOT EXISTS (SELECT FROM live_workers WHERE role = 'daemon')`).Scan(&none)
	return none, postgres.Wrap("read the schedules", err)
}

// Paused returns those of the named schedules that are paused.
func (p *Planner) Paused(ctx context.Context, names []string) (paused []string, err error) {
	err = p.Pool.QueryRow(ctx, `SELECT ARRAY(SELECT name FROM unnest($1::text[]) name WHERE paused_by(name) IS NOT NULL)`, names).Scan(&paused)
	return paused, postgres.Wrap("read the pauses", err)
}
