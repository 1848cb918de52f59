package roles

import (
	"cmp"
	"context"
	"fmt"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
)

// Granted is the outcome of [Grant].
type Granted struct {
	Rights   Rights
	Password string // "" if the role keeps the one that it had
	// Access is more than Rights if the role has others by a way that is not Colorbase's.
	Access Access
}

// Grant gives a role some rights in place of those that it had. With None it keeps the
// granted ones, and a new role reads. It creates the role if need be. One that Colorbase
// made gets a new password, unless it can log in and keepPassword is set.
func Grant(ctx context.Context, pool *pgxpool.Pool, name string, rights Rights, keepPassword bool) (g Granted, err error) {
	err = pgx.BeginFunc(ctx, pool, func(tx pgx.Tx) error {
		a, err := findAccount(ctx, tx, name)
		switch {
		case err != nil:
			return err
		case a.owns:
			return fmt.Errorf("%q has the rights of the registry's owner; choose another name", name)
		case !a.exists && !a.mayCreate:
			return fmt.Errorf("the server has no role %q, and does not let the registry's owner create one: "+
				"have its administrator run CREATE ROLE %s LOGIN PASSWORD '…', and then grant again", name, a.quoted)
		case !a.exists:
			if err := a.create(ctx); err != nil {
				return err
			}
		}
		if a.ours && (!keepPassword || !a.logsIn) {
			if g.Password, err = a.setPassword(ctx); err != nil {
				return err
			}
		}
		g.Rights = cmp.Or(rights, a.rights, Reader)
		if err := cmp.Or(a.setRights(ctx, g.Rights), a.setAdmitted(ctx, true)); err != nil {
			return err
		}
		g.Access, err = AccessOf(ctx, tx, name)
		return err
	})
	return g, err
}

func (a *account) setPassword(ctx context.Context) (string, error) {
	password, verifier, err := newPassword()
	if err != nil {
		return "", err
	}
	return password, a.exec(ctx, `ALTER ROLE {role} LOGIN PASSWORD '`+verifier+`'`)
}
