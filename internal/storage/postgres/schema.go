package postgres

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"regexp"
	"strings"
	"sync"

	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/colorbase/colorbase/migrations"
)

// Ups returns the up migrations; the one at index i leads to version i+1.
var Ups = sync.OnceValue(func() (files []string) {
	names, _ := fs.Glob(migrations.FS, "*.up.sql") // fails only on a bad pattern
	for _, name := range names {
		content, _ := migrations.FS.ReadFile(name) // it is embedded
		files = append(files, string(content))
	}
	return files
})

// Latest returns the schema version of this binary.
func Latest() int { return len(Ups()) }

// Created returns the names that some migrations give to objects of some kinds,
// such as "TABLE|VIEW". It tells the registry's objects from users' own.
func Created(files []string, kinds string) (names []string) {
	create := regexp.MustCompile(`(?m)^CREATE (?:UNIQUE )?(?:` + kinds + `) ([a-z_]+)`)
	for _, match := range create.FindAllStringSubmatch(strings.Join(files, "\n"), -1) {
		names = append(names, match[1])
	}
	return names
}

// checkMigratable names what would stop the migrations after a version, before they
// have changed anything.
func checkMigratable(ctx context.Context, pool *pgxpool.Pool, version int) error {
	var encoding string
	var hasPublic, mayCreate bool
	var taken []string
	err := pool.QueryRow(ctx, `SELECT current_setting('server_encoding'), to_regnamespace('public') IS NOT NULL,
			to_regnamespace($2) IS NOT NULL OR has_database_privilege(current_database(), 'CREATE'),
			ARRAY(SELECT name FROM unnest($1::text[]) name WHERE to_regclass('public.' || name) IS NOT NULL)`,
		Created(Ups()[version:], "TABLE|VIEW|INDEX"), QueueSchema).Scan(&encoding, &hasPublic, &mayCreate, &taken)
	if err != nil {
		return Wrap("look at the database", err)
	}
	const firstBeyondASCII = 4 // that migration has a β; a database that is past it keeps working
	now, _ := Version(ctx, pool)
	switch {
	case now != version: // another starter has made those objects
	case version < firstBeyondASCII && encoding != "UTF8" && encoding != "SQL_ASCII":
		return fmt.Errorf("the database has the encoding %s, which cannot hold every name and label; nothing was changed: "+
			"make one with createdb --encoding=UTF8 --template=template0", encoding)
	case !hasPublic:
		return errors.New("the database has no schema public, where the registry lives; nothing was changed: create it")
	case !mayCreate:
		return fmt.Errorf("the role may not create the schema %s; nothing was changed: %w", QueueSchema, ErrOwnerMigrates)
	case len(taken) > 0:
		return fmt.Errorf("the registry needs the name of public.%s, which already exists; nothing was changed: "+
			"rename that, or give Colorbase a database of its own", strings.Join(taken, ", public."))
	}
	return nil
}

// extendGrants returns SQL that lets the readers of instances read the tables
// and views of some migrations too, so that an upgrade shuts no analyst out.
func extendGrants(files []string) string {
	return `DO $$
	DECLARE
		statement text;
	BEGIN
		FOR statement IN
			SELECT format('GRANT SELECT ON %s TO %s', name, CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END)
			FROM unnest('{` + strings.Join(Created(files, "TABLE|VIEW"), ",") + `}'::text[]) name, pg_class, aclexplode(relacl)
			WHERE oid = to_regclass('instances') AND privilege_type = 'SELECT' AND to_regclass(name) IS NOT NULL
		LOOP
			EXECUTE statement;
		END LOOP;
	END $$;`
}
