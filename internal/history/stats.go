package history

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Stat is a column that a comparison can show for each setup.
type Stat string

// The stats.
const (
	Min     Stat = "min"
	Median  Stat = "median"
	Mean    Stat = "mean"
	Max     Stat = "max"
	Hits    Stat = "hits"
	Seconds Stat = "time"
	Bound   Stat = "bound"
)

// Stats is a list of stats. A *Stats can be the value of a flag.
type Stats []Stat

// AllStats returns every stat.
func AllStats() Stats { return Stats{Min, Median, Mean, Max, Hits, Seconds, Bound} }

func (s Stats) String() string {
	names := make([]string, len(s))
	for i, stat := range s {
		names[i] = string(stat)
	}
	return strings.Join(names, ",")
}

// Type names the value in a flag's help.
func (Stats) Type() string { return "list" }

// Set takes names with commas between them.
func (s *Stats) Set(list string) error {
	*s = nil
	for name := range strings.SplitSeq(list, ",") {
		if *s = append(*s, Stat(name)); !slices.Contains(AllStats(), Stat(name)) {
			return fmt.Errorf("choose from %s", AllStats())
		}
	}
	return nil
}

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

// text returns the rounded figure, or "" if the result has none.
func (s Stat) text(r Result) string {
	switch {
	case s == Hits && r.Failed > 0:
		return fmt.Sprintf("%d/%d (%d failed)", r.Hits, r.Runs, r.Failed)
	case s == Hits && r.Runs > 0:
		return fmt.Sprintf("%d/%d", r.Hits, r.Runs)
	case s == Seconds && r.Hits > 0:
		return seconds(r.SecondsToBest)
	case s == Bound:
		return count(r.LowerBound)
	case s.cost(r) == 0:
		return ""
	case s == Mean:
		return strconv.FormatFloat(r.Mean, 'f', 2, 64)
	}
	return strconv.FormatFloat(s.cost(r), 'f', -1, 64)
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
