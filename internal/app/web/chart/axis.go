// Package chart lays out the dashboard's pictures. It yields geometry only:
// templates turn that into SVG, and the style sheet gives it its theme.
package chart

import (
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/colorbase/colorbase/internal/app/present/figure"
)

// How many labels fit across a plot on a phone, and up its side.
const mostMarks, mostRows = 5, 12

type valueRange struct{ low, high float64 }

var emptyRange = valueRange{math.Inf(1), math.Inf(-1)}

func (r valueRange) with(value float64) valueRange {
	return valueRange{min(r.low, value), max(r.high, value)}
}

// axis maps values onto a side of a plot.
type axis struct {
	valueRange
	scale figure.Scale
	marks []figure.Tick
}

// newAxis widens a range to suit its scale, and marks it.
func newAxis(scale figure.Scale, r valueRange, marks int) axis {
	switch scale {
	case figure.Share:
		a := axis{valueRange: valueRange{0, 1}, scale: scale}
		for percent := 0; percent <= 100; percent += 25 {
			a.marks = append(a.marks, figure.Tick{Value: float64(percent) / 100, Brief: strconv.Itoa(percent) + "%"})
		}
		return a
	case figure.Count:
		room := max(1, 0.06*(r.high-r.low))
		r = valueRange{max(0, r.low-room), r.high + room}
	case figure.Log:
		first := int(math.Floor(math.Log10(max(r.low, 1e-9)) + 1e-9))
		r = valueRange{math.Pow10(first), max(r.high, math.Pow10(first+1))}
	case figure.Date:
		r.low -= max(1, (r.high-r.low)/40)
	case figure.Linear:
		r.high = max(r.high, r.low+0.01)
	}
	return axis{r, scale, slices.DeleteFunc(scale.Ticks(r.low, r.high, marks), func(t figure.Tick) bool { return t.Brief == "" })}
}

// place returns where a value lies, from 0 to 100.
func (a axis) place(value float64) float64 {
	low, high := a.low, a.high
	if a.scale == figure.Log {
		value, low, high = math.Log(max(value, low)), math.Log(low), math.Log(high)
	}
	return round(min(max(100*(value-low)/(high-low), 0), 100))
}

// round keeps the two decimals that a screen can show.
func round(x float64) float64 { return math.Round(100*x) / 100 }

// describe is the text of a value, which must make sense by itself.
func (a axis) describe(value float64) string {
	if a.scale == figure.Date {
		return figure.TimeAt(value).Format(time.DateTime)
	}
	return strconv.FormatFloat(value, 'g', 3, 64)
}
