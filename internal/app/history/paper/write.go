package paper

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/colorbase/colorbase/internal/app/present/figure"
	"github.com/colorbase/colorbase/internal/app/present/table"
)

// Markdown returns the tables, links to the figures, and a verdict on each of the
// paper's claims.
func (r *Results) Markdown() string {
	parts := []string{"# The 2SDP paper, reproduced\n"}
	if len(r.missing) > 0 {
		parts = append(parts, "Left out for want of their files: "+strings.Join(r.missing, ", ")+".\n")
	}
	parts = append(parts, "## Claims\n", "\"2SDP\" is tested as `2sdp-classic`.\n", r.claims())
	colors := fmt.Sprintf("Colors as least–most (median) over seeds 1 to %d.", r.plan.Seeds)
	if len(r.small) > 0 {
		parts = append(parts, "## Table 1\n", colors+" `kms` and `vector-sdp` have one seed.\n"+limits(smallEfforts), r.table1())
	}
	if len(r.large) > 0 {
		parts = append(parts, "## Table 2\n", colors+"\n"+limits(largeEfforts), r.table2())
	}
	if r.planted != nil {
		parts = append(parts, "## Figures 1 and 2\n",
			fmt.Sprintf("Each point is the mean over graphs 1 to %d and seeds 1 to %d.\n", r.plan.Graphs, r.plan.Seeds)+limits(plantedEfforts))
		for i, count := range partCounts {
			parts = append(parts, fmt.Sprintf("![Colors used on %d-partite graphs](figure%d.svg)\n", count, i+1))
		}
	}
	return strings.Join(parts, "\n")
}

// limits names the algorithms that do not end by themselves, with their limits.
func limits(efforts []effort) string {
	var limited []string
	for _, e := range efforts {
		if e.iterations > 1 && e.iterations < toTheEnd {
			limited = append(limited, fmt.Sprint(code(e.algorithm), " ", e.iterations))
		}
	}
	return "Iteration limits: " + strings.Join(limited, ", ") + ".\n"
}

func (r *Results) plot(parts int) figure.Plot {
	plot := figure.Plot{
		Title: fmt.Sprintf("Random %d-partite graphs of %d vertices", parts, parts*partSize),
		X:     figure.Axis{Label: "Edge density (%)", Scale: figure.Count},
		Y:     figure.Axis{Label: "Mean colors", Scale: figure.Count},
	}
	for _, e := range plantedEfforts {
		series := figure.Series{Name: e.algorithm}
		for _, density := range densities {
			series.Points = append(series.Points, figure.Point{X: float64(density), Y: r.planted[point{parts, density}][e.algorithm].mean()})
		}
		plot.Series = append(plot.Series, series)
	}
	return plot
}

// An output is a file to write.
type output struct {
	name  string
	write func(io.Writer) error
}

func csvOutput(name string, t *table.Table) output {
	return output{name + ".csv", func(w io.Writer) error { return t.Write(w, table.CSV) }}
}

func (r *Results) outputs() []output {
	outputs := []output{{"results.md", func(w io.Writer) error {
		_, err := io.WriteString(w, r.Markdown())
		return err
	}}}
	if r.plan.has(1) {
		outputs = append(outputs, csvOutput("table1", r.sheet1().Table))
	}
	if r.plan.has(2) {
		outputs = append(outputs, csvOutput("table2", r.sheet2().Table))
	}
	if r.plan.has(3) {
		for i, parts := range partCounts {
			name, plot := fmt.Sprint("figure", i+1), r.plot(parts)
			draw := func(w io.Writer) error { return plot.Draw(w, figure.SVG) }
			outputs = append(outputs, output{name + ".svg", draw}, csvOutput(name, plot.Coordinates()))
		}
	}
	return outputs
}

// Write puts results.md, the tables as CSV, and the figures with their
// coordinates in an existing folder. It returns the names of the files.
func (r *Results) Write(dir string) ([]string, error) {
	var names []string
	for _, o := range r.outputs() {
		var content bytes.Buffer
		if err := o.write(&content); err != nil {
			return nil, fmt.Errorf("make %s: %w", o.name, err)
		}
		if err := os.WriteFile(filepath.Join(dir, o.name), content.Bytes(), 0o666); err != nil {
			return nil, err
		}
		names = append(names, o.name)
	}
	return names, nil
}
