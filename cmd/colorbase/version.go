package main

import (
	"runtime"

	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/internal/base/buildinfo"
	"github.com/colorbase/colorbase/internal/storage/postgres"
)

func newVersion(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:     "version",
		Short:   "Show which build this is",
		Example: "  colorbase version -o json",
		Args:    cobra.NoArgs,
	}
	format := outputFlag(cmd)
	cmd.RunE = func(*cobra.Command, []string) error {
		t := table.New("version", "build_revision", "schema_version", "go", "platform")
		t.Add(table.Text(buildinfo.Version()), table.Text(buildinfo.Revision()), table.Int(postgres.Latest()),
			table.Text(runtime.Version()), table.Text(runtime.GOOS+"/"+runtime.GOARCH))
		return t.WriteRecord(a.stdout, *format)
	}
	return cmd
}
