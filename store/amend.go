package store

import (
	"context"
	"errors"
	"fmt"
	"maps"

	"github.com/jackc/pgerrcode"
	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/internal/base/text"
	"github.com/colorbase/colorbase/internal/storage/postgres"
)

var errNotOwner = errors.New("only the owner of the registry can change what is stored")

// amendment is a transaction that may change rows which are otherwise immutable.
// Only the registry's owner can make one, and each leaves a row in amendment_history.
type amendment struct {
	pgx.Tx
	instance Instance // locked against other writers
}

// amend calls change within an amendment of an instance, and again if a run that
// was ending at that moment made it the victim of a deadlock.
func (s *Store) amend(ctx context.Context, doing string, instanceID int64, change func(amendment) error) error {
	return s.amendAll(ctx, doing, []int64{instanceID}, change)
}

// amendAll is amend for several instances, all or none.
func (s *Store) amendAll(ctx context.Context, doing string, instanceIDs []int64, change func(amendment) error) (err error) {
	for range 10 {
		err = pgx.BeginTxFunc(ctx, s.pool, readCommitted, func(tx pgx.Tx) error {
			if _, err := tx.Exec(ctx, lockAllNames); err != nil {
				return err
			}
			for _, id := range instanceIDs {
				a, err := beginAmendment(ctx, tx, id)
				if err == nil {
					err = change(a)
				}
				if err != nil {
					return err
				}
			}
			return nil
		})
		if postgres.Code(err) != pgerrcode.DeadlockDetected {
			break
		}
	}
	if postgres.Code(err) == "" {
		return err
	}
	return postgres.Wrap(doing, err)
}

// allowAmending marks a transaction of the registry's owner, and refuses any other.
func allowAmending(ctx context.Context, tx pgx.Tx, refusal error) error {
	var owner string
	var allowed bool
	err := tx.QueryRow(ctx, `SELECT relowner::regrole::text, pg_has_role(relowner, 'USAGE')
		FROM pg_class, set_config('colorbase.amending', 'on', true) WHERE oid = 'instances'::regclass`).Scan(&owner, &allowed)
	if err == nil && !allowed {
		return fmt.Errorf("%w: connect as %s", refusal, owner)
	}
	return err
}

func beginAmendment(ctx context.Context, tx pgx.Tx, instanceID int64) (amendment, error) {
	if err := allowAmending(ctx, tx, errNotOwner); err != nil {
		return amendment{}, err
	}
	instance, err := instanceByID(ctx, tx, instanceID, "FOR UPDATE")
	return amendment{tx, instance}, err
}

// run sends statements in which @id is the instance, and then leaves the trace.
func (a amendment) run(ctx context.Context, action, detail string, args pgx.NamedArgs, statements ...string) error {
	all := pgx.NamedArgs{"id": a.instance.ID, "instance": a.instance.Name, "action": action, "detail": text.MakeStorable(detail)}
	maps.Copy(all, args)
	return execAll(ctx, a, all, append(statements,
		`INSERT INTO amendments (action, instance_id, instance, detail) VALUES (@action, @id, @instance, @detail)`)...)
}

func execAll(ctx context.Context, tx pgx.Tx, args pgx.NamedArgs, statements ...string) error {
	for _, statement := range statements {
		if _, err := tx.Exec(ctx, statement, args); err != nil {
			return err
		}
	}
	return nil
}

const recount = `SELECT recount_runs(@id)`
