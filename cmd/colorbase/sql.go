package main

import (
	"context"
	"fmt"
	"io"

	"github.com/jackc/pgerrcode"
	"github.com/jackc/pgx/v5"
	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/internal/storage/postgres"
	"github.com/colorbase/colorbase/store"
)

func newSQL(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "sql QUERY",
		Short: "Run one SQL statement",
		Long: `Runs one statement on the registry, read-only unless --write is given. With - it
reads the statement from standard input. docs/sql.md describes the views.`,
		Example: `  colorbase sql "select instance, colors from best_results where not optimal"`,
		Args:    cobra.ExactArgs(1),
	}
	write := cmd.Flags().Bool("write", false, "allow the statement to change the database")
	format := outputFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		statement := args[0]
		if statement == "-" {
			input, err := io.ReadAll(cmd.InOrStdin())
			if err != nil {
				return err
			}
			statement = string(input)
		}
		db, err := a.open(cmd.Context())
		if err != nil {
			return err
		}
		rows, err := runStatement(cmd.Context(), db, statement, *write)
		switch {
		case postgres.Code(err) == pgerrcode.ReadOnlySQLTransaction && !*write:
			return fmt.Errorf("%w; --write allows it", err)
		case err != nil:
			return err
		case len(rows.Columns) == 0:
			a.notef("Done.")
			return nil
		}
		return a.print(rows, *format)
	}
	return cmd
}

// runStatement runs one statement from a user in a transaction of its own, which
// unless write is set is read-only and rolled back.
func runStatement(ctx context.Context, db *store.Store, sql string, write bool) (*table.Table, error) {
	conn, err := postgres.ConnectAsUser(ctx, db.Pool())
	if err != nil {
		return nil, err
	}
	defer conn.Close(ctx) // which rolls back
	if write {
		return table.Query(ctx, conn, sql)
	}
	tx, err := conn.BeginTx(ctx, pgx.TxOptions{AccessMode: pgx.ReadOnly})
	if err != nil {
		return nil, err
	}
	// Until its first query, a transaction could still be made writable.
	if _, err := tx.Exec(ctx, `SELECT 1`); err != nil {
		return nil, err
	}
	return table.Query(ctx, tx, sql)
}
