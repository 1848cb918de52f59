package regress

import (
	"context"
	"slices"

	"github.com/colorbase/colorbase/internal/app/history"
	"github.com/colorbase/colorbase/internal/app/present/table"
)

// longestTrend is how many of the latest versions or builds a trend goes through.
const longestTrend = 12

// Trend is how the versions or builds of an algorithm have done with the same work, on
// the instances that they share.
type Trend struct {
	Algorithm, Params string
	Effort            history.Effort
	Instances         int
	Steps             []Step // the oldest first
}

// Step is one version or build in a trend, held against the best of them.
type Step struct {
	Name     string
	Complete bool // it has colored each instance, so its means compare
	Accepted bool // it is the baseline
	history.Standing
}

// Trends returns one for each kind of work that several versions or builds have done.
// Of the options it heeds the level, the instances and the algorithms.
func Trends(ctx context.Context, db table.Querier, opts Options) (trends []Trend, err error) {
	setups, err := history.Setups(ctx, db, opts.Level, opts.InstanceIDs)
	if err != nil {
		return nil, err
	}
	for i, s := range setups {
		if slices.IndexFunc(setups, s.SameWork) < i || len(opts.Algorithms) > 0 && !slices.Contains(opts.Algorithms, s.Algorithm) {
			continue
		}
		line := slices.DeleteFunc(slices.Clone(setups), func(o history.Setup) bool { return !o.SameWork(s) })
		most := slices.MaxFunc(line, func(a, b history.Setup) int { return a.Instances - b.Instances }).Instances
		line = slices.DeleteFunc(line, func(o history.Setup) bool { return 4*o.Instances < most }) // strays
		// It goes back as far as the versions share an instance.
		var scores history.Scores
		for length := min(len(line), longestTrend); length > 1 && scores.Instances() == 0; length-- {
			if scores, err = history.LoadScores(ctx, db, history.Choice{Setups: line[:length], Whole: true}, opts.InstanceIDs); err != nil {
				return nil, err
			}
		}
		trend := Trend{Algorithm: s.Algorithm, Params: s.Params, Effort: s.Effort, Instances: scores.Instances()}
		for _, standing := range scores.Standings() {
			trend.Steps = append(trend.Steps, Step{name(standing.Setup), standing.Colored == trend.Instances, standing.Setup.Accepted, standing})
		}
		slices.SortFunc(trend.Steps, func(a, b Step) int { return b.Setup.Recency - a.Setup.Recency })
		if len(trend.Steps) > 1 {
			trends = append(trends, trend)
		}
	}
	return trends, nil
}

// TrendTable has a row for each step.
func TrendTable(trends []Trend) *table.Table {
	t := table.New("algorithm", "params", "effort", "version", "instances", "colored", "best", "mean_colors", "mean_excess")
	for _, trend := range trends {
		for _, s := range trend.Steps {
			var colors, excess table.Cell
			if s.Complete {
				colors, excess = table.Float(s.MeanColors), table.Float(s.MeanExcess)
			}
			t.Add(table.Text(trend.Algorithm), table.Text(trend.Params), table.Text(trend.Effort.String()), table.Text(s.Name),
				table.Int(trend.Instances), table.Int(s.Colored), table.Int(s.Best), colors, excess)
		}
	}
	return t
}
