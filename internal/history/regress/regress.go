// Package regress finds what changed between two versions or builds of an
// algorithm, on like work only.
//
// Each metric is tested on each instance, and over all instances together, which
// catches a small loss everywhere that no one instance could show.
package regress

import (
	"cmp"
	"context"
	"slices"

	"github.com/colorbase/colorbase/internal/history"
	"github.com/colorbase/colorbase/internal/present/table"
)

// The defaults of [Options].
const (
	DefaultAlpha     = 0.05
	DefaultTolerance = 0.25
)

// Options say what to compare. The zero value compares the newest version of
// each algorithm with the one before, in all metrics.
type Options struct {
	Level       history.Level
	InstanceIDs []int64 // nil for all that are not archived
	Algorithms  []string
	// Baseline and Candidate name versions, or with [history.ByRevision] builds,
	// for which a prefix is enough.
	Baseline, Candidate string
	Metrics             []Metric
	// Alpha bounds the chance that the rank tests list anything when nothing has
	// changed.
	Alpha float64
	// Tolerance is the share by which times may differ without being listed.
	Tolerance float64
}

// Report is the outcome of [Find].
type Report struct {
	Pairs   []*Pair
	Changes []Change // regressions first
}

// Pair is two setups that differ only in version or build, and share instances.
type Pair struct {
	Algorithm           string
	Params              string
	Effort              history.Effort
	Baseline, Candidate string // the versions or builds
	Instances           int
	Reach               Reach
	// SeedsNeeded on each side would let a change on one instance be detected.
	SeedsNeeded int
}

// Reach says what the seeds of a pair are enough to detect.
type Reach int

// The reaches.
const (
	Nothing        Reach = iota // not even a loss in every run
	AllInstances                // only a change over all instances together
	SingleInstance              // also a change on one instance
)

// Change is a difference that chance does not explain.
type Change struct {
	*Pair
	Instance string // "" for all of the pair's instances together
	Metric   Metric
	Worse    bool
	// Before and After are means, geometric for times, and NaN without a value.
	Before, After         float64
	RunsBefore, RunsAfter int
	// Effect is Cliff's delta, from -1 when each new run beats each old one to 1
	// when each is worse.
	Effect float64
	// P is corrected for the number of tests. It may exceed alpha for failures
	// where there were none, which are always listed.
	P float64
}

// Regressions counts the changes for the worse.
func (r Report) Regressions() int {
	count := 0
	for _, c := range r.Changes {
		if c.Worse {
			count++
		}
	}
	return count
}

// Find compares the pairs that the options select. Its time grows with the runs
// of those pairs, and not with the rest of the history.
func Find(ctx context.Context, db table.Querier, opts Options) (Report, error) {
	opts.Alpha, opts.Tolerance = cmp.Or(opts.Alpha, DefaultAlpha), cmp.Or(opts.Tolerance, DefaultTolerance)
	if len(opts.Metrics) == 0 {
		opts.Metrics = Metrics()
	}
	setups, err := history.Setups(ctx, db, opts.Level, opts.InstanceIDs)
	if err != nil {
		return Report{}, err
	}
	matches, err := opts.matches(setups)
	if err != nil {
		return Report{}, err
	}
	trial := &trial{opts: opts}
	for _, baselines := range matches {
		// The first baseline that shares an instance is the one.
		for _, m := range baselines {
			c := trial.begin(m)
			if err := history.EachSample(ctx, db, m.baseline, m.candidate, opts.InstanceIDs, c.add); err != nil {
				return Report{}, err
			}
			if c.Instances > 0 {
				c.end()
				break
			}
		}
	}
	report := trial.judge()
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
