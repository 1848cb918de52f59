package daemon

import (
	"context"
	"errors"
	"time"

	"github.com/colorbase/colorbase/internal/ledger"
)

// Once plans every schedule now, and works until the queue holds nothing that
// this daemon could run.
func (d *Daemon) Once(ctx context.Context) error {
	return d.serve(ctx, ledger.Daemon, func() error {
		if err := d.planAll(ctx, true); err != nil {
			return err
		}
		return d.drain(ctx, nil, nil)
	})
}

// Visit is Once for schedules that are not the user's: it works only their
// jobs, and leaves the registry's schedules as it found them.
func (d *Daemon) Visit(ctx context.Context, onBacklog func(left int)) error {
	err := d.serve(ctx, ledger.Daemon, func() error {
		if err := d.planAll(ctx, false); err != nil {
			return err
		}
		lanes := []string{}
		for _, s := range d.schedules() {
			lanes = append(lanes, s.Queue)
		}
		return d.drain(ctx, lanes, onBacklog)
	})
	leaving, cancel := afterwards(ctx)
	defer cancel()
	return errors.Join(err, d.ledger.Retire(leaving, names(d.schedules())))
}

// afterwards returns a context for tidying up, whether or not ctx has ended.
func afterwards(ctx context.Context) (context.Context, context.CancelFunc) {
	return context.WithTimeout(context.WithoutCancel(ctx), 10*time.Second)
}

func (d *Daemon) planAll(ctx context.Context, retire bool) error {
	if _, err := d.adopt(ctx, retire); err != nil {
		return err
	}
	for _, s := range d.schedules() {
		if err := d.plan(ctx, s); err != nil {
			return err
		}
	}
	return nil
}
