package page

import (
	"fmt"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/internal/app/present/figure"
)

// onPhone is what a plot has room for on the smallest screen.
var onPhone = figure.Room{XLabels: 5, YLabels: 12, Narrow: true, Grain: 0.2}

// layOut prepares a plot for the template "plot", or returns nil if it is empty.
func layOut(p figure.Plot) *figure.Layout {
	layout := p.LayOut(onPhone)
	if layout != nil && (p.Y.Scale != figure.Count || len(p.Series) > 2) {
		for i := range layout.Lines {
			layout.Lines[i].Marks = nil // they would bury the lines
		}
	}
	return layout
}

// lineClass returns the class of a plot's i-th line in the style sheet.
func lineClass(i int, line figure.Line) string {
	const styles = 9
	if line.Reference {
		return "reference"
	}
	return fmt.Sprintf("series-%d", i%styles)
}

// svgPoints writes the attribute "points" of a polyline or a polygon.
func svgPoints(points []figure.Point) string {
	pairs := make([]string, len(points))
	for i, point := range points {
		pairs[i] = fmt.Sprintf("%g,%g", point.X, point.Y)
	}
	return strings.Join(pairs, " ")
}

// withReference adds a line across a plot at some number of colors, if that is known.
func withReference(p figure.Plot, name string, colors *int) figure.Plot {
	if colors != nil {
		p.References = append(p.References, figure.Reference{Name: name, Y: float64(*colors)})
	}
	return p
}

// closeUp keeps a plot to a few colors around the best, so that a step of one shows.
// Its note names what lies beyond.
func closeUp(whole figure.Plot, best int) figure.Plot {
	const below, above = 4, 6
	beyond := func(y float64) bool { return y < float64(best-below) || y > float64(best+above) }
	near := whole
	near.Series, near.References = nil, nil
	var notes []string
	for _, s := range whole.Series {
		all := s.Points
		s.Points = slices.DeleteFunc(slices.Clone(all), func(p figure.Point) bool { return beyond(p.Y) })
		switch len(s.Points) {
		case len(all):
		case 0:
			notes = append(notes, fmt.Sprintf("%s %g", s.Name, all[len(all)-1].Y))
		default:
			notes = append(notes, fmt.Sprintf("%s from %g", s.Name, all[0].Y))
		}
		if len(s.Points) > 0 {
			near.Series = append(near.Series, s)
		}
	}
	for _, reference := range whole.References {
		if beyond(reference.Y) {
			notes = append(notes, fmt.Sprintf("%s %.0f", reference.Name, reference.Y))
		} else {
			near.References = append(near.References, reference)
		}
	}
	if notes != nil {
		near.Note = "Off the chart: " + strings.Join(notes, ", ") + "."
	}
	return near
}
