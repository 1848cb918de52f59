package main

import (
	"bytes"
	"context"
	"fmt"
	"time"

	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/cmd/colorbase/internal/progress"
	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/internal/app/queries"
	"github.com/colorbase/colorbase/internal/base/cronspec"
	"github.com/colorbase/colorbase/internal/storage/postgres"
)

func newStatus(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "status [schedules|daemons|totals|running|next|hunts]",
		Short: "Show schedules, the daemons and what comes next",
		Long: `Prints the totals, schedules, daemons and the head of the plan, or the part named:
running is the runs under way, and hunts is each open instance's share of the
spare time. CSV and JSON hold one part, which is schedules unless another is named.`,
		Example: `  colorbase status
  colorbase status --watch
  colorbase status daemons -o json`,
		ValidArgs: []string{"schedules", "daemons", "totals", "running", "next", "hunts"},
		Args:      cobra.MatchAll(cobra.MaximumNArgs(1), cobra.OnlyValidArgs),
	}
	watch := cmd.Flags().Bool("watch", false, "print it anew every 2 s, with the runs under way, until Ctrl-C")
	format := outputFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, parts []string) error {
		if _, err := a.open(cmd.Context()); err != nil {
			return err
		}
		switch {
		case len(parts) > 0:
		case *format != table.Plain:
			parts = []string{"schedules"}
		case *watch:
			parts = []string{"totals", "schedules", "daemons", "running", "next"}
		default:
			parts = []string{"totals", "schedules", "daemons", "next"}
		}
		if *watch {
			return a.watchStatus(cmd.Context(), parts, *format)
		}
		return a.printParts(cmd.Context(), parts, *format)
	}
	return cmd
}

// watchStatus draws each screen whole, so that a terminal does not flicker, and outlasts an outage.
func (a *app) watchStatus(ctx context.Context, parts []string, format table.Format) error {
	out, stderr := a.stdout, a.stderr
	between := "\n"
	if progress.IsTerminal(out) {
		between = "\x1b[H\x1b[2J"
	}
	for {
		var screen bytes.Buffer
		a.stdout = &screen
		if format == table.Plain && progress.IsTerminal(out) {
			a.stderr = &screen // or its warnings would be wiped at once
		}
		if format == table.Plain {
			fmt.Fprintf(&screen, "%s%s\n\n", between, time.Now().Format(time.DateTime))
		}
		err := a.printParts(ctx, parts, format)
		a.stdout, a.stderr = out, stderr
		if ctx.Err() != nil {
			return nil
		}
		if _, err := screen.WriteTo(out); err != nil {
			return err
		}
		if err != nil {
			a.notef("warning: %v", err)
		}
		select {
		case <-ctx.Done():
			return nil
		case <-time.After(2 * time.Second):
		}
	}
}

func (a *app) printParts(ctx context.Context, parts []string, format table.Format) error {
	for i, part := range parts {
		if i > 0 {
			fmt.Fprintln(a.stdout)
		}
		if err := a.printStatus(ctx, part, format); err != nil {
			return err
		}
	}
	return nil
}

func (a *app) printStatus(ctx context.Context, part string, format table.Format) error {
	switch part {
	case "totals":
		totals, err := queries.Overview(ctx, a.store.Pool(), postgres.Describe(a.store.Pool()))
		if err != nil {
			return err
		}
		return totals.WriteRecord(a.stdout, format)
	case "running":
		return a.printListing(ctx, queries.RunFilter{Status: "running"}, format,
			"run_id", "instance", "algorithm", "schedule", "colors", "budget_seconds", "started_at", "host")
	case "next":
		next, err := queries.Table(ctx, a.store.Pool(), queries.Plan{Ahead: true, Limit: 5})
		if err != nil {
			return err
		}
		if format == table.Plain && len(next.Rows) == 0 {
			_, err := fmt.Fprintln(a.stdout, "Nothing comes next.")
			return err
		} else if format == table.Plain {
			fmt.Fprintln(a.stdout, "Next:")
		}
		return a.print(next, format, planBrief[1:]...)
	case "hunts":
		return a.printListing(ctx, queries.Hunts{}, format, "schedule", "instance", "colors", "lower_bound", "seconds_spent", "share", "reason")
	case "daemons":
		workers, err := queries.Table(ctx, a.store.Pool(), queries.Workers{})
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
	inForce, err := queries.Schedules(ctx, a.store.Pool(), true)
	if err != nil {
		return nil, err
	}
	t := table.New("schedule", "kind", "algorithm", "cron", "stale", "queued", "running", "daemons", "last_tick", "next_tick", "failing", "paused")
	for _, s := range inForce {
		t.Add(table.Text(s.Schedule), table.Text(s.Kind), table.Text(s.Algorithm), table.Text(s.Cron), table.Int(s.Stale),
			table.Int(s.Queued), table.Int(s.Running), table.Int(s.Daemons), table.Maybe(s.LastTick, table.Time),
			table.Maybe(s.NextTick, table.Time), table.Int(s.Failing), table.Bool(s.Paused))
		if s.Failing > 0 {
			a.notef(`warning: the schedule %q is failing on %s, last with: %.300q. "colorbase runs --status failed" lists the runs.`,
				s.Schedule, english.Plural(s.Failing, "instance", ""), queries.CauseOf(table.Maybe(s.LastError, table.Text).Text))
		}
	}
	if len(inForce) > 0 {
		return t, nil
	}
	for _, s := range a.config.Schedules {
		t.Add(table.Text(s.Name), table.Text(s.Kind()), table.Text(s.Algorithm), table.Text(s.Cron), table.Cell{},
			table.Int(0), table.Int(0), table.Int(0), table.Cell{}, table.Time(cronspec.NextTick(s.Cron, nil)), table.Int(0), table.Cell{})
	}
	return t, nil
}
