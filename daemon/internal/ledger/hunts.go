package ledger

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/internal/buildinfo"
	"github.com/colorbase/colorbase/internal/postgres"
)

// HuntLanes begins the name of each queue that holds a daemon's turns.
const HuntLanes = "hunt-"

// These are about the machine @host, but for isTurn, which is about a row of river_job.
const (
	isTurn    = `starts_with(queue, '` + HuntLanes + `')`
	hostLock  = `1, hashtext(@host::text)`
	hostRuns  = `runs r JOIN workers w ON w.id = r.worker_id WHERE r.status = 'running' AND w.host = @host AND w.expires_at > now()`
	hunting   = `EXISTS (SELECT FROM ` + hostRuns + ` AND r.hunt)`
	measuring = `(EXISTS (SELECT FROM ` + hostRuns + ` AND r.benchmark)
		OR EXISTS (SELECT FROM workers WHERE host = @host AND expires_at > now() AND (role = 'bench' OR quiet_until > now())))`
)

// Machine is what is going on under this host name.
type Machine struct {
	Measuring bool // a bench or a benchmark run is under way, or waits
	Busy      int  // the threads of other workers' runs, but for hunts
	Benching  int  // the threads of its benches
}

// Machine returns what a worker shares its machine with.
func (l *Ledger) Machine(ctx context.Context, workerID string) (m Machine, err error) {
	err = l.pool.QueryRow(ctx, `SELECT `+measuring+`,
			(SELECT coalesce(sum(r.threads), 0) FROM `+hostRuns+` AND w.id <> @worker AND NOT r.hunt),
			(SELECT coalesce(sum(threads), 0) FROM workers WHERE host = @host AND expires_at > now() AND role = 'bench')`,
		pgx.NamedArgs{"host": buildinfo.Host(), "worker": workerID}).Scan(&m.Measuring, &m.Busy, &m.Benching)
	return m, postgres.Wrap("look at the machine", err)
}

// Quarry is an open instance that is due a turn.
type Quarry struct {
	Schedule   string
	InstanceID int64
	Instance   string
	Budget     time.Duration
	// Slot is the first number that no other turn on the instance has in the queue.
	Slot int
}

// Quarries returns up to most instances for some hunts to turn to: first those with the
// fewest turns under way, and among them those that have waited longest for their share.
// A turn lasts as long as the fruitless ones before it together, within its schedule's limits.
func (l *Ledger) Quarries(ctx context.Context, hunts []Schedule, most int) ([]Quarry, error) {
	var names []string
	var budgets, ceilings []float64
	for _, s := range hunts {
		names, budgets, ceilings = append(names, s.Name), append(budgets, s.Budget.Seconds()), append(ceilings, s.MaxBudget.Seconds())
	}
	var batch pgx.Batch
	dropOrphanedJobs(&batch)
	var quarries []Quarry
	batch.Queue(`WITH turns AS (SELECT (args->'job'->>'instance_id')::bigint AS instance_id, array_agg(split_part(args->>'key', '/', 2)::int) AS slots
			FROM `+postgres.QueueTable+` WHERE `+isTurn+` AND `+unfinished+` GROUP BY 1)
		SELECT schedule, instance_id, instance, make_interval(secs => length),
			(SELECT min(slot) FROM generate_series(0, coalesce(cardinality(slots), 0)) slot WHERE slot <> ALL (coalesce(slots, '{}')))
		FROM hunt_shares JOIN unnest($1::text[], $2::float8[], $3::float8[]) own(schedule, budget, ceiling) USING (schedule)
		LEFT JOIN turns USING (instance_id), LATERAL (SELECT greatest(budget, least(fruitless_seconds, ceiling))) turn(length)
		WHERE (rests_until BETWEEN now() AND now() + interval '25 hours') IS NOT TRUE
		ORDER BY coalesce(cardinality(slots), 0), abs(extract(epoch FROM now() - last_turn_at)) * share / length DESC NULLS FIRST, share DESC, instance_id
		LIMIT $4`, names, budgets, ceilings, most).Query(func(rows pgx.Rows) (err error) {
		quarries, err = pgx.CollectRows(rows, pgx.RowToStructByPos[Quarry])
		return err
	})
	err := l.pool.SendBatch(ctx, &batch).Close()
	return quarries, postgres.Wrap("find open instances", err)
}
