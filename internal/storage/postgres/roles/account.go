package roles

import (
	"context"
	"fmt"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/internal/base/text"
	"github.com/colorbase/colorbase/internal/storage/postgres"
)

// CheckName returns nil if a role may have the name.
func CheckName(name string) error {
	const longest = 63 // PostgreSQL would cut a longer one short
	switch {
	case name == "" || len(name) > longest || text.Terminal(name) != name || strings.TrimSpace(name) != name:
		return fmt.Errorf("%q cannot name a role: write 1 to %d bytes of text, with no control character and no space at either end", name, longest)
	case name == "public" || name == "none" || name == postgres.GrantedGroup || strings.HasPrefix(name, "pg_"):
		return fmt.Errorf("the name %q is reserved; choose another", name)
	}
	return nil
}

// account is a role on the server, which may not exist yet, within a transaction.
type account struct {
	tx           pgx.Tx
	name, quoted string
	exists       bool
	logsIn       bool
	owns         bool   // it has the rights of the registry's owner, or could take them
	ours         bool   // Colorbase may set its password and drop it
	rights       Rights // in granted_roles
	mayCreate    bool   // the session may create roles
	private      bool   // the server is a private cluster, where every role is ours
}

// mark is an expression for the comment on a role that was made for this registry. Unlike
// a column, it stays on its server, and goes when the role does.
const mark = `'Made by "colorbase db grant" for the database ' || current_database()`

// findAccount also makes other grants wait for the transaction.
func findAccount(ctx context.Context, tx pgx.Tx, name string) (account, error) {
	a := account{tx: tx, name: name, quoted: pgx.Identifier{name}.Sanitize()}
	if err := CheckName(name); err != nil {
		return a, err
	}
	if _, err := tx.Exec(ctx, `LOCK granted_roles IN SHARE ROW EXCLUSIVE MODE`); err != nil {
		return a, err
	}
	var rights string
	err := tx.QueryRow(ctx, `SELECT r.oid IS NOT NULL, r.rolcanlogin IS TRUE,
			pg_has_role(r.oid, (SELECT relowner FROM pg_class WHERE oid = 'instances'::regclass), 'MEMBER') IS TRUE,
			(shobj_description(r.oid, 'pg_authid') = `+mark+`) IS TRUE,
			coalesce((SELECT rights FROM granted_roles WHERE name = $1), ''),
			me.rolsuper OR me.rolcreaterole,
			me.rolsuper AND me.rolname = 'colorbase' AND current_database() = 'colorbase' AND inet_server_addr() IS NULL
				AND (SELECT source FROM pg_settings WHERE name = 'listen_addresses') = 'command line'
		FROM pg_roles me LEFT JOIN pg_roles r ON r.rolname = $1::text WHERE me.rolname = current_user`, name).
		Scan(&a.exists, &a.logsIn, &a.owns, &a.ours, &rights, &a.mayCreate, &a.private)
	if granted, ok := ParseRights(rights); ok {
		a.rights = granted
	}
	a.ours = a.ours && a.mayCreate || a.private
	return a, err
}

// exec runs statements in which {role} stands for the account.
func (a *account) exec(ctx context.Context, statements string) error {
	_, err := a.tx.Exec(ctx, strings.ReplaceAll(statements, "{role}", a.quoted))
	return err
}

// create makes the role, which cannot log in yet.
func (a *account) create(ctx context.Context) error {
	var comment string
	if err := a.tx.QueryRow(ctx, `SELECT format('COMMENT ON ROLE %I IS %L', $1::text, `+mark+`)`, a.name).Scan(&comment); err != nil {
		return err
	}
	a.exists, a.ours = true, true
	_, err := a.tx.Exec(ctx, `CREATE ROLE `+a.quoted+`; `+comment)
	return err
}

// setAdmitted says whether the private cluster's port takes the role. Other servers have their own rules.
func (a *account) setAdmitted(ctx context.Context, admitted bool) error {
	if !a.private {
		return nil
	}
	statement := `GRANT ` + postgres.GrantedGroup + ` TO {role}`
	if !admitted {
		statement = `REVOKE ` + postgres.GrantedGroup + ` FROM {role}; ALTER ROLE {role} PASSWORD NULL`
	}
	return a.exec(ctx, `DO $$ BEGIN IF to_regrole('`+postgres.GrantedGroup+`') IS NULL THEN CREATE ROLE `+postgres.GrantedGroup+`; END IF; END $$; `+statement)
}

// setRights replaces whatever the role was granted on the registry's own objects.
func (a *account) setRights(ctx context.Context, rights Rights) error {
	_, err := a.tx.Exec(ctx, `INSERT INTO granted_roles (name, rights) VALUES ($1, nullif($2, 'none'))
		ON CONFLICT (name) DO UPDATE SET rights = excluded.rights, granted_by = DEFAULT, granted_at = DEFAULT`, a.name, rights.String())
	if err != nil || !a.exists {
		return err
	}
	var relations string
	if err := a.tx.QueryRow(ctx, `SELECT string_agg(name::text, ', ') FROM (`+postgres.Relations()+`) own (name)`).Scan(&relations); err != nil {
		return err
	}
	return a.exec(ctx, `REVOKE ALL ON `+relations+` FROM {role} CASCADE;
		REVOKE ALL ON FUNCTION `+postgres.OrderFunctions+` FROM {role} CASCADE; `+postgres.RenewRights())
}
