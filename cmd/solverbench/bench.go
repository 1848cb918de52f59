package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/solver"
)

// bench is what every subcommand works with.
type bench struct {
	ctx    context.Context
	out    io.Writer
	corpus string
	only   string
}

// instance is a graph of the corpus with a number of colors: a target, or the k
// to search at.
type instance struct {
	name   string
	colors int
}

// each reads in turn those of the instances that --only admits.
func (b *bench) each(instances []instance, measure func(instance, *graph.Graph) error) error {
	for _, in := range instances {
		match, err := path.Match(b.only, in.name)
		if err != nil {
			return fmt.Errorf("--only %q: %w", b.only, err)
		}
		if !match {
			continue
		}
		file, err := format.ReadFile(b.path(in.name))
		if err != nil {
			return fmt.Errorf("%w (is --corpus right?)", err)
		}
		if err := measure(in, file.Graph); err != nil {
			return fmt.Errorf("%s: %w", in.name, err)
		}
	}
	return nil
}

func (b *bench) path(name string) string { return filepath.Join(b.corpus, "dimacs", name+".col.gz") }

// solve is [solver.Solve], but an interrupted run is no measurement.
func (b *bench) solve(a solver.Algorithm, g *graph.Graph, opts solver.Options) (solver.Result, error) {
	result, err := solver.Solve(b.ctx, a, g, opts)
	return result, errors.Join(err, b.ctx.Err())
}

// runs holds the results of one algorithm on one graph, by seed.
type runs []solver.Result

// repeat solves with the seeds from 1 up.
func (b *bench) repeat(seeds int, a solver.Algorithm, g *graph.Graph, opts solver.Options) (runs, error) {
	if seeds < 1 {
		return nil, errors.New("--seeds must be at least 1")
	}
	results := make(runs, seeds)
	for i := range results {
		opts.Seed = int64(i + 1)
		var err error
		if results[i], err = b.solve(a, g, opts); err != nil {
			return nil, err
		}
	}
	return results, nil
}

func (r runs) values(of func(solver.Result) float64) []float64 {
	values := make([]float64, len(r))
	for i, result := range r {
		values[i] = of(result)
	}
	return values
}

func colors(r solver.Result) float64        { return float64(r.Best.Colors) }
func secondsToBest(r solver.Result) float64 { return r.Best.Elapsed.Seconds() }
func cpuSeconds(r solver.Result) float64    { return r.CPU.Seconds() }

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

// heading starts a table. Its rows are printed as they are measured.
func (b *bench) heading(title string, columns ...string) {
	fmt.Fprintf(b.out, "\n### %s\n\n", title)
	b.row(columns...)
	fmt.Fprintf(b.out, "|%s\n", strings.Repeat("---|", len(columns)))
}

func (b *bench) row(cells ...string) { fmt.Fprintf(b.out, "| %s |\n", strings.Join(cells, " | ")) }

// score counts the rows of a table that meet their goals.
type score struct{ met, all int }

// mark counts a row and returns its verdict.
func (s *score) mark(met bool) string {
	s.all++
	if !met {
		return "**no**"
	}
	s.met++
	return "yes"
}

func (b *bench) total(s score, what string) {
	fmt.Fprintf(b.out, "\n%d of %d %s.\n", s.met, s.all, what)
}

func number(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

func fixed(x float64, places int) string { return strconv.FormatFloat(x, 'f', places, 64) }

func seconds(d time.Duration) string { return fixed(d.Seconds(), 3) }
