package main

import (
	"context"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/internal/app/orders"
	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/internal/app/queries"
	"github.com/colorbase/colorbase/internal/storage/postgres/roles"
)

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
		if err := orders.SetPriority(cmd.Context(), db.Pool(), instance.Name, int32(priority)); err != nil {
			return err
		}
		return a.printListing(cmd.Context(), queries.Plan{InstanceID: instance.ID}, *format,
			"position", "instance", "priority", "schedule", "kind", "state", "reason")
	}
	return cmd
}

// listPriorities prints that of the instance named, or with none those that are not 0.
func (a *app) listPriorities(ctx context.Context, names []string, format table.Format) error {
	id, err := a.optionalInstance(ctx, names)
	if err != nil {
		return err
	}
	priorities, err := orders.Priorities(ctx, a.store.Pool(), id)
	if err != nil {
		return err
	}
	return a.print(priorities, format)
}
