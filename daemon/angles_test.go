package daemon

import (
	"testing"
	"time"

	"github.com/colorbase/colorbase/daemon/config"
	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/internal/testkit/pgtest"
	"github.com/colorbase/colorbase/solver/twosdp"
	"github.com/colorbase/colorbase/store"
)

func TestTheBestAnglesAreStoredCheckedAndTakenUp(t *testing.T) {
	t.Parallel()
	f := newFixture(t, 0, twosdp.Relaying())
	cycle := must(graph.New(5, []graph.Edge{{U: 0, V: 1}, {U: 1, V: 2}, {U: 2, V: 3}, {U: 3, V: 4}, {U: 4, V: 0}}))
	instance := must(f.db.Register(t.Context(), store.Entry{Name: "cycle", Graph: cycle})).Instance
	f.cfg.Schedules = []config.Schedule{{Name: "s", Cron: "@daily", Algorithm: "2sdp", Iterations: 500, Budget: time.Hour}}
	f.once()
	f.expect(`SELECT colors, round(circular_colors::numeric, 3), circular_colors >= 2.5 FROM best_results`, "(3,2.500,t)")
	f.expect(`SELECT round((2 * pi() / min(pi() - abs(abs(a.angle - b.angle) - pi())))::numeric, 3)
		FROM instance_edges e JOIN best_angles a ON a.vertex = u JOIN best_angles b ON b.vertex = v`, "(2.500)")
	f.expect(`SELECT rounding, other_rounding_colors FROM improvement_history`, "(sector,3)")
	f.expect(`SELECT runs, ties, piercing_sooner, seconds_gained IS NOT NULL, first_run_at = last_run_at FROM rounding_results`, "(1,1,0,t,t)")

	f.cfg.Schedules[0].Iterations = 1
	f.once()
	f.expect(`SELECT round((2 * pi() / beta)::numeric, 3), roundings, sector_iterations_to_best FROM run_history WHERE warm`, "(2.500,1,1)")

	for angles, cause := range map[string]string{"{1,2,3}": "one angle for each", "{1,2,3,4,NULL}": "one angle for each", "{1,2,3,4,1}": "no edge whose ends"} {
		pgtest.Refuse(t, f.db.Pool(), `INSERT INTO circles (instance_id, angles) VALUES (1, '`+angles+`')`, cause)
	}
	pgtest.Refuse(t, f.db.Pool(), `INSERT INTO circles (instance_id, gap, angles) VALUES (1, 2e9, '{1,2,3,4,5}')`, "claims a gap")
	f.exec(`INSERT INTO circles (instance_id, angles) VALUES (1, '{1,2,3,4,5}')`)
	f.expect(`SELECT count(*) FROM circles`, "(1)")

	f.exec(`SET LOCAL colorbase.amending = on; UPDATE circles SET gap = 2e9`)
	if left, mended, err := f.db.Repair(t.Context(), instance); err != nil || len(mended) != 1 || len(left.Problems) > 0 {
		t.Errorf("mended %q and left %+v, error %v", mended, left, err)
	}
	f.expect(`SELECT circular_colors FROM best_results`, "()")
}
