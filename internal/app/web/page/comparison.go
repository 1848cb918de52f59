package page

import (
	"context"
	"net/url"
	"slices"

	"github.com/colorbase/colorbase/internal/app/history"
	"github.com/colorbase/colorbase/internal/app/present/figure"
	"github.com/colorbase/colorbase/internal/app/queries"
)

// ComparisonQuery selects what to compare. A zero field selects the usual.
type ComparisonQuery struct {
	Tag         string
	Effort      string // as [history.Effort] writes it
	Algorithms  []string
	Page, Limit int // of the table of instances; a limit of 0 is none
}

// Scope encodes the tag and the effort. Ticks on algorithms count only in the scope in which they were made.
func (q ComparisonQuery) Scope() string { return url.QueryEscape(q.Effort + "/" + q.Tag) }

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
	Efforts  []history.Effort // the first is the usual one
	Effort   history.Effort
	Choices  []Choice
	Scores   history.Scores
	Ranking  []history.Performance
	Profiles []*figure.Layout
	Labels   []string // of the table's setups
	Rows     []history.Row
	StartUp  string
	Pager    Pager
}

// Choice is an algorithm that has been run with the effort.
type Choice struct {
	Name   string
	Chosen bool
}

// LoadComparison reads the comparison. A choice that the tag or the effort rules
// out gives way to the usual one, since a form sends all its fields at once.
func LoadComparison(ctx context.Context, s queries.Snapshot, q ComparisonQuery) (*Comparison, error) {
	p := &Comparison{Query: q}
	var err error
	if p.Tags, err = tagsWith(ctx, s, q.Tag); err != nil {
		return nil, err
	}
	among, err := s.Tagged(ctx, q.Tag)
	if err != nil {
		return nil, err
	}
	setups, err := history.Setups(ctx, s, history.ByVersion, among)
	if err != nil || len(setups) == 0 {
		return p, err
	}
	choice, err := p.choose(setups)
	if err != nil {
		return nil, err
	}
	p.Query.Effort = p.Effort.String()
	if p.Scores, err = history.LoadScores(ctx, s, choice, among); err != nil {
		return nil, err
	}
	for i, c := range p.Choices { // so that sending the form as it is changes no rank
		p.Choices[i].Chosen = slices.ContainsFunc(p.Scores.Setups, func(s history.Setup) bool { return s.Algorithm == c.Name })
	}
	setups = choice.Setups
	p.StartUp = history.StartUp(choice.Setups)
	p.Labels = history.Labels(setups)
	p.Ranking = p.Scores.Ranking()
	if len(p.Scores.Setups) > 1 {
		p.Profiles = []*figure.Layout{layOut(p.Scores.ColorProfile()), layOut(p.Scores.TimeProfile())}
	}
	p.Pager = newPager(q.Page, q.Limit, p.Scores.Instances()+p.Scores.Partial, "algorithms", q.forPage)
	shown, err := s.Compared(ctx, history.SetupIDs(setups), among, p.Pager.First-1, q.Limit)
	if err != nil {
		return nil, err
	}
	table, err := history.Compare(ctx, s, setups, shown)
	p.Rows = table.Rows
	for i, row := range p.Rows {
		p.Rows[i].Instance = s.Shown(row.Instance)
	}
	slices.SortStableFunc(p.Rows, func(a, b history.Row) int { return queries.CompareNames(a.Instance, b.Instance) })
	return p, err
}

// choose returns the setups of the chosen effort and algorithms.
func (p *Comparison) choose(setups []history.Setup) (history.Choice, error) {
	p.Efforts = history.Efforts(setups)
	p.Effort = p.Efforts[max(0, slices.IndexFunc(p.Efforts, func(e history.Effort) bool { return e.String() == p.Query.Effort }))]
	setups = slices.DeleteFunc(setups, func(s history.Setup) bool { return s.Effort != p.Effort })
	sel := history.Selection{Common: true}
	for _, s := range setups {
		p.Choices = append(p.Choices, Choice{Name: s.Algorithm})
	}
	p.Choices = slices.Compact(p.Choices)
	for _, c := range p.Choices {
		if slices.Contains(p.Query.Algorithms, c.Name) {
			sel.Algorithms = append(sel.Algorithms, c.Name)
		}
	}
	return sel.Choose(setups)
}

func (p *Comparison) head() head {
	return head{Template: "comparison", Title: "Algorithms", Section: "algorithms"}
}

// IsBest reports whether a setup has the lowest median in a row.
func (p *Comparison) IsBest(row history.Row, setup int) bool {
	return history.Median.IsBest(row, setup)
}
