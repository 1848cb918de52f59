package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/cmd/colorbase/internal/progress"
	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/base/text"
	"github.com/colorbase/colorbase/store"
)

func newExport(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "export",
		Short: "Write a graph, its best coloring or the proof of its bound to standard output",
		Example: `  colorbase export graph queen6_6 > queen6_6.col
  colorbase export coloring queen6_6 > queen6_6.sol
  colorbase export proof queen6_6 > queen6_6.proof`,
	}
	cmd.AddCommand(newExportGraph(a), newExportColoring(a), newExportProof(a))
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
		if err != nil {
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

func newExportProof(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "proof INSTANCE",
		Short: "Write the certificate of the best lower bound",
		Long: `Writes a certificate that "colorbase check" and "colorbase submit" read. For a
refutation, the formats cnf and lrat write the formula and its proof for any LRAT
checker. The format words says why the bound holds, and names all its vertices.`,
		Example: `  colorbase export proof queen6_6 > queen6_6.proof
  colorbase export proof queen6_6 --format cnf > queen6_6.cnf
  colorbase export proof queen6_6 --format lrat > queen6_6.lrat`,
		Aliases: []string{"certificate"},
		Args:    cobra.ExactArgs(1),
	}
	forms := []string{"certificate", "cnf", "lrat", "words"}
	form := forms[0]
	formatFlag(cmd, &form, func(name string) (string, error) {
		name = strings.ToLower(name)
		if !slices.Contains(forms, name) {
			return "", errors.New("choose from " + strings.Join(forms, ", "))
		}
		return name, nil
	}, forms, form)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		db, instance, err := a.instance(cmd.Context(), args[0])
		if err != nil {
			return err
		}
		b, err := db.BestBound(cmd.Context(), instance)
		switch {
		case err != nil:
			return err
		case b.Colors == 0:
			return fmt.Errorf(`%q has no lower bound yet: "colorbase solve" finds one`, args[0])
		case form == "certificate":
			return bound.Write(a.stdout, b)
		case form == "words":
			labels, err := a.exportedLabels(cmd.Context(), db, args[0])
			if err == nil {
				_, err = fmt.Fprintln(a.stdout, b.Explain(labels, instance.Vertices))
			}
			return err
		case b.Refutation == nil:
			return fmt.Errorf("the bound of %q has a %s certificate, and only a refutation has the format %s", args[0], b.Kind(), form)
		}
		g, err := db.Graph(cmd.Context(), instance)
		if err != nil {
			return err
		} else if form == "cnf" {
			return bound.WriteCNF(a.stdout, g, b)
		}
		return bound.WriteLRAT(a.stdout, g, b)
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
