package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/cmd/colorbase/internal/importer"
	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/present/table"
	"github.com/colorbase/colorbase/store"
)

func newSubmit(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "submit INSTANCE FILE",
		Short: "Verify and record a coloring found elsewhere",
		Long: `Reads a color for each vertex, "vertex color" pairs, a class on each line, JSON,
a DIMACS solution or a Culberson .res file. Vertices go by label, or by number
from 0 or 1. "-" is standard input.

An improper coloring is refused. A proper one is stored if it beats the record,
and is a success either way.`,
		Example: `  colorbase submit DSJC500.5 best.sol --author "A. Lovelace" --note "tabu search, 3 h"
  mysolver graph.col | colorbase submit graph -`,
		Args: cobra.ExactArgs(2),
	}
	var submission store.Submission
	var opts format.ColoringOptions
	cmd.Flags().StringVar(&submission.Author, "author", "", "`who` found the coloring")
	cmd.Flags().StringVar(&submission.Note, "note", "", "`how` it was found")
	formatFlag(cmd, &opts.Layout, format.ParseLayout, format.Layouts(), "by content")
	encodingFlag(cmd, &opts.Encoding)
	output := outputFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		ctx := cmd.Context()
		db, instance, err := a.instance(ctx, args[0])
		if err != nil {
			return err
		}
		g, err := db.Graph(ctx, instance)
		if err != nil {
			return err
		}
		labels, err := db.Labels(ctx, args[0])
		if err != nil {
			return err
		}
		reader := importer.Reader{Stdin: cmd.InOrStdin(), Options: format.Options{Limits: a.config.Limits}}
		doc, err := reader.Coloring(ctx, args[1], g, labels, opts)
		if err != nil {
			return err
		}
		a.remark("warning", args[1], doc.Warnings)
		submission.Coloring = doc.Coloring
		verdict, err := db.Submit(ctx, instance, submission)
		if conflict, improper := errors.AsType[*graph.ConflictError](err); improper {
			return fmt.Errorf("%s: %w (%s); nothing was recorded", importer.Shown(args[1]), conflict, explainConflict(conflict.Example, labels, doc))
		} else if err != nil {
			return err
		}
		standing, err := db.Standing(ctx, instance)
		if err != nil {
			return err
		}
		cited, err := db.BestCitation(ctx, instance)
		if err != nil {
			return err
		}
		a.notef("%s", announce(verdict, cited.Colors))
		row := table.New("instance", "colors", "previous_colors", "new_record", "optimal", "published_colors", "layout")
		row.Add(table.Text(args[0]), table.Int(verdict.Colors), table.Known(verdict.Previous), table.Bool(verdict.Improved),
			table.Bool(verdict.Colors == standing.LowerBound), table.Known(standing.Published), table.Text(string(doc.Layout)))
		return a.print(row, *output)
	}
	return cmd
}

// explainConflict helps to find a conflict in the file, which may name its vertices otherwise.
func explainConflict(e graph.Edge, labels []string, doc *format.ColoringDocument) string {
	which := "counted from 1"
	if labels != nil {
		which = fmt.Sprintf("labelled %q and %q", labels[e.U], labels[e.V])
	}
	return fmt.Sprintf("%s; read as %s, with %d colors", which, doc.Layout, doc.Coloring.Colors())
}

func announce(verdict store.Verdict, published int) string {
	message := fmt.Sprintf("The coloring is proper, with %d colors", verdict.Colors)
	switch {
	case !verdict.Improved:
		return fmt.Sprintf("%s, but does not beat the record of %d.", message, verdict.Previous)
	case verdict.Previous == 0:
		message += ", and is the first record."
	default:
		message += fmt.Sprintf(", and is the new record: it was %d.", verdict.Previous)
	}
	if verdict.Colors < published {
		message += fmt.Sprintf(" It also beats the published %d.", published)
	}
	return message
}
