package figure

import (
	"fmt"
	"math"
	"slices"
)

// Room says how much detail a picture can show.
type Room struct {
	XLabels, YLabels int     // about how many fit along each axis
	Narrow           bool    // labels are short, and the title of a date axis gives the date
	Grain            float64 // points that are closer than this percentage cannot be told apart
}

// Layout is a plot with everything in its place, ready to be painted in a file or on a web page.
// Positions are percentages from the top left corner of the axes, so it stretches to any size.
type Layout struct {
	Title, Note    string
	XTitle, YTitle string
	XTicks, YTicks []Tick
	Lines          []Line // the series and then the references, in the order of the legend
}

// Line is a series or a reference in a [Layout].
type Line struct {
	Name      string
	Reference bool
	Corners   []Point // straight lines join them
	Band      []Point // the corners of a polygon, if it has a band
	Marks     []Mark  // its points, or for steps those where Y changes
	Marked    bool    // it needs its marks, since its corners do not show where the points are
}

// Mark is a point of a line.
type Mark struct {
	Point
	Note string // its values, such as "9 at 0.25"
}

// LayOut scales the axes and places the ticks and the lines. It passes over points that
// are not finite, and returns nil if there is no other.
func (p Plot) LayOut(room Room) *Layout {
	xs, ys := p.extent()
	if xs == emptyInterval {
		return nil
	}
	f := frame{newRuler(p.X.Scale, xs), newRuler(p.Y.Scale, ys)}
	l := &Layout{
		Title: p.Title, Note: p.Note, XTitle: p.X.Label, YTitle: p.Y.Label,
		XTicks: f.x.placedTicks(room.XLabels, room.Narrow, f.x.fromStart),
		YTicks: f.y.placedTicks(room.YLabels, room.Narrow, f.y.fromEnd),
	}
	if p.X.Scale == Date && room.Narrow {
		l.XTitle += ", from " + f.x.describe(xs.low)
	}
	for _, s := range p.Series {
		l.Lines = append(l.Lines, f.line(s, room.Grain))
	}
	for _, reference := range p.References {
		y := f.y.fromEnd(reference.Y)
		l.Lines = append(l.Lines, Line{Name: reference.Name, Reference: true, Corners: []Point{{0, y}, {100, y}}})
	}
	return l
}

// extent returns the values that the axes must span.
func (p Plot) extent() (xs, ys interval) {
	xs, ys = emptyInterval, emptyInterval
	for _, s := range p.Series {
		for _, point := range append(s.outline(), s.Points...) {
			if point.finite() {
				xs, ys = xs.with(point.X), ys.with(point.Y)
			}
		}
	}
	for _, reference := range p.References {
		ys = ys.with(reference.Y)
	}
	return xs, ys
}

// frame is the two axes of a plot.
type frame struct{ x, y ruler }

func (f frame) place(p Point) Point { return Point{f.x.fromStart(p.X), f.y.fromEnd(p.Y)} }

// line places a series. It leaves out each point that is within grain of the one before, except for the last two.
func (f frame) line(s Series, grain float64) Line {
	line := Line{Name: s.Name, Marked: !s.Steps || len(s.Points) == 1}
	last := Point{Y: math.Inf(1)}
	for i, point := range s.Points {
		at := f.place(point)
		blurs := at.X-last.X < grain && math.Abs(at.Y-last.Y) < grain
		if !point.finite() || blurs && i < len(s.Points)-2 {
			continue
		}
		if s.Steps && line.Corners != nil {
			line.Corners = append(line.Corners, Point{at.X, last.Y})
		}
		line.Corners = append(line.Corners, at)
		if !s.Steps || at.Y != last.Y {
			line.Marks = append(line.Marks, Mark{at, fmt.Sprintf("%g at %s", point.Y, f.x.describe(point.X))})
		}
		last = at
	}
	for _, corner := range s.outline() {
		line.Band = append(line.Band, f.place(corner))
	}
	line.Corners, line.Band = slices.Compact(line.Corners), slices.Compact(line.Band)
	return line
}

// outline returns the corners of the band, or nil if no spread is known.
func (s Series) outline() []Point {
	var upper, lower []Point
	for i, spread := range s.Band {
		if spread != (Spread{}) {
			from, to := s.Points[i].X, s.Points[min(i+1, len(s.Points)-1)].X
			upper = append(upper, Point{from, spread.High}, Point{to, spread.High})
			lower = append(lower, Point{from, spread.Low}, Point{to, spread.Low})
		}
	}
	slices.Reverse(lower)
	return append(upper, lower...)
}
