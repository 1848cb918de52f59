// Package backup copies a registry to and from a file, with PostgreSQL's own
// programs.
package backup

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/colorbase/colorbase/internal/postgres"
	"github.com/colorbase/colorbase/internal/postgres/localpg"
)

// Dump writes the database to path in pg_dump's custom format. The queue is left
// out, since it follows from what is stale.
func Dump(ctx context.Context, pool *pgxpool.Pool, binDir, path string, overwrite bool) error {
	if info, err := os.Lstat(path); err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("%s is not a regular file", path)
	} else if err == nil && !overwrite {
		return fmt.Errorf("%s exists; --force replaces it", path)
	}
	dump, err := client(ctx, pool, binDir, "pg_dump", connection(pool), "--no-password", "--format=custom",
		"--exclude-schema="+postgres.QueueSchema, "--exclude-table-data=public.workers")
	if err != nil {
		return err
	}
	draft, err := os.CreateTemp(filepath.Dir(path), ".backup-*")
	if err != nil {
		return fmt.Errorf("write %s: %w", path, err)
	}
	defer os.Remove(draft.Name())
	defer draft.Close()
	dump.Stdout = draft
	if err := dump.explain(dump.Run()); err != nil {
		return err
	}
	if err := draft.Sync(); err != nil {
		return err
	}
	return os.Rename(draft.Name(), path)
}

func connection(pool *pgxpool.Pool) string {
	return "--dbname=" + postgres.ClientURL(pool.Config().ConnString(), false)
}

// program is one of PostgreSQL's client programs.
type program struct {
	*exec.Cmd
	stderr bytes.Buffer
}

// client prepares a program that suits the server. The password goes through the
// environment, where other users cannot see it.
func client(ctx context.Context, pool *pgxpool.Pool, binDir, name string, args ...string) (*program, error) {
	var major int
	if err := pool.QueryRow(ctx, `SELECT current_setting('server_version_num')::int / 10000`).Scan(&major); err != nil {
		return nil, err
	}
	path, err := localpg.ClientProgram(ctx, binDir, name, major)
	if err != nil {
		return nil, err
	}
	p := &program{Cmd: exec.CommandContext(ctx, path, args...)}
	p.Stderr = &p.stderr
	if password := pool.Config().ConnConfig.Password; password != "" {
		p.Env = append(os.Environ(), "PGPASSWORD="+password)
	}
	return p, nil
}

// explain adds what the program said to its error, which may be nil.
func (p *program) explain(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w: %s", filepath.Base(p.Path), err, strings.TrimSpace(p.stderr.String()))
}
