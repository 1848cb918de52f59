package main

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/internal/app/history/paper/printed"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/catalog"
)

func table2Command(b *bench) *cobra.Command {
	var opts solver.Options
	var seeds int
	cmd := &cobra.Command{
		Use:   "table2 [ALGORITHM...]",
		Short: "Repeat Table 2 of the 2SDP paper (by default for 2sdp-classic, dsatur and ig)",
		RunE: func(_ *cobra.Command, names []string) error {
			if len(names) == 0 {
				names = []string{"2sdp-classic", "dsatur", "ig"}
			}
			for _, name := range names {
				a, err := catalog.Builtin().Lookup(name)
				if err != nil {
					return err
				}
				if err := b.table2(a, seeds, opts); err != nil {
					return err
				}
			}
			return nil
		},
	}
	cmd.Flags().Int64Var(&opts.Iterations, "iterations", 10_000, "most iterations of each run")
	cmd.Flags().IntVar(&seeds, "seeds", 10, "runs on each graph")
	return cmd
}

func (b *bench) table2(a solver.Algorithm, seeds int, opts solver.Options) error {
	b.heading(fmt.Sprintf("%s on the paper's Table 2: %d seeds, one thread, at most %d iterations", a.Name, seeds, opts.Iterations),
		"Graph", "Paper", "Min", "Median", "Max", "Within or below", "Median CPU seconds")
	var within score
	for _, row := range printed.Table2 {
		err := b.each([]instance{{name: row.Name}}, func(_ instance, g *graph.Graph) error {
			results, err := b.repeat(seeds, a, g, opts)
			if err != nil {
				return err
			}
			found := results.values(colors)
			var paper, verdict string
			if s := column(row, a.Name); s != (printed.Span{}) {
				paper, verdict = fmt.Sprintf("%d–%d", s.Least, s.Most), within.mark(slices.Min(found) > 0 && median(found) <= float64(s.Most))
			}
			b.row(row.Name, paper, number(slices.Min(found)), number(median(found)), number(slices.Max(found)), verdict,
				fixed(median(results.values(cpuSeconds)), 3))
			return nil
		})
		if err != nil {
			return err
		}
	}
	b.total(within, "medians are within the paper's range or below it")
	return nil
}
