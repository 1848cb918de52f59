package main

import (
	"cmp"
	"context"

	"github.com/colorbase/colorbase/internal/app/coloring"

	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/app/importer"
	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/internal/base/text"
)

func newColor(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "color FILE",
		Short: "Color the graph in a file, with no database",
		Long: `Reads a graph as import does, and prints a color for each vertex. It stores
nothing. "-" is standard input. The search ends early at a proven optimum, and
Ctrl-C ends it with the best so far.

With --start it keeps the colors of an earlier coloring and moves as few
vertices as it can. It adds a color only if it finds no way around that.`,
		Example: `  colorbase color clashes.csv
  colorbase color enrolments.xlsx --group Student --item Exam -o csv > timetable.csv
  colorbase color late.xlsx --group Student --item Exam --start timetable.csv`,
		Aliases: []string{"colour"},
		Args:    cobra.ExactArgs(1),
	}
	var job coloring.Job
	var reader importer.Reader
	opts := &job.Options
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.Func("budget", "`time` for the search (default: 20ms to 10s, by the graph's size)", (*durationFlag)(&opts.Budget).Set)
	name := flags.String("algorithm", "auto", "`name` of the algorithm")
	flags.Int64Var(&opts.Seed, "seed", 1, "seed of the search")
	flags.IntVar(&opts.Threads, "threads", 0, "threads to use (default: all cores)")
	start := flags.String("start", "", "`file` with an earlier coloring to keep to")
	output := outputFlag(cmd)
	readingFlags(cmd, &reader.Options)
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		switch {
		case flags.Changed("budget") && opts.Budget <= 0:
			return misuse("--budget must be above 0")
		case opts.Seed < 0:
			return misuse("--seed takes a number that is 0 or more")
		case flags.Changed("start") && (*start == "" || *start == importer.Stdin && args[0] == importer.Stdin):
			return misuse("--start needs a file of its own")
		}
		if err := checkThreads(opts.Threads); err != nil {
			return err
		}
		if job.Algorithm, err = a.algorithm(*name); err != nil {
			return err
		}
		opts.Threads = cmp.Or(opts.Threads, a.config.Daemon.Threads)
		opts.MemoryLimit = a.config.Daemon.Memory
		reader.Stdin = cmd.InOrStdin()
		reader.Options.Limits = a.limitsWithMemory()
		reader.Options.Limits.Threads = opts.Threads
		doc, err := a.readGraph(cmd, reader, args[0])
		if err != nil {
			return err
		}
		job.Graph, job.Labels = doc.Graph, doc.Labels
		if *start != "" {
			return a.repair(cmd.Context(), job, reader, *start, *output)
		}
		return a.color(cmd.Context(), job, *output)
	}
	return cmd
}

func (a *app) color(ctx context.Context, job coloring.Job, output table.Format) error {
	job.Options.Budget = cmp.Or(job.Options.Budget, coloring.Budget(job.Graph))
	onProgress, wipe := a.showRun("Coloring", job.Options.Budget)
	answer, err := job.Solve(ctx, onProgress)
	wipe()
	if err != nil {
		return err
	}
	return a.printAnswer(ctx, job, answer, nil, output)
}

func (a *app) repair(ctx context.Context, job coloring.Job, reader importer.Reader, start string, output table.Format) error {
	old, err := reader.Coloring(ctx, start, job.Graph, job.Labels, format.ColoringOptions{Encoding: reader.Options.Encoding, Partial: true})
	if err != nil {
		return err
	}
	a.remark("note", start, old.Notes...)
	a.remark("warning", start, old.Warnings...)
	job.Options.Budget = cmp.Or(job.Options.Budget, coloring.RepairBudget(job.Graph))
	_, wipe := a.showRun("Repairing", job.Options.Budget)
	answer, report, err := job.Repair(ctx, old)
	wipe()
	if err != nil {
		return err
	}
	return a.printAnswer(ctx, job, answer, report, output)
}

// printAnswer prints the coloring, then says how good it is and why, and ends with the report.
func (a *app) printAnswer(ctx context.Context, job coloring.Job, answer coloring.Answer, report []string, output table.Format) error {
	if err := a.print(answer.Table(job.Labels), output); err != nil {
		return err
	}
	answer = job.Prove(ctx, answer)
	a.notef("%s and %s: %s.", english.Plural(job.Graph.Vertices(), "vertex", "vertices"), english.Plural(job.Graph.Edges(), "edge", ""),
		describeGap(answer.Coloring.Colors(), answer.LowerBound))
	if answer.Proof.Colors == answer.LowerBound {
		a.notef("%s", explain(answer.Proof, job.Labels))
	}
	for _, line := range report {
		a.notef("%s", text.Terminal(line))
	}
	return nil
}
