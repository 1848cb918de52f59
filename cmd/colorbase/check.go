package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/app/importer"
	"github.com/colorbase/colorbase/internal/app/present/table"
)

func newCheck(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "check GRAPH FILE",
		Short: "Verify a coloring or a certificate, with no database",
		Long: `Reads a graph from a file as import does, and checks a coloring of it or the
certificate of a lower bound. It exits 1 if that is false. One of the two may be
"-", standard input.

A certificate names vertices by number, so the graph must be the file that was
imported, or what "colorbase export graph" writes.`,
		Example: `  colorbase check myciel5.col myciel5.proof
  colorbase check enrolments.xlsx timetable.csv --group Student --item Exam`,
		Args: cobra.ExactArgs(2),
	}
	var reader importer.Reader
	cmd.Flags().SortFlags = false
	output := outputFlag(cmd)
	readingFlags(cmd, &reader.Options)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if args[0] == importer.Stdin && args[1] == importer.Stdin {
			return misuse("only one of the two files can be standard input")
		}
		if err := a.configure(); err != nil {
			return err
		}
		reader.Stdin = cmd.InOrStdin()
		reader.Options.Limits = a.config.Limits
		doc, err := a.readGraph(cmd, reader, args[0])
		if err != nil {
			return err
		}
		claim, err := reader.Claim(cmd.Context(), args[1], doc.Graph, doc.Labels, format.ColoringOptions{Encoding: reader.Options.Encoding})
		if err != nil {
			return err
		}
		row := table.New("kind", "colors")
		if claim.ColoringDocument == nil {
			err = checkBound(cmd.Context(), claim.Bound, doc.Graph)
			row.Add(table.Text(string(claim.Bound.Kind())), table.Int(claim.Bound.Colors))
		} else {
			a.remark("warning", args[1], claim.Warnings...)
			err = explainConflict(doc.Graph.Verify(claim.Coloring), doc.Labels, claim.ColoringDocument)
			row.Add(table.Text("coloring"), table.Int(claim.Coloring.Colors()))
		}
		switch {
		case err != nil:
			return fmt.Errorf("%s: %w", importer.Shown(args[1]), err)
		case claim.ColoringDocument == nil:
			a.notef("The certificate holds. %s", explain(claim.Bound, doc.Labels))
		default:
			a.notef("The coloring is proper, with %s.", english.Plural(claim.Coloring.Colors(), "color", ""))
		}
		return a.print(row, *output)
	}
	return cmd
}

// checkBound does not wait past the end of ctx for a check that can take minutes.
func checkBound(ctx context.Context, b bound.Bound, g *graph.Graph) error {
	objection, err := b.Object(ctx, g)
	return errors.Join(objection, err)
}
