package regress

import (
	"slices"

	"github.com/colorbase/colorbase/internal/history"
	"github.com/colorbase/colorbase/internal/history/ranktest"
)

// comparison adds the tests of one pair to a trial, an instance at a time.
type comparison struct {
	*Pair
	trial   *trial
	metrics []Metric
	totals  []evidence // for each metric
	scratch evidence

	// The logarithms of the best cases: the chance that every new run is worse, on
	// the instance with most runs and on all.
	bestSingle, bestPooled float64

	baselineFails bool
	newFailures   []test
}

func (t *trial) begin(m match) *comparison {
	metrics := slices.DeleteFunc(Metrics(), func(metric Metric) bool {
		return !slices.Contains(t.opts.Metrics, metric) || !metric.applies(m)
	})
	return &comparison{trial: t, metrics: metrics, totals: make([]evidence, len(metrics)), Pair: &Pair{
		Algorithm: m.candidate.Algorithm, Params: m.candidate.Params, Effort: m.candidate.Effort,
		Baseline: name(m.baseline), Candidate: name(m.candidate),
	}}
}

func (c *comparison) add(instance string, before, after *history.Sample) {
	separation := ranktest.Separation(len(before.Colors)+before.Failed, len(after.Colors)+after.Failed)
	c.Instances, c.bestSingle, c.bestPooled = c.Instances+1, min(c.bestSingle, separation), c.bestPooled+separation
	c.baselineFails = c.baselineFails || before.Failed > 0
	for i, metric := range c.metrics {
		c.scratch = evidence{strata: c.scratch.strata[:0]}
		c.trial.gather(&c.scratch, metric, before, after)
		c.totals[i].merge(&c.scratch)
		test := c.scratch.test(c.Pair, instance, metric)
		if metric == Failures && before.Failed == 0 && after.Failed > 0 {
			test.certain = len(after.Colors) == 0
			c.newFailures = append(c.newFailures, test)
		} else {
			c.trial.single.add(test, c.trial.opts.Alpha)
		}
	}
}

// end follows the last of at least one instance. Failures need no test to count
// if they take all of an instance's runs, or if the baseline never failed.
func (c *comparison) end() {
	t := c.trial
	for _, test := range c.newFailures {
		test.certain = test.certain || !c.baselineFails
		t.single.add(test, t.opts.Alpha)
	}
	if c.Instances > 1 {
		for i, metric := range c.metrics {
			t.pooled.add(c.totals[i].test(c.Pair, "", metric), t.opts.Alpha)
		}
	}
	c.totals, t.pairs = nil, append(t.pairs, c)
}
