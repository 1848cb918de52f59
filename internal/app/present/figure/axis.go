package figure

import (
	"fmt"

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
		axis.Scale = plot.LogScale{}
	case Count:
		axis.Min, axis.Max = axis.Min-0.5, axis.Max+0.5
	case Date:
		axis.Max = max(axis.Max, axis.Min+1)
	case Share:
		axis.Min, axis.Max = 0, 1.02
	}
	axis.Tick.Marker = plot.TickerFunc(a.Scale.plotTicks)
	return nil
}

func (s Scale) plotTicks(lo, hi float64) (ticks []plot.Tick) {
	most := mostLabels
	if s == Date {
		most -= 2 // its labels are wide
	}
	for _, tick := range s.Ticks(lo, hi, most) {
		ticks = append(ticks, plot.Tick{Value: tick.Value, Label: tick.Label})
	}
	return ticks
}
