package postgres

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/golang-migrate/migrate/v4"
	"github.com/golang-migrate/migrate/v4/database"
	migratepgx "github.com/golang-migrate/migrate/v4/database/pgx/v5"
	"github.com/golang-migrate/migrate/v4/source/iofs"
	"github.com/jackc/pgerrcode"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/jackc/pgx/v5/stdlib"

	"github.com/colorbase/colorbase/migrations"
)

const versionTable = "colorbase_migrations"

// ErrOwnerMigrates tells a role that finds the schema missing or out of date what to do about it.
var ErrOwnerMigrates = errors.New("connect once as the owner of the database")

// Migrate brings the registry and its queue up to date. It is safe beside other
// callers and after one was killed, and writes nothing if nothing is due, so a
// read-only role can call it.
func Migrate(ctx context.Context, pool *pgxpool.Pool) error {
	version, err := Version(ctx, pool)
	if err != nil {
		return err
	}
	latest := Latest()
	if version > latest {
		return fmt.Errorf("the database has schema version %d, and this colorbase knows only up to %d: upgrade colorbase", version, latest)
	}
	if version < latest {
		if err := checkMigratable(ctx, pool, version); err != nil {
			return err
		}
		if err := MigrateTo(pool, latest); err != nil {
			return err
		}
	}
	return migrateQueue(ctx, pool)
}

// Version returns the schema version of the database, which is 0 for an empty
// one.
func Version(ctx context.Context, pool *pgxpool.Pool) (int, error) {
	var version int
	err := pool.QueryRow(ctx, `SELECT version FROM public.`+versionTable).Scan(&version)
	if err != nil && !errors.Is(err, pgx.ErrNoRows) && Code(err) != pgerrcode.UndefinedTable {
		return 0, fmt.Errorf("read the schema version: %w", err)
	}
	return version, nil
}

// MigrateTo moves the schema up or down to a version; 0 removes it.
func MigrateTo(pool *pgxpool.Pool, version int) error {
	source, err := iofs.New(migrations.FS, ".")
	if err != nil {
		return fmt.Errorf("read the migrations: %w", err)
	}
	db := stdlib.OpenDBFromPool(pool)
	defer db.Close()
	driver, err := migratepgx.WithInstance(db, &migratepgx.Config{SchemaName: "public", MigrationsTable: versionTable})
	if err != nil {
		return migrationError(err)
	}
	defer driver.Close()
	m, err := migrate.NewWithInstance("iofs", source, "pgx", &atomicDriver{Driver: driver, target: version})
	if err != nil {
		return migrationError(err)
	}
	m.LockTimeout = 1<<63 - 1 // another starter's migration takes as long as it takes
	if version == 0 {
		err = m.Down()
	} else {
		err = m.Migrate(uint(version))
	}
	if err != nil && !errors.Is(err, migrate.ErrNoChange) {
		return migrationError(err)
	}
	return nil
}

// migrationError drops the whole SQL file that golang-migrate quotes.
func migrationError(err error) error {
	if failed, ok := errors.AsType[database.Error](err); ok {
		err = failed.OrigErr
	} else if failed, ok := errors.AsType[*database.Error](err); ok {
		err = failed.OrigErr
	}
	if Code(err) == pgerrcode.InsufficientPrivilege {
		return fmt.Errorf("migrate the database: %w: %w", err, ErrOwnerMigrates)
	}
	return fmt.Errorf("migrate the database: %w", err)
}

// atomicDriver commits all the files together with their version. golang-migrate
// would mark each version dirty, run its file and clear the mark in three commits,
// so a failure would leave half a schema, and a kill one that nobody could judge.
type atomicDriver struct {
	database.Driver
	target int
	next   int
	files  []string
}

func (d *atomicDriver) SetVersion(version int, _ bool) error {
	d.next = version
	return nil
}

// Run collects the files, and with the last sends them as one multi-statement
// query, which the server runs as one transaction.
func (d *atomicDriver) Run(file io.Reader) error {
	content, err := io.ReadAll(file)
	d.files = append(d.files, string(content))
	if err != nil || max(d.next, 0) != d.target {
		return err
	}
	return d.Driver.Run(strings.NewReader(fmt.Sprintf(
		"SET LOCAL search_path = public; %s; %s DELETE FROM %[3]s; INSERT INTO %[3]s SELECT %[4]d, false WHERE %[4]d > 0",
		strings.Join(d.files, ";\n"), extendGrants(d.files)+RenewRights(), versionTable, d.target)))
}
