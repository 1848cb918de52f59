package figure

import (
	"fmt"
	"math"
	"strconv"
	"time"
)

// Tick is a round value on an axis. A minor one has no label.
type Tick struct {
	At    float64 // its value, or in a [Layout] its position
	Label string
}

// ticks returns the ticks for an axis with room for about most labels.
func (r ruler) ticks(most int, narrow bool) []Tick {
	lo, hi := r.low, r.high
	switch {
	case r.scale == Date:
		return dateTicks(lo, hi, most, narrow)
	case r.scale == Log:
		return logTicks(lo, hi, most)
	case r.scale == Share && narrow:
		return multiples(lo, hi, 0.25, func(share float64) Tick { return Tick{share, fmt.Sprint(100*share, "%")} })
	}
	wanted := (hi - lo) / float64(most)
	if r.scale == Count {
		wanted = max(wanted, 1)
	}
	step := math.Pow(10, math.Floor(math.Log10(wanted)))
	for i := 0; step < wanted; i++ {
		step *= [...]float64{2, 2.5, 2}[i%3]
	}
	return multiples(lo, hi, step, numberTick)
}

func numberTick(value float64) Tick { return Tick{value, strconv.FormatFloat(value, 'g', 10, 64)} }

func multiples(lo, hi, step float64, tick func(value float64) Tick) (ticks []Tick) {
	const slack = 1e-9
	for i := int64(math.Ceil(lo/step - slack)); float64(i) <= hi/step+slack; i++ {
		ticks = append(ticks, tick(float64(i)*step))
	}
	return ticks
}

// logTicks labels powers of ten: in a long range only some, and in a short one
// also their doubles and halves.
func logTicks(lo, hi float64, most int) (ticks []Tick) {
	first := int(math.Floor(math.Log10(lo) + 1e-9))
	decades := math.Log10(hi / lo)
	every := int(decades)/(most+1) + 1
	short := 2*decades < float64(most-3)
	for power := first; math.Pow10(power) <= hi; power++ {
		for digit := 1; digit < 10; digit++ {
			switch value := float64(digit) * math.Pow10(power); {
			case value < lo || value > hi:
			case digit == 1 && (power-first)%every == 0, short && (digit == 2 || digit == 5):
				ticks = append(ticks, numberTick(value))
			default:
				ticks = append(ticks, Tick{At: value})
			}
		}
	}
	return ticks
}

// dateTicks labels round times or days, or over a long period, months.
func dateTicks(lo, hi float64, most int, narrow bool) (ticks []Tick) {
	const minute, day, withTime = 60, 86400, time.TimeOnly + "\n" + time.DateOnly
	steps := float64(most - 1)
	if !narrow {
		steps -= 2 // whole dates are wide
	}
	tick := func(at float64, whole, short string) Tick {
		if narrow {
			return Tick{at, timeAt(at).Format(short)}
		}
		return Tick{at, timeAt(at).Format(whole)}
	}
	for _, scale := range []struct {
		unit         float64
		counts       []float64
		whole, short string
	}{
		{1, []float64{1, 2, 5, 10, 15, 30}, withTime, time.TimeOnly},
		{minute, []float64{1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720}, withTime, "15:04"},
		{day, []float64{1, 2, 4, 7, 14, 28}, time.DateOnly, "2 Jan"},
	} {
		for _, count := range scale.counts {
			if step := count * scale.unit; hi-lo <= step*steps {
				return multiples(lo, hi, step, func(at float64) Tick { return tick(at, scale.whole, scale.short) })
			}
		}
	}
	first := timeAt(lo)
	months := int((hi-lo)/(30*day*steps)) + 1
	for t := time.Date(first.Year(), first.Month()+1, 1, 0, 0, 0, 0, time.UTC); t.Before(timeAt(hi)); t = t.AddDate(0, months, 0) {
		ticks = append(ticks, tick(Moment(t), time.DateOnly, "Jan 2006"))
	}
	return ticks
}
