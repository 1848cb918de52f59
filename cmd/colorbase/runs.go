package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/internal/app/queries"
)

func newRuns(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "runs [INSTANCE]",
		Short: "List runs, newest first",
		Long: `Prints the view run_history. CSV, JSON and --id have all its columns. The turns
of hunts that found nothing are listed only with --all or --schedule.`,
		Example: `  colorbase runs queen8_8 --algorithm 2sdp
  colorbase runs --status failed --since 12h
  colorbase runs --id 1`,
		Args: cobra.MaximumNArgs(1),
	}
	var filter queries.RunFilter
	statuses := strings.ReplaceAll(strings.Trim(fmt.Sprint(queries.Statuses()), "[]"), " ", ", ")
	cmd.Flags().StringVar(&filter.Algorithm, "algorithm", "", "only runs of the algorithm with this `name`")
	cmd.Flags().StringVar(&filter.Schedule, "schedule", "", "only runs of the schedule with this `name`")
	cmd.Flags().StringVar((*string)(&filter.Status), "status", "", "only runs in this `state`: "+statuses)
	cmd.Flags().IntVar(&filter.Limit, "limit", 50, "most runs to list; 0 for all")
	cmd.Flags().Var((*sinceFlag)(&filter.Since), "since", "only runs that were under way since then, such as 12h or 2026-03-01")
	all := cmd.Flags().Bool("all", false, "also the turns of hunts that found nothing")
	id := cmd.Flags().Int64("id", 0, "show this `run` in full")
	format := outputFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if filter.Status != "" && !slices.Contains(queries.Statuses(), filter.Status) {
			return misuse("--status takes one of %s", statuses)
		}
		if err := checkLimit(filter.Limit); err != nil {
			return err
		}
		db, instances, err := a.instances(cmd.Context(), args)
		if err != nil {
			return err
		}
		for _, instance := range instances {
			filter.InstanceIDs = []int64{instance.ID}
		}
		if *id != 0 {
			filter.RunIDs = []int64{*id}
		}
		filter.Notable = !*all && *id == 0 && filter.Schedule == ""
		runs, err := queries.Table(cmd.Context(), db.Pool(), filter)
		switch {
		case err != nil:
			return err
		case *id != 0 && len(runs.Rows) == 0:
			return fmt.Errorf("no run %d", *id)
		case *id != 0:
			return runs.WriteRecord(a.stdout, *format)
		case len(runs.Rows) > 0 && len(runs.Rows) == filter.Limit:
			defer a.notef("These are the newest %d; --limit 0 lists all.", filter.Limit)
		}
		brief := []string{"run_id", "instance", "algorithm", "status", "warm", "colors", "sector_colors", "piercing_colors", "wall_seconds", "started_at"}
		if filter.Status == "failed" {
			brief = []string{"run_id", "instance", "algorithm", "started_at", "error"}
		}
		return a.print(runs, *format, brief...)
	}
	return cmd
}
