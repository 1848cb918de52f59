// Package figure holds line plots as data, and lays them out. [Plot.Draw] paints a
// [Layout] as SVG, PDF or PNG, and the dashboard's templates paint one on a page.
package figure

import (
	"math"
	"slices"
	"time"

	"github.com/colorbase/colorbase/internal/app/present/table"
)

// Plot is some series on a pair of axes. Its text is drawn as it is written.
type Plot struct {
	Title      string
	Note       string // what a reader must know, in a sentence
	X, Y       Axis
	Series     []Series
	References []Reference
}

// Reference is a value to compare the series with, drawn as a line across the plot.
type Reference struct {
	Name string
	Y    float64
}

// Axis says what a coordinate means.
type Axis struct {
	Label string
	Scale Scale
}

// Scale is a way to lay out and label an axis.
type Scale int

// The scales.
const (
	Linear Scale = iota
	Count        // linear and not below 0, labelled at whole numbers
	Share        // linear from 0 to 1
	Log          // values must be above 0
	Date         // values come from [Moment], and are labelled in UTC
)

// Series is a named line. Its points are in order of X.
type Series struct {
	Name   string
	Points []Point
	// Steps holds each Y until the next X. Otherwise straight lines join the
	// points, which are marked.
	Steps bool
	// Band, if set, is the spread at each point of a series of steps. Any unknown ones come first.
	Band []Spread
}

// Spread is a range of Y. The zero value stands for an unknown one.
type Spread struct{ Low, High float64 }

// Point is a pair of finite coordinates.
type Point struct{ X, Y float64 }

func (p Point) finite() bool { return !math.IsNaN(p.X+p.Y) && !math.IsInf(p.X+p.Y, 0) }

// Moment returns the coordinate of a time on a [Date] axis: seconds since 1970.
func Moment(t time.Time) float64 { return float64(t.UnixMicro()) / 1e6 }

// timeAt is the inverse of [Moment].
func timeAt(x float64) time.Time { return time.UnixMicro(int64(math.Round(x * 1e6))).UTC() }

// Empty reports whether the plot has no point.
func (p Plot) Empty() bool {
	return !slices.ContainsFunc(p.Series, func(s Series) bool { return len(s.Points) > 0 })
}

// Coordinates returns a row for each point, with the columns series, x and y, and if
// the plot has a band, low and high.
func (p Plot) Coordinates() *table.Table {
	t := table.New("series", "x", "y", "low", "high")
	for _, s := range p.Series {
		for i, point := range s.Points {
			var spread Spread
			if s.Band != nil {
				spread = s.Band[i]
			}
			t.Add(table.Text(s.Name), p.X.cell(point.X), p.Y.cell(point.Y), table.Known(spread.Low), table.Known(spread.High))
		}
	}
	if !slices.ContainsFunc(p.Series, func(s Series) bool { return s.Band != nil }) {
		return t.Only("series", "x", "y")
	}
	return t
}

func (a Axis) cell(value float64) table.Cell {
	if a.Scale == Date {
		return table.Time(timeAt(value))
	}
	return table.Float(value)
}
