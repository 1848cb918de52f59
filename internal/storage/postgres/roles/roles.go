// Package roles gives PostgreSQL roles the rights of a reader, a submitter or an
// operator in a registry, and takes them back.
//
// Rights go straight to a role and not through a group, since that needs nothing
// but ownership of the registry. The table granted_roles remembers them for
// migrations and restores. No password is stored in the registry.
package roles

import (
	"context"
	"slices"

	"github.com/colorbase/colorbase/internal/storage/postgres"
)

// Rights is what a role may do. Each value includes those before it.
type Rights int

// The rights, in order.
const (
	None      Rights = iota
	Reader           // reads everything
	Submitter        // records colorings and bounds
	Operator         // gives the daemons orders
	Owner
)

var rightsNames = []string{"none", "reader", "submitter", "operator", "owner"}

func (r Rights) String() string { return rightsNames[r] }

// ParseRights reads the name of rights that can be granted.
func ParseRights(name string) (_ Rights, ok bool) {
	r := Rights(slices.Index(rightsNames, name))
	return r, r >= Reader && r <= Operator
}

// Access is what PostgreSQL lets a role do, whoever granted that and how.
type Access struct {
	Role, Owner string
	Rights      Rights // the highest of which it has any part
	// Writes says that it may change a table in a way that only the owner is meant to.
	Writes bool
}

// rightsOf is an expression for the Rights of the row r of pg_roles.
const rightsOf = `CASE WHEN pg_has_role(r.oid, (SELECT relowner FROM pg_class WHERE oid = 'instances'::regclass), 'USAGE') THEN 4
	WHEN EXISTS (SELECT FROM pg_proc p WHERE proname = ANY ('{` + postgres.OrderFunctions + `}') AND pronamespace = 'public'::regnamespace
	             AND has_function_privilege(r.oid, p.oid, 'EXECUTE')) THEN 3
	WHEN has_any_column_privilege(r.oid, 'colorings', 'INSERT') OR has_any_column_privilege(r.oid, 'bounds', 'INSERT') THEN 2
	WHEN has_table_privilege(r.oid, 'best_results', 'SELECT') THEN 1 ELSE 0 END`

// AccessOf returns that of a role, or with "" of the session's.
func AccessOf(ctx context.Context, db postgres.RowQuerier, role string) (a Access, err error) {
	err = db.QueryRow(ctx, `SELECT rolname, (SELECT pg_get_userbyid(relowner) FROM pg_class WHERE oid = 'instances'::regclass), `+rightsOf+`,
			EXISTS (SELECT FROM (`+postgres.Relations()+`) own (name) JOIN pg_class c ON c.oid = name AND relkind = 'r'
			        WHERE has_any_column_privilege(r.oid, c.oid, CASE WHEN relname IN ('colorings', 'bounds') THEN 'UPDATE' ELSE 'INSERT, UPDATE' END))
		FROM pg_roles r WHERE rolname = coalesce(nullif($1::text, ''), current_user)`, role).Scan(&a.Role, &a.Owner, (*int)(&a.Rights), &a.Writes)
	return a, postgres.Wrap("read the role's rights", err)
}

// ListQuery selects the owner, the granted roles, and those that were given rights by hand.
const ListQuery = `SELECT coalesce(r.rolname::text, g.name) AS role,
		CASE WHEN r.oid IS NULL THEN g.rights ELSE ('{none,reader,submitter,operator,owner}'::text[])[1 + ` + rightsOf + `] END AS rights,
		coalesce(r.rolcanlogin, false) AS can_log_in,
		(SELECT count(*) FROM pg_stat_activity WHERE usesysid = r.oid AND datname = current_database() AND pid <> pg_backend_pid()) AS sessions,
		g.granted_by, g.granted_at
	FROM pg_roles r FULL JOIN (SELECT * FROM granted_roles WHERE rights IS NOT NULL) g ON g.name = r.rolname::text
	WHERE g.name IS NOT NULL OR r.oid IN (SELECT grantee FROM pg_class, aclexplode(coalesce(relacl, acldefault('r', relowner)))
	                                      WHERE oid = ANY ('{best_results,colorings,bounds}'::regclass[]))
	ORDER BY 1`
