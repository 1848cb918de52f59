// Package outage carries database work across times when the database is away.
package outage

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"sync"
	"time"

	"github.com/jackc/pgerrcode"

	"github.com/colorbase/colorbase/internal/storage/postgres"
)

const (
	firstWait   = 50 * time.Millisecond
	longestWait = 3 * time.Second // short beside lost_after, so that a return is seen in time
	remindEvery = time.Minute
	// A cancelled statement is tried again, since an administrator may have done that. If it
	// keeps happening, a statement_timeout is the likelier cause.
	mostCancelled = 3
)

// Watch retries work for a whole process, and logs each outage once: as it
// begins, every minute while it lasts, and as it ends. It is safe for
// concurrent use.
type Watch struct {
	Log *slog.Logger
	// Revive, if set, tries to bring the database back before each retry.
	Revive func(context.Context) error

	mu       sync.Mutex
	since    time.Time // zero while the database answers
	loggedAt time.Time
	failing  int // calls whose last attempt failed
}

// Retry calls work until it succeeds, fails for good, or ctx ends. An attempt
// may have taken effect though it failed, so work must be idempotent. The
// timeout of each attempt frees it from a connection that died silently.
func (w *Watch) Retry(ctx context.Context, timeout time.Duration, work func(context.Context) error) (err error) {
	failing := false
	cancelled := 0
	defer func() { w.noteEnd(failing, err) }()
	for wait := firstWait; ; wait = min(2*wait, longestWait) {
		attempt, cancel := context.WithTimeout(ctx, timeout)
		err = work(attempt)
		cancel()
		if err == nil || ctx.Err() != nil {
			return err
		}
		if postgres.Code(err) == pgerrcode.QueryCanceled {
			cancelled++
			if cancelled < mostCancelled {
				continue
			}
			return fmt.Errorf("the server cancelled the statement %d times; if a statement_timeout did, raise it: %w", cancelled, err)
		}
		if !postgres.Transient(err) {
			return err
		}
		if w.Revive != nil {
			err = errors.Join(err, w.Revive(ctx))
		}
		w.noteFailure(failing, err)
		failing = true
		select {
		case <-ctx.Done():
			return err
		case <-time.After(wait/2 + rand.N(wait/2)):
		}
	}
}

// Down reports whether some work is waiting for the database, though other work
// may get through: a full disk still answers reads.
func (w *Watch) Down() bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.failing > 0
}

// noteFailure counts a call as failing, unless it is counted already.
func (w *Watch) noteFailure(already bool, err error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if !already {
		w.failing++
	}
	now := time.Now()
	if w.since.IsZero() {
		w.since = now
	}
	// The clock runs across outages too, so that a flapping link cannot flood.
	if now.Sub(w.loggedAt) >= remindEvery {
		w.loggedAt = now
		w.Log.Warn("database unavailable; runs go on, and their results are written when it returns",
			"for", now.Sub(w.since).Round(time.Second), "error", err)
	}
}

// noteEnd is for a call that returns. The outage is over once one succeeds and none is failing.
func (w *Watch) noteEnd(failing bool, err error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if failing {
		w.failing--
	}
	if err != nil || w.failing > 0 {
		return
	}
	if !w.since.IsZero() && !w.loggedAt.Before(w.since) {
		w.Log.Info("database is back", "after", time.Since(w.since).Round(time.Millisecond))
	}
	w.since = time.Time{}
}
