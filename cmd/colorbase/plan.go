package main

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/internal/app/queries"
)

var (
	planStates = []string{"running", "queued", "due", "waiting", "backing off", "paused", "closed"}
	planBrief  = []string{"position", "instance", "schedule", "algorithm", "kind", "state", "reason", "due_at", "budget_seconds"}
)

func newPlan(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "plan [INSTANCE]",
		Short: "List what the daemons will do next, and why",
		Long: `Prints the view work_plan, in the order in which daemons take its rows: requests,
then stale work, then hunts. After those comes what is not due.`,
		Example: `  colorbase plan
  colorbase plan queen8_8
  colorbase plan --schedule 2sdp --state due --limit 0`,
		Args: cobra.MaximumNArgs(1),
	}
	var filter queries.Plan
	cmd.Flags().StringVar(&filter.Schedule, "schedule", "", "only the schedule with this `name`")
	cmd.Flags().StringVar(&filter.State, "state", "", "only rows in this `state`: "+strings.Join(planStates, ", "))
	cmd.Flags().IntVar(&filter.Limit, "limit", 50, "most rows to list; 0 for all")
	format := outputFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		if filter.State != "" && !slices.Contains(planStates, filter.State) {
			return misuse("--state takes one of %s", strings.Join(planStates, ", "))
		}
		if err := checkLimit(filter.Limit); err != nil {
			return err
		}
		if filter.InstanceID, err = a.optionalInstance(cmd.Context(), args); err != nil {
			return err
		}
		plan, err := queries.Table(cmd.Context(), a.store.Pool(), filter)
		if err != nil {
			return err
		}
		if len(plan.Rows) > 0 && len(plan.Rows) == filter.Limit {
			defer a.notef("These are the first %d; --limit 0 lists all.", filter.Limit)
		}
		return a.print(plan, *format, planBrief...)
	}
	return cmd
}
