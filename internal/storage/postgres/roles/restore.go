package roles

import (
	"context"
	"fmt"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/internal/storage/postgres"
)

// KeepThrough calls replace, which puts a backup's rows in place of the registry's, and then
// joins the two lists of roles. What this registry had granted or revoked stands, so an old
// backup lets nobody back in. It returns a note on each role that came with the backup.
func KeepThrough(ctx context.Context, tx pgx.Tx, replace func() error) (notes []string, err error) {
	var own string
	if _, err := tx.Exec(ctx, `LOCK public.granted_roles`); err != nil {
		return nil, err
	}
	if err := tx.QueryRow(ctx, `SELECT coalesce(json_agg(g), '[]')::text FROM public.granted_roles g`).Scan(&own); err != nil {
		return nil, err
	}
	if err := replace(); err != nil {
		return nil, err
	}
	arrived, err := postgres.Column[string](ctx, tx, `WITH own AS (
			INSERT INTO granted_roles SELECT * FROM json_populate_recordset(NULL::granted_roles, $1::text::json)
			ON CONFLICT (name) DO UPDATE SET rights = excluded.rights, granted_by = excluded.granted_by, granted_at = excluded.granted_at RETURNING name)
		SELECT name FROM granted_roles WHERE rights IS NOT NULL AND name NOT IN (TABLE own) ORDER BY name`, own)
	if err != nil {
		return nil, err
	}
	for _, name := range arrived {
		a, err := findAccount(ctx, tx, name)
		if err != nil {
			return nil, err
		}
		note, err := a.restore(ctx)
		if err != nil {
			return nil, err
		}
		notes = append(notes, fmt.Sprintf("The %s %q %s.", a.rights, name, note))
	}
	_, err = tx.Exec(ctx, postgres.RenewRights())
	return notes, err
}

// restore sets up a role that came with a backup, as far as this server allows, and says what became of it.
func (a *account) restore(ctx context.Context) (note string, err error) {
	switch {
	case a.owns:
		_, err := a.tx.Exec(ctx, `DELETE FROM granted_roles WHERE name = $1`, a.name)
		return "has the rights of the owner here", err
	case a.exists:
		return "is a role on this server too, and has its rights again", a.setAdmitted(ctx, true)
	case !a.mayCreate:
		return `is not a role on this server. Once it is, "colorbase db grant" gives it its rights again`, nil
	}
	if err := a.create(ctx); err != nil {
		return "", err
	}
	return `has its rights again. A backup holds no password, so "colorbase db grant" must give it a new one`, a.setAdmitted(ctx, true)
}
