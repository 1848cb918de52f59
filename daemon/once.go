package daemon

import (
	"context"
	"errors"
	"time"

	"github.com/colorbase/colorbase/daemon/config"
	"github.com/colorbase/colorbase/daemon/internal/ledger"
)

// Once plans every schedule now, and works until the queue holds nothing that
// this daemon could run. Like [Daemon.Run], it puts its schedules in force in
// place of those that no live daemon has. It does not hunt.
func (d *Daemon) Once(ctx context.Context) error {
	sh := d.newShift(d.current())
	return sh.serve(ctx, ledger.Daemon, func() error {
		if err := sh.checkBounds(ctx); err != nil {
			return err
		}
		if err := sh.planAll(ctx, true); err != nil {
			return err
		}
		return sh.drain(ctx, nil, nil)
	})
}

// Visit is [Daemon.Once] for a schedule that is not in the config: it works only
// that one's jobs, and leaves the registry's other schedules as it found them.
// If onBacklog is set, it hears how many runs are left.
func (d *Daemon) Visit(ctx context.Context, schedule config.Schedule, onBacklog func(left int)) error {
	cfg := d.current()
	cfg.Schedules = []config.Schedule{schedule}
	if err := cfg.Check(); err != nil {
		return err
	}
	if schedule.Hunt {
		return errors.New("a hunt has no end, so it cannot be visited")
	}
	sh := d.newShift(cfg)
	err := sh.serve(ctx, ledger.Daemon, func() error {
		if err := sh.planAll(ctx, false); err != nil {
			return err
		}
		return sh.drain(ctx, []string{sh.schedules()[0].Queue}, onBacklog)
	})
	leaving, cancel := afterwards(ctx)
	defer cancel()
	return errors.Join(err, d.ledger.Retire(leaving, []string{schedule.Name}))
}

// afterwards returns a context for tidying up, whether or not ctx has ended.
func afterwards(ctx context.Context) (context.Context, context.CancelFunc) {
	return context.WithTimeout(context.WithoutCancel(ctx), 10*time.Second)
}

func (sh *shift) planAll(ctx context.Context, retire bool) error {
	if _, err := sh.adopt(ctx, retire); err != nil {
		return err
	}
	for _, s := range sh.schedules() {
		if s.Hunt {
			continue
		}
		if err := sh.plan(ctx, s); err != nil {
			return err
		}
	}
	return nil
}
