package backup

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/internal/storage/postgres"
)

// schema is the registry's tables in one schema, within a transaction.
type schema struct {
	tx     pgx.Tx
	name   string
	tables []table
}

type table struct {
	Name     string
	Columns  []string // quoted where need be
	Sequence string   // of its id, if it has one
	LastID   int64    // the last that it gave out, or 0
}

func describe(ctx context.Context, tx pgx.Tx, name string) (schema, error) {
	tables, err := postgres.Rows[table](ctx, tx, `SELECT c.relname,
			ARRAY(SELECT quote_ident(attname) FROM pg_attribute
			      WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = '' ORDER BY attnum),
			coalesce(s.relname, ''), coalesce((SELECT last_value FROM pg_sequences WHERE (schemaname, sequencename) = ($1, s.relname)), 0)
		FROM pg_class c
		LEFT JOIN (pg_depend d JOIN pg_class s ON s.oid = d.objid AND s.relkind = 'S' AND d.classid = 'pg_class'::regclass AND d.deptype = 'i'
		           JOIN pg_attribute a ON (a.attrelid, a.attnum, a.attname) = (d.refobjid, d.refobjsubid, 'id')) ON d.refobjid = c.oid
		WHERE c.relnamespace = to_regnamespace($1::text) AND c.relkind = 'r' AND c.relname = ANY ($2) ORDER BY 1`,
		pgx.QueryExecModeDescribeExec, name, postgres.Created(postgres.Ups(), "TABLE"))
	return schema{tx, name, tables}, err
}

func (s schema) table(name string) (table, bool) {
	i := slices.IndexFunc(s.tables, func(t table) bool { return t.Name == name })
	if i < 0 {
		return table{}, false
	}
	return s.tables[i], true
}

// each runs a statement for each table, which it names as %s.
func (s schema) each(ctx context.Context, statement string) error {
	var script strings.Builder
	for _, t := range s.tables {
		fmt.Fprintf(&script, statement+";", s.name+"."+t.Name)
	}
	_, err := s.tx.Exec(ctx, script.String())
	return err
}

// refill empties the tables and has fill load them. The tables themselves stay,
// with their grants and whatever users have built on them. Meanwhile triggers are
// off, and so are the foreign keys, which run in a circle; putting those back
// checks them, users' own included.
func (s schema) refill(ctx context.Context, lastIDs map[string]int64, fill func() error) error {
	names := make([]string, len(s.tables))
	for i, t := range s.tables {
		names[i] = s.name + "." + t.Name
	}
	if err := s.checkOthersKeys(ctx, names); err != nil {
		return err
	}
	var off, on string
	err := s.tx.QueryRow(ctx, `SELECT coalesce(string_agg(off, ';'), ''), coalesce(string_agg("on", ';'), '') FROM (
			SELECT format('ALTER TABLE %s DROP CONSTRAINT %I', conrelid::regclass, conname),
			       format('ALTER TABLE %s ADD CONSTRAINT %I %s', conrelid::regclass, conname, pg_get_constraintdef(k.oid))
			FROM pg_constraint k JOIN pg_class c ON c.oid = conrelid
			WHERE contype = 'f' AND conparentid = 0 AND confrelid = ANY ($1::text[]::regclass[]) AND pg_has_role(relowner, 'USAGE')
			UNION ALL
			SELECT format('ALTER TABLE %s DISABLE TRIGGER %I', tgrelid::regclass, tgname),
			       format('ALTER TABLE %s ENABLE TRIGGER %I', tgrelid::regclass, tgname)
			FROM pg_trigger WHERE tgrelid = ANY ($1::text[]::regclass[]) AND NOT tgisinternal AND tgenabled = 'O') switches (off, "on")`,
		names).Scan(&off, &on)
	if err != nil {
		return err
	}
	if _, err := s.tx.Exec(ctx, off); err != nil {
		return err
	}
	if err := s.each(ctx, `DELETE FROM %s`); err != nil {
		return err
	}
	if err := fill(); err != nil {
		return err
	}
	if _, err := s.tx.Exec(ctx, on); err != nil {
		return err
	}
	return cmp.Or(s.restartIDs(ctx, lastIDs), s.each(ctx, `ANALYZE %s`))
}

// checkOthersKeys refuses to empty a table to which another role's table refers.
// This role cannot lift that key, which would stop the deletion or pass it on.
func (s schema) checkOthersKeys(ctx context.Context, names []string) error {
	type key struct{ Name, From, Owner, To string }
	keys, err := postgres.Rows[key](ctx, s.tx, `SELECT conname, conrelid::regclass::text, relowner::regrole::text, confrelid::regclass::text
		FROM pg_constraint JOIN pg_class c ON c.oid = conrelid
		WHERE contype = 'f' AND confrelid = ANY ($1::text[]::regclass[]) AND NOT pg_has_role(relowner, 'USAGE')`, names)
	for _, k := range keys {
		var used bool
		if err := s.tx.QueryRow(ctx, `SELECT EXISTS (SELECT FROM `+k.To+`)`).Scan(&used); err != nil || used {
			return cmp.Or(err, fmt.Errorf("the table %s of the role %s refers to %s, and could lose rows: "+
				"restore as a member of that role, or have it drop the key %s meanwhile", k.From, k.Owner, k.To, k.Name))
		}
	}
	return err
}

// restartIDs sets each sequence past the ids in use, and past those that were
// given out to rows since removed. Unlike setval, it is undone by a rollback. It passes over
// an id near the end of the range, which a role may once have chosen, since no others would be left.
func (s schema) restartIDs(ctx context.Context, lastIDs map[string]int64) error {
	for _, t := range s.tables {
		if t.Sequence == "" {
			continue
		}
		var last int64
		if err := s.tx.QueryRow(ctx, fmt.Sprintf(`SELECT coalesce(max(id), 0) FROM %s.%s WHERE id < 1::bigint << 62`, s.name, t.Name)).Scan(&last); err != nil {
			return err
		}
		restart := fmt.Sprintf(`ALTER TABLE %s.%s ALTER id RESTART WITH %d`, s.name, t.Name, max(last, lastIDs[t.Sequence])+1)
		if _, err := s.tx.Exec(ctx, restart); err != nil {
			return err
		}
	}
	return nil
}
