package figure

import (
	"math"
	"strconv"
	"time"
)

// Tick is a round value on an axis. A minor one has no label.
type Tick struct {
	Value float64
	Label string
	Brief string // for a narrow axis whose title gives the date
}

// Ticks returns the ticks from lo to hi, for an axis with room for about most labels.
func (s Scale) Ticks(lo, hi float64, most int) []Tick {
	switch {
	case s == Date:
		return dateTicks(lo, hi, float64(most-1))
	case s == Log && hi/lo >= 5:
		return logTicks(lo, hi, most)
	}
	wanted := (hi - lo) / float64(most)
	if s == Count {
		wanted = max(wanted, 1)
	}
	step := math.Pow(10, math.Floor(math.Log10(wanted)))
	for i := 0; step < wanted; i++ {
		step *= [...]float64{2, 2.5, 2}[i%3]
	}
	return multiples(lo, hi, step, numberTick)
}

func numberTick(value float64) Tick {
	label := strconv.FormatFloat(value, 'g', 10, 64)
	return Tick{value, label, label}
}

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
	first, decades := int(math.Floor(math.Log10(lo)+1e-9)), math.Log10(hi/lo)
	every, short := int(decades)/(most+1)+1, 2*decades < float64(most-3)
	for power := first; math.Pow10(power) <= hi; power++ {
		for digit := 1; digit < 10; digit++ {
			switch value := float64(digit) * math.Pow10(power); {
			case value < lo || value > hi:
			case digit == 1 && (power-first)%every == 0, short && (digit == 2 || digit == 5):
				ticks = append(ticks, numberTick(value))
			default:
				ticks = append(ticks, Tick{Value: value})
			}
		}
	}
	return ticks
}

// dateTicks labels round times or days, or over a long period, months.
func dateTicks(lo, hi, steps float64) (ticks []Tick) {
	const minute, day, withTime = 60, 86400, time.TimeOnly + "\n" + time.DateOnly
	for _, scale := range []struct {
		unit         float64
		counts       []float64
		label, brief string
	}{
		{1, []float64{1, 2, 5, 10, 15, 30}, withTime, time.TimeOnly},
		{minute, []float64{1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720}, withTime, "15:04"},
		{day, []float64{1, 2, 4, 7, 14, 28}, time.DateOnly, "2 Jan"},
	} {
		for _, count := range scale.counts {
			if step := count * scale.unit; hi-lo <= step*steps {
				return multiples(lo, hi, step, func(at float64) Tick {
					return Tick{at, TimeAt(at).Format(scale.label), TimeAt(at).Format(scale.brief)}
				})
			}
		}
	}
	first, months := TimeAt(lo), int((hi-lo)/(30*day*steps))+1
	for t := time.Date(first.Year(), first.Month()+1, 1, 0, 0, 0, 0, time.UTC); t.Before(TimeAt(hi)); t = t.AddDate(0, months, 0) {
		ticks = append(ticks, Tick{Moment(t), t.Format(time.DateOnly), t.Format("Jan 2006")})
	}
	return ticks
}
