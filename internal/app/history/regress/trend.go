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
	history.Performance
}

// Trends returns one for each kind of work that several versions or builds have done.
// Of the options it heeds the level, the instances and the algorithms.
func Trends(ctx context.Context, db table.Querier, opts Options) ([]Trend, error) {
	setups, err := opts.setups(ctx, db)
	if err != nil {
		return nil, err
	}
	return trendsOf(ctx, db, setups, opts.InstanceIDs)
}

func trendsOf(ctx context.Context, db table.Querier, setups []history.Setup, instanceIDs []int64) (trends []Trend, err error) {
	for i, s := range setups {
		if slices.ContainsFunc(setups[:i], s.SameWork) {
			continue
		}
		versions := history.Only(setups, s.SameWork)
		// One that has been run on few instances would leave the others little to share.
		most := slices.MaxFunc(versions, func(a, b history.Setup) int { return a.Instances - b.Instances }).Instances
		versions = history.Only(versions, func(o history.Setup) bool { return 4*o.Instances >= most })
		// The trend goes back as far as the versions share an instance.
		var scores history.Scores
		for length := min(len(versions), longestTrend); length > 1 && scores.Instances() == 0; length-- {
			if scores, err = history.LoadScores(ctx, db, history.Choice{Setups: versions[:length], Whole: true}, instanceIDs); err != nil {
				return nil, err
			}
		}
		trend := Trend{Algorithm: s.Algorithm, Params: s.Params, Effort: s.Effort, Instances: scores.Instances()}
		for _, p := range scores.Performances() {
			trend.Steps = append(trend.Steps, Step{name(p.Setup), p.Colored == trend.Instances, p.Setup.Accepted, p})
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
