package backup

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/colorbase/colorbase/internal/postgres"
	"github.com/colorbase/colorbase/migrations"
)

// Restore replaces the registry of a migrated database with a backup, and
// migrates that in turn. Unless overwrite is set, the registry must be empty.
// All of it is one transaction, so a failure changes nothing.
func Restore(ctx context.Context, pool *pgxpool.Pool, binDir, path string, overwrite bool) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	before, err := clearing(overwrite)
	if err != nil {
		return err
	}
	unpack, err := client(ctx, pool, binDir, "pg_restore", "--no-owner", "--no-privileges", "--file=-")
	if err != nil {
		return err
	}
	psql, err := client(ctx, pool, binDir, "psql", connection(pool), "--no-password", "--no-psqlrc", "--quiet",
		"--set=ON_ERROR_STOP=1", "--set=VERBOSITY=terse")
	if err != nil {
		return err
	}
	script, err := psql.StdinPipe()
	if err != nil {
		return err
	}
	if err := psql.Start(); err != nil {
		return err
	}
	// Without the COMMIT, which follows only a whole backup, psql rolls back.
	unpack.Stdin, unpack.Stdout = file, script
	_, err = io.WriteString(script, before)
	if err == nil {
		err = unpack.explain(unpack.Run())
	}
	if err == nil {
		_, err = fmt.Fprintf(script, committing, postgres.Latest())
	}
	script.Close()
	// If psql gave up first, pg_restore died of the broken pipe and said nothing.
	if refused := psql.explain(psql.Wait()); refused != nil && unpack.stderr.Len() == 0 {
		err = refused
	}
	if err != nil {
		return fmt.Errorf("%s was not restored, and the database is unchanged:\n%w", path, err)
	}
	pool.Reset() // prepared statements refer to the tables that were dropped
	return postgres.Migrate(ctx, pool)
}

// clearing returns the SQL that opens the transaction and empties the registry.
func clearing(overwrite bool) (string, error) {
	var script strings.Builder
	fmt.Fprintf(&script, `BEGIN;
SET LOCAL search_path = public;
LOCK instances, citations, workers;
DO $$ BEGIN
    IF EXISTS (SELECT FROM live_workers) THEN
        RAISE 'a daemon or a run is using this registry; stop it first';
    ELSIF NOT %t AND (EXISTS (SELECT FROM instances) OR EXISTS (SELECT FROM citations WHERE NOT shipped)) THEN
        RAISE 'the registry is not empty; --force replaces it';
    END IF;
END $$;
DELETE FROM %s;
DROP TABLE colorbase_migrations;
`, overwrite, postgres.QueueTable)
	downs, err := fs.Glob(migrations.FS, "*.down.sql")
	if err != nil {
		return "", err
	}
	for _, name := range slices.Backward(downs) {
		down, err := fs.ReadFile(migrations.FS, name)
		if err != nil {
			return "", err
		}
		script.Write(down)
	}
	return script.String(), nil
}

const committing = `
DO $$ BEGIN
    IF to_regclass('public.colorbase_migrations') IS NULL THEN
        RAISE 'the file is not a backup of a Colorbase registry';
    END IF;
    IF (SELECT version FROM public.colorbase_migrations) > %d THEN
        RAISE 'the backup is from a newer Colorbase; upgrade this one first';
    END IF;
END $$;
ANALYZE public.instances, public.runs, public.colorings, public.standings, public.schedule_progress;
COMMIT;
`
