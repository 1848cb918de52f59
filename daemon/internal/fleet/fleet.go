// Package fleet registers a worker, keeps it alive, and takes back the work of
// workers that have died.
package fleet

import (
	"context"
	"crypto/rand"
	"fmt"
	"os"
	"reflect"
	"strings"
	"sync"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/colorbase/colorbase/daemon/internal/outage"
	"github.com/colorbase/colorbase/internal/base/buildinfo"
	"github.com/colorbase/colorbase/internal/base/machine"
	"github.com/colorbase/colorbase/internal/storage/postgres"
)

// beatsPerTimeout is how many heartbeats fit into lost_after.
const beatsPerTimeout = 6

// Role is the kind of process that a worker is.
type Role string

// The roles.
const (
	Daemon Role = "daemon"
	Bench  Role = "bench"
	Solve  Role = "solve"
)

// Worker is a process that runs solvers.
type Worker struct {
	ID        string
	Role      Role
	Threads   int
	LostAfter time.Duration
	Offer
}

// Offer tells the plan which work suits a worker.
type Offer struct {
	Algorithms map[string]Program // by name
	Schedules  []string           // those in its config
	Hunts      bool
	OnlyFor    []string // unless nil, the only schedules and benches that it works for
}

// Program is an algorithm as one worker has it.
type Program struct {
	Version     string `json:"version"`
	Fingerprint string `json:"fingerprint"`
}

// NewID returns an identity for a worker in this process.
func NewID() string {
	return fmt.Sprintf("%.60s-%d-%s", buildinfo.Host(), os.Getpid(), strings.ToLower(rand.Text()[:6]))
}

// Member is a registered worker with a heartbeat. It is safe for concurrent use.
type Member struct {
	pool  *pgxpool.Pool
	watch *outage.Watch
	// The heartbeat has a connection of its own, so that busy runs cannot starve it.
	beatPool    *pgxpool.Pool
	stopBeating context.CancelFunc
	beating     sync.WaitGroup

	mu          sync.Mutex
	worker      Worker
	written     Offer // by the last heartbeat
	beatAt      time.Time
	steadySince time.Time // when the heartbeat resumed after it was last held up
}

// Join registers a worker, and keeps it alive until Leave.
func Join(ctx context.Context, pool *pgxpool.Pool, watch *outage.Watch, worker Worker) (*Member, error) {
	beatPool, err := pgxpool.NewWithConfig(ctx, postgres.Like(pool, 1))
	if err != nil {
		return nil, err
	}
	m := &Member{pool: pool, watch: watch, beatPool: beatPool, worker: worker}
	if err := m.beat(ctx); err != nil {
		beatPool.Close()
		return nil, err
	}
	// The heartbeat outlasts ctx, because runs record their end after it.
	alive, stop := context.WithCancel(context.WithoutCancel(ctx))
	m.stopBeating = stop
	m.beating.Go(func() { m.keepBeating(alive) })
	return m, nil
}

// Leave signs the worker off, and gives its queue back to the plan. Its runs must have returned.
func (m *Member) Leave() {
	m.stopBeating()
	m.beating.Wait()
	m.beatPool.Close()
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Second)
	defer cancel()
	_, err := m.pool.Exec(ctx, `WITH queue AS (DELETE FROM queued_jobs WHERE worker_id = $1) DELETE FROM workers WHERE id = $1`, m.worker.ID)
	if err != nil {
		m.watch.Log.Debug("could not sign off; the registration expires by itself", "error", err)
	}
}

// SetOffer takes effect by the time it returns. An offer that is in effect already costs nothing.
func (m *Member) SetOffer(ctx context.Context, offer Offer) error {
	m.mu.Lock()
	// A beat may be on its way with the offer before, so that must be the same too.
	inEffect := reflect.DeepEqual(offer, m.written) && reflect.DeepEqual(offer, m.worker.Offer)
	m.worker.Offer = offer
	m.mu.Unlock()
	if inEffect {
		return nil
	}
	return m.beat(ctx)
}

