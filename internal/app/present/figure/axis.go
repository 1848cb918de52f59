package figure

import (
	"math"
	"slices"
	"strconv"
	"time"
)

// interval is the values from low to high.
type interval struct{ low, high float64 }

var emptyInterval = interval{math.Inf(1), math.Inf(-1)}

func (r interval) with(value float64) interval {
	return interval{min(r.low, value), max(r.high, value)}
}

// ruler maps values onto a side of a plot.
type ruler struct {
	interval
	scale Scale
}

// newRuler widens the interval of the data to suit a scale.
func newRuler(scale Scale, r interval) ruler {
	switch scale {
	case Share:
		r = interval{0, 1}
	case Count:
		room := max(1, 0.06*(r.high-r.low))
		r = interval{max(0, r.low-room), r.high + room}
	case Log:
		first := int(math.Floor(math.Log10(max(r.low, 1e-9)) + 1e-9))
		r = interval{math.Pow10(first), max(r.high, math.Pow10(first+1))}
	case Date:
		r.low -= max(1, (r.high-r.low)/40)
	case Linear:
		r.high = max(r.high, r.low+0.01)
	}
	return ruler{r, scale}
}

// fromStart returns where a value lies, from 0 to 100.
func (r ruler) fromStart(value float64) float64 {
	low, high := r.low, r.high
	if r.scale == Log {
		value, low, high = math.Log(max(value, low)), math.Log(low), math.Log(high)
	}
	return round(min(max(100*(value-low)/(high-low), 0), 100))
}

// fromEnd is fromStart for an upright axis, on which positions count from the top.
func (r ruler) fromEnd(value float64) float64 { return round(100 - r.fromStart(value)) }

// round keeps two decimals of a percentage, which is as fine as a screen or a printer shows.
func round(x float64) float64 { return math.Round(100*x) / 100 }

// placedTicks returns the ticks at their positions. A narrow axis has no minor ones.
func (r ruler) placedTicks(most int, narrow bool, place func(value float64) float64) []Tick {
	ticks := r.ticks(most, narrow)
	for i, tick := range ticks {
		ticks[i].At = place(tick.At)
	}
	return slices.DeleteFunc(ticks, func(t Tick) bool { return narrow && t.Label == "" })
}

// describe returns the text of a value, which must make sense by itself.
func (r ruler) describe(value float64) string {
	if r.scale == Date {
		return timeAt(value).Format(time.DateTime)
	}
	return strconv.FormatFloat(value, 'g', 3, 64)
}
