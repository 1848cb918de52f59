// Package backup copies a registry to and from a file.
//
// A backup holds the rows of the registry's own tables and nothing else, so it
// depends on no client program and on no version of PostgreSQL. It is gzipped
// text: a heading with the schema version, a COPY block for each table and a
// setval line for each sequence as pg_dump writes them, and a closing line.
package backup

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/klauspost/compress/gzip"

	"github.com/colorbase/colorbase/internal/storage/postgres"
)

const (
	heading = "-- Colorbase backup, schema version %d\n"
	closing = "-- End of the backup\n"
)

// Dump writes a consistent copy of the registry to path. It leaves out the queue and
// the workers, which daemons make anew, and the search state, which is a cache.
func Dump(ctx context.Context, pool *pgxpool.Pool, path string, overwrite bool) error {
	switch info, err := os.Lstat(path); {
	case err != nil: // there is nothing to replace
	case !info.Mode().IsRegular():
		return fmt.Errorf("%s is not a regular file", path)
	case !overwrite:
		return fmt.Errorf("%s exists; --force replaces it", path)
	}
	unfinished, err := os.CreateTemp(filepath.Dir(path), ".backup-*")
	if err != nil {
		return fmt.Errorf("write %s: %w", path, err)
	}
	defer os.Remove(unfinished.Name())
	defer unfinished.Close()
	packed := gzip.NewWriter(unfinished)
	snapshot := pgx.TxOptions{IsoLevel: pgx.RepeatableRead, AccessMode: pgx.ReadOnly}
	err = pgx.BeginTxFunc(ctx, pool, snapshot, func(tx pgx.Tx) error { return write(ctx, tx, packed) })
	if err = cmp.Or(err, packed.Close(), unfinished.Sync()); err != nil {
		return fmt.Errorf("write %s: %w", path, err)
	}
	if err := os.Rename(unfinished.Name(), path); err != nil {
		return err
	}
	dir, err := os.Open(filepath.Dir(path))
	if err == nil {
		_ = dir.Sync() // some file systems cannot
		dir.Close()
	}
	return nil
}

// write checks only its last write to w, so w must keep its first error, as a gzip.Writer does.
func write(ctx context.Context, tx pgx.Tx, w io.Writer) error {
	// With row security on, a policy could hide rows without a word.
	if _, err := tx.Exec(ctx, `SET LOCAL row_security = off`); err != nil {
		return err
	}
	var version int
	if err := tx.QueryRow(ctx, `SELECT version FROM public.colorbase_migrations`).Scan(&version); err != nil {
		return err
	}
	if version != postgres.Latest() {
		return errors.New("another colorbase has just upgraded the registry: use that one")
	}
	registry, err := describe(ctx, tx, "public")
	if err != nil {
		return err
	}
	fmt.Fprintf(w, heading, version)
	for _, t := range registry.tables {
		if t.Name == "workers" || t.Name == "queued_jobs" || t.Name == "search_states" {
			continue
		}
		columns := strings.Join(t.Columns, ", ")
		fmt.Fprintf(w, "COPY public.%s (%s) FROM stdin;\n", t.Name, columns)
		if _, err := tx.Conn().PgConn().CopyTo(ctx, w, fmt.Sprintf("COPY public.%s (%s) TO STDOUT", t.Name, columns)); err != nil {
			return err
		}
		fmt.Fprint(w, endOfRows)
		if t.Sequence != "" {
			fmt.Fprintf(w, "SELECT pg_catalog.setval('public.%s', %d, true);\n", t.Sequence, t.LastID)
		}
	}
	_, err = io.WriteString(w, closing)
	return err
}
