package pgtest

import (
	"context"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/pgxpool"
)

// Exec runs a statement that must succeed.
func Exec(tb testing.TB, pool *pgxpool.Pool, sql string, args ...any) {
	tb.Helper()
	if _, err := pool.Exec(context.Background(), sql, args...); err != nil {
		tb.Fatalf("%s: %v", sql, err)
	}
}

// Value returns the one value that a query selects.
func Value[T any](tb testing.TB, pool *pgxpool.Pool, sql string, args ...any) T {
	tb.Helper()
	var value T
	if err := pool.QueryRow(context.Background(), sql, args...).Scan(&value); err != nil {
		tb.Fatalf("%s: %v", sql, err)
	}
	return value
}

// Expect fails the test unless a query selects the wanted text.
func Expect(tb testing.TB, pool *pgxpool.Pool, sql, want string) {
	tb.Helper()
	if got := Value[string](tb, pool, `SELECT coalesce(string_agg(r::text, ' '), '') FROM (`+sql+`) r`); got != want {
		tb.Errorf("%s:\n got %s\nwant %s", sql, got, want)
	}
}

// Await returns once another process has made a SQL condition true. It looks
// past errors, as the database may be restarting.
func Await(tb testing.TB, pool *pgxpool.Pool, condition string) {
	tb.Helper()
	for giveUp := time.Now().Add(90 * time.Second); ; time.Sleep(10 * time.Millisecond) {
		var holds bool
		err := pool.QueryRow(context.Background(), `SELECT (`+condition+`) IS TRUE`).Scan(&holds)
		if holds {
			return
		}
		if time.Now().After(giveUp) {
			tb.Fatalf("%s never became true (last error: %v)", condition, err)
		}
	}
}

// Refuse fails the test unless a statement fails, and for a cause.
func Refuse(tb testing.TB, pool *pgxpool.Pool, sql, cause string) {
	tb.Helper()
	if _, err := pool.Exec(context.Background(), sql); err == nil || !strings.Contains(err.Error(), cause) {
		tb.Errorf("%s: got %v, want %q", sql, err, cause)
	}
}

// Pool returns plain connections that last as long as the test.
func Pool(tb testing.TB, url string) *pgxpool.Pool {
	tb.Helper()
	pool, err := pgxpool.New(context.Background(), url)
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(pool.Close)
	return pool
}
