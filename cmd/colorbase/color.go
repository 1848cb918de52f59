package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/app/importer"
	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/internal/base/text"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/auto"
	"github.com/colorbase/colorbase/solver/recolor"
)

// colorJob is one use of the color command.
type colorJob struct {
	*app
	importer.Reader
	algorithm solver.Algorithm
	opts      solver.Options
	start     string
	doc       *format.Document
}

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
	job := colorJob{app: a}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.Func("budget", "`time` for the search (default: 20ms to 10s, by the graph's size)", (*durationFlag)(&job.opts.Budget).Set)
	name := flags.String("algorithm", "auto", "`name` of the algorithm")
	flags.Int64Var(&job.opts.Seed, "seed", 1, "seed of the search")
	flags.IntVar(&job.opts.Threads, "threads", 0, "threads to use (default: all cores)")
	flags.StringVar(&job.start, "start", "", "`file` with an earlier coloring to keep to")
	output := outputFlag(cmd)
	readingFlags(cmd, &job.Options)
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		switch {
		case flags.Changed("budget") && job.opts.Budget <= 0:
			return misuse("--budget must be above 0")
		case job.opts.Seed < 0:
			return misuse("--seed takes a number that is 0 or more")
		case flags.Changed("start") && (job.start == "" || job.start == importer.Stdin && args[0] == importer.Stdin):
			return misuse("--start needs a file of its own")
		}
		if err := checkThreads(job.opts.Threads); err != nil {
			return err
		}
		if job.algorithm, err = a.algorithm(*name); err != nil {
			return err
		}
		job.Stdin, job.Options.Limits = cmd.InOrStdin(), a.config.Limits
		job.opts.Threads, job.opts.MemoryLimit = cmp.Or(job.opts.Threads, a.config.Daemon.Threads), a.config.Daemon.Memory
		job.Options.Limits.Memory, job.Options.Limits.Threads = job.opts.MemoryLimit, job.opts.Threads
		if job.doc, err = a.readGraph(cmd, job.Reader, args[0]); err != nil {
			return err
		}
		job.opts.Budget = cmp.Or(job.opts.Budget, recolor.Budget(job.doc.Graph, job.start != ""))
		if job.start != "" {
			return job.repair(cmd.Context(), *output)
		}
		return job.solve(cmd.Context(), *output)
	}
	return cmd
}

func (j *colorJob) solve(ctx context.Context, output table.Format) error {
	opts := j.opts
	show, wipe := j.showRun("Coloring", opts.Budget)
	var colors, least int
	opts.OnImprovement = func(i solver.Improvement) { colors = i.Colors; show(colors, least) }
	opts.OnBound = func(b bound.Bound) { least = b.Colors; show(colors, least) }
	result, err := solver.Solve(ctx, j.algorithm, j.doc.Graph, opts)
	wipe()
	if err != nil || result.Best.Coloring == nil {
		return cmp.Or(err, ctx.Err(), fmt.Errorf("%s found no coloring: choose another --algorithm", j.algorithm.Name))
	}
	if err := j.write(result.Best.Coloring.Canonical(), withNewColors(nil, result.Best.Colors), output); err != nil {
		return err
	}
	j.conclude(ctx, result.Best.Coloring, result.Bound, 0)
	return nil
}

func (j *colorJob) repair(ctx context.Context, output table.Format) error {
	old, err := j.Coloring(ctx, j.start, j.doc.Graph, j.doc.Labels, format.ColoringOptions{Encoding: j.Options.Encoding, Partial: true})
	if err != nil {
		return err
	}
	j.remark("note", j.start, old.Notes)
	j.remark("warning", j.start, old.Warnings)
	_, wipe := j.showRun("Repairing", j.opts.Budget)
	result, err := recolor.Repair(ctx, j.doc.Graph, old.Coloring, len(old.Names), j.algorithm, j.opts)
	wipe()
	if err != nil {
		return err
	}
	names := withNewColors(old.Names, result.Added)
	if err := j.write(result.Coloring, names, output); err != nil {
		return err
	}
	j.conclude(ctx, result.Coloring, bound.Bound{}, result.Bound)
	j.notef("%s", result.Summary())
	label := func(v int32) string { return importer.Label(j.doc.Labels, v) }
	for _, change := range recolor.Changes(old.Coloring, result.Coloring, label, func(color int32) string { return names[color] }) {
		j.notef("  %s", text.Terminal(change))
	}
	return nil
}

// withNewColors adds names, which count on from the highest number among the old ones.
func withNewColors(names []string, added int) []string {
	highest := -1
	for _, name := range names {
		if number, err := strconv.ParseFloat(name, 64); err == nil && number >= 0 && number < 1<<53 {
			highest = max(highest, int(number))
		}
	}
	if highest < 0 {
		highest = len(names)
	}
	for i := range added {
		names = append(names, strconv.Itoa(highest+1+i))
	}
	return names
}

func (j *colorJob) write(c graph.Coloring, names []string, output table.Format) error {
	cell := table.Text
	if !slices.ContainsFunc(names, func(name string) bool { n, err := strconv.Atoi(name); return err != nil || strconv.Itoa(n) != name }) {
		cell = func(name string) table.Cell { return table.Cell{Kind: table.KindNumber, Text: name} }
	}
	rows := table.New("vertex", "label", "color")
	for v, color := range c {
		rows.Add(table.Int(v+1), table.Text(importer.Label(j.doc.Labels, int32(v))), cell(names[color]))
	}
	return j.print(rows, output)
}

// conclude says how good a coloring is, and why. Least is a bound that has no
// certificate. Where auto has not looked for a proof yet, it gets a short turn.
func (j *colorJob) conclude(ctx context.Context, c graph.Coloring, proven bound.Bound, least int) {
	g, colors, portfolio := j.doc.Graph, c.Colors(), auto.Portfolio()
	if proven.Colors < colors && (j.start != "" || j.algorithm.Name != portfolio.Name) {
		opts := solver.Options{Budget: min(recolor.Budget(g, false), j.opts.Budget, time.Second)/2 + 1, Threads: j.opts.Threads, Start: c}
		if found, err := solver.Solve(ctx, portfolio, g, opts); err == nil && found.Bound.Colors > proven.Colors {
			proven = found.Bound
		}
	}
	least = max(least, proven.Colors, min(g.Edges()+1, 2))
	j.notef("%s and %s: %s.", english.Plural(g.Vertices(), "vertex", "vertices"), english.Plural(g.Edges(), "edge", ""), describeGap(colors, least))
	if proven.Colors == least {
		j.notef("%s", explain(proven, j.doc.Labels))
	}
}
