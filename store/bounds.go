package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/jackc/pgerrcode"
	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/internal/base/text"
	"github.com/colorbase/colorbase/internal/storage/postgres"
)

// SubmitBound verifies a lower bound and stores it if it beats the best one.
//
// PostgreSQL does not take a submitter's word for a certificate that it cannot check. Such a
// bound waits for [Store.CheckBounds], so its verdict is not Improved, though it beats Previous.
func (s *Store) SubmitBound(ctx context.Context, instance Instance, b bound.Bound) (Verdict, error) {
	return s.SubmitProof(ctx, instance, Proof{Bound: b})
}

// Proof is a lower bound found elsewhere.
type Proof struct {
	Bound        bound.Bound
	Author, Note string
}

// submittedBound is the source of a bound that no run found.
const submittedBound = `SELECT @id::bigint, NULL::bigint`

// SubmitProof is [Store.SubmitBound] with an author and a note.
func (s *Store) SubmitProof(ctx context.Context, instance Instance, proof Proof) (Verdict, error) {
	if !text.Storable(proof.Author + " " + proof.Note) {
		return Verdict{}, errCreditNotText
	}
	b := proof.Bound
	g, err := s.Graph(ctx, instance)
	if err != nil {
		return Verdict{}, err
	}
	if objection, err := b.Object(ctx, g); objection != nil || err != nil {
		return Verdict{}, cmp.Or(err, objection)
	}
	verdict := Verdict{Colors: b.Colors}
	err = pgx.BeginTxFunc(ctx, s.pool, readCommitted, func(tx pgx.Tx) error {
		statement, args := postgres.AddCheckedBound(submittedBound, instance.ID, b)
		args["author"], args["note"] = proof.Author, proof.Note
		tag, err := tx.Exec(ctx, statement, args)
		verdict.Improved = tag.RowsAffected() > 0
		if err != nil {
			return err
		}
		// The insert has locked the instance's records, stored or not.
		return tx.QueryRow(ctx, `SELECT coalesce(max(lower_bound) FILTER (WHERE NOT ($2 AND lower_bound = $3)), 0), $2 AND coalesce(max(lower_bound), 0) >= $3
			FROM bounds WHERE instance_id = $1 AND status = 'checked'`,
			instance.ID, verdict.Improved, b.Colors).Scan(&verdict.Previous, &verdict.Improved)
	})
	return verdict, postgres.Wrap("submit bound", err)
}

// BestBound returns the highest bound that counts, with its certificate, or the zero
// one if there is none.
func (s *Store) BestBound(ctx context.Context, instance Instance) (bound.Bound, error) {
	b, err := postgres.LoadBound(ctx, s.pool, postgres.BestBound, instance.ID)
	if errors.Is(err, pgx.ErrNoRows) {
		return bound.Bound{}, nil
	}
	return b, postgres.Wrap("load the bound", err)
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
	queue, err := postgres.Rows[waiting](ctx, s.pool, `SELECT id, instance_id FROM bounds
		WHERE status IN ('unchecked', 'inherited') AND status = ANY ($1) AND `+mayJudge+` ORDER BY id`, statuses)
	if postgres.Code(err) == pgerrcode.InsufficientPrivilege {
		return nil, nil
	} else if err != nil {
		return nil, postgres.Wrap("check the bounds", err)
	}
	for _, w := range queue {
		instance, err := s.InstanceByID(ctx, w.InstanceID)
		var objection error
		if err == nil {
			objection, err = s.checkBound(ctx, instance, w.ID)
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

// checkBound returns what is wrong with a stored bound, if anything.
func (s *Store) checkBound(ctx context.Context, instance Instance, id int64) (objection, err error) {
	g, err := s.Graph(ctx, instance)
	if damaged(ctx, err) {
		return err, nil
	} else if err != nil {
		return nil, err
	}
	b, err := postgres.LoadBound(ctx, s.pool, `id = $1 AND status <> 'retracted'`, id)
	if errors.Is(err, pgx.ErrNoRows) {
		return nil, ErrRemoved
	} else if err != nil {
		return nil, err
	}
	return b.Object(ctx, g)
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
