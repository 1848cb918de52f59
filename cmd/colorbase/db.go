package main

import (
	"context"
	"errors"
	"fmt"
	"syscall"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/internal/base/buildinfo"
	"github.com/colorbase/colorbase/internal/storage/postgres"
	"github.com/colorbase/colorbase/internal/storage/postgres/backup"
	"github.com/colorbase/colorbase/internal/storage/postgres/localpg"
)

func newDB(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "db",
		Short: "Reach, share, stop, back up or restore the database",
		Example: `  psql "$(colorbase db url)"
  colorbase db grant analyst --as reader
  colorbase db backup registry.dump`,
	}
	cmd.AddCommand(newDBURL(a), newDBGrant(a), newDBRevoke(a), newDBRoles(a), newDBStop(a), newDBBackup(a), newDBRestore(a))
	return cmd
}

func newDBURL(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:     "url",
		Short:   "Print the URL of the registry, starting it if need be",
		Long:    "Prints a URL that psql takes. It holds the password if the configured URL does.",
		Example: `  psql "$(colorbase db url)" -c 'select * from best_results'`,
		Args:    cobra.NoArgs,
	}
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		db, err := a.open(cmd.Context())
		if err != nil {
			return err
		}
		_, err = fmt.Fprintln(a.stdout, postgres.ClientURL(db.Pool().Config().ConnString()))
		return err
	}
	return cmd
}

func newDBStop(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:     "stop",
		Short:   "Stop the private cluster",
		Long:    "Stops the private cluster cleanly. The next command starts it again, and so does a running daemon.",
		Example: "  colorbase db stop",
		Args:    cobra.NoArgs,
	}
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if err := a.configure(); err != nil {
			return err
		}
		if a.config.Database.URL != "" {
			return errors.New("a database URL is set, and Colorbase stops only its own private cluster: the owner runs this on its machine, with no URL")
		}
		cluster, err := localpg.New(a.config.Database.DataDir, a.config.Database.BinDir)
		if err != nil {
			return err
		}
		daemonPID := liveDaemon(cmd.Context(), cluster.URL())
		stopped, err := cluster.Stop(cmd.Context())
		if stopped {
			a.notef("Stopped the private PostgreSQL in %s.", cluster.Dir())
			if daemonPID != 0 {
				a.notef("A daemon (process %d) is running, and will start it again. To keep it down, stop the daemon first.", daemonPID)
			}
		} else if err == nil {
			a.notef("No private PostgreSQL is running in %s.", cluster.Dir())
		}
		return err
	}
	return cmd
}

// liveDaemon returns the process of a daemon that is up on this machine, or 0 if it sees none.
func liveDaemon(ctx context.Context, url string) int {
	ctx, cancel := context.WithTimeout(ctx, 2*time.Second)
	defer cancel()
	conn, err := pgx.Connect(ctx, url)
	if err != nil {
		return 0
	}
	defer conn.Close(ctx)
	rows, _ := conn.Query(ctx, `SELECT pid FROM public.live_workers WHERE role = 'daemon' AND host = $1`, buildinfo.Host())
	pids, _ := pgx.CollectRows(rows, pgx.RowTo[int]) // a broken cluster must still stop
	for _, pid := range pids {
		if !errors.Is(syscall.Kill(pid, 0), syscall.ESRCH) { // a killed one stays listed for a while
			return pid
		}
	}
	return 0
}

func newDBBackup(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "backup FILE",
		Short: "Write the registry to a file",
		Long: `Writes a consistent copy of the registry, also while daemons run. The file appears
only once it is whole. Your own tables and views are not in it.`,
		Example: "  colorbase db backup registry.dump",
		Args:    cobra.ExactArgs(1),
	}
	force := cmd.Flags().Bool("force", false, "replace the file if it exists")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		db, err := a.open(cmd.Context())
		if err != nil {
			return err
		}
		if err := backup.Dump(cmd.Context(), db.Pool(), args[0], *force); err != nil {
			return err
		}
		a.notef("Wrote %s.", args[0])
		return nil
	}
	return cmd
}

func newDBRestore(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "restore FILE",
		Short: "Load a backup into an empty registry",
		Long: `Loads a backup in one transaction, so a failure changes nothing. This is also the
way from the private cluster to a server, and to a new major version.`,
		Example: "  colorbase db restore registry.dump --data-dir /tmp/restored",
		Args:    cobra.ExactArgs(1),
	}
	force := cmd.Flags().Bool("force", false, "replace a registry that is not empty, losing what it holds")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		db, err := a.open(cmd.Context())
		if err != nil {
			return err
		}
		notes, err := backup.Restore(cmd.Context(), db.Pool(), a.config.Database.BinDir, args[0], *force)
		if err != nil {
			return err
		}
		for _, note := range notes {
			a.notef("%s", note)
		}
		if _, err := db.CheckBounds(cmd.Context()); err != nil {
			return fmt.Errorf(`%s was restored, but some bounds wait for "colorbase verify": %w`, args[0], err)
		}
		a.notef(`Restored %s. "colorbase verify" re-checks it.`, args[0])
		return nil
	}
	return cmd
}
