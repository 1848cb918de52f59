package store

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"
)

// Retract takes runs that have ended out of all comparisons: all of them or none.
// They stay in run_history, and their records stand, having been verified. A bench
// or a benchmark schedule makes such a run again.
func (s *Store) Retract(ctx context.Context, runIDs []int64, reason string) error {
	return s.setRetracted(ctx, runIDs, true, reason)
}

// Reinstate undoes [Store.Retract].
func (s *Store) Reinstate(ctx context.Context, runIDs []int64, reason string) error {
	return s.setRetracted(ctx, runIDs, false, reason)
}

func (s *Store) setRetracted(ctx context.Context, runIDs []int64, retracted bool, reason string) error {
	byInstance := map[int64][]int64{}
	var id, instanceID int64
	var running, already bool
	rows, _ := s.pool.Query(ctx, `SELECT DISTINCT id, coalesce(instance_id, 0), status IS NOT DISTINCT FROM 'running', (retracted_at IS NOT NULL) = $2
		FROM unnest($1::bigint[]) id LEFT JOIN run_history ON run_id = id ORDER BY id`, runIDs, retracted)
	_, err := pgx.ForEachRow(rows, []any{&id, &instanceID, &running, &already}, func() error {
		switch {
		case instanceID == 0:
			return fmt.Errorf(`no run %d; "colorbase runs" lists them`, id)
		case running:
			return fmt.Errorf("run %d is still running; try again when it has ended", id)
		case !already:
			byInstance[instanceID] = append(byInstance[instanceID], id)
		}
		return nil
	})
	if err != nil {
		return err
	}
	return s.amendAll(ctx, "retract", slices.Sorted(maps.Keys(byInstance)), func(a amendment) error {
		return a.setRetracted(ctx, byInstance[a.instance.ID], retracted, reason)
	})
}

func (a amendment) setRetracted(ctx context.Context, runIDs []int64, retracted bool, reason string) error {
	action := "reinstate runs"
	if retracted {
		action = "retract runs"
	}
	detail := strings.TrimSuffix(strings.Trim(fmt.Sprint(runIDs), "[]")+": "+reason, ": ")
	return a.run(ctx, action, detail, pgx.NamedArgs{"runs": runIDs, "retracted": retracted},
		`UPDATE runs SET retracted_at = CASE WHEN @retracted THEN now() END WHERE id = ANY (@runs)`,
		`DELETE FROM schedule_progress WHERE instance_id = @id AND slot >= 0 AND last_run_id = ANY (@runs) AND @retracted`,
		recount)
}
