// Package ledger is the SQL of running solvers: runs, workers, schedules and
// the state of the queue.
//
// Every write is idempotent, so that it can be retried after a lost connection,
// and takes one round trip, so that a frozen process holds no lock.
package ledger

import (
	"github.com/jackc/pgx/v5/pgxpool"
)

// Ledger is safe for concurrent use.
type Ledger struct{ pool *pgxpool.Pool }

// New returns a ledger on a migrated database.
func New(pool *pgxpool.Pool) *Ledger { return &Ledger{pool} }
