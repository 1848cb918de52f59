package regress

import (
	"hash/maphash"
	"slices"

	"github.com/colorbase/colorbase/internal/app/history"
	"github.com/colorbase/colorbase/internal/app/history/ranktest"
)

// comparison holds a contest's candidate against one baseline, an instance at a time.
type comparison struct {
	*Pair
	contest *contest
	metrics []Metric
	totals  []evidence // for each metric
	scratch evidence

	// The logarithms of the best cases: the chance that every new run is worse, on
	// the instance with most runs and on all.
	bestSingle, bestPooled float64

	baselineFlaky bool // some of its runs on an instance failed, and some did not
	// newFailures are on the instances where this is the last baseline without any.
	newFailures []test
}

func (c *contest) begin(m match) *comparison {
	metrics := slices.DeleteFunc(Metrics(), func(metric Metric) bool {
		return !slices.Contains(c.trial.opts.Metrics, metric) || !metric.applies(m)
	})
	return &comparison{contest: c, metrics: metrics, totals: make([]evidence, len(metrics)), Pair: &Pair{
		Algorithm: m.candidate.Algorithm, Params: m.candidate.Params, Effort: m.candidate.Effort,
		Baseline: name(m.baseline), Candidate: name(m.candidate), Newest: c.newest, Further: len(c.comparisons) > 0,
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
		asked := c.contest.results
		if metric.timed() {
			asked = c.contest.times
		}
		if asked.poolsOnly && !asked.has(instance) {
			continue
		}
		c.scratch = evidence{strata: c.scratch.strata[:0]}
		c.contest.trial.gather(&c.scratch, metric, salt, before, after)
		c.totals[i].merge(&c.scratch)
		if !asked.has(instance) {
			continue
		}
		test := c.scratch.test(c.Pair, instance, metric)
		q := c.contest.question(instance, metric)
		q.consider(test, c.scratch.digests, c.contest.trial.opts)
		if metric == Failures && before.Failed == 0 && !q.metFaultless {
			q.metFaultless = true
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
			c.contest.question("", metric).consider(c.totals[i].test(c.Pair, "", metric), c.totals[i].digests, c.contest.trial.opts)
		}
	}
	if c.Instances > 0 {
		c.totals = nil
		c.contest.comparisons = append(c.contest.comparisons, c)
	}
}
