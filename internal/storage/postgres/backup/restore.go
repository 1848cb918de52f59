package backup

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/colorbase/colorbase/internal/storage/postgres"
	"github.com/colorbase/colorbase/internal/storage/postgres/roles"
)

// stage is the schema in which an older backup is brought up to date.
const stage = "colorbase_restore"

// Restore replaces the rows of a migrated registry with those of a backup. Unless
// overwrite is set, the registry must be empty. All of it is one transaction, so
// a failure changes nothing. The notes say what the file may hold that is not the
// registry's, and was passed over, and what has become of its roles.
func Restore(ctx context.Context, pool *pgxpool.Pool, binDir, path string, overwrite bool) (notes []string, err error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	r := restorer{}
	if r.archive, err = openArchive(ctx, file, binDir); err == nil {
		err = pgx.BeginFunc(ctx, pool, func(tx pgx.Tx) error { return r.restore(ctx, tx, overwrite) })
	}
	if err != nil {
		return nil, fmt.Errorf("%s was not restored, and the database is unchanged: %w", path, err)
	}
	if len(r.skipped) > 0 {
		notes = append(notes, fmt.Sprintf("The file also holds %s. That is not part of the registry, and was passed over.", strings.Join(r.skipped, ", ")))
	}
	if r.wholeDatabase {
		notes = append(notes, `The file is a dump of the whole database. If that had tables, views or functions of your own, "pg_restore --list" `+
			`shows them, and "pg_restore --no-owner --table NAME --dbname URL FILE" restores a table or view.`)
	}
	return append(notes, r.roleNotes...), nil
}

type restorer struct {
	*archive
	skipped, roleNotes []string
}

func (r *restorer) restore(ctx context.Context, tx pgx.Tx, overwrite bool) error {
	if r.version < 1 {
		return errForeign
	} else if r.version > postgres.Latest() {
		return errors.New("the backup is from a newer Colorbase; upgrade this one first")
	}
	registry, err := describe(ctx, tx, "public")
	if err != nil {
		return err
	}
	var busy, used bool
	if _, err := tx.Exec(ctx, `SET LOCAL search_path = public; LOCK instances, citations, cited_results, workers`); err != nil {
		return err
	}
	err = tx.QueryRow(ctx, `SELECT EXISTS (SELECT FROM live_workers),
		EXISTS (SELECT FROM instances) OR EXISTS (SELECT FROM amendments) OR EXISTS (SELECT FROM citations WHERE NOT shipped)
		OR EXISTS (SELECT FROM cited_results WHERE NOT shipped)`).Scan(&busy, &used)
	switch {
	case err != nil:
		return err
	case busy:
		return errors.New("a daemon or a run is using this registry; stop it first")
	case used && !overwrite:
		return errors.New("the registry is not empty; --force replaces it")
	}
	if _, err := tx.Exec(ctx, `DELETE FROM `+postgres.QueueSchema+`.river_job`); err != nil {
		return err
	}
	r.roleNotes, err = roles.KeepThrough(ctx, tx, func() error {
		if r.version == postgres.Latest() {
			return r.load(ctx, registry)
		}
		return r.upgrade(ctx, registry)
	})
	return err
}

// load fills a schema of the backup's own version.
func (r *restorer) load(ctx context.Context, into schema) error {
	return into.refill(ctx, r.lastIDs, func() error {
		return r.blocks(func(name string, columns []string, rows io.Reader) error {
			bare, public := strings.CutPrefix(name, "public.")
			if t, ours := into.table(bare); ours && public {
				return r.copyRows(ctx, into, t, columns, rows)
			}
			if bare != "colorbase_migrations" {
				r.skipped = append(r.skipped, name)
			}
			return nil
		})
	})
}

// copyRows drops what is in a column that a user added to the source only.
func (r *restorer) copyRows(ctx context.Context, into schema, t table, columns []string, rows io.Reader) error {
	var add, drop string
	name := into.name + "." + t.Name
	for _, column := range columns {
		if !slices.Contains(t.Columns, column) {
			add += fmt.Sprintf("ALTER TABLE %s ADD %s text;", name, column)
			drop += fmt.Sprintf("ALTER TABLE %s DROP %s;", name, column)
			r.skipped = append(r.skipped, "public."+t.Name+"."+column)
		}
	}
	if _, err := into.tx.Exec(ctx, add); err != nil {
		return err
	}
	if _, err := into.tx.Conn().PgConn().CopyFrom(ctx, rows, fmt.Sprintf("COPY %s (%s) FROM STDIN", name, strings.Join(columns, ", "))); err != nil {
		return err
	}
	_, err := into.tx.Exec(ctx, drop)
	return err
}

// upgrade takes the rows through the migrations in a schema of their own. Taking
// the registry down to their version would drop views that users' views rest on.
func (r *restorer) upgrade(ctx context.Context, registry schema) error {
	tx := registry.tx
	migrate := func(files []string) (schema, error) {
		script := "SET LOCAL search_path = public;" + strings.Join(files, ";\n")
		if _, err := tx.Exec(ctx, strings.ReplaceAll(script, "search_path = public", "search_path = "+stage)); err != nil {
			return schema{}, err
		}
		return describe(ctx, tx, stage)
	}
	staged, err := migrate(append([]string{"CREATE SCHEMA " + stage}, postgres.Ups()[:r.version]...))
	if err == nil {
		err = r.load(ctx, staged)
	}
	if err == nil {
		staged, err = migrate(postgres.Ups()[r.version:])
	}
	if err != nil {
		return err
	}
	var script strings.Builder
	for _, t := range staged.tables {
		fmt.Fprintf(&script, "INSERT INTO public.%s (%s) OVERRIDING SYSTEM VALUE SELECT %[2]s FROM %s.%[1]s;", t.Name, strings.Join(t.Columns, ", "), stage)
	}
	return registry.refill(ctx, r.lastIDs, func() error {
		_, err := tx.Exec(ctx, "SET LOCAL search_path = public;"+script.String()+"DROP SCHEMA "+stage+" CASCADE")
		return err
	})
}
