package page

import (
	"context"
	"math"
	"strconv"

	"github.com/colorbase/colorbase/internal/regress"
	"github.com/colorbase/colorbase/internal/setup"
	"github.com/colorbase/colorbase/internal/web/book"
)

// RegressionQuery selects what to test.
type RegressionQuery struct {
	Tag         string
	Level       setup.Level
	Page, Limit int // a limit of 0 is none
}

// Regressions is the page of what changed between versions of an algorithm.
type Regressions struct {
	Query   RegressionQuery
	Tags    []string
	Report  regress.Report
	Changes []regress.Change // those on this page
	Pager   Pager
}

// LoadRegressions tests each algorithm's newest version against the one before.
func LoadRegressions(ctx context.Context, s book.Snapshot, q RegressionQuery) (*Regressions, error) {
	p := &Regressions{Query: q}
	var err error
	if p.Tags, err = tagsWith(ctx, s, q.Tag); err != nil {
		return nil, err
	}
	among, err := s.Tagged(ctx, q.Tag)
	if err != nil {
		return nil, err
	}
	if p.Report, err = regress.Find(ctx, s, regress.Options{Level: q.Level, InstanceIDs: among}); err != nil {
		return nil, err
	}
	p.Pager = newPager(q.Page, q.Limit, len(p.Report.Changes), "algorithms/regressions", func(page int) string {
		return query("tag", q.Tag, "by", string(q.Level), "page", unless(page, 1), "limit", unless(q.Limit, PageSize))
	})
	p.Changes = p.Report.Changes[p.Pager.First-1 : p.Pager.Last]
	return p, nil
}

func (p *Regressions) head() head {
	return head{Template: "regressions", Title: "Regressions", Section: "algorithms"}
}

// Measure shows a value of a metric in its unit.
func (p *Regressions) Measure(metric regress.Metric, value float64) string {
	switch {
	case math.IsNaN(value) || math.IsInf(value, 0):
		return unknown
	case metric == regress.Time || metric == regress.Pace:
		return seconds(book.Real(value))
	case metric == regress.Failures:
		return percent(value)
	}
	return strconv.FormatFloat(value, 'f', 2, 64)
}
