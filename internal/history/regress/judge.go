package regress

import (
	"cmp"
	"math"
	"slices"

	"github.com/colorbase/colorbase/internal/history/ranktest"
)

// test is a change that may yet be put down to chance.
type test struct {
	Change
	leastP  float64
	certain bool // listed whatever its P
}

// family is tests that are corrected together by Holm's method.
type family struct {
	size  int
	tests []test // only those that might be listed
}

// add counts a test, unless its ties leave it no way to reach alpha. As Tarone
// observed, such a test cannot raise a false alarm either.
func (f *family) add(t test, alpha float64) {
	if t.leastP <= alpha {
		f.size++
	}
	if t.P <= alpha || t.certain {
		f.tests = append(f.tests, t)
	}
}

// correct adjusts each P, for a family that has one of some equal shares of alpha.
func (f *family) correct(shares float64) {
	slices.SortStableFunc(f.tests, func(a, b test) int { return cmp.Compare(a.P, b.P) })
	p := make([]float64, len(f.tests))
	for i, t := range f.tests {
		p[i] = t.P * shares
	}
	for i, corrected := range ranktest.Holm(p, f.size) {
		f.tests[i].P = corrected
	}
}

// judge corrects the tests and keeps those that stand. Pooled tests get half of
// alpha, so that thousands of single ones cannot drown them.
func (t *trial) judge() Report {
	var report Report
	shares, instances := 1.0, 0
	for _, c := range t.pairs {
		if instances += c.Instances; c.Instances > 1 {
			shares = 2
		}
	}
	for _, f := range []*family{&t.pooled, &t.single} {
		f.correct(shares)
		for _, test := range f.tests {
			if test.certain || test.P <= t.opts.Alpha && t.matters(test.Change) {
				report.Changes = append(report.Changes, test.Change)
			}
		}
	}
	detects := func(separation float64, tests int) bool {
		return 2*math.Exp(separation)*shares*float64(max(1, tests)) <= t.opts.Alpha
	}
	// With more seeds, colors and a time can count as tests on every instance.
	seeds := 1
	for !detects(ranktest.Separation(seeds, seeds), max(t.single.size, 2*instances)) {
		seeds++
	}
	for _, c := range t.pairs {
		switch c.SeedsNeeded = seeds; {
		case detects(c.bestSingle, t.single.size):
			c.Reach = SingleInstance
		case c.Instances > 1 && detects(c.bestPooled, t.pooled.size):
			c.Reach = AllInstances
		}
		report.Pairs = append(report.Pairs, c.Pair)
	}
	return report
}

// matters reports whether a change in time is beyond the tolerance. Machines
// drift between one benchmark and the next, which no rank test can know.
func (t *trial) matters(c Change) bool {
	switch {
	case !c.Metric.timed():
		return true
	case c.Worse:
		return c.After > c.Before*(1+t.opts.Tolerance)
	}
	return c.Before > c.After*(1+t.opts.Tolerance)
}
