package main

import (
	"fmt"

	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/cmd/colorbase/internal/progress"
	"github.com/colorbase/colorbase/internal/present/table"
	"github.com/colorbase/colorbase/store"
)

func newVerify(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "verify [INSTANCE...]",
		Short: "Re-check every stored coloring, bound and hash",
		Long: `Checks the stored graphs and all their records again, independently of the
database's own checks. It prints a row for each problem, and exits 1 if there
is any.`,
		Example: "  colorbase verify",
	}
	format := outputFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, names []string) error {
		db, instances, err := a.instances(cmd.Context(), names)
		if err == nil && len(names) == 0 {
			instances, err = db.Instances(cmd.Context(), store.Filter{Archived: true})
		}
		if err != nil {
			return err
		}
		problems, colorings, bounds := table.New("instance", "problem"), 0, 0
		bar := progress.New(a.stderr, "verify", true)
		defer bar.Close()
		for i, instance := range instances {
			bar.Set(i, len(instances))
			audit, err := db.Verify(cmd.Context(), instance)
			if err != nil {
				return err
			}
			colorings, bounds = colorings+audit.Colorings, bounds+audit.Bounds
			for _, problem := range audit.Problems {
				problems.Add(table.Text(instance.Name), table.Text(problem))
			}
		}
		bar.Close()
		summary := fmt.Sprintf("%s, %s and %s", english.Plural(len(instances), "graph", ""),
			english.Plural(colorings, "coloring", ""), english.Plural(bounds, "bound", ""))
		if len(problems.Rows) == 0 && *format == table.Plain {
			_, err := fmt.Fprintf(a.stdout, "Verified %s: no problems.\n", summary)
			return err
		}
		if err := a.print(problems, *format); err != nil || len(problems.Rows) == 0 {
			return err
		}
		return fmt.Errorf("%s in %s", english.Plural(len(problems.Rows), "problem", ""), summary)
	}
	return cmd
}