// BeatInterval returns the time between heartbeats.
func (m *Member) BeatInterval() time.Duration { return m.worker.LostAfter / beatsPerTimeout }

func (m *Member) keepBeating(ctx context.Context) {
	ticker := time.NewTicker(m.BeatInterval())
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
			if err := m.beat(ctx); err != nil && ctx.Err() == nil {
				m.watch.Log.Error("heartbeat failed", "error", err)
			}
		}
	}
}

// beat keeps the worker and its runs alive for its LostAfter, on the database's clock.
func (m *Member) beat(ctx context.Context) error {
	lostAfter := m.worker.LostAfter
	err := m.watch.Retry(ctx, max(lostAfter/3, 5*time.Second), func(ctx context.Context) error {
		// Beats hold the one connection throughout, so that an older offer cannot overwrite a newer.
		return m.beatPool.AcquireFunc(ctx, func(conn *pgxpool.Conn) error {
			m.mu.Lock()
			w := m.worker
			m.mu.Unlock()
			_, err := conn.Exec(ctx, `INSERT INTO workers (id, role, host, pid, revision, threads, cores, expires_at, algorithms, schedules, hunts, only_for)
				VALUES ($1, $2, $3, $4, $5, $6, $7, now() + $8::interval, coalesce($9::jsonb, '{}'), coalesce($10::text[], '{}'), $11, $12)
				ON CONFLICT (id) DO UPDATE SET heartbeat_at = now(), expires_at = excluded.expires_at,
					algorithms = excluded.algorithms, schedules = excluded.schedules, hunts = $11, only_for = $12`,
				w.ID, string(w.Role), buildinfo.Host(), os.Getpid(), buildinfo.Revision(), w.Threads, machine.Cores(), lostAfter,
				w.Algorithms, w.Schedules, w.Hunts, w.OnlyFor)
			if err == nil {
				m.mu.Lock()
				m.written = w.Offer
				m.mu.Unlock()
			}
			return err
		})
	})
	if err != nil {
		return postgres.Wrap("heartbeat", err)
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	if !m.beatAt.IsZero() && time.Since(m.beatAt) >= lostAfter/2 {
		m.steadySince = time.Now()
	}
	m.beatAt = time.Now()
	return nil
}

// steady reports whether this worker has been in touch long enough to judge
// others dead. After an outage, they too need time to report again.
func (m *Member) steady() bool {
	m.mu.Lock()
	defer m.mu.Unlock()
	grace := m.worker.LostAfter / 2
	return time.Since(m.beatAt) < grace && time.Since(m.steadySince) >= grace
}

// Rescue marks the runs of dead workers lost, which makes their work due again, and returns
// how many. It also marks this worker's own runs whose end could not be recorded, which are
// the open ones whose token is not among those of its running jobs.
func (m *Member) Rescue(ctx context.Context, tokens []int64) (lost int, err error) {
	if !m.steady() {
		return 0, nil
	}
	var batch pgx.Batch
	batch.Queue(`WITH lost AS (UPDATE runs SET status = 'lost', ended_at = now()
			WHERE id IN (SELECT id FROM runs WHERE status = 'running' AND CASE WHEN worker_id = $1
				THEN job_token <> ALL (coalesce($2::bigint[], '{}')) AND started_at < now() - $3::interval
				ELSE NOT EXISTS (SELECT FROM live_workers WHERE worker = runs.worker_id) END FOR NO KEY UPDATE SKIP LOCKED) RETURNING id)
		SELECT count(*) FROM lost`, m.worker.ID, tokens, m.worker.LostAfter).QueryRow(func(row pgx.Row) error { return row.Scan(&lost) })
	batch.Queue(`DELETE FROM workers WHERE expires_at < now() - interval '1 day'`)
	err = m.pool.SendBatch(ctx, &batch).Close()
	return lost, postgres.Wrap("rescue lost work", err)
}
