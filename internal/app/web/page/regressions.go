package page

import (
	"context"
	"math"
	"strconv"
	"time"

	"github.com/colorbase/colorbase/internal/app/history"
	"github.com/colorbase/colorbase/internal/app/history/regress"
	"github.com/colorbase/colorbase/internal/app/queries"
)

// RegressionQuery selects what to test for regressions.
type RegressionQuery struct {
	Tag   string
	Level history.Level
}

// Findings are the outcome of the tests, with the tags that could narrow them.
type Findings struct {
	Report regress.Report
	Trends []regress.Trend
	Tags   []string
}

// LoadFindings tests each algorithm's newest version or build against those before.
func LoadFindings(ctx context.Context, s queries.Snapshot, q RegressionQuery) (f Findings, err error) {
	if f.Tags, err = tagsWith(ctx, s, q.Tag); err != nil {
		return f, err
	}
	among, err := s.Tagged(ctx, q.Tag)
	if err != nil {
		return f, err
	}
	f.Report, f.Trends, err = regress.FindWithTrends(ctx, s, regress.Options{Level: q.Level, InstanceIDs: among})
	for i, change := range f.Report.Changes {
		f.Report.Changes[i].Instance = s.Shown(change.Instance)
	}
	return f, err
}

// Regressions is the page of what changed between versions of an algorithm.
type Regressions struct {
	Findings
	Query    RegressionQuery
	Changes  []regress.Change // those on this page
	Pager    Pager
	TestedAt time.Time // zero in a static site, and before the first outcome
	Pending  bool      // newer tests are under way
}

// NewRegressions returns one page of the changes that were found. A limit of 0 is none.
func NewRegressions(q RegressionQuery, f Findings, page, limit int) *Regressions {
	pager := newPager(page, limit, len(f.Report.Changes), "algorithms/regressions", func(page int) string {
		return query("tag", q.Tag, "by", string(q.Level), "page", unless(page, 1), "limit", unless(limit, PageSize))
	})
	return &Regressions{Findings: f, Query: q, Changes: f.Report.Changes[pager.First-1 : pager.Last], Pager: pager}
}

func (p *Regressions) head() head {
	return head{Template: "regressions", Title: "Regressions", Section: "algorithms"}
}

// Conclusive reports whether the seeds of every comparison could have shown a change.
func (p *Regressions) Conclusive() bool {
	pairs, blind := p.Report.Evidence()
	return pairs > 0 && blind == 0
}

// Untested counts the changes that are listed without a test.
func (p *Regressions) Untested() (count int) {
	for _, change := range p.Report.Changes {
		if change.Untested {
			count++
		}
	}
	return count
}

// Tested counts the others.
func (p *Regressions) Tested() int { return len(p.Report.Changes) - p.Untested() }

// Bar returns the length of a step's bar, which is 100 for the largest excess in its trend.
func (p *Regressions) Bar(trend regress.Trend, step regress.Step) float64 {
	most := 0.001
	for _, s := range trend.Steps {
		most = max(most, s.MeanExcess)
	}
	return math.Round(100 * step.MeanExcess / most)
}

// Measure shows a value of a metric in its unit.
func (p *Regressions) Measure(metric regress.Metric, value float64) string {
	switch {
	case math.IsNaN(value) || math.IsInf(value, 0):
		return unknown
	case metric == regress.Time || metric == regress.Pace:
		return seconds(queries.Real(value))
	case metric == regress.Failures:
		return percent(value)
	}
	return strconv.FormatFloat(value, 'f', 2, 64)
}
