package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/cmd/colorbase/internal/progress"
	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/store"
)

func newVerify(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "verify [INSTANCE...]",
		Short: "Re-check every stored coloring, bound and hash",
		Long: `Checks the stored graphs with their labels, records and runs again, independently
of the database's own checks. It prints a row for each problem, and exits 1 if there
is any. A true bound that was waiting for its check counts from then on. A false
one from a submitter never counted: it gets a note, and is no problem.`,
		Example: `  colorbase verify
  colorbase verify queen8_8 --repair`,
	}
	repair := cmd.Flags().Bool("repair", false, "retract the bounds, colorings and runs that fail")
	format := outputFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, names []string) error {
		db, instances, err := a.instances(cmd.Context(), names)
		if err == nil && len(names) == 0 {
			instances, err = db.Instances(cmd.Context(), store.Filter{Archived: true})
		}
		if err != nil {
			return err
		}
		problems, total, err := a.audit(cmd.Context(), instances, *repair)
		if err != nil {
			return err
		}
		summary := fmt.Sprintf("%s, %s and %s", english.Plural(len(instances), "graph", ""),
			english.Plural(total.Colorings, "coloring", ""), english.Plural(total.Bounds, "bound", ""))
		if len(problems.Rows) == 0 && *format == table.Plain {
			_, err := fmt.Fprintf(a.stdout, "Verified %s: no problems.\n", summary)
			return err
		}
		if err := a.print(problems, *format); err != nil || len(problems.Rows) == 0 {
			return err
		}
		if total.Repairable > 0 {
			summary += fmt.Sprintf("; --repair mends %d", total.Repairable)
		}
		return fmt.Errorf("%s in %s", english.Plural(len(problems.Rows), "problem", ""), summary)
	}
	return cmd
}

// audit returns the problems that are left, and the sums of the counts.
func (a *app) audit(ctx context.Context, instances []store.Instance, repair bool) (problems *table.Table, total store.Audit, err error) {
	var notes []string
	defer func() {
		for _, note := range notes {
			a.notef("%s", note)
		}
	}()
	problems = table.New("instance", "problem")
	bar := progress.New(a.stderr, "verify", true)
	defer bar.Close()
	for i, instance := range instances {
		bar.Set(i, len(instances))
		var audit store.Audit
		var mended []string
		if repair {
			audit, mended, err = a.store.Repair(ctx, instance)
		} else {
			audit, err = a.store.Verify(ctx, instance)
		}
		for _, problem := range mended {
			notes = append(notes, fmt.Sprintf("Mended %q: %s", instance.Name, problem))
		}
		for _, claim := range audit.Refused {
			notes = append(notes, fmt.Sprintf("A claim on %q is false, and has never counted: %s", instance.Name, claim))
		}
		if err != nil && !errors.Is(err, store.ErrRemoved) {
			return nil, total, err
		}
		total.Colorings += audit.Colorings
		total.Bounds += audit.Bounds
		total.Repairable += audit.Repairable
		for _, problem := range audit.Problems {
			problems.Add(table.Text(instance.Name), table.Text(problem))
		}
	}
	return problems, total, nil
}
