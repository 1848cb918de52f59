package history

import (
	"math"
	"slices"

	"github.com/dustin/go-humanize/english"

	"github.com/colorbase/colorbase/internal/app/present/figure"
)

// shortestTime is the least that a time counts for in a ratio or on a
// logarithmic axis. Below it, differences are the scheduler's.
const shortestTime = 1e-4

// ColorProfile returns the performance profile of Dolan and Moré for median
// colors: the share of the instances on which a setup is within a factor of the
// best setup.
func (s Scores) ColorProfile() figure.Plot {
	var costs [][]float64
	for _, scores := range s.instances {
		medians := make([]float64, len(scores))
		for i, score := range scores {
			medians[i] = score.median
		}
		costs = append(costs, medians)
	}
	return s.profile(figure.Axis{Label: "median colors, as a multiple of the best"}, costs)
}

// TimeProfile is the profile for the time to reach the fewest colors that any
// setup reached. It leaves out instances whose times come from different
// processor models.
func (s Scores) TimeProfile() figure.Plot {
	var costs [][]float64
	for _, scores := range s.instances {
		fewest := scores[0]
		for _, score := range scores {
			if score.min < fewest.min {
				fewest = score
			}
		}
		times, alike := make([]float64, len(scores)), true
		for i, score := range scores {
			times[i] = math.Inf(1)
			if score.min == fewest.min {
				times[i] = max(score.seconds, shortestTime)
				alike = alike && score.cpu == fewest.cpu
			}
		}
		if alike {
			costs = append(costs, times)
		}
	}
	p := s.profile(figure.Axis{Label: "time to the fewest colors, as a multiple of the fastest", Scale: figure.Log}, costs)
	p.Note = sentences(p.Note, StartUp(s.Setups))
	return p
}

// profile plots costs by instance and setup, where infinity is a failure.
func (s Scores) profile(x figure.Axis, costs [][]float64) figure.Plot {
	p := figure.Plot{
		Title: "Performance profile over " + english.Plural(len(costs), "instance", ""),
		X:     x, Y: figure.Axis{Label: "share of instances", Scale: figure.Share},
	}
	if len(costs) == 0 {
		return p
	}
	ratios, worst := make([][]float64, len(s.Setups)), 1.0
	for _, row := range costs {
		best := slices.Min(row)
		for i, cost := range row {
			if !math.IsInf(cost, 1) {
				ratios[i] = append(ratios[i], cost/best)
				worst = max(worst, cost/best)
			}
		}
	}
	// The curves run on a little, so that the last step shows.
	end := max(math.Pow(worst, 1.05), 1.01)
	if x.Scale == figure.Log {
		end = max(end, 10) // such an axis spans that much
	}
	if worst == 1 {
		p.Note = "Every ratio is 1, so the lines are flat, and may hide each other."
	}
	for i, label := range Labels(s.Setups) {
		p.Series = append(p.Series, distribution(label, ratios[i], len(costs), 1, end))
	}
	return p
}

// distribution returns the share of total that is at most x, for x between from
// and until, which enclose the values. It sorts them.
func distribution(name string, values []float64, total int, from, until float64) figure.Series {
	slices.Sort(values)
	points := []figure.Point{{X: from}}
	for i, value := range values {
		if value > points[len(points)-1].X {
			points = append(points, figure.Point{X: value})
		}
		points[len(points)-1].Y = float64(i+1) / float64(total)
	}
	return steps(name, points, until)
}

// steps returns a step function that holds its last value until some X.
func steps(name string, points []figure.Point, until float64) figure.Series {
	if n := len(points); n > 0 && until > points[n-1].X {
		points = append(points, figure.Point{X: until, Y: points[n-1].Y})
	}
	return figure.Series{Name: name, Points: points, Steps: true}
}
