package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/jackc/pgerrcode"
	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/internal/postgres"
	"github.com/colorbase/colorbase/internal/postgres/pgarray"
)

// SubmitBound verifies a lower bound and stores it if it beats the best one.
func (s *Store) SubmitBound(ctx context.Context, instance Instance, b bound.Bound) (Verdict, error) {
	g, err := s.Graph(ctx, instance)
	if err != nil {
		return Verdict{}, err
	}
	if err := b.Verify(g); err != nil {
		return Verdict{}, err
	}
	verdict := Verdict{Colors: b.Colors}
	err = pgx.BeginTxFunc(ctx, s.pool, readCommitted, func(tx pgx.Tx) error {
		tag, err := tx.Exec(ctx, postgres.AddCheckedBound(`VALUES ($1, NULL, $2, nullif($3::int[], '{}'), nullif($4::float8[], '{}'))`),
			instance.ID, b.Colors, pgarray.FromOne(b.Clique), b.Weights)
		if verdict.Improved = tag.RowsAffected() > 0; err != nil {
			return err
		}
		// The insert has locked the instance's records, stored or not.
		return tx.QueryRow(ctx, `SELECT coalesce(max(lower_bound), 0) FROM bounds
			WHERE instance_id = $1 AND status = 'checked' AND NOT ($2 AND lower_bound = $3)`,
			instance.ID, verdict.Improved, b.Colors).Scan(&verdict.Previous)
	})
	return verdict, postgres.Wrap("submit bound", err)
}

// CheckBounds checks the certificates that others have inserted and PostgreSQL
// cannot check. A true bound counts from then on, and a false one is retracted.
// It returns a line for each of those. For a role that may not record runs, it
// does nothing.
func (s *Store) CheckBounds(ctx context.Context) (retracted []string, err error) {
	return s.checkBounds(ctx, "unchecked", "inherited")
}

// mayJudge is a condition: this session can store the outcome of a check.
const mayJudge = `has_table_privilege('runs', 'UPDATE') AND NOT current_setting('transaction_read_only')::boolean`

func (s *Store) checkBounds(ctx context.Context, statuses ...string) (retracted []string, err error) {
	type waiting struct{ ID, InstanceID int64 }
	rows, _ := s.pool.Query(ctx, `SELECT id, instance_id FROM bounds
		WHERE status IN ('unchecked', 'inherited') AND status = ANY ($1) AND `+mayJudge+` ORDER BY id`, statuses)
	queue, err := pgx.CollectRows(rows, pgx.RowToStructByPos[waiting])
	if postgres.Code(err) == pgerrcode.InsufficientPrivilege {
		return nil, nil
	} else if err != nil {
		return nil, postgres.Wrap("check the bounds", err)
	}
	for _, w := range queue {
		instance, err := s.InstanceByID(ctx, w.InstanceID)
		var objection error
		if err == nil {
			objection, err = s.objectTo(ctx, instance, w.ID)
		}
		if err == nil {
			err = s.judge(ctx, w.ID, objection)
		}
		if err != nil && !errors.Is(err, ErrRemoved) {
			return retracted, postgres.Wrap("check the bounds", err)
		}
		if objection != nil {
			retracted = append(retracted, fmt.Sprintf("%s: bound %d: %v", instance.Name, w.ID, objection))
		}
	}
	return retracted, nil
}

// objectTo returns what is wrong with a stored bound, if anything.
func (s *Store) objectTo(ctx context.Context, instance Instance, id int64) (objection, err error) {
	g, err := s.Graph(ctx, instance)
	if damaged(ctx, err) {
		return err, nil
	} else if err != nil {
		return nil, err
	}
	bounds, err := loadBounds(ctx, s.pool, `id = $1`, id)
	if len(bounds) == 0 {
		return nil, cmp.Or(err, ErrRemoved)
	}
	return bounds[0].check(ctx, g)
}

// judge makes a waiting bound count, or given an objection retracts any bound.
func (s *Store) judge(ctx context.Context, id int64, objection error) error {
	var reason *string
	if objection != nil {
		reason = new(objection.Error())
	}
	_, err := s.pool.Exec(ctx, `SELECT report_bound_check($1, $2) WHERE `+mayJudge, id, reason)
	return err
}

type storedBound struct {
	bound.Bound
	id      int64
	counted bool
}

// loadBounds reads the bounds that have not been retracted, whatever the shape of
// their arrays.
func loadBounds(ctx context.Context, db querier, condition string, id int64) ([]storedBound, error) {
	rows, _ := db.Query(ctx, `SELECT id, status = 'checked', lower_bound, array_send(ARRAY(SELECT coalesce(v, 0) FROM unnest(clique) v)),
		array_replace(weights, NULL, 'NaN') FROM bounds WHERE status <> 'retracted' AND `+condition+` ORDER BY id`, id)
	return pgx.CollectRows(rows, func(row pgx.CollectableRow) (b storedBound, err error) {
		err = row.Scan(&b.id, &b.counted, &b.Colors, (*pgarray.FromZero)(&b.Clique), &b.Weights)
		return b, err
	})
}

// check does not wait past the end of ctx for a check that can take minutes.
func (b storedBound) check(ctx context.Context, g *graph.Graph) (objection, err error) {
	verdict := make(chan error, 1)
	go func() { verdict <- b.Verify(g) }()
	select {
	case objection := <-verdict:
		return objection, nil
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}
