// Package queries holds the queries that the commands, the dashboard, the JSON API and the
// static site share. It reads only, and needs no right but SELECT on the public schema.
//
// The JSON names of its types are those of the API, and are promised for good.
package queries

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/internal/storage/postgres"
)

// A pool of its own, and a small one, keeps visitors from starving a daemon of
// connections.
const connections = 4

// Settings local to the transaction also hold behind a transaction pooler.
// Compiling a plan costs more than any of these queries, and one cached plan
// cannot suit every combination of filters.
const begin = `BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY;
	SET LOCAL statement_timeout = '30s'; SET LOCAL jit = off; SET LOCAL plan_cache_mode = force_custom_plan`

// Reader runs the queries of this package on a registry, and cannot write to it. It is safe for concurrent use.
type Reader struct{ pool *pgxpool.Pool }

// New returns a Reader on the same database as a pool, with connections of its
// own.
func New(ctx context.Context, like *pgxpool.Pool) (*Reader, error) {
	config := postgres.Like(like, connections)
	config.AfterConnect = func(_ context.Context, conn *pgx.Conn) error {
		conn.TypeMap().RegisterType(&pgtype.Type{
			Name: "timestamptz", OID: pgtype.TimestamptzOID, Codec: &pgtype.TimestamptzCodec{ScanLocation: time.UTC},
		})
		return nil
	}
	pool, err := pgxpool.NewWithConfig(ctx, config)
	if err != nil {
		return nil, fmt.Errorf("open the record book: %w", err)
	}
	return &Reader{pool}, nil
}

// Close waits for the reads under way and closes all connections.
func (r *Reader) Close() { r.pool.Close() }

// Snapshot is the registry as it stood at one moment. It is for one goroutine.
type Snapshot struct {
	tx     pgx.Tx
	public *public // nil unless it is kept to what may be published
}

// Read calls read with a snapshot, in which PostgreSQL refuses every write.
func (r *Reader) Read(ctx context.Context, read func(Snapshot) error) error {
	return pgx.BeginTxFunc(ctx, r.pool, pgx.TxOptions{BeginQuery: begin}, func(tx pgx.Tx) error {
		return read(Snapshot{tx: tx})
	})
}

// Query lets the packages that own the SQL of comparisons read the snapshot.
func (s Snapshot) Query(ctx context.Context, sql string, args ...any) (pgx.Rows, error) {
	return s.tx.Query(ctx, sql, args...)
}

// NotFoundError says what the registry does not hold.
type NotFoundError string

func (e NotFoundError) Error() string { return string(e) }

// Real is a measured number. JSON has no NaN or infinity, so there they are null.
type Real float64

// MarshalJSON implements [json.Marshaler].
func (r Real) MarshalJSON() ([]byte, error) {
	if math.IsNaN(float64(r)) || math.IsInf(float64(r), 0) {
		return []byte("null"), nil
	}
	return json.Marshal(float64(r))
}

// Listing is some rows of a view, in order. A command prints all their columns with
// [Table], and a page reads those that it shows.
type Listing interface {
	// from returns the statement from its FROM on.
	from() (string, pgx.NamedArgs)
}

// Table returns the rows of a listing.
func Table(ctx context.Context, db table.Querier, l Listing) (*table.Table, error) {
	from, args := l.from()
	return table.Query(ctx, db, "SELECT * "+from, args)
}

// list reads some columns of a listing into structs.
func list[T any](ctx context.Context, s Snapshot, what, columns string, l Listing) ([]T, error) {
	from, args := l.from()
	return collect[T](ctx, s, what, "SELECT "+columns+" "+from, args)
}

// collect reads rows into structs by column name.
func collect[T any](ctx context.Context, db table.Querier, what, sql string, args ...any) ([]T, error) {
	rows, _ := db.Query(ctx, sql, args...)
	items, err := pgx.CollectRows(rows, pgx.RowToStructByNameLax[T])
	return items, postgres.Wrap("read "+what, err)
}

// column reads rows of one column.
func column[T any](ctx context.Context, db table.Querier, what, sql string, args ...any) ([]T, error) {
	items, err := postgres.Column[T](ctx, db, sql, args...)
	return items, postgres.Wrap("read "+what, err)
}

// only returns the row of a query that has at most one.
func only[T any](rows []T, err error, missing string) (row T, _ error) {
	if err != nil {
		return row, err
	}
	if len(rows) == 0 {
		return row, NotFoundError(missing)
	}
	return rows[0], nil
}

// Window selects a stretch of a list that is ordered by a descending key. Unlike
// a page number, it stays in place while new rows arrive.
type Window struct {
	Before int64 // only keys below this; 0 starts at the newest
	Limit  int   // 0 is no limit
}
