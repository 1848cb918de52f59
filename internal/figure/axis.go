package figure

import (
	"fmt"
	"math"
	"strconv"
	"time"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
)

// mostLabels is how many labels fit along an axis.
const mostLabels = 8

// apply sets up an axis that has taken its range from the data.
func (a Axis) apply(axis *plot.Axis, format Format, length vg.Length) error {
	axis.Label.Text = format.fit(a.Label, axis.Label.TextStyle, length-4*margin)
	axis.Label.Padding = margin / 2
	switch a.Scale {
	case Log:
		if axis.Min <= 0 {
			return fmt.Errorf("the logarithmic axis %q cannot show %g", a.Label, axis.Min)
		}
		if axis.Min == axis.Max {
			axis.Min, axis.Max = axis.Min/2, axis.Max*2
		}
		axis.Scale, axis.Tick.Marker = plot.LogScale{}, plot.TickerFunc(logTicks)
	case Count:
		axis.Min, axis.Max = axis.Min-0.5, axis.Max+0.5
		axis.Tick.Marker = plot.TickerFunc(func(lo, hi float64) []plot.Tick { return linearTicks(lo, hi, 1) })
	case Date:
		axis.Max = max(axis.Max, axis.Min+1)
		axis.Tick.Marker = plot.TickerFunc(dateTicks)
	case Share:
		axis.Min, axis.Max = 0, 1.02
		fallthrough
	default:
		axis.Tick.Marker = plot.TickerFunc(func(lo, hi float64) []plot.Tick { return linearTicks(lo, hi, 0) })
	}
	return nil
}

func tick(value float64) plot.Tick {
	return plot.Tick{Value: value, Label: strconv.FormatFloat(value, 'g', 10, 64)}
}

// linearTicks labels the multiples of a round step that is at least least.
func linearTicks(lo, hi, least float64) []plot.Tick {
	wanted := max((hi-lo)/mostLabels, least)
	unit := math.Pow(10, math.Floor(math.Log10(wanted)))
	step := 10 * unit
	for _, factor := range []float64{5, 2, 1} {
		if factor*unit >= wanted {
			step = factor * unit
		}
	}
	var ticks []plot.Tick
	for i := int64(math.Ceil(lo / step)); float64(i)*step <= hi; i++ {
		ticks = append(ticks, tick(float64(i)*step))
	}
	return ticks
}

// logTicks labels powers of ten, and in a short range what lies between them.
func logTicks(lo, hi float64) []plot.Tick {
	decades := math.Log10(hi / lo)
	if decades < 0.7 {
		return linearTicks(lo, hi, 0)
	}
	var ticks []plot.Tick
	for power := int(math.Floor(math.Log10(lo))); math.Pow10(power) <= hi; power++ {
		for digit := 1; digit < 10; digit++ {
			switch value := float64(digit) * math.Pow10(power); {
			case value < lo || value > hi:
			case digit == 1 || decades < 2.5 && (digit == 2 || digit == 5):
				ticks = append(ticks, tick(value))
			default:
				ticks = append(ticks, plot.Tick{Value: value})
			}
		}
	}
	return ticks
}

// dateTicks labels round times, as finely as the range needs.
func dateTicks(lo, hi float64) []plot.Tick {
	const day = 24 * time.Hour
	from, until := timeAt(lo), timeAt(hi)
	wanted := until.Sub(from) / 5
	step := (wanted/day + 1) * day
	for _, round := range []time.Duration{
		12 * time.Hour, 6 * time.Hour, 2 * time.Hour, time.Hour, 30 * time.Minute, 10 * time.Minute, 5 * time.Minute,
		2 * time.Minute, time.Minute, 30 * time.Second, 10 * time.Second, 5 * time.Second, 2 * time.Second, time.Second,
	} {
		if round >= wanted {
			step = round
		}
	}
	layout := time.DateOnly
	if step < day {
		layout = time.TimeOnly + "\n" + time.DateOnly
	}
	var ticks []plot.Tick
	for at := from.Add(step - 1).Truncate(step); !at.After(until); at = at.Add(step) {
		ticks = append(ticks, plot.Tick{Value: Moment(at), Label: at.Format(layout)})
	}
	return ticks
}
