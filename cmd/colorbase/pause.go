package main

import (
	"github.com/colorbase/colorbase/internal/app/orders"

	"github.com/spf13/cobra"
)

func newPause(a *app) *cobra.Command {
	return a.pauseCommand(true, &cobra.Command{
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
	return a.pauseCommand(false, &cobra.Command{
		Use:   "resume [SCHEDULE...]",
		Short: "Undo a pause",
		Long:  "Calls resume_schedule for the schedules named, or with none for all.",
		Example: `  colorbase resume hunt
  colorbase resume`,
	})
}

// pauseCommand gives cmd the flags and the work of pause or of resume.
func (a *app) pauseCommand(pause bool, cmd *cobra.Command) *cobra.Command {
	format := outputFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, names []string) error {
		ctx := cmd.Context()
		db, err := a.openToAdd(ctx)
		if err != nil {
			return err
		}
		schedules, err := orders.SetPaused(ctx, db.Pool(), names, pause)
		if err != nil {
			return err
		}
		return a.print(schedules, *format)
	}
	return cmd
}
