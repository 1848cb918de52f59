package main

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase"
	"github.com/colorbase/colorbase/internal/storage/postgres/localpg"
)

func newConfig(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "config",
		Short: "Print the default config, or check yours",
		Example: `  colorbase config > my.toml
  colorbase config --check --config my.toml`,
		Args: cobra.NoArgs,
	}
	check := cmd.Flags().Bool("check", false, "check the config in use instead")
	cmd.RunE = func(*cobra.Command, []string) error {
		if !*check {
			_, err := fmt.Fprint(a.stdout, colorbase.DefaultConfig())
			return err
		}
		if err := a.configure(); err != nil {
			return err
		}
		port := localpg.Port{CertFile: a.config.Database.TLSCert, KeyFile: a.config.Database.TLSKey}
		if err := port.CheckCertificate(); err != nil {
			return err
		}
		a.notef("%s is valid.", cmp.Or(a.config.Path, "The built-in config"))
		for _, s := range a.config.Schedules {
			if s.Hunt {
				when := "always on"
				if s.Cron != "" {
					when = fmt.Sprintf("for %s after each %q", s.Window, s.Cron)
				}
				fmt.Fprintf(a.stdout, "schedule %q: hunt with %q, turns from %s, %s\n", s.Name, s.Algorithm, s.Budget, when)
				continue
			}
			fmt.Fprintf(a.stdout, "schedule %q: %s with %q at %q, budget %s, stale after %s\n",
				s.Name, s.Kind(), s.Algorithm, s.Cron, s.Budget, s.StaleAfter)
		}
		return nil
	}
	return cmd
}
