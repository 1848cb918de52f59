package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/app/importer"
	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/store"
)

func newSubmit(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "submit INSTANCE FILE",
		Short: "Verify and record a coloring or a bound found elsewhere",
		Long: `Reads a color for each vertex, "vertex color" pairs, a class on each line, JSON,
a DIMACS solution or a Culberson .res file. Vertices go by label, or by number
from 0 or 1. "-" is standard input. INSTANCE is a name, or the graph's content
hash, of which 8 digits will do.

An improper coloring is refused. A proper one is stored if it beats the record,
and is a success either way. So it is with the certificate of a lower bound.`,
		Example: `  colorbase submit DSJC500.5 best.sol --author "$USER" --note "tabu search, 3 h"
  mysolver graph.col | colorbase submit graph -`,
		Args: cobra.ExactArgs(2),
	}
	var submission store.Submission
	var opts format.ColoringOptions
	cmd.Flags().StringVar(&submission.Author, "author", "", "`who` found the coloring or the proof")
	cmd.Flags().StringVar(&submission.Note, "note", "", "`how` it was found")
	formatFlag(cmd, &opts.Layout, format.ParseLayout, format.Layouts(), "by content")
	encodingFlag(cmd, &opts.Encoding)
	output := outputFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		ctx := cmd.Context()
		instance, name, err := a.namedOrHashed(ctx, args[0])
		if err != nil {
			return err
		}
		db := a.store
		g, err := db.Graph(ctx, instance)
		if err != nil {
			return err
		}
		labels, err := db.Labels(ctx, name)
		if err != nil {
			return err
		}
		reader := importer.Reader{Stdin: cmd.InOrStdin(), Options: format.Options{Limits: a.config.Limits}}
		claim, err := reader.Claim(ctx, args[1], g, labels, opts)
		if err != nil {
			return err
		}
		doc := claim.ColoringDocument
		if doc == nil {
			proof := store.Proof{Bound: claim.Bound, Author: submission.Author, Note: submission.Note}
			return a.submitBound(ctx, instance, name, args[1], proof, labels, *output)
		}
		a.remark("warning", args[1], doc.Warnings...)
		submission.Coloring = doc.Coloring
		verdict, err := db.Submit(ctx, instance, submission)
		if _, improper := errors.AsType[*graph.ConflictError](err); improper {
			return fmt.Errorf("%s: %w; nothing was recorded", importer.Shown(args[1]), explainConflict(err, labels, doc))
		} else if err != nil {
			return err
		}
		best, err := db.Standing(ctx, instance)
		if err != nil {
			return err
		}
		cited, err := db.BestCitation(ctx, instance)
		if err != nil {
			return err
		}
		a.notef("%s", describeVerdict(verdict, cited.Colors))
		row := table.New("instance", "colors", "previous_colors", "new_record", "optimal", "published_colors", "layout")
		row.Add(table.Text(name), table.Int(verdict.Colors), table.Known(verdict.Previous), table.Bool(verdict.Improved),
			table.Bool(verdict.Colors == best.LowerBound), table.Known(best.Published), table.Text(string(doc.Layout)))
		return a.print(row, *output)
	}
	return cmd
}

func (a *app) submitBound(ctx context.Context, instance store.Instance, name, path string, proof store.Proof, labels []string, output table.Format) error {
	b := proof.Bound
	verdict, err := a.store.SubmitProof(ctx, instance, proof)
	if err != nil {
		return fmt.Errorf("%s: %w; nothing was recorded", importer.Shown(path), err)
	}
	best, err := a.store.Standing(ctx, instance)
	if err != nil {
		return err
	}
	waits := !verdict.Improved && b.Colors > verdict.Previous
	switch {
	case waits:
		a.notef(`The certificate holds, and is stored. It counts once a daemon, or the owner's "colorbase verify", has checked it too.`)
	case verdict.Improved:
		a.notef("The certificate holds, and is the new lower bound. %s", explain(b, labels))
	default:
		a.notef("The certificate holds, but does not beat the lower bound of %d.", verdict.Previous)
	}
	row := table.New("instance", "lower_bound", "previous_bound", "new_record", "optimal", "certificate")
	row.Add(table.Text(name), table.Int(b.Colors), table.Known(verdict.Previous), table.Bool(verdict.Improved),
		table.Bool(b.Colors == best.Colors && !waits), table.Text(string(b.Kind())))
	return a.print(row, output)
}

func describeVerdict(verdict store.Verdict, published int) string {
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
