package main

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/internal/app/queries"
	"github.com/colorbase/colorbase/store"
)

var briefPublished = []string{"instance", "published_colors", "reported_optimal", "verified_colors", "citation"}

func newPublished(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "published",
		Short: "List, add, import or withdraw color counts from the literature",
		Long: `Published values are citations: they are shown beside verified results and
never count as records. They go by a graph's content, whatever its name.`,
		Example: `  colorbase published list
  colorbase published add DSJC500.5 47 --citation "our 2026 survey, table 2"`,
	}
	cmd.AddCommand(newPublishedList(a), newPublishedAdd(a), newPublishedImport(a), newPublishedRemove(a))
	return cmd
}

func newPublishedList(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "list [INSTANCE...]",
		Short: "Show published values beside the verified ones",
		Example: `  colorbase published list --all -o csv
  colorbase published list DSJC500.5 --history`,
	}
	var filter queries.PublishedFilter
	cmd.Flags().BoolVar(&filter.Unregistered, "all", false, "include graphs that are not registered")
	cmd.Flags().BoolVar(&filter.History, "history", false, "include values that have been corrected or withdrawn")
	results := cmd.Flags().Bool("results", false, "show the imported results of algorithms instead")
	cmd.MarkFlagsMutuallyExclusive("results", "history")
	output := outputFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, names []string) error {
		db, instances, err := a.instances(cmd.Context(), names)
		if err != nil {
			return err
		}
		for _, instance := range instances {
			filter.Hashes = append(filter.Hashes, instance.SHA256)
		}
		if *results {
			rows, err := queries.PublishedResults(cmd.Context(), db.Pool(), filter)
			if err != nil {
				return err
			}
			return a.print(rows, *output, "instance", "algorithm", "colors", "seconds", "citation", "printed")
		}
		values, err := queries.Published(cmd.Context(), db.Pool(), filter)
		if err != nil {
			return err
		}
		if len(values.Rows) == 0 {
			a.notef(`No published values to show. --all includes graphs that are not registered, and "colorbase published add" adds one.`)
		}
		if filter.History {
			return a.print(values, *output, slices.Insert(slices.Clone(briefPublished), 3, "withdrawn_at")...)
		}
		return a.print(values, *output, briefPublished...)
	}
	return cmd
}

func newPublishedAdd(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "add INSTANCE COLORS --citation TEXT",
		Short: "Add a published value, or correct the one in force",
		Long: `"published add" keeps earlier values, which still stand as values to beat.
"published correct" and "published set" take the same arguments, and also withdraw
the last value that a user added.`,
		Example: `  colorbase published add queen8_8 9 --optimal --citation "our 2026 survey, table 2"`,
		Aliases: []string{"set", "correct"},
		Args:    cobra.ExactArgs(2),
	}
	var citation store.Citation
	cmd.Flags().StringVar(&citation.Source, "citation", "", "`where` the value was published (required)")
	cmd.Flags().BoolVar(&citation.Optimal, "optimal", false, "the source calls it optimal")
	output := outputFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, words []string) error {
		ctx := cmd.Context()
		args := &numbers{words: words}
		citation.Colors = args.whole(1)
		if args.err != nil {
			return args.err
		}
		if strings.TrimSpace(citation.Source) == "" {
			return misuse("a published value needs its source: give --citation")
		}
		db, instance, err := a.instance(ctx, words[0])
		if err != nil {
			return err
		}
		cite := db.Cite
		if cmd.CalledAs() != cmd.Name() {
			cite = db.Correct
		}
		if err := cite(ctx, instance, citation); err != nil {
			return err
		}
		verified, err := db.Standing(ctx, instance)
		if err != nil {
			return err
		}
		if best, err := db.BestCitation(ctx, instance); err != nil {
			return err
		} else if best.Colors < citation.Colors {
			a.notef(`warning: %d is worse than the %d from %q, which stays the value to beat; if that is wrong, "colorbase published remove" withdraws it`,
				citation.Colors, best.Colors, best.Source)
		}
		switch {
		case citation.Colors < verified.LowerBound:
			a.notef("warning: %q is proven to need at least %d colors: check the value and the graph", words[0], verified.LowerBound)
		case citation.Optimal && verified.Colors > 0 && verified.Colors < citation.Colors:
			a.notef("warning: %d is not optimal, as %q has a verified coloring with %d", citation.Colors, words[0], verified.Colors)
		}
		return a.printPublished(ctx, instance, *output)
	}
	return cmd
}

func newPublishedRemove(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "remove (INSTANCE [COLORS] | --algorithm NAME)",
		Short: "Withdraw a published value, or an algorithm's imported results",
		Long:  "Withdraws the latest value that a user added, or all with the given colors, shipped\nor not. It prints the value that is then in force.",
		Example: `  colorbase published remove queen8_8
  colorbase published remove flat1000_76_0 76
  colorbase published remove --algorithm MACOL`,
		Args: cobra.MaximumNArgs(2),
	}
	algorithm := cmd.Flags().String("algorithm", "", "withdraw the imported results of the algorithm with this `name`")
	source := cmd.Flags().String("citation", "", "only those from this `source`")
	output := outputFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, words []string) error {
		ctx := cmd.Context()
		args := &numbers{words: words}
		colors := 0
		switch {
		case (*algorithm == "") == (len(words) == 0), *algorithm == "" && *source != "":
			return misuse("name either an instance, or an --algorithm with an optional --citation")
		case *algorithm != "":
			return a.withdrawResults(ctx, *algorithm, *source)
		}
		if len(words) > 1 {
			colors = args.whole(1)
			if colors < 1 {
				return cmp.Or(args.err, misuse("a published value has 1 color or more"))
			}
		}
		db, instance, err := a.instance(ctx, words[0])
		if err != nil {
			return err
		}
		withdrawn, err := db.Withdraw(ctx, instance, colors)
		if err != nil {
			return err
		}
		for _, citation := range withdrawn {
			a.notef("Withdrew the %d from %q.", citation.Colors, citation.Source)
		}
		return a.printPublished(ctx, instance, *output)
	}
	return cmd
}

func (a *app) withdrawResults(ctx context.Context, algorithm, source string) error {
	db, err := a.open(ctx)
	if err != nil {
		return err
	}
	count, err := db.WithdrawResults(ctx, algorithm, source)
	if err == nil {
		a.notef("Withdrew %s of %q.", english.Plural(count, "result", ""), algorithm)
	}
	return err
}

func (a *app) printPublished(ctx context.Context, instance store.Instance, format table.Format) error {
	value, err := queries.Published(ctx, a.store.Pool(), queries.PublishedFilter{Hashes: []string{instance.SHA256}})
	if err != nil {
		return err
	}
	return a.print(value, format, briefPublished...)
}
