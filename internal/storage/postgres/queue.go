package postgres

import (
	"context"
	"fmt"
	"log/slog"

	"github.com/jackc/pgerrcode"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
	"github.com/riverqueue/river/rivermigrate"
)

// queueLock is the advisory lock that River's migrator does not take itself.
const queueLock = 0x636f6c6f72 // "color"

func migrateQueue(ctx context.Context, pool *pgxpool.Pool) error {
	migrator, err := queueMigrator(pool)
	if err != nil {
		return err
	}
	state, err := migrator.Validate(ctx, nil)
	if err == nil && state.OK || Code(err) == pgerrcode.InsufficientPrivilege {
		return nil // up to date, or a role that has no use for the queue
	}

	// The lock and the migrations share one connection. If this process is
	// killed, the lock then outlasts whatever the server is still doing for it.
	single, err := pgxpool.NewWithConfig(ctx, Like(pool, 1))
	if err != nil {
		return fmt.Errorf("migrate the queue: %w", err)
	}
	defer single.Close()
	if migrator, err = queueMigrator(single); err != nil {
		return err
	}
	_, err = single.Exec(ctx, `SELECT pg_advisory_lock($1)`, queueLock)
	if err == nil {
		_, err = single.Exec(ctx, `CREATE SCHEMA IF NOT EXISTS `+QueueSchema)
	}
	if err == nil {
		_, err = migrator.Migrate(ctx, rivermigrate.DirectionUp, nil)
	}
	if err != nil {
		return fmt.Errorf("migrate the queue: %w", err)
	}
	return nil
}

func queueMigrator(pool *pgxpool.Pool) (*rivermigrate.Migrator[pgx.Tx], error) {
	return rivermigrate.New(riverpgxv5.New(pool), &rivermigrate.Config{Schema: QueueSchema, Logger: slog.New(slog.DiscardHandler)})
}
