package regress

import (
	"cmp"
	"math"
	"slices"

	"github.com/colorbase/colorbase/internal/app/history/ranktest"
)

// test is a change that may yet be put down to chance.
type test struct {
	Change
	leastP     float64
	certain    bool  // listed whatever its P
	lossListed *bool // by one of the two tests of its question
}

// families has the tests on one instance, and those over all of a pair's.
type families struct{ single, pooled family }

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
	for _, c := range t.contests {
		instances += c.comparisons[0].Instances
		if slices.ContainsFunc(c.comparisons, func(c *comparison) bool { return c.Instances > 1 }) {
			shares = 2
		}
	}
	changed := map[*Pair]bool{}
	for _, f := range []*family{&t.last.pooled, &t.last.single, &t.best.pooled, &t.best.single} {
		f.correct(shares)
		for _, test := range f.tests {
			test.Untested = test.P > t.opts.Alpha
			if !*test.lossListed && (test.certain || !test.Untested && t.opts.matters(test.Change)) {
				report.Changes = append(report.Changes, test.Change)
				changed[test.Pair] = true
				*test.lossListed = test.Worse
			}
		}
	}
	// With more seeds, colors and a time can count as tests on every instance.
	seeds := 1
	for !t.detects(ranktest.Separation(seeds, seeds), shares, max(t.last.single.size, 2*instances)) {
		seeds++
	}
	for _, c := range t.contests {
		c.assess(shares)
		for _, with := range c.comparisons {
			with.SeedsNeeded = seeds
			if with.Main() || changed[with.Pair] {
				report.Pairs = append(report.Pairs, with.Pair)
			}
		}
	}
	return report
}

func (t *trial) detects(separation, tries float64, tests int) bool {
	return 2*math.Exp(separation)*tries*float64(max(1, tests)) <= t.opts.Alpha
}

// assess finds the reach of each pair. The first stands for the whole contest.
func (c *contest) assess(shares float64) {
	t, first := c.trial, c.comparisons[0]
	first.Earlier = len(c.comparisons) - 1
	for _, with := range c.comparisons {
		tests, tries := &t.last, shares
		if c.variety > 0 && with.Further && !c.standsIn[with.Pair] {
			tests, tries = &t.best, shares*float64(c.variety)
		}
		switch {
		case t.detects(with.bestSingle, tries, tests.single.size):
			with.Reach = SingleInstance
		case with.Instances > 1 && t.detects(with.bestPooled, tries, tests.pooled.size):
			with.Reach = AllInstances
		}
		if with.Further {
			first.EarlierReach = max(first.EarlierReach, with.Reach)
		}
	}
}

// matters reports whether a change in time is beyond the tolerance. Machines
// drift between one benchmark and the next, which no rank test can know.
func (o Options) matters(c Change) bool {
	switch {
	case !c.Metric.timed():
		return true
	case c.Worse:
		return c.After > c.Before*(1+o.Tolerance)
	}
	return c.Before > c.After*(1+o.Tolerance)
}
