package outage

import (
	"context"
	"io"
	"log/slog"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/jackc/pgerrcode"
	"github.com/jackc/pgx/v5/pgconn"
)

func TestALongOutageBacksOffAndLogsLittle(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var log strings.Builder
		attempts, revivals, back := 0, 0, time.Now().Add(10*time.Minute)
		watch := Watch{Log: slog.New(slog.NewTextHandler(&log, nil)), Revive: func(context.Context) error {
			revivals++
			return nil
		}}
		err := watch.Retry(t.Context(), time.Second, func(context.Context) error {
			attempts++
			if time.Now().Before(back) {
				return io.ErrUnexpectedEOF
			}
			return nil
		})
		if err != nil || watch.Down() || attempts > 410 || revivals != attempts-1 || time.Since(back) > longestWait {
			t.Errorf("%v after %d attempts and %d revivals, %v late", err, attempts, revivals, time.Since(back))
		}
		if warnings := strings.Count(log.String(), "unavailable"); warnings != 10 || strings.Count(log.String(), "is back") != 1 {
			t.Errorf("log:\n%s", &log)
		}
	})
}

func TestARefusalIsNotRetried(t *testing.T) {
	attempts := 0
	err := new(Watch).Retry(t.Context(), time.Second, func(context.Context) error {
		attempts++
		return &pgconn.PgError{Code: pgerrcode.CheckViolation}
	})
	if err == nil || attempts != 1 {
		t.Errorf("%v after %d attempts", err, attempts)
	}
}
