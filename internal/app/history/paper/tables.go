package paper

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/colorbase/colorbase/internal/app/history/paper/printed"
	"github.com/colorbase/colorbase/internal/app/present/table"
)

// String gives the range of the colors, and the median unless that is plain.
func (s sample) String() string {
	if colors := s.span(); colors.Least == colors.Most {
		return colors.String()
	}
	return fmt.Sprintf("%v (%g)", s.span(), s.median())
}

func code(name string) string { return "`" + name + "`" }

// markdown returns a table whose first row is its heading.
func markdown(rows [][]string) string {
	var text strings.Builder
	for i, row := range rows {
		text.WriteString("| " + strings.Join(row, " | ") + " |\n")
		if i == 0 {
			text.WriteString(strings.Repeat("|---", len(row)) + "|\n")
		}
	}
	return text.String()
}

func (r *Results) table1() string {
	rows := [][]string{{
		"Instance", "Optimum", "Paper: 2SDP", code(classic), code(relaying), code(kms), "Paper: CSDP", code(vectorSDP), "Bound",
	}}
	for _, g := range printed.Table1 {
		if runs, ok := r.small[g.Name]; ok {
			sdp := runs[vectorSDP][0]
			rows = append(rows, []string{
				g.Name, strconv.Itoa(g.Optimum), strconv.Itoa(g.TwoSDP), runs[classic].String(), runs[relaying].String(), runs[kms].String(),
				fmt.Sprint(g.CSDP), fmt.Sprintf("%.4f", sdp.VectorChromatic), strconv.Itoa(sdp.LowerBound),
			})
		}
	}
	return markdown(rows)
}

// A citation is the paper's result for the counterpart of one of our algorithms.
type citation struct {
	heading, algorithm string
	colors             printed.Span
}

func citations(g printed.LargeGraph) []citation {
	return []citation{{"2SDP", classic, g.TwoSDP}, {"HWTabu", tabucol, g.HWTabu}, {"DSATUR", dsatur, g.DSATUR}, {"IG", ig, g.IG}}
}

func (r *Results) table2() string {
	heading := []string{"Instance"}
	for _, c := range citations(printed.Table2[0]) {
		heading = append(heading, "Paper: "+c.heading, code(c.algorithm))
	}
	rows := [][]string{append(heading, code(relaying))}
	for _, g := range printed.Table2 {
		if runs, ok := r.large[g.Name]; ok {
			row := []string{g.Name}
			for _, c := range citations(g) {
				row = append(row, c.colors.String(), runs[c.algorithm].String())
			}
			rows = append(rows, append(row, runs[relaying].String()))
		}
	}
	return markdown(rows)
}

// A sheet is a table for programs: a row for each graph, source and algorithm.
type sheet struct{ *table.Table }

func newSheet() sheet {
	return sheet{table.New("instance", "source", "algorithm", "runs", "min_colors", "median_colors", "max_colors",
		"vector_chromatic", "lower_bound", "mean_cpu_seconds")}
}

func (s sheet) cite(instance, algorithm string, colors printed.Span, vectorChromatic float64) {
	var none table.Cell
	s.Add(table.Text(instance), table.Text("paper"), table.Text(algorithm), none,
		table.Known(colors.Least), none, table.Known(colors.Most), table.Known(vectorChromatic), none, none)
}

func (s sheet) record(instance string, runs map[string]sample, efforts []effort) {
	for _, e := range efforts {
		if own := runs[e.algorithm]; len(own) > 0 {
			s.Add(table.Text(instance), table.Text("colorbase"), table.Text(e.algorithm), table.Int(len(own)),
				table.Known(own.span().Least), table.Known(own.median()), table.Known(own.span().Most),
				table.Known(own[0].VectorChromatic), table.Known(own[0].LowerBound), table.Float(own.meanSeconds()))
		}
	}
}

func (r *Results) sheet1() sheet {
	s := newSheet()
	for _, g := range printed.Table1 {
		s.cite(g.Name, "2SDP", printed.Span{Least: g.TwoSDP, Most: g.TwoSDP}, 0)
		s.cite(g.Name, "CSDP", printed.Span{}, g.CSDP)
		s.record(g.Name, r.small[g.Name], smallEfforts)
		s.record(g.Name, r.small[g.Name], sdpEfforts)
	}
	return s
}

func (r *Results) sheet2() sheet {
	s := newSheet()
	for _, g := range printed.Table2 {
		for _, c := range citations(g) {
			s.cite(g.Name, c.heading, c.colors, 0)
		}
		s.record(g.Name, r.large[g.Name], largeEfforts)
	}
	return s
}
