package history

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/colorbase/colorbase/internal/app/present/table"
)

// Lead is a column about the instance, between its name and the results.
type Lead string

// AllLeads returns every lead.
func AllLeads() []Lead { return []Lead{"vertices", "edges", "density", "bound", "record", "published"} }

func (l Lead) text(r Row) string {
	switch l {
	case "vertices":
		return strconv.Itoa(r.Vertices)
	case "edges":
		return strconv.Itoa(r.Edges)
	case "density":
		return fmt.Sprintf("%.2f", Density(r.Vertices, r.Edges))
	case "bound":
		return count(r.LowerBound)
	case "record":
		return count(r.Record)
	}
	return count(r.Published)
}

// Density returns the share of the pairs of vertices that are edges.
func Density(vertices, edges int) float64 {
	return 2 * float64(edges) / max(float64(vertices)*float64(vertices-1), 1)
}

// Layout says what the table of a comparison shows.
type Layout struct {
	Leads   []Lead // "published" only if any row has a value
	Stats   []Stat // for each setup
	Summary bool   // rows of means and of counts at the foot
}

// Table lays the comparison out. The best of each stat in a row is bold, which a cited
// figure never is.
func (c Comparison) Table(layout Layout) *table.Table {
	t := table.New("instance")
	t.Caption = c.caption(layout.Stats)
	for _, r := range c.Rows {
		t.Add(table.Text(r.Instance))
	}
	layout.Summary = layout.Summary && len(c.Setups) > 0
	var summed []int
	var complete []Row
	if layout.Summary {
		summed, complete = c.summable()
	}
	means, bests := []string{"mean"}, []string{"best on"}
	add := func(group, name, mean, best string, cell func(Row) table.Cell) {
		t.Group(group, name)
		for i, r := range c.Rows {
			t.Rows[i] = append(t.Rows[i], cell(r))
		}
		means = append(means, mean)
		bests = append(bests, best)
	}
	for _, lead := range layout.Leads {
		if lead == "published" {
			if !slices.ContainsFunc(c.Rows, func(r Row) bool { return r.Published > 0 }) {
				continue
			}
			t.Caption += " Published values are not verified."
		}
		add("", string(lead), "", "", func(r Row) table.Cell { return table.Figure(lead.text(r)) })
	}
	for i, label := range Labels(c.Setups) {
		var own []Result
		for _, r := range complete {
			if slices.Contains(summed, i) {
				own = append(own, r.Results[i])
			}
		}
		for _, stat := range layout.Stats {
			best := ""
			if own != nil && stat.ranked() {
				best = strconv.Itoa(len(slices.DeleteFunc(slices.Clone(complete), func(r Row) bool { return !stat.IsBest(r, i) })))
			}
			add(label, string(stat), stat.mean(own), best, func(r Row) table.Cell {
				return table.Cell{Kind: table.KindFigure, Text: stat.text(r.Results[i]), Bold: stat.IsBest(r, i) && len(c.Setups) > 1}
			})
		}
	}
	for _, cited := range c.Cited {
		add(cited.Label, "colors", cited.mean(complete), "", func(r Row) table.Cell { return table.Figure(cited.results[r.Instance].printed) })
		if cited.timed && slices.Contains(layout.Stats, Seconds) {
			add(cited.Label, "time", "", "", func(r Row) table.Cell { return table.Figure(cited.results[r.Instance].seconds) })
		}
	}
	t.Caption = sentences(t.Caption, c.credits)
	if layout.Summary {
		t.Rows = append(t.Rows, figures(1, means...), figures(1, bests...))
		t.Footer = 2
		t.Caption += fmt.Sprintf(" The last two rows are over the %d of %d instances that all the algorithms in them have colored.", len(complete), len(c.Rows))
	}
	return t
}

// summable returns the places of some setups and the rows that they have all colored. They
// make the largest table whose means can be compared.
func (c Comparison) summable() (places []int, rows []Row) {
	colored := make([][]score, len(c.Rows))
	for i, r := range c.Rows {
		for _, result := range r.Results {
			colored[i] = append(colored[i], score{present: result.Min > 0})
		}
	}
	places, _ = Choice{Setups: c.Setups}.largestTable(colored)
	return places, slices.DeleteFunc(slices.Clone(c.Rows), func(r Row) bool {
		return slices.ContainsFunc(places, func(i int) bool { return r.Results[i].Min == 0 })
	})
}

// IsBest reports whether a setup has the figure in a row, and no other has a better one.
func (s Stat) IsBest(r Row, setup int) bool {
	cost := s.cost(r.Results[setup])
	return cost != 0 && !slices.ContainsFunc(r.Results, func(other Result) bool { return cmp.Or(s.cost(other), cost) < cost })
}

func (c Comparison) caption(stats []Stat) string {
	if len(c.Setups) == 0 {
		return "Colors by instance. No cold run has finished on them."
	}
	caption := "Colors by instance. " + conditions(c.Setups)
	if slices.Contains(stats, Hits) {
		caption += " Hits are the runs that reached the minimum."
	}
	if !slices.Contains(stats, Seconds) {
		return caption
	}
	var models []string
	for _, row := range c.Rows {
		for _, r := range row.Results {
			if r.Hits > 0 && !slices.Contains(models, r.CPUModel) {
				models = append(models, r.CPUModel)
			}
		}
	}
	caption += " Time is the median seconds to the minimum"
	slices.Sort(models)
	switch {
	case len(models) == 1:
		caption += ", on " + models[0]
	case len(models) > 1:
		caption += ", on unlike processors: " + strings.Join(models, ", ")
	}
	return sentences(caption+".", StartUp(c.Setups))
}
