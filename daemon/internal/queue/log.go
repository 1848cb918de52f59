package queue

import (
	"context"
	"log/slog"
	"sync/atomic"
	"time"

	"github.com/colorbase/colorbase/daemon/internal/outage"
)

// riverLog passes on River's errors, at most one a minute and none during an
// outage, when each of its services would report every failed poll.
type riverLog struct {
	log    *slog.Logger
	watch  *outage.Watch
	lastAt atomic.Int64 // Unix seconds
}

func (*riverLog) Enabled(_ context.Context, level slog.Level) bool { return level >= slog.LevelError }

func (r *riverLog) Handle(ctx context.Context, record slog.Record) error {
	record.Level = slog.LevelDebug
	record.Message = "queue: " + record.Message
	last, now := r.lastAt.Load(), time.Now().Unix()
	if !r.watch.Down() && now-last >= 60 && r.lastAt.CompareAndSwap(last, now) {
		record.Level = slog.LevelWarn
	}
	if !r.log.Enabled(ctx, record.Level) {
		return nil
	}
	return r.log.Handler().Handle(ctx, record)
}

func (r *riverLog) WithAttrs([]slog.Attr) slog.Handler { return r }
func (r *riverLog) WithGroup(string) slog.Handler      { return r }
