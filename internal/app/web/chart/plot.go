package chart

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/internal/app/present/figure"
)

// Plot is a chart of step lines. Positions are percentages from its top left
// corner, so that it stretches to any width while its text keeps its size.
type Plot struct {
	Title, Note    string
	XTitle, YTitle string
	XTicks, YTicks []Tick
	Lines          []Line
}

// Tick is a label on an axis.
type Tick struct {
	At    float64
	Label string
}

// Line is one series of a plot, or a level.
type Line struct {
	Name  string
	Class string // in the style sheet
	Path  string
	Dots  []Dot
	Band  string // a closed path, or ""
}

// Dot is a step of a line, or a vertex on a circle.
type Dot struct {
	X, Y float64
	Note string
}

// Level is a value to hold the series against, drawn across the plot.
type Level struct {
	Name  string
	Value int
}

// seriesStyles is how many lines the style sheet tells apart.
const seriesStyles = 9

// NewPlot lays out a figure of step functions, or returns nil if it is empty.
func NewPlot(f figure.Plot, levels ...Level) *Plot {
	xs, ys := emptyRange, emptyRange
	for _, series := range f.Series {
		for _, point := range append(series.Outline(), series.Points...) {
			if finite(point) {
				xs, ys = xs.with(point.X), ys.with(point.Y)
			}
		}
	}
	if xs == emptyRange {
		return nil
	}
	for _, level := range levels {
		ys = ys.with(float64(level.Value))
	}
	x, y := newAxis(f.X.Scale, xs, mostMarks), newAxis(f.Y.Scale, ys, mostRows)
	p := &Plot{Title: f.Title, Note: f.Note, XTitle: f.X.Label, YTitle: f.Y.Label}
	if f.X.Scale == figure.Date {
		p.XTitle += ", from " + x.describe(xs.low)
	}
	for _, mark := range x.marks {
		p.XTicks = append(p.XTicks, Tick{x.place(mark.Value), mark.Brief})
	}
	for _, mark := range y.marks {
		p.YTicks = append(p.YTicks, Tick{round(100 - y.place(mark.Value)), mark.Brief})
	}
	for i, series := range f.Series {
		line := steps(series, x, y)
		line.Class = fmt.Sprintf("series-%d", i%seriesStyles)
		if f.Y.Scale != figure.Count || len(f.Series) > 2 {
			line.Dots = nil // they would bury the lines
		}
		p.Lines = append(p.Lines, line)
	}
	for _, level := range levels {
		path := fmt.Sprintf("M0 %gH100", round(100-y.place(float64(level.Value))))
		p.Lines = append(p.Lines, Line{Name: level.Name, Class: "level", Path: path})
	}
	return p
}

// NewCloseUp is [NewPlot] for falling and rising numbers of colors, on an axis that shows a
// step of one. It keeps to a few colors around the best, and notes what lies beyond.
func NewCloseUp(f figure.Plot, best int, levels ...Level) *Plot {
	const below, above = 4, 6
	beyond := func(y float64) bool { return y < float64(best-below) || y > float64(best+above) }
	var notes []string
	f.Series = slices.Clone(f.Series)
	for i, s := range f.Series {
		f.Series[i].Points = slices.DeleteFunc(slices.Clone(s.Points), func(p figure.Point) bool { return beyond(p.Y) })
		switch len(f.Series[i].Points) {
		case len(s.Points):
		case 0:
			notes = append(notes, fmt.Sprintf("%s %g", s.Name, s.Points[len(s.Points)-1].Y))
		default:
			notes = append(notes, fmt.Sprintf("%s from %g", s.Name, s.Points[0].Y))
		}
	}
	f.Series = slices.DeleteFunc(f.Series, func(s figure.Series) bool { return len(s.Points) == 0 })
	var near []Level
	for _, level := range levels {
		if beyond(float64(level.Value)) {
			notes = append(notes, fmt.Sprint(level.Name, " ", level.Value))
		} else {
			near = append(near, level)
		}
	}
	if notes != nil {
		f.Note = "Off the chart: " + strings.Join(notes, ", ") + "."
	}
	return NewPlot(f, near...)
}

func band(outline []figure.Point, x, y axis) string {
	corners := make([]string, len(outline))
	for i, corner := range outline {
		corners[i] = fmt.Sprintf("%g %g", x.place(corner.X), round(100-y.place(corner.Y)))
	}
	if len(corners) == 0 {
		return ""
	}
	return "M" + strings.Join(slices.Compact(corners), " ") + "Z"
}

func finite(p figure.Point) bool { return !math.IsNaN(p.X+p.Y) && !math.IsInf(p.X+p.Y, 0) }

// steps draws a series, without the points that are too close to tell apart.
func steps(series figure.Series, x, y axis) Line {
	const apart = 0.2
	line := Line{Name: series.Name}
	var path strings.Builder
	last := Dot{Y: math.Inf(1)}
	for i, point := range series.Points {
		dot := Dot{X: x.place(point.X), Y: round(100 - y.place(point.Y))}
		switch {
		case !finite(point):
			continue
		case path.Len() == 0:
			fmt.Fprintf(&path, "M%g %g", dot.X, dot.Y)
		case i < len(series.Points)-2 && dot.X-last.X < apart && math.Abs(dot.Y-last.Y) < apart:
			continue
		default:
			fmt.Fprintf(&path, "H%gV%g", dot.X, dot.Y)
		}
		if dot.Y != last.Y {
			dot.Note = fmt.Sprintf("%g at %s", point.Y, x.describe(point.X))
			line.Dots = append(line.Dots, dot)
		}
		last = dot
	}
	line.Path, line.Band = path.String(), band(series.Outline(), x, y)
	return line
}
