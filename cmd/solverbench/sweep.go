package main

import (
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/auto"
)

func sweepCommand(b *bench) *cobra.Command {
	var opts solver.Options
	var without []string
	cmd := &cobra.Command{
		Use:   "sweep [FILE...]",
		Short: "Run auto on some files, or on every graph of the corpus, until each is proven optimal or out of time",
		RunE: func(_ *cobra.Command, files []string) error {
			opts.Params = solver.Params{}
			for _, member := range without {
				opts.Params[member] = 0
			}
			if len(files) > 0 {
				return b.sweepFiles(files, opts)
			}
			published, err := b.published()
			if err != nil {
				return err
			}
			return b.sweep(published, opts)
		},
	}
	cmd.Flags().DurationVar(&opts.Budget, "budget", 10*time.Second, "time for each run")
	cmd.Flags().IntVar(&opts.Threads, "threads", 2, "threads for each run")
	cmd.Flags().Int64Var(&opts.Seed, "seed", 1, "seed of each run")
	cmd.Flags().StringSliceVar(&without, "without", nil, "`members` to leave out")
	return cmd
}

func (b *bench) sweepFiles(files []string, opts solver.Options) error {
	b.heading(fmt.Sprintf("auto: cold, %d threads, at most %v", opts.Threads, opts.Budget),
		"Graph", "Vertices", "Edges", "Colors", "Seconds to best", "Found by", "Bound", "Certificate")
	for _, path := range files {
		file, err := format.ReadFile(path)
		if err != nil {
			return err
		}
		g := file.Graph
		r, err := b.solve(auto.Portfolio(), g, opts)
		if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		b.row(format.Stem(path), strconv.Itoa(g.Vertices()), strconv.Itoa(g.Edges()), strconv.Itoa(r.Best.Colors), seconds(r.Best.Elapsed), finder(r),
			strconv.Itoa(r.Bound.Colors), string(r.Bound.Kind()))
	}
	return nil
}

func (b *bench) sweep(published []instance, opts solver.Options) error {
	b.heading(fmt.Sprintf("auto against the published values: cold, %d threads, at most %v", opts.Threads, opts.Budget),
		"Graph", "Published", "Colors", "Equal", "Seconds to best", "Found by", "Bound", "Certificate", "Proven", "Seconds")
	var equal, proven score
	err := b.each(published, func(in instance, g *graph.Graph) error {
		r, err := b.solve(auto.Portfolio(), g, opts)
		if err == nil {
			b.row(in.name, strconv.Itoa(in.colors), strconv.Itoa(r.Best.Colors), equal.mark(r.Best.Colors <= in.colors), seconds(r.Best.Elapsed), finder(r),
				strconv.Itoa(r.Bound.Colors), string(r.Bound.Kind()), proven.mark(r.Best.Colors == r.Bound.Colors), seconds(r.Wall))
		}
		return err
	})
	if err == nil {
		b.total(equal, "equal the published value")
		b.total(proven, "are proven optimal")
	}
	return err
}

// published returns the rows of published.tsv whose graphs are in the corpus.
func (b *bench) published() ([]instance, error) {
	file, err := os.Open(filepath.Join(b.corpus, "published.tsv"))
	if err != nil {
		return nil, fmt.Errorf("%w (is --corpus right?)", err)
	}
	defer file.Close()
	reader := csv.NewReader(file)
	reader.Comma = '\t'
	rows, err := reader.ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file.Name(), err)
	}
	if len(rows) == 0 || !slices.Contains(rows[0], "name") || !slices.Contains(rows[0], "colors") {
		return nil, fmt.Errorf("%s: expected the columns name and colors", file.Name())
	}
	name, value := slices.Index(rows[0], "name"), slices.Index(rows[0], "colors")
	var instances []instance
	for i, row := range rows[1:] {
		colors, err := strconv.Atoi(row[value])
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", file.Name(), i+2, err)
		}
		if _, err := os.Stat(b.path(row[name])); err == nil {
			instances = append(instances, instance{row[name], colors})
		}
	}
	return instances, nil
}
