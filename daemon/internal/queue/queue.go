// Package queue carries jobs from a planner to a worker, on River. Each worker has one
// queue, and each River job is one delivery. Whether a job is still wanted is decided
// as it starts, so a delivery that comes late, twice or never does no harm.
package queue

import (
	"context"
	"crypto/sha256"
	"fmt"
	"log/slog"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
	"github.com/riverqueue/river/rivertype"

	"github.com/colorbase/colorbase/daemon/internal/outage"
	"github.com/colorbase/colorbase/daemon/internal/runstore"
	"github.com/colorbase/colorbase/internal/storage/postgres"
)

type delivery struct {
	Jobs []runstore.Job `json:"jobs"`
}

func (delivery) Kind() string { return "delivery" }

// Name returns the name of a worker's queue.
func Name(workerID string) string {
	sum := sha256.Sum256([]byte(workerID))
	return fmt.Sprintf("worker_%x", sum[:8])
}

// Queue is one worker's end of River.
type Queue struct {
	client *river.Client[pgx.Tx]
	log    *slog.Logger
}

// Open hands the jobs that are sent to a worker to receive, in order, until Close.
// With pollOnly it does without LISTEN.
func Open(ctx context.Context, pool *pgxpool.Pool, watch *outage.Watch, workerID string, pollOnly bool, receive func([]runstore.Job)) (*Queue, error) {
	workers := river.NewWorkers()
	river.AddWorker(workers, river.WorkFunc(func(_ context.Context, job *river.Job[delivery]) error {
		receive(job.Args.Jobs)
		return nil
	}))
	poll := 500 * time.Millisecond // for a notification that got lost
	if pollOnly {
		poll = 100 * time.Millisecond
	}
	client, err := river.NewClient(riverpgxv5.New(pool), &river.Config{
		ID: workerID, Schema: postgres.QueueSchema, Workers: workers, Logger: slog.New(&riverLog{log: watch.Log, watch: watch}),
		Queues:   map[string]river.QueueConfig{Name(workerID): {MaxWorkers: 1}},
		PollOnly: pollOnly, FetchPollInterval: poll, FetchCooldown: river.FetchCooldownMin, MaxAttempts: 1,
		CompletedJobRetentionPeriod: time.Minute, DiscardedJobRetentionPeriod: time.Minute, // the history is in runs
	})
	if err == nil {
		err = watch.Retry(ctx, time.Minute, func(context.Context) error { return client.Start(context.WithoutCancel(ctx)) })
	}
	return &Queue{client, watch.Log}, postgres.Wrap("open the queue", err)
}

// Close gives up after a few seconds if the database is away.
func (q *Queue) Close() {
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Second)
	defer cancel()
	if err := q.client.StopAndCancel(ctx); err != nil {
		q.log.Debug("gave up waiting for the queue to close", "error", err)
	}
}

// Send delivers jobs to any worker.
func (q *Queue) Send(ctx context.Context, workerID string, jobs []runstore.Job) error {
	_, err := q.client.Insert(ctx, delivery{jobs}, &river.InsertOpts{Queue: Name(workerID)})
	return postgres.Wrap("send jobs", err)
}

// Sweep deletes the deliveries to workers that never came for them.
func (q *Queue) Sweep(ctx context.Context) error {
	old, err := q.client.JobList(ctx, river.NewJobListParams().Kinds(delivery{}.Kind()).States(rivertype.JobStateAvailable).
		Where(`created_at < now() - interval '1 minute'`))
	if err != nil || len(old.Jobs) == 0 {
		return postgres.Wrap("sweep the queues", err)
	}
	var ids []int64
	for _, job := range old.Jobs {
		ids = append(ids, job.ID)
	}
	_, err = q.client.JobDeleteMany(ctx, river.NewJobDeleteManyParams().IDs(ids...))
	return postgres.Wrap("sweep the queues", err)
}
