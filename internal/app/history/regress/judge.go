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
func (a *analysis) judge() Report {
	var report Report
	shares, instances := 1.0, 0
	for _, c := range a.candidates {
		instances += c.comparisons[0].Instances
		if slices.ContainsFunc(c.comparisons, func(c *comparison) bool { return c.Instances > 1 }) {
			shares = 2
		}
	}
	changed := map[*Pair]bool{}
	for _, f := range []*family{&a.last.pooled, &a.last.single, &a.best.pooled, &a.best.single} {
		f.correct(shares)
		for _, test := range f.tests {
			test.Untested = test.P > a.opts.Alpha
			if !*test.lossListed && (test.certain || !test.Untested && a.opts.matters(test.Change)) {
				report.Changes = append(report.Changes, test.Change)
				changed[test.Pair] = true
				*test.lossListed = test.Worse
			}
		}
	}
	// With more seeds, colors and a time can count as tests on every instance.
	seeds := 1
	for !a.detects(ranktest.Separation(seeds, seeds), shares, max(a.last.single.size, 2*instances)) {
		seeds++
	}
	for _, c := range a.candidates {
		c.findPower(shares)
		for _, with := range c.comparisons {
			with.SeedsNeeded = seeds
			if with.Main() || changed[with.Pair] {
				report.Pairs = append(report.Pairs, with.Pair)
			}
		}
	}
	return report
}

// detects reports whether the best case, whose chance has the logarithm separation, would be
// significant after correcting for some tries and tests.
func (a *analysis) detects(separation, tries float64, tests int) bool {
	return 2*math.Exp(separation)*tries*float64(max(1, tests)) <= a.opts.Alpha
}

// findPower finds the power of each pair. The first pair also gets the best power of the others.
func (c *candidate) findPower(shares float64) {
	a, first := c.analysis, c.comparisons[0]
	first.Earlier = len(c.comparisons) - 1
	for _, with := range c.comparisons {
		tests, tries := &a.last, shares
		if c.mostOlder > 0 && with.OlderBaseline && !c.servesAsLast[with.Pair] {
			tests, tries = &a.best, shares*float64(c.mostOlder)
		}
		switch {
		case a.detects(with.bestSingle, tries, tests.single.size):
			with.Power = SingleInstance
		case with.Instances > 1 && a.detects(with.bestPooled, tries, tests.pooled.size):
			with.Power = AllInstances
		}
		if with.OlderBaseline {
			first.EarlierPower = max(first.EarlierPower, with.Power)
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
