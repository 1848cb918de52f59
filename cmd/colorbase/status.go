package main

import (
	"context"
	"fmt"
	"time"

	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/cmd/colorbase/internal/listing"
	"github.com/colorbase/colorbase/internal/cronspec"
	"github.com/colorbase/colorbase/internal/present/table"
)

func newStatus(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "status [schedules|daemons|totals]",
		Short: "Show schedules, next ticks, the queue and the daemons",
		Long: `Prints all three parts, or the one named. CSV and JSON hold one part, which is
schedules unless another is named.`,
		Example: `  colorbase status
  colorbase status daemons -o json`,
		ValidArgs: []string{"schedules", "daemons", "totals"},
		Args:      cobra.MatchAll(cobra.MaximumNArgs(1), cobra.OnlyValidArgs),
	}
	format := outputFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, parts []string) error {
		if _, err := a.open(cmd.Context()); err != nil {
			return err
		}
		if len(parts) == 0 && *format == table.Plain {
			parts = []string{"totals", "schedules", "daemons"}
		} else if len(parts) == 0 {
			parts = []string{"schedules"}
		}
		for i, part := range parts {
			if i > 0 {
				fmt.Fprintln(a.stdout)
			}
			if err := a.printStatus(cmd.Context(), part, *format); err != nil {
				return err
			}
		}
		return nil
	}
	return cmd
}

func (a *app) printStatus(ctx context.Context, part string, format table.Format) error {
	switch part {
	case "totals":
		totals, err := listing.Totals(ctx, a.store)
		if err != nil {
			return err
		}
		return totals.WriteRecord(a.stdout, format)
	case "daemons":
		workers, err := listing.Workers(ctx, a.store)
		if err != nil {
			return err
		}
		if len(workers.Rows) == 0 && format == table.Plain {
			_, err := fmt.Fprintln(a.stdout, `No daemon is running. "colorbase daemon" starts one.`)
			return err
		}
		return a.print(workers, format, "worker", "role", "threads", "running", "build_revision", "started_at", "heartbeat_at")
	}
	schedules, err := a.scheduleTable(ctx)
	if err != nil {
		return err
	}
	return a.print(schedules, format)
}

// scheduleTable lists the schedules in force, or before any daemon has put some
// in force, the configured ones.
func (a *app) scheduleTable(ctx context.Context) (*table.Table, error) {
	inForce, err := listing.Schedules(ctx, a.store.Pool())
	if err != nil {
		return nil, err
	}
	t := table.New("schedule", "kind", "algorithm", "cron", "stale", "queued", "running", "daemons", "last_tick", "next_tick", "failing")
	for _, s := range inForce {
		var last time.Time
		if s.LastTick != nil {
			last = *s.LastTick
		}
		t.Add(table.Text(s.Name), table.Text(s.Kind), table.Text(s.Algorithm), table.Text(s.Cron), table.Int(s.Stale),
			table.Int(s.Queued), table.Int(s.Running), table.Int(s.Daemons), table.Time(last), table.Time(s.NextTick), table.Int(s.Failing))
		if s.Failing > 0 {
			a.notef(`warning: the schedule %q is failing on %s, last with: %.200q. "colorbase runs --status failed" lists the runs.`,
				s.Name, english.Plural(s.Failing, "instance", ""), s.LastError)
		}
	}
	if len(inForce) > 0 {
		return t, nil
	}
	for _, s := range a.config.Schedules {
		t.Add(table.Text(s.Name), table.Text(s.Kind()), table.Text(s.Algorithm), table.Text(s.Cron), table.Cell{},
			table.Int(0), table.Int(0), table.Int(0), table.Cell{}, table.Time(cronspec.NextTick(s.Cron, nil)), table.Int(0))
	}
	return t, nil
}
