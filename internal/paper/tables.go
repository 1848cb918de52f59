package paper

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/colorbase/colorbase/internal/table"
)

func (s span) String() string {
	switch {
	case s.most == 0:
		return ""
	case s.least == s.most:
		return strconv.Itoa(s.least)
	}
	return fmt.Sprintf("%d–%d", s.least, s.most)
}

// String gives the range of the colors, and the median unless that is plain.
func (s sample) String() string {
	if colors := s.span(); colors.least == colors.most {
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
	for _, g := range table1 {
		if runs, ok := r.small[g.name]; ok {
			sdp := runs[vectorSDP][0]
			rows = append(rows, []string{
				g.name, strconv.Itoa(g.optimum), strconv.Itoa(g.twoSDP), runs[classic].String(), runs[relaying].String(), runs[kms].String(),
				fmt.Sprint(g.csdp), fmt.Sprintf("%.4f", sdp.VectorChromatic), strconv.Itoa(sdp.LowerBound),
			})
		}
	}
	return markdown(rows)
}

func (r *Results) table2() string {
	heading := []string{"Instance"}
	for _, c := range table2[0].citations() {
		heading = append(heading, "Paper: "+c.heading, code(c.algorithm))
	}
	rows := [][]string{append(heading, code(relaying))}
	for _, g := range table2 {
		if runs, ok := r.large[g.name]; ok {
			row := []string{g.name}
			for _, c := range g.citations() {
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

// known returns NULL for the 0 that stands for no figure.
func known[T int | float64](figure T) table.Cell {
	if figure == 0 {
		return table.Cell{}
	}
	return table.Float(float64(figure))
}

func (s sheet) cite(instance, algorithm string, colors span, vectorChromatic float64) {
	var none table.Cell
	s.Add(table.Text(instance), table.Text("paper"), table.Text(algorithm), none,
		known(colors.least), none, known(colors.most), known(vectorChromatic), none, none)
}

func (s sheet) record(instance string, runs map[string]sample, efforts []effort) {
	for _, e := range efforts {
		if own := runs[e.algorithm]; len(own) > 0 {
			s.Add(table.Text(instance), table.Text("colorbase"), table.Text(e.algorithm), table.Int(len(own)),
				known(own.span().least), known(own.median()), known(own.span().most),
				known(own[0].VectorChromatic), known(own[0].LowerBound), table.Float(own.meanSeconds()))
		}
	}
}

func (r *Results) sheet1() sheet {
	s := newSheet()
	for _, g := range table1 {
		s.cite(g.name, "2SDP", span{g.twoSDP, g.twoSDP}, 0)
		s.cite(g.name, "CSDP", span{}, g.csdp)
		s.record(g.name, r.small[g.name], smallEfforts)
		s.record(g.name, r.small[g.name], sdpEfforts)
	}
	return s
}

func (r *Results) sheet2() sheet {
	s := newSheet()
	for _, g := range table2 {
		for _, c := range g.citations() {
			s.cite(g.name, c.heading, c.colors, 0)
		}
		s.record(g.name, r.large[g.name], largeEfforts)
	}
	return s
}
