package history

import (
	"fmt"
	"math"
	"strconv"
)

// Stat is a column that a comparison can show for each setup.
type Stat string

// The stats.
const (
	Min     Stat = "min"
	Median  Stat = "median"
	Mean    Stat = "mean"
	StdDev  Stat = "sd"
	Max     Stat = "max"
	Hits    Stat = "hits"
	Seconds Stat = "time"
	Bound   Stat = "bound"
)

// AllStats returns every stat.
func AllStats() []Stat { return []Stat{Min, Median, Mean, StdDev, Max, Hits, Seconds, Bound} }

// cost returns the figure by which results are ranked, the lower the better, or
// 0 if the result has none or the stat is not ranked.
func (s Stat) cost(r Result) float64 {
	switch s {
	case Min:
		return float64(r.Min)
	case Median:
		return r.Median
	case Mean:
		return r.Mean
	case Max:
		return float64(r.Max)
	case Bound:
		return -float64(r.LowerBound)
	}
	return 0
}

// ranked reports whether the stat has a cost.
func (s Stat) ranked() bool { return s != StdDev && s != Hits && s != Seconds }

// text returns the rounded figure, or "" if the result has none.
func (s Stat) text(r Result) string {
	switch {
	case s == Hits && r.Failed > 0:
		return fmt.Sprintf("%d/%d (%d failed)", r.Hits, r.Runs, r.Failed)
	case s == Hits && r.Runs > 0:
		return fmt.Sprintf("%d/%d", r.Hits, r.Runs)
	case s == Seconds && r.Hits > 0:
		return seconds(r.SecondsToBest)
	case s == StdDev && r.Mean > 0 && r.Runs > 1:
		return strconv.FormatFloat(r.StdDev, 'f', 2, 64)
	case s == Bound:
		return count(r.LowerBound)
	case s.cost(r) == 0:
		return ""
	case s == Mean:
		return strconv.FormatFloat(r.Mean, 'f', 2, 64)
	}
	return strconv.FormatFloat(s.cost(r), 'f', -1, 64)
}

// mean sums a stat up over some results, of which each has a coloring. It returns ""
// if any lacks the figure.
func (s Stat) mean(results []Result) string {
	var sum float64
	var hits, runs int
	for _, r := range results {
		if s.text(r) == "" {
			return ""
		}
		hits += r.Hits
		runs += r.Runs
		switch s {
		case StdDev:
			sum += r.StdDev
		case Seconds:
			sum += r.SecondsToBest
		default:
			sum += math.Abs(s.cost(r))
		}
	}
	switch {
	case len(results) == 0:
		return ""
	case s == Hits:
		return fmt.Sprintf("%d/%d", hits, runs)
	case s == Seconds:
		return seconds(sum / float64(len(results)))
	}
	return strconv.FormatFloat(sum/float64(len(results)), 'f', 2, 64)
}

// count returns "" for 0, which stands for unknown.
func count(n int) string {
	if n == 0 {
		return ""
	}
	return strconv.Itoa(n)
}

func seconds(s float64) string {
	if s < 0.001 {
		return "<0.001"
	}
	return strconv.FormatFloat(s, 'f', 3, 64)
}
