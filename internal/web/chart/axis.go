// Package chart lays out the dashboard's pictures. It yields geometry only:
// templates turn that into SVG, and the style sheet gives it its theme.
package chart

import (
	"math"
	"strconv"
	"time"

	"github.com/colorbase/colorbase/internal/figure"
)

// mostMarks is how many labels fit along an axis on a phone.
const mostMarks = 5

type valueRange struct{ low, high float64 }

var emptyRange = valueRange{math.Inf(1), math.Inf(-1)}

func (r valueRange) with(value float64) valueRange {
	return valueRange{min(r.low, value), max(r.high, value)}
}

// axis maps values onto a side of a plot.
type axis struct {
	valueRange
	scale  figure.Scale
	marks  []float64
	layout string // of a date's label
}

func newAxis(scale figure.Scale, r valueRange) axis {
	a := axis{valueRange: r, scale: scale}
	switch scale {
	case figure.Share:
		a.valueRange, a.marks = valueRange{0, 1}, []float64{0, 0.25, 0.5, 0.75, 1}
	case figure.Count:
		room := max(1, 0.06*(r.high-r.low))
		a.valueRange = valueRange{max(0, r.low-room), r.high + room}
		a.markEvenly(1)
	case figure.Log:
		a.markPowers()
	case figure.Date:
		a.markDates()
	case figure.Linear:
		a.high = max(a.high, a.low+0.01)
		a.markEvenly(0.001)
	}
	return a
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

// label is the text of a mark.
func (a axis) label(value float64) string {
	switch a.scale {
	case figure.Date:
		return timeAt(value).Format(a.layout)
	case figure.Share:
		return strconv.Itoa(int(100*value)) + "%"
	default:
		return strconv.FormatFloat(math.Abs(value), 'g', 7, 64)
	}
}

// describe is the text of a value, which must make sense by itself.
func (a axis) describe(value float64) string {
	if a.scale == figure.Date {
		return timeAt(value).Format(time.DateTime)
	}
	return strconv.FormatFloat(value, 'g', 3, 64)
}

func timeAt(value float64) time.Time { return time.Unix(int64(value), 0).UTC() }

// markEvenly marks the multiples of 1, 2, 5, 10, 20… times unit, whichever is
// the least to fit.
func (a *axis) markEvenly(unit float64) {
	step := unit
	for i := 0; (a.high-a.low)/step > mostMarks; i++ {
		step *= [...]float64{2, 2.5, 2}[i%3]
	}
	first := math.Ceil(a.low/step - 1e-9)
	for i := range mostMarks + 1 {
		if value := (first + float64(i)) * step; value <= a.high+step*1e-9 {
			a.marks = append(a.marks, value)
		}
	}
}

// markPowers starts a logarithmic axis on a power of ten, and marks such powers.
func (a *axis) markPowers() {
	first := int(math.Floor(math.Log10(max(a.low, 1e-9)) + 1e-9))
	a.valueRange = valueRange{math.Pow10(first), max(a.high, math.Pow10(first+1))}
	last := int(math.Floor(math.Log10(a.high) + 1e-9))
	for power := first; power <= last; power += (last-first)/(mostMarks+1) + 1 {
		a.marks = append(a.marks, math.Pow10(power))
	}
}

// markDates marks round times or days, or over a long period, months.
func (a *axis) markDates() {
	const minute, day, steps = 60, 86400, mostMarks - 1
	room := max(1, (a.high-a.low)/40)
	a.valueRange = valueRange{a.low - room, a.high}
	for _, scale := range []struct {
		unit      float64
		multiples []float64
		layout    string
	}{
		{1, []float64{1, 2, 5, 10, 15, 30}, time.TimeOnly},
		{minute, []float64{1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720}, "15:04"},
		{day, []float64{1, 2, 4, 7, 14, 28}, "2 Jan"},
	} {
		for _, multiple := range scale.multiples {
			if step := multiple * scale.unit; a.high-a.low <= step*steps {
				for value := math.Ceil(a.low/step) * step; value <= a.high; value += step {
					a.marks = append(a.marks, value)
				}
				a.layout = scale.layout
				return
			}
		}
	}
	a.layout = "Jan 2006"
	first, months := timeAt(a.low), int((a.high-a.low)/(30*day*steps))+1
	for t := time.Date(first.Year(), first.Month()+1, 1, 0, 0, 0, 0, time.UTC); t.Before(timeAt(a.high)); t = t.AddDate(0, months, 0) {
		a.marks = append(a.marks, figure.Moment(t))
	}
}
