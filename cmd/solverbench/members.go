package main

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/auto"
)

// shortestTime keeps the noise of very short runs out of the ratios.
const shortestTime = 20 * time.Millisecond

func membersCommand(b *bench) *cobra.Command {
	var budget time.Duration
	var seeds int
	var members []string
	for _, p := range auto.Portfolio().Params {
		members = append(members, p.Name)
	}
	cmd := &cobra.Command{
		Use:   "members FILE...",
		Short: "Measure what each member of auto is worth, by leaving it out",
		Long: `The goals on a graph are the colors and the bound that all of auto reaches in a quarter of the budget.
Runs with other seeds and without one member then get the whole budget to reach them. The first row leaves out nothing.`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(_ *cobra.Command, files []string) error { return b.leaveOut(files, members, budget, seeds) },
	}
	cmd.Flags().DurationVar(&budget, "budget", 6*time.Second, "time for each run, on one thread")
	cmd.Flags().IntVar(&seeds, "seeds", 2, "runs on each graph without each member")
	cmd.Flags().StringSliceVar(&members, "members", members, "the `members` to leave out in turn")
	return cmd
}

// goal is a number of colors and a bound to reach on a graph.
type goal struct{ colors, bound int }

// worth is how auto does without one member.
type worth struct {
	member  string // "" for none
	logTime float64
	missed  []string
}

func (b *bench) leaveOut(files, members []string, budget time.Duration, seeds int) error {
	rows := []worth{{}}
	for _, member := range members {
		rows = append(rows, worth{member: member})
	}
	b.heading(fmt.Sprintf("Seconds to the goals without each member: one thread, %d seeds, at most %v", seeds, budget),
		slices.Concat([]string{"Graph", "Colors", "Bound", "With all"}, members)...)
	for _, path := range files {
		file, err := format.ReadFile(path)
		if err != nil {
			return err
		}
		if err := b.leaveOutOn(format.Stem(path), file.Graph, rows, budget, seeds); err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
	}
	b.heading("What each member is worth", "Without", "Time to the goals", "Goals missed with every seed")
	for _, row := range rows {
		ratio := math.Exp((row.logTime - rows[0].logTime) / float64(len(files)))
		b.row(row.member, fixed(ratio, 2), strings.Join(row.missed, ", "))
	}
	return nil
}

// leaveOutOn prints a graph's row, and adds its results to the rows of the members.
func (b *bench) leaveOutOn(name string, g *graph.Graph, rows []worth, budget time.Duration, seeds int) error {
	first, err := b.solve(auto.Portfolio(), g, solver.Options{Budget: budget / 4})
	if err != nil {
		return err
	}
	want := goal{first.Best.Colors, first.Bound.Colors}
	cells := []string{name, strconv.Itoa(want.colors), strconv.Itoa(want.bound)}
	for i := range rows {
		row, logTime := &rows[i], 0.0
		best := goal{colors: math.MaxInt}
		for seed := range int64(seeds) {
			opts := solver.Options{Seed: 1 + seed, Budget: budget}
			if row.member != "" {
				opts.Params = solver.Params{row.member: 0}
			}
			r, err := b.solveUntil(want, g, opts)
			if err != nil {
				return err
			}
			best = goal{min(best.colors, r.Best.Colors), max(best.bound, r.Bound.Colors)}
			logTime += math.Log(max(r.Wall, shortestTime).Seconds()) / float64(seeds)
		}
		row.logTime += logTime
		if best.colors > want.colors {
			row.missed = append(row.missed, fmt.Sprintf("%s %d (%d)", name, want.colors, best.colors))
		}
		if best.bound < want.bound {
			row.missed = append(row.missed, fmt.Sprintf("%s bound %d (%d)", name, want.bound, best.bound))
		}
		cells = append(cells, fixed(math.Exp(logTime), 2))
	}
	b.row(cells...)
	return nil
}

// solveUntil ends a run of auto once it has both the colors and the bound.
func (b *bench) solveUntil(want goal, g *graph.Graph, opts solver.Options) (solver.Result, error) {
	ctx, end := context.WithCancel(b.ctx)
	defer end()
	now := goal{colors: math.MaxInt}
	reach := func(next goal) {
		now = next
		if now.colors <= want.colors && now.bound >= want.bound {
			end()
		}
	}
	opts.OnImprovement = func(i solver.Improvement) { reach(goal{i.Colors, now.bound}) }
	opts.OnBound = func(proved bound.Bound) { reach(goal{now.colors, proved.Colors}) }
	result, err := solver.Solve(ctx, auto.Portfolio(), g, opts)
	if err != nil {
		return result, err
	}
	return result, b.ctx.Err()
}
