package history

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/dustin/go-humanize/english"

	"github.com/colorbase/colorbase/internal/app/present/figure"
)

var secondsAxis = figure.Axis{Label: "seconds", Scale: figure.Log}

// Convergence plots each group's median of the fewest colors so far, from when
// most of its runs have a coloring until the last run of any group has ended. A band
// spans the middle half of the runs.
func (t Traces) Convergence() figure.Plot {
	p := figure.Plot{Title: "Convergence on " + t.Instance, Note: t.startUp, X: secondsAxis, Y: figure.Axis{Label: "colors", Scale: figure.Count}}
	for _, g := range t.groups {
		if len(g.runs) > 1 {
			p.Y.Label = "median colors, with quartiles"
		}
		points, band := g.quartiles()
		if len(points) == 0 {
			continue
		}
		series := steps(g.label(), points, t.end())
		if len(g.runs) > 1 {
			series.Band = append(band, band[len(band)-1])[:len(series.Points)]
		}
		p.Series = append(p.Series, series)
	}
	return p
}

func (g group) label() string {
	if len(g.runs) == 1 {
		return g.name
	}
	return fmt.Sprintf("%s (%d runs)", g.name, len(g.runs))
}

// end returns when the longest run ended.
func (t Traces) end() float64 {
	end := shortestTime
	for _, g := range t.groups {
		for _, run := range g.runs {
			end = max(end, run.WallSeconds)
			if n := len(run.Seconds); n > 0 {
				end = max(end, run.Seconds[n-1])
			}
		}
	}
	return end
}

// quartiles returns a point for each change of the median or of the spread around it.
func (g group) quartiles() (points []figure.Point, band []figure.Spread) {
	type drop struct{ seconds, from, to float64 }
	var drops []drop
	current := make([]float64, len(g.runs)) // in order
	for i, run := range g.runs {
		current[i] = math.Inf(1)
		from := current[i]
		for step, colors := range run.Colors {
			drops = append(drops, drop{max(run.Seconds[step], shortestTime), from, float64(colors)})
			from = float64(colors)
		}
	}
	slices.SortStableFunc(drops, func(a, b drop) int { return cmp.Compare(a.seconds, b.seconds) })

	for i, d := range drops {
		at, _ := slices.BinarySearch(current, d.from)
		current = slices.Delete(current, at, at+1)
		at, _ = slices.BinarySearch(current, d.to)
		current = slices.Insert(current, at, d.to)
		median := quantile(current, 0.5)
		spread := figure.Spread{Low: quantile(current, 0.25), High: quantile(current, 0.75)}
		if math.IsInf(spread.High, 1) {
			spread = figure.Spread{}
		}
		changed := points == nil || median < points[len(points)-1].Y || spread != band[len(band)-1]
		if changed && !math.IsInf(median, 1) && (i == len(drops)-1 || drops[i+1].seconds > d.seconds) {
			points = append(points, figure.Point{X: d.seconds, Y: median})
			band = append(band, spread)
		}
	}
	return points, band
}

// quantile interpolates between sorted values, which may end in infinities.
func quantile(sorted []float64, share float64) float64 {
	place, part := math.Modf(share * float64(len(sorted)-1))
	if part == 0 {
		return sorted[int(place)]
	}
	return (1-part)*sorted[int(place)] + part*sorted[int(place)+1]
}

// MiddleTarget returns the fewest colors that more than half of the groups with
// a coloring have reached, or 0 if none has one.
func (t Traces) MiddleTarget() int {
	var bests []int
	for _, g := range t.groups {
		var all []int
		for _, run := range g.runs {
			all = append(all, run.Colors...)
		}
		if len(all) > 0 {
			bests = append(bests, slices.Min(all))
		}
	}
	if len(bests) == 0 {
		return 0
	}
	slices.Sort(bests)
	return bests[len(bests)/2]
}

// TimeToTarget plots the share of each group's runs that have reached some
// number of colors. Runs that never did keep a curve below 1, and the plot is
// empty if no run did.
func (t Traces) TimeToTarget(colors int) figure.Plot {
	p := figure.Plot{
		Title: fmt.Sprintf("Time to %s on %s", english.Plural(colors, "color", ""), t.Instance),
		Note:  t.startUp, X: secondsAxis, Y: figure.Axis{Label: "share of runs", Scale: figure.Share},
	}
	times, first := make([][]float64, len(t.groups)), math.Inf(1)
	for i, g := range t.groups {
		for _, run := range g.runs {
			if step := slices.IndexFunc(run.Colors, func(c int) bool { return c <= colors }); step >= 0 {
				seconds := max(run.Seconds[step], shortestTime)
				times[i] = append(times[i], seconds)
				first = min(first, seconds)
			}
		}
	}
	if math.IsInf(first, 1) {
		return p
	}
	for i, g := range t.groups {
		p.Series = append(p.Series, distribution(g.label(), times[i], len(g.runs), first/2, t.end()))
	}
	return p
}
