package runstore

import (
	"context"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/internal/storage/postgres"
	"github.com/colorbase/colorbase/solver"
)

const (
	// mostStates is how many states are kept for an instance and algorithm. There are several after runs that overlapped.
	mostStates = 4
	// stateBytes caps all states together; the oldest go first. That leaves room for a night's runs and
	// records within 20 MB.
	stateBytes = 12 << 20
)

// States is the search state of an instance and algorithm, the newest first.
type States struct {
	RunIDs []int64
	Data   [][]byte
}

// States returns what a job can go on from.
func (s *Store) States(ctx context.Context, job Job) (states States, err error) {
	err = s.pool.QueryRow(ctx, `SELECT array_agg(run_id), array_agg(state) FROM (SELECT * FROM search_states
		WHERE (instance_id, algorithm) = ($1, $2) ORDER BY run_id DESC LIMIT $3) newest`, job.InstanceID, job.Algorithm, mostStates).
		Scan(&states.RunIDs, &states.Data)
	return states, postgres.Wrap("read the search state", err)
}

// ReplaceStates puts a run's state, if it has any, in the place of those that it read.
// It also drops the state of every instance that is closed or archived.
func (s *Store) ReplaceStates(ctx context.Context, job Job, runID int64, read States, state solver.State) error {
	var batch pgx.Batch
	batch.Queue(`INSERT INTO search_states SELECT $1, $2, $3, nullif($4::int, 0), $5 WHERE $5::bytea IS NOT NULL ON CONFLICT DO NOTHING`,
		runID, job.InstanceID, job.Algorithm, state.Miss, state.Data)
	batch.Queue(`DELETE FROM search_states WHERE run_id IN (SELECT run_id FROM search_states s
		WHERE run_id = ANY ($1)
		   OR run_id IN (SELECT run_id FROM search_states WHERE (instance_id, algorithm) = ($2, $3) ORDER BY run_id DESC OFFSET $4)
		   OR run_id IN (SELECT run_id FROM (SELECT run_id, sum(octet_length(state)) OVER (ORDER BY run_id DESC) FROM search_states) newer WHERE sum > $5)
		   OR EXISTS (SELECT FROM instances i LEFT JOIN standings best ON best.instance_id = i.id
			WHERE i.id = s.instance_id AND (archived_at IS NOT NULL OR best.colors = best.lower_bound))
		FOR UPDATE SKIP LOCKED)`, read.RunIDs, job.InstanceID, job.Algorithm, mostStates, stateBytes)
	return postgres.Wrap("store the search state", s.pool.SendBatch(ctx, &batch).Close())
}
