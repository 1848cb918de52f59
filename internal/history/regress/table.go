package regress

import (
	"fmt"
	"math"
	"strings"

	"github.com/dustin/go-humanize/english"

	"github.com/colorbase/colorbase/internal/present/table"
)

// Table returns a row for each change. The instance is NULL for a change over
// all instances together.
func (r Report) Table() *table.Table {
	t := table.New("change", "algorithm", "baseline", "candidate", "instance", "instances", "metric", "before", "after",
		"effect", "p", "runs_before", "runs_after", "params", "effort")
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
			table.Text(c.Params), table.Text(c.Effort.String()))
	}
	return t
}

// String says what was compared, and what its seeds were too few to detect.
func (p *Pair) String() string {
	compared := fmt.Sprintf("%s: %s against %s on %s (%s)",
		strings.TrimSpace(p.Algorithm+" "+p.Params), p.Candidate, p.Baseline, english.Plural(p.Instances, "instance", ""), p.Effort)
	switch p.Reach {
	case Nothing:
		return fmt.Sprintf("%s: too few seeds to detect anything but new failures; run both with %d", compared, p.SeedsNeeded)
	case AllInstances:
		return fmt.Sprintf("%s: enough seeds for a change over all instances, but one instance alone needs %d", compared, p.SeedsNeeded)
	}
	return compared
}
