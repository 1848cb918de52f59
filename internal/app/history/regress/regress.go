// Package regress finds what changed between two versions or builds of an
// algorithm, on like work only.
//
// Each metric is tested on each instance, and over all instances together, which
// catches a small loss everywhere that no one instance could show. A loss stays
// listed until a version is as good as the best before it, or is accepted.
package regress

import (
	"cmp"
	"context"
	"slices"

	"github.com/colorbase/colorbase/internal/app/history"
	"github.com/colorbase/colorbase/internal/app/present/table"
)

// The defaults of [Options].
const (
	DefaultAlpha     = 0.05
	DefaultTolerance = 0.25
)

// Options say what to compare. The zero value compares the newest version of
// each algorithm with those before, in all metrics.
type Options struct {
	Level       history.Level
	InstanceIDs []int64 // nil for all that are not archived
	Algorithms  []string
	// Baseline and Candidate name versions, or with [history.ByRevision] builds,
	// for which a prefix is enough.
	Baseline, Candidate string
	Metrics             []Metric
	// Alpha bounds the chance that the rank tests list a regression when nothing has
	// changed.
	Alpha float64
	// Tolerance is the share by which times may differ without being listed.
	Tolerance float64
}

// Find compares the pairs that the options select. Its time grows with the runs
// of those pairs, back to the accepted baseline.
func Find(ctx context.Context, db table.Querier, opts Options) (Report, error) {
	setups, err := opts.setups(ctx, db)
	if err != nil {
		return Report{}, err
	}
	return find(ctx, db, opts, setups)
}

// FindWithTrends is [Find] and [Trends] from one reading of the setups.
func FindWithTrends(ctx context.Context, db table.Querier, opts Options) (Report, []Trend, error) {
	setups, err := opts.setups(ctx, db)
	if err != nil {
		return Report{}, nil, err
	}
	report, err := find(ctx, db, opts, setups)
	if err != nil {
		return Report{}, nil, err
	}
	trends, err := trendsOf(ctx, db, setups, opts.InstanceIDs)
	return report, trends, err
}

// setups reads those of the selected algorithms, level and instances.
func (o Options) setups(ctx context.Context, db table.Querier) ([]history.Setup, error) {
	all, err := history.Setups(ctx, db, o.Level, o.InstanceIDs)
	if err != nil || len(o.Algorithms) == 0 {
		return all, err
	}
	return history.Only(all, func(s history.Setup) bool { return slices.Contains(o.Algorithms, s.Algorithm) }), nil
}

func find(ctx context.Context, db table.Querier, opts Options, setups []history.Setup) (Report, error) {
	opts.Alpha = cmp.Or(opts.Alpha, DefaultAlpha)
	opts.Tolerance = cmp.Or(opts.Tolerance, DefaultTolerance)
	if len(opts.Metrics) == 0 {
		opts.Metrics = Metrics()
	}
	lineups, err := opts.lineups(setups)
	if err != nil {
		return Report{}, err
	}
	a := &analysis{opts: opts}
	for _, l := range lineups {
		if err := a.compare(ctx, db, l); err != nil {
			return Report{}, err
		}
	}
	report := a.judge()
	if report.Accepted, err = acceptedAmong(ctx, db, lineups); err != nil {
		return Report{}, err
	}
	slices.SortStableFunc(report.Changes, func(a, b Change) int {
		switch {
		case a.Worse == b.Worse:
			return cmp.Or(cmp.Compare(a.Algorithm, b.Algorithm), cmp.Compare(a.Instance, b.Instance))
		case a.Worse:
			return -1
		}
		return 1
	})
	return report, nil
}

// enoughSeeds is how many runs on an instance always count as a repeat of an older version's work.
const enoughSeeds = 8

// compare tests a lineup's candidate against each of its baselines. A candidate that is no
// longer the newest is tested only where no newer one has repeated its work.
func (a *analysis) compare(ctx context.Context, db table.Querier, l lineup) error {
	c := a.begin(l.newest)
	instanceIDs := a.opts.InstanceIDs
	if l.newest != "" && len(l.baselines) > 0 {
		unrepeated, err := history.NotRepeated(ctx, db, l.candidate, l.newer, l.putBack, enoughSeeds, instanceIDs)
		if len(unrepeated) == 0 {
			return err
		}
		if ids := c.narrowTo(unrepeated, l.candidate.Instances); ids != nil {
			instanceIDs = ids
		}
	}
	for _, baseline := range l.baselines {
		with := c.begin(match{baseline, l.candidate})
		if err := history.EachSample(ctx, db, baseline, l.candidate, instanceIDs, with.add); err != nil {
			return err
		}
		with.end()
	}
	c.end()
	return nil
}
