package main

import (
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/stat"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/local"
)

// speedPairs are graphs with a k that TabuCol does not reach, so that every run
// makes all its moves.
var speedPairs = []instance{{"DSJC250.5", 27}, {"DSJC500.5", 47}, {"DSJC1000.5", 83}, {"le450_25c", 25}, {"DSJC1000.1", 20}}

// trial is the outcome of one TabuCol run at a fixed k.
type trial struct {
	conflicts int
	cpu       float64 // seconds
}

// contender makes a trial with a seed and a number of moves.
type contender func(seed, moves int64) (trial, error)

func tabucolCommand(b *bench) *cobra.Command {
	var binary string
	var seeds, moves int64
	cmd := &cobra.Command{
		Use:   "tabucol",
		Short: "Time TabuCol, beside the TabuCol in the authors' HEAD if that is given",
		Long: `Time TabuCol, beside the TabuCol in the authors' HEAD if that is given.

Build HEAD from github.com/graphcoloring/HEAD with -O3 -march=native. The two run
by turns. Times are CPU times, less that of a run of one move, so that reading
the graph and setting up do not count. Quality is the fewest conflicting edges
of a run: the mean over the seeds, with its standard error.`,
		Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			if seeds < 2 || moves < 2 {
				return errors.New("--seeds and --moves must be at least 2")
			}
			return b.tabucol(binary, seeds, moves)
		},
	}
	cmd.Flags().StringVar(&binary, "head", "", "path of the authors' HEAD binary")
	cmd.Flags().Int64Var(&seeds, "seeds", 10, "runs on each graph")
	cmd.Flags().Int64Var(&moves, "moves", 500_000, "moves in each run")
	return cmd
}

func (b *bench) tabucol(binary string, seeds, moves int64) error {
	columns := []string{"Graph", "k", "Seconds per million moves", "Conflicts"}
	if binary != "" {
		columns = append(columns, "HEAD: seconds per million", "HEAD: conflicts", "Speed ratio")
	}
	b.heading(fmt.Sprintf("TabuCol at a fixed k: %d seeds of %d moves", seeds, moves), columns...)
	var ratios []float64
	err := b.each(speedPairs, func(in instance, g *graph.Graph) error {
		contenders := []contender{b.ours(g, in.colors)}
		if binary != "" {
			theirs, cleanUp, err := b.theirs(binary, g, in.colors)
			if err != nil {
				return err
			}
			defer cleanUp()
			contenders = append(contenders, theirs)
		}
		sides, err := race(contenders, seeds, moves)
		if err != nil {
			return err
		}
		cells := []string{in.name, strconv.Itoa(in.colors)}
		for _, s := range sides {
			mean, deviation := stat.MeanStdDev(s.conflicts, nil)
			cells = append(cells, fixed(median(s.perMillion), 3), fmt.Sprintf("%.1f ± %.1f", mean, deviation/math.Sqrt(float64(seeds))))
		}
		if binary != "" {
			ratio := median(sides[1].perMillion) / median(sides[0].perMillion)
			ratios, cells = append(ratios, ratio), append(cells, fixed(ratio, 1))
		}
		b.row(cells...)
		return nil
	})
	if err == nil && len(ratios) > 0 {
		fmt.Fprintf(b.out, "\nGeometric mean of the speed ratios: %.1f.\n", stat.GeometricMean(ratios, nil))
	}
	return err
}

// side holds a contender's figures, by seed.
type side struct{ perMillion, conflicts []float64 }

func race(contenders []contender, seeds, moves int64) ([]side, error) {
	sides := make([]side, len(contenders))
	for seed := int64(1); seed <= seeds; seed++ {
		for i, run := range contenders {
			setUp, err := run(seed, 1)
			if err != nil {
				return nil, err
			}
			full, err := run(seed, moves)
			if err != nil {
				return nil, err
			}
			if full.conflicts == 0 {
				return nil, fmt.Errorf("seed %d found a coloring before its last move, so it cannot be timed: give fewer --moves", seed)
			}
			sides[i].perMillion = append(sides[i].perMillion, (full.cpu-setUp.cpu)/float64(moves-1)*1e6)
			sides[i].conflicts = append(sides[i].conflicts, float64(full.conflicts))
		}
	}
	return sides, nil
}

func (b *bench) ours(g *graph.Graph, k int) contender {
	const beforeMoves = 2 // iterations: the first coloring, and the start
	return func(seed, moves int64) (trial, error) {
		r, err := b.solve(local.TabuCol(), g, solver.Options{Seed: seed, Iterations: beforeMoves + moves, Params: solver.Params{"k": float64(k)}})
		if r.Best.Colors <= k {
			r.Shortfall = 0
		}
		return trial{r.Shortfall, r.CPU.Seconds()}, err
	}
}
