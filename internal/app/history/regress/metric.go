package regress

import (
	"math"
	"slices"

	"github.com/colorbase/colorbase/internal/app/history"
)

// Metric is a figure of a run that is compared.
type Metric string

// The metrics.
const (
	Colors   Metric = "colors"   // a run without a coloring ranks last
	Failures Metric = "failures" // 1 for a failed run, 0 for a finished one
	Bound    Metric = "bound"    // the lower bound that a run proved
	Time     Metric = "time"     // seconds to best, between runs of equal colors and processor
	Pace     Metric = "pace"     // CPU seconds per iteration, between runs of equal processor
)

// Metrics returns all metrics.
func Metrics() []Metric { return []Metric{Colors, Failures, Bound, Time, Pace} }

// shortestTime is the least that a time to best counts for. Below it,
// differences are the scheduler's.
const shortestTime = 0.01

func (m Metric) timed() bool { return m == Time || m == Pace }

// applies reports whether the metric means the same on both sides of a match. A
// new version may do more in an iteration, which only a fixed count makes a cost.
func (m Metric) applies(to match) bool {
	return m != Pace || to.baseline.Version == to.candidate.Version || to.candidate.Effort.Iterations > 0
}

// class is what runs must share to be ranked against each other.
type class struct{ colors, cpu float64 }

// observation is the cost of a run: the larger, the worse.
type observation struct {
	class
	cost float64
}

// observe appends an observation for each run of a sample that has the metric.
func (m Metric) observe(list []observation, s *history.Sample) []observation {
	for i, colors := range s.Colors {
		var o observation
		switch m {
		case Colors:
			o.cost = colors
			if math.IsNaN(colors) {
				o.cost = math.Inf(1)
			}
		case Bound:
			if !math.IsNaN(s.Bounds[i]) {
				o.cost = -s.Bounds[i]
			}
		case Time:
			o = observation{class{colors, s.CPUs[i]}, math.Log(max(s.Seconds[i], shortestTime))}
		case Pace:
			o = observation{class{cpu: s.CPUs[i]}, math.Log(s.Paces[i])}
		}
		if !math.IsNaN(o.cost + o.colors) {
			list = append(list, o)
		}
	}
	if m == Failures {
		list = append(list, slices.Repeat([]observation{{cost: 1}}, s.Failed)...)
	}
	return list
}

// figure turns a mean cost back into the metric's own unit.
func (m Metric) figure(cost float64) float64 {
	switch {
	case m.timed():
		return math.Exp(cost)
	case m == Bound:
		return math.Abs(cost)
	}
	return cost
}
