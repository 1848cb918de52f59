package regress

import (
	"hash/maphash"
	"slices"

	"github.com/colorbase/colorbase/internal/app/history"
	"github.com/colorbase/colorbase/internal/app/history/ranktest"
)

// comparison holds a candidate against one baseline, an instance at a time.
type comparison struct {
	*Pair
	candidate *candidate
	metrics   []Metric
	totals    []evidence // for each metric
	scratch   evidence

	// The logarithms of the best cases: the chance that every new run is worse, on
	// the instance with most runs and on all.
	bestSingle, bestPooled float64

	baselineFlaky bool // some of its runs on an instance failed, and some did not
	// newFailures are on the instances where this is the last baseline without any.
	newFailures []test
}

func (c *candidate) begin(m match) *comparison {
	metrics := slices.DeleteFunc(Metrics(), func(metric Metric) bool {
		return !slices.Contains(c.analysis.opts.Metrics, metric) || !metric.applies(m)
	})
	return &comparison{candidate: c, metrics: metrics, totals: make([]evidence, len(metrics)), Pair: &Pair{
		Algorithm: m.candidate.Algorithm, Params: m.candidate.Params, Effort: m.candidate.Effort,
		Baseline: name(m.baseline), Candidate: name(m.candidate), Newest: c.newest, OlderBaseline: len(c.comparisons) > 0,
	}}
}

func (c *comparison) add(instance string, before, after *history.Sample) {
	separation := ranktest.Separation(len(before.Colors)+before.Failed, len(after.Colors)+after.Failed)
	c.Instances++
	c.bestSingle = min(c.bestSingle, separation)
	c.bestPooled += separation
	c.baselineFlaky = c.baselineFlaky || before.Failed > 0 && len(before.Colors) > 0
	salt := maphash.String(digestSeed, instance)
	for i, metric := range c.metrics {
		asked := c.candidate.results
		if metric.timed() {
			asked = c.candidate.times
		}
		if asked.alsoPooled && !asked.has(instance) {
			continue
		}
		c.scratch = evidence{strata: c.scratch.strata[:0]}
		c.candidate.analysis.gather(&c.scratch, metric, salt, before, after)
		c.totals[i].merge(&c.scratch)
		if !asked.has(instance) {
			continue
		}
		test := c.scratch.test(c.Pair, instance, metric)
		q := c.candidate.question(instance, metric)
		q.consider(test, c.scratch.digests, c.candidate.analysis.opts)
		if metric == Failures && before.Failed == 0 && !q.sawNoFailure {
			q.sawNoFailure = true
			test.certain = len(after.Colors) == 0
			if after.Failed > 0 {
				test.P = min(1, test.P*float64(max(1, len(q.digests))))
				c.newFailures = append(c.newFailures, test)
			}
		}
	}
}

// end follows the last instance.
func (c *comparison) end() {
	if c.Instances > 1 {
		for i, metric := range c.metrics {
			c.candidate.question("", metric).consider(c.totals[i].test(c.Pair, "", metric), c.totals[i].digests, c.candidate.analysis.opts)
		}
	}
	if c.Instances > 0 {
		c.totals = nil
		c.candidate.comparisons = append(c.candidate.comparisons, c)
	}
}
