package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/cmd/colorbase/internal/progress"
	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/text"
	"github.com/colorbase/colorbase/store"
)

func newExport(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "export",
		Short: "Write a graph or its best coloring to standard output",
		Example: `  colorbase export graph queen6_6 > queen6_6.col
  colorbase export coloring queen6_6 > queen6_6.sol`,
	}
	cmd.AddCommand(newExportGraph(a), newExportColoring(a))
	return cmd
}

func newExportGraph(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:     "graph INSTANCE",
		Short:   "Write a graph, with its labels",
		Example: "  colorbase export graph queen6_6 --format graphml > queen6_6.graphml",
		Args:    cobra.ExactArgs(1),
	}
	var chosen format.Format
	formatFlag(cmd, &chosen, format.ParseFormat, format.Formats(), string(format.DIMACS))
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if chosen == format.DIMACSBinary && progress.IsTerminal(a.stdout) {
			return misuse("%s is not for a terminal: redirect the output to a file", chosen)
		}
		db, instance, err := a.instance(cmd.Context(), args[0])
		if err != nil {
			return err
		}
		g, err := db.Graph(cmd.Context(), instance)
		if err != nil {
			return err
		}
		labels, err := a.exportedLabels(cmd.Context(), db, args[0])
		if err != nil {
			return err
		}
		if labels != nil && slices.Contains([]format.Format{format.Graph6, format.Sparse6}, chosen) {
			a.notef("%s has no place for the labels of %q; the vertices keep their order.", chosen, args[0])
		}
		return format.WriteGraph(a.stdout, g, labels, chosen)
	}
	return cmd
}

func newExportColoring(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "coloring INSTANCE",
		Short: "Write the best-known coloring",
		Long: `Writes one color a line, from 1, in vertex order. The pairs, classes, csv and
json formats name the vertices by their labels.`,
		Example: `  colorbase export coloring queen6_6
  colorbase export coloring exams --format csv > timetable.csv`,
		Aliases: []string{"colouring"},
		Args:    cobra.ExactArgs(1),
	}
	var layout format.Layout
	formatFlag(cmd, &layout, format.ParseLayout, format.Layouts(), string(format.ListLayout))
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		db, instance, err := a.instance(cmd.Context(), args[0])
		if err != nil {
			return err
		}
		best, err := db.BestColoring(cmd.Context(), instance)
		if errors.Is(err, store.ErrNoColoring) {
			return fmt.Errorf(`%q has no coloring yet: "colorbase solve" finds one`, args[0])
		} else if err != nil {
			return err
		}
		labels, err := a.exportedLabels(cmd.Context(), db, args[0])
		if err != nil {
			return err
		}
		return format.WriteNumberedColoring(a.stdout, best.Coloring, labels, layout)
	}
	return cmd
}

// exportedLabels returns a name's labels: as they are for a file or a pipe, and
// with control characters spelled out for a terminal.
func (a *app) exportedLabels(ctx context.Context, db *store.Store, name string) ([]string, error) {
	labels, err := db.Labels(ctx, name)
	if progress.IsTerminal(a.stdout) {
		for v, label := range labels {
			labels[v] = text.Terminal(label)
		}
	}
	return labels, err
}
