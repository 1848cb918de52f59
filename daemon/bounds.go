package daemon

import (
	"context"
	"time"
)

// checkBounds checks the certificates that have been inserted by plain SQL.
func (sh *shift) checkBounds(ctx context.Context) error {
	const patience = time.Hour // the largest take minutes each
	return sh.watch.Retry(ctx, patience, func(ctx context.Context) error {
		retracted, err := sh.store.CheckBounds(ctx)
		for _, problem := range retracted {
			sh.log.Warn("retracted a false bound", "problem", problem)
		}
		return err
	})
}

func (sh *shift) keepChecking(ctx context.Context) {
	for {
		if err := sh.checkBounds(ctx); err != nil && ctx.Err() == nil {
			sh.log.Error("checking bounds failed", "error", err)
		}
		select {
		case <-ctx.Done():
			return
		case <-time.After(sh.runner.BeatInterval()):
		}
	}
}
