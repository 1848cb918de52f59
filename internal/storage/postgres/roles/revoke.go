package roles

import (
	"cmp"
	"context"
	"fmt"

	"github.com/jackc/pgerrcode"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/colorbase/colorbase/internal/storage/postgres"
)

// Revoked is the outcome of [Revoke].
type Revoked struct {
	Dropped bool // the role is no longer on the server
	// Access is what the role has left by a way that is not Colorbase's.
	Access Access
}

// Revoke takes a role's rights, also those granted by hand. If Colorbase made the role, it
// ends its sessions and drops it, unless the role has objects or rights elsewhere.
func Revoke(ctx context.Context, pool *pgxpool.Pool, name string) (r Revoked, err error) {
	var a account
	err = pgx.BeginFunc(ctx, pool, func(tx pgx.Tx) (err error) {
		if a, err = findAccount(ctx, tx, name); err != nil {
			return err
		}
		r.Access, err = a.revoke(ctx)
		return err
	})
	if err != nil || !a.exists || !a.ours {
		return Revoked{Dropped: !a.exists, Access: r.Access}, err
	}
	// The rights are gone already, so it does no harm if the server refuses this.
	_, _ = pool.Exec(ctx, `SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE usename = $1 AND datname = current_database()`, name)
	_, err = pool.Exec(ctx, `DROP ROLE IF EXISTS `+a.quoted)
	if code := postgres.Code(err); code == pgerrcode.DependentObjectsStillExist || code == pgerrcode.InsufficientPrivilege {
		return r, nil
	}
	return Revoked{Dropped: err == nil}, postgres.Wrap("the rights are revoked, but the role was not dropped", err)
}

// revoke returns what is left.
func (a *account) revoke(ctx context.Context) (left Access, err error) {
	if a.exists {
		if left, err = AccessOf(ctx, a.tx, a.name); err != nil {
			return left, err
		}
	}
	switch {
	case a.owns:
		return left, fmt.Errorf("%q has the rights of the registry's owner, which cannot be revoked here", a.name)
	case a.rights == None && left.Rights == None && !left.Writes:
		return left, fmt.Errorf(`no role %q has rights in this registry; "colorbase db roles" lists those that have`, a.name)
	}
	if err := a.setRights(ctx, None); err != nil || !a.exists {
		return left, err
	}
	var database string
	if err := a.tx.QueryRow(ctx, `SELECT quote_ident(current_database())`).Scan(&database); err != nil {
		return left, err
	}
	_, err = a.tx.Exec(ctx, fmt.Sprintf(`ALTER DEFAULT PRIVILEGES IN SCHEMA public REVOKE ALL ON TABLES FROM %[1]s;
		REVOKE USAGE ON SCHEMA public FROM %[1]s; REVOKE CONNECT ON DATABASE %[2]s FROM %[1]s`, a.quoted, database))
	if err = cmp.Or(err, a.setAdmitted(ctx, false)); err != nil {
		return left, err
	}
	return AccessOf(ctx, a.tx, a.name)
}
