package page

import (
	"cmp"
	"context"
	"slices"

	"github.com/colorbase/colorbase/internal/report"
	"github.com/colorbase/colorbase/internal/setup"
	"github.com/colorbase/colorbase/internal/web/book"
	"github.com/colorbase/colorbase/internal/web/chart"
)

// ComparisonQuery selects what to compare. A zero field selects the usual.
type ComparisonQuery struct {
	Tag         string
	Effort      string // as [setup.Effort] writes it
	Algorithms  []string
	Page, Limit int // of the table of instances; a limit of 0 is none
}

func (q ComparisonQuery) forPage(page int) string {
	pairs := []string{"tag", q.Tag, "effort", q.Effort}
	for _, name := range q.Algorithms {
		pairs = append(pairs, "algorithm", name)
	}
	return query(append(pairs, "page", unless(page, 1), "limit", unless(q.Limit, PageSize))...) + "#instances"
}

// Comparison is the page that holds the algorithms against each other.
type Comparison struct {
	Query    ComparisonQuery
	Tags     []string
	Efforts  []setup.Effort // the first is the usual one
	Effort   setup.Effort
	Choices  []Choice
	Scores   report.Scores
	Ranking  []report.Standing
	Profiles []*chart.Plot
	Labels   []string // of the table's setups
	Rows     []report.Row
	Pager    Pager
}

// Choice is an algorithm that has been run with the effort.
type Choice struct {
	Name   string
	Chosen bool
}

// LoadComparison reads the comparison. A choice that the tag or the effort rules
// out gives way to the usual one, since a form sends all its fields at once.
func LoadComparison(ctx context.Context, s book.Snapshot, q ComparisonQuery) (*Comparison, error) {
	p := &Comparison{Query: q}
	var err error
	if p.Tags, err = tagsWith(ctx, s, q.Tag); err != nil {
		return nil, err
	}
	among, err := s.Tagged(ctx, q.Tag)
	if err != nil {
		return nil, err
	}
	setups, err := setup.List(ctx, s, setup.ByVersion, among)
	if err != nil || len(setups) == 0 {
		return p, err
	}
	if setups, err = p.choose(setups); err != nil {
		return nil, err
	}
	if p.Scores, err = report.LoadScores(ctx, s, setups, among); err != nil {
		return nil, err
	}
	p.Labels, p.Ranking = setup.Labels(setups), p.Scores.Ranking()
	if len(setups) > 1 {
		p.Profiles = []*chart.Plot{chart.NewPlot(p.Scores.ColorProfile()), chart.NewPlot(p.Scores.TimeProfile())}
	}
	p.Pager = newPager(q.Page, q.Limit, p.Scores.Instances()+p.Scores.Partial, "algorithms", q.forPage)
	shown, err := s.Compared(ctx, setup.IDs(setups), q.Tag, p.Pager.First-1, q.Limit)
	if err != nil {
		return nil, err
	}
	table, err := report.Compare(ctx, s, setups, shown)
	p.Rows = table.Rows
	return p, err
}

// choose returns the newest setups of the chosen effort and algorithms.
func (p *Comparison) choose(setups []setup.Setup) ([]setup.Setup, error) {
	p.Efforts = setup.Efforts(setups)
	p.Effort = p.Efforts[max(0, slices.IndexFunc(p.Efforts, func(e setup.Effort) bool { return e.String() == p.Query.Effort }))]
	setups = slices.DeleteFunc(setups, func(s setup.Setup) bool { return s.Effort != p.Effort })
	asked := func(s setup.Setup) bool { return slices.Contains(p.Query.Algorithms, s.Algorithm) }
	all := !slices.ContainsFunc(setups, asked)
	for _, s := range setups {
		p.Choices = append(p.Choices, Choice{s.Algorithm, all || asked(s)})
	}
	p.Choices = slices.Compact(p.Choices)
	chosen, _, err := setup.Selection{}.Choose(slices.DeleteFunc(setups, func(s setup.Setup) bool { return !all && !asked(s) }))
	return chosen, err
}

func (p *Comparison) head() head {
	return head{Template: "comparison", Title: "Algorithms", Section: "algorithms"}
}

// Leads reports whether no result in a row has a lower median than this one.
func (p *Comparison) Leads(row report.Row, result report.Result) bool {
	return result.Median > 0 && !slices.ContainsFunc(row.Results, func(other report.Result) bool {
		return cmp.Or(other.Median, result.Median) < result.Median
	})
}
