package regress

import (
	"fmt"
	"math"
	"strings"

	"github.com/dustin/go-humanize/english"

	"github.com/colorbase/colorbase/internal/app/present/table"
)

// Table returns a row for each change. The instance is NULL for a change over
// all instances together.
func (r Report) Table() *table.Table {
	t := table.New("change", "algorithm", "baseline", "candidate", "instance", "instances", "metric", "before", "after",
		"effect", "p", "runs_before", "runs_after", "params", "effort", "tested")
	number := func(x float64) table.Cell {
		if math.IsNaN(x) {
			return table.Cell{}
		}
		return table.Float(x)
	}
	for _, c := range r.Changes {
		change, instance, instances := "improvement", table.Cell{}, c.Instances
		if c.Worse {
			change = "regression"
		}
		if c.Instance != "" {
			instance, instances = table.Text(c.Instance), 1
		}
		t.Add(table.Text(change), table.Text(c.Algorithm), table.Text(c.Baseline), table.Text(c.Candidate),
			instance, table.Int(instances), table.Text(string(c.Metric)), number(c.Before), number(c.After),
			number(c.Effect), number(c.P), table.Int(c.RunsBefore), table.Int(c.RunsAfter),
			table.Text(c.Params), table.Text(c.Effort.String()), table.Bool(!c.Untested))
	}
	return t
}

// String says what was compared, and what its seeds were too few to detect.
func (p *Pair) String() string {
	compared := fmt.Sprintf("%s: %s against %s on %s (%s)",
		strings.TrimSpace(p.Algorithm+" "+p.Params), p.Candidate, p.Baseline, english.Plural(p.Instances, "instance", ""), p.Effort)
	if evidence := p.Caveat(); evidence != "" {
		return compared + ": " + evidence
	}
	return compared
}

// Caveat says why a pair is there, if it is not a main one, and otherwise what its seeds
// were too few to detect. It may be "".
func (p *Pair) Caveat() string {
	var parts []string
	switch {
	case p.Newest != "":
		return fmt.Sprintf("the newest, %s, has too few runs of this work, or none on the same processor, to show it mended", p.Newest)
	case p.OlderBaseline:
		return "an earlier one that did better"
	case p.Power == Nothing:
		parts = append(parts, fmt.Sprintf("too few seeds to detect anything but new failures; run both with %d", p.SeedsNeeded))
	case p.Power == AllInstances:
		parts = append(parts, fmt.Sprintf("enough seeds for a change over all instances, but one instance alone needs %d", p.SeedsNeeded))
	}
	earlier := english.Plural(p.Earlier, "earlier one", "")
	if p.EarlierPower > Nothing {
		parts = append(parts, "also held against "+earlier)
	} else if p.Earlier > 0 {
		parts = append(parts, "too few seeds to hold it against "+earlier)
	}
	return strings.Join(parts, "; ")
}

// Conclusion is the outcome in a few words, or "" if nothing was compared or accepted.
func (r Report) Conclusion() string {
	pairs, blind := r.Evidence()
	switch {
	case r.Regressions() > 0:
		return english.Plural(r.Regressions(), "regression", "")
	case pairs+len(r.Accepted) == 0:
		return ""
	case blind == 0:
		return "No regression"
	case blind < pairs:
		return fmt.Sprintf("No regression in %d of %d comparisons, and too few seeds to tell in the rest", pairs-blind, pairs)
	}
	return "Too few seeds to tell"
}
