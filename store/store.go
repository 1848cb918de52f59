// Package store reads and writes a Colorbase registry in PostgreSQL. It knows
// no algorithm.
//
// The database itself verifies every coloring and clique, and keeps only those
// that set a record. Any other certificate counts once this package has checked
// it. For anything that this package lacks, query the documented
// views through [Store.Pool].
package store

import (
	"context"

	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/colorbase/colorbase/internal/storage/postgres"
)

// Store is an open registry. It is safe for concurrent use.
type Store struct {
	pool *pgxpool.Pool
}

// Open connects to PostgreSQL 15 or later and creates or migrates the schema.
// It refuses a database that a newer Colorbase has migrated.
func Open(ctx context.Context, url string) (*Store, error) {
	config, err := postgres.ParseURL(url)
	if err != nil {
		return nil, err
	}
	pool, err := postgres.Connect(ctx, config)
	if err != nil {
		return nil, err
	}
	s := &Store{pool: pool}
	if err = postgres.Migrate(ctx, pool); err == nil {
		// The last step of an upgrade, which a kill may have cut short.
		_, err = s.checkBounds(ctx, "inherited")
	}
	if err != nil {
		pool.Close()
		return nil, err
	}
	return s, nil
}

// Close waits for the queries under way and closes all connections.
func (s *Store) Close() { s.pool.Close() }

// Pool returns the connections of the store, which still owns them.
func (s *Store) Pool() *pgxpool.Pool { return s.pool }
