package main

import (
	"context"
	"errors"
	"strconv"

	"github.com/jackc/pgerrcode"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/internal/app/queries"
	"github.com/colorbase/colorbase/internal/storage/postgres/roles"
)

// refusal returns the words in which a SQL function has refused an order, or any other error as it is.
func refusal(err error) error {
	if refused, ok := errors.AsType[*pgconn.PgError](err); ok &&
		(refused.Code == pgerrcode.InvalidParameterValue || refused.Code == pgerrcode.ObjectNotInPrerequisiteState) {
		return errors.New(refused.Message)
	}
	return err
}

func newPause(a *app) *cobra.Command {
	return a.switchCommand("pause_schedule", &cobra.Command{
		Use:   "pause [SCHEDULE...]",
		Short: "Let schedules start no more runs",
		Long: `Calls pause_schedule for the schedules named, or with none for all, later ones
too. A hunt's turns end at once, and other runs finish. Requests still run. The
pause holds until "colorbase resume", through reloads and restarts.`,
		Example: `  colorbase pause hunt
  colorbase pause`,
	})
}

func newResume(a *app) *cobra.Command {
	return a.switchCommand("resume_schedule", &cobra.Command{
		Use:   "resume [SCHEDULE...]",
		Short: "Undo a pause",
		Long:  "Calls resume_schedule for the schedules named, or with none for all.",
		Example: `  colorbase resume hunt
  colorbase resume`,
	})
}

// switchCommand makes cmd call a SQL function for all its arguments or for none.
func (a *app) switchCommand(function string, cmd *cobra.Command) *cobra.Command {
	format := outputFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, names []string) error {
		ctx := cmd.Context()
		db, err := a.openToAdd(ctx)
		if err != nil {
			return err
		}
		_, err = db.Pool().Exec(ctx, `SELECT `+function+`(name) FROM unnest(coalesce(nullif($1::text[], '{}'), '{NULL}')) name`, names)
		if err != nil {
			return refusal(err)
		}
		schedules, err := table.Query(ctx, db.Pool(), `SELECT schedule, kind, paused FROM schedule_status ORDER BY schedule`)
		if err != nil {
			return err
		}
		return a.print(schedules, *format)
	}
	return cmd
}

func newPriority(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "priority [INSTANCE [NUMBER]]",
		Short: "Move an instance up or down in every schedule",
		Long: `Calls set_priority, and prints the instance's rows of the plan. The higher number
goes first, and 0 is the usual one. With no number, it lists the priorities that
are not 0.`,
		Example: `  colorbase priority queen8_8 10
  colorbase priority queen8_8 -1
  colorbase priority`,
		Args: cobra.MaximumNArgs(2),
	}
	// To the parser, -15 is the flags -1 and -5.
	var digits []byte
	for _, digit := range "0123456789" {
		name := string(digit)
		cmd.Flags().BoolFuncP(name, name, "", func(string) error {
			digits = append(digits, name...)
			return nil
		})
		cmd.Flags().Lookup(name).Hidden = true
	}
	format := outputFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if digits != nil {
			args = append(args, "-"+string(digits))
		}
		if len(args) > 2 || len(args) == 1 && digits != nil {
			return misuse("name one instance, and then one number")
		}
		if len(args) < 2 {
			return a.listPriorities(cmd.Context(), args, *format)
		}
		a.need.rights = roles.Operator // only now is it known not to be a listing
		priority, err := strconv.ParseInt(args[1], 10, 32)
		if err != nil {
			return misuse("%q is not a priority; write a whole number such as 10, 0 or -1", args[1])
		}
		db, instance, err := a.instance(cmd.Context(), args[0])
		if err != nil {
			return err
		}
		if _, err := db.Pool().Exec(cmd.Context(), `SELECT set_priority($1, $2)`, instance.Name, priority); err != nil {
			return refusal(err)
		}
		plan, err := queries.Table(cmd.Context(), db.Pool(), queries.Plan{InstanceID: instance.ID})
		if err != nil {
			return err
		}
		return a.print(plan, *format, "position", "instance", "priority", "schedule", "kind", "state", "reason")
	}
	return cmd
}

// listPriorities prints that of the instance named, or with none those that are not 0.
func (a *app) listPriorities(ctx context.Context, names []string, format table.Format) error {
	db, instances, err := a.instances(ctx, names)
	if err != nil {
		return err
	}
	var id int64
	for _, instance := range instances {
		id = instance.ID
	}
	priorities, err := table.Query(ctx, db.Pool(), `SELECT name AS instance, coalesce(priority, 0) AS priority
		FROM instances LEFT JOIN priorities ON instance_id = id WHERE id = $1::bigint OR $1 = 0 AND priority <> 0 ORDER BY 2 DESC, 1`, id)
	if err != nil {
		return err
	}
	return a.print(priorities, format)
}
