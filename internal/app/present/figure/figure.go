// Package figure holds line plots as data, and draws them as SVG, PDF or PNG.
package figure

import (
	"math"
	"slices"
	"time"

	"github.com/colorbase/colorbase/internal/app/present/table"
)

// Plot is some series on a pair of axes. Its text is drawn as it is written.
type Plot struct {
	Title  string
	Note   string // what a reader must know, in a sentence
	X, Y   Axis
	Series []Series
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
	Count        // linear, labelled at whole numbers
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
	// Band, if set, is the spread at each point of a series of steps.
	Band []Spread
}

// Spread is a range of Y. The zero value stands for an unknown one.
type Spread struct{ Low, High float64 }

// Outline returns the corners of the band, or nil if no spread is known. Those that are
// unknown must come first.
func (s Series) Outline() []Point {
	var upper, lower []Point
	for i, spread := range s.Band {
		if spread != (Spread{}) {
			from, to := s.Points[i].X, s.Points[min(i+1, len(s.Points)-1)].X
			upper, lower = append(upper, Point{from, spread.High}, Point{to, spread.High}), append(lower, Point{from, spread.Low}, Point{to, spread.Low})
		}
	}
	slices.Reverse(lower)
	return append(upper, lower...)
}

// Point is a pair of finite coordinates.
type Point struct{ X, Y float64 }

// Moment returns the coordinate of a time on a [Date] axis: seconds since 1970.
func Moment(t time.Time) float64 { return float64(t.UnixMicro()) / 1e6 }

// TimeAt is the inverse of [Moment].
func TimeAt(x float64) time.Time { return time.UnixMicro(int64(math.Round(x * 1e6))).UTC() }

// Empty reports whether the plot has no point.
func (p Plot) Empty() bool {
	for _, s := range p.Series {
		if len(s.Points) > 0 {
			return false
		}
	}
	return true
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
		return table.Time(TimeAt(value))
	}
	return table.Float(value)
}
