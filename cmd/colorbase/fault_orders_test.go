package main

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/colorbase/colorbase/internal/testkit/pgtest"
)

// givenOrders are the orders that TestFaults has given.
type givenOrders struct {
	*site
	rng      *rand.Rand
	requests []request
	// No run of the paused schedule may have a higher number than lastRun until it is resumed.
	paused  string
	lastRun int64
	pauses  int
}

type request struct {
	id, instanceID int64
	cancelled      bool
}

// give makes some requests, and may cancel the last of them and pause a schedule.
func (o *givenOrders) give() {
	pgtest.Await(o.t, o.pool, `true`)
	for range 1 + o.rng.IntN(2) {
		var r request
		r.instanceID = pgtest.Value[int64](o.t, o.pool, `SELECT id FROM instances ORDER BY hashint8(id + $1) LIMIT 1`, o.rng.Int32())
		r.id = pgtest.Value[int64](o.t, o.pool, `SELECT request_run(name, '2sdp', '300ms') FROM instances WHERE id = $1`, r.instanceID)
		o.requests = append(o.requests, r)
	}
	if last := &o.requests[len(o.requests)-1]; o.rng.IntN(2) == 0 {
		if o.rng.IntN(2) == 0 {
			pgtest.Await(o.t, o.pool, fmt.Sprint(`SELECT state <> 'waiting' FROM run_requests WHERE request_id = `, last.id))
		}
		_, err := o.pool.Exec(o.t.Context(), `SELECT cancel_request($1)`, last.id)
		last.cancelled = err == nil
		if err != nil && !strings.Contains(err.Error(), "has already finished") {
			o.t.Fatal(err)
		}
	}
	if o.rng.IntN(2) == 0 {
		o.paused = []string{"again-and-again", "hunt"}[o.rng.IntN(2)]
		o.run("pause", o.paused)
		// This waits for the starts that had looked before the pause.
		pgtest.Exec(o.t, o.pool, `BEGIN; LOCK runs IN SHARE MODE; COMMIT`)
		o.lastRun, o.pauses = pgtest.Value[int64](o.t, o.pool, `SELECT coalesce(max(id), 0) FROM runs`), o.pauses+1
	}
}

// resume checks that a pause has held through a fault, and ends it.
func (o *givenOrders) resume() {
	if o.paused == "" {
		return
	}
	pgtest.Await(o.t, o.pool, `true`)
	pgtest.Expect(o.t, o.pool, fmt.Sprintf(`SELECT id FROM runs WHERE schedule = '%s' AND id > %d`, o.paused, o.lastRun), "")
	pgtest.Expect(o.t, o.pool, `SELECT schedule FROM pauses WHERE paused`, "("+o.paused+")")
	o.run("resume")
	o.paused = ""
}

// check waits for the requests, and holds that each that stands has finished just once.
func (o *givenOrders) check() {
	pgtest.Await(o.t, o.pool, `NOT EXISTS (SELECT FROM run_requests WHERE state IN ('waiting', 'running'))`)
	outcomes := map[string]int{}
	for _, r := range o.requests {
		got := pgtest.Value[string](o.t, o.pool, `SELECT CASE WHEN NOT EXISTS (SELECT FROM instances WHERE id = $2) THEN 'removed' ELSE coalesce((
			SELECT outcome || ' ' || (SELECT count(*) FROM runs WHERE job_token = r.job_token AND status = 'finished')
			FROM requests r WHERE id = $1), 'lost') END`, r.id, r.instanceID)
		// A run can end before it hears of a cancel.
		outcomes[got]++
		if got != "removed" && got != "finished 1" && !r.cancelled || r.cancelled && got != "removed" && got != "cancelled 0" && got != "cancelled 1" {
			o.t.Errorf("%+v is %s", r, got)
		}
	}
	o.t.Logf("%d pauses; requests, with their finished runs: %v", o.pauses, outcomes)
}
