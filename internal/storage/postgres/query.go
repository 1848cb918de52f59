package postgres

import (
	"context"
	"errors"

	"github.com/jackc/pgx/v5"
)

// Querier is a connection, a pool or a transaction.
type Querier interface {
	Query(ctx context.Context, sql string, args ...any) (pgx.Rows, error)
}

// RowQuerier is one of those, for a query that has one row.
type RowQuerier interface {
	QueryRow(ctx context.Context, sql string, args ...any) pgx.Row
}

// Rows reads the rows of a query into structs, whose fields are in the order of its columns.
func Rows[T any](ctx context.Context, db Querier, sql string, args ...any) ([]T, error) {
	rows, _ := db.Query(ctx, sql, args...) // the rows keep the error
	return pgx.CollectRows(rows, pgx.RowToStructByPos[T])
}

// First is [Rows] for the first row. If there is none, it returns the zero T and no error.
func First[T any](ctx context.Context, db Querier, sql string, args ...any) (T, error) {
	rows, _ := db.Query(ctx, sql, args...)
	row, err := pgx.CollectOneRow(rows, pgx.RowToStructByPos[T])
	if errors.Is(err, pgx.ErrNoRows) {
		return row, nil
	}
	return row, err
}

// Column reads the rows of a query that has one column.
func Column[T any](ctx context.Context, db Querier, sql string, args ...any) ([]T, error) {
	rows, _ := db.Query(ctx, sql, args...)
	return pgx.CollectRows(rows, pgx.RowTo[T])
}

// RevisionEnding matches the end of the name of an earlier revision, such as "exams@2", and captures its number.
// It means the same to PostgreSQL and to Go.
const RevisionEnding = `@([0-9]+)$`
