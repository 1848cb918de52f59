package regress

import (
	"context"
	"math"
	"slices"

	"github.com/colorbase/colorbase/internal/ranktest"
	"github.com/colorbase/colorbase/internal/table"
)

// trial gathers the tests of all pairs, which are corrected together.
type trial struct {
	opts   Options
	ranker ranktest.Ranker
	pairs  []design
	// single has the tests on one instance, pooled those over all of a pair's.
	single, pooled family

	before, after           []observation
	costsBefore, costsAfter []float64
}

// design is a pair with the logarithms of its best cases: the chance that every
// new run is worse, on its best-covered instance and on all.
type design struct {
	*Pair
	single, pooled float64
}

// evidence is what some strata say about one metric.
type evidence struct {
	strata                []ranktest.Stratum
	runsBefore, runsAfter int
	// before and after sum the mean costs of the strata that have both.
	before, after, means float64
}

func (e *evidence) merge(other *evidence) {
	e.strata = append(e.strata, other.strata...)
	e.runsBefore, e.runsAfter = e.runsBefore+other.runsBefore, e.runsAfter+other.runsAfter
	e.before, e.after, e.means = e.before+other.before, e.after+other.after, e.means+other.means
}

// compare tests a match, and reports whether its sides share an instance.
func (t *trial) compare(ctx context.Context, db table.Querier, m match) (bool, error) {
	d := design{Pair: &Pair{
		Algorithm: m.candidate.Algorithm, Params: m.candidate.Params, Effort: m.candidate.Effort,
		Baseline: name(m.baseline), Candidate: name(m.candidate),
	}}
	metrics := slices.DeleteFunc(Metrics(), func(metric Metric) bool {
		return !slices.Contains(t.opts.Metrics, metric) || !metric.applies(m)
	})
	totals := make([]evidence, len(metrics))
	var one evidence
	var newlyFailing []test // if the baseline turns out never to fail
	baselineFails := false
	err := forEachInstance(ctx, db, m, t.opts.InstanceIDs, func(instance string, before, after *sample) {
		separation := ranktest.Separation(len(before.colors)+before.failed, len(after.colors)+after.failed)
		d.Instances, d.single, d.pooled = d.Instances+1, min(d.single, separation), d.pooled+separation
		baselineFails = baselineFails || before.failed > 0
		for i, metric := range metrics {
			one = evidence{strata: one.strata[:0]}
			t.gather(&one, metric, before, after)
			totals[i].merge(&one)
			test := one.test(d.Pair, instance, metric)
			if metric == Failures && before.failed == 0 && after.failed > 0 {
				test.certain = len(after.colors) == 0
				newlyFailing = append(newlyFailing, test)
			} else {
				t.single.add(test, t.opts.Alpha)
			}
		}
	})
	if err != nil || d.Instances == 0 {
		return false, err
	}
	for _, test := range newlyFailing {
		test.certain = test.certain || !baselineFails
		t.single.add(test, t.opts.Alpha)
	}
	if d.Instances > 1 {
		for i, metric := range metrics {
			t.pooled.add(totals[i].test(d.Pair, "", metric), t.opts.Alpha)
		}
	}
	t.pairs = append(t.pairs, d)
	return true, nil
}

// gather adds a stratum for each class of runs that both samples have.
func (t *trial) gather(e *evidence, metric Metric, before, after *sample) {
	t.before, t.after = metric.observe(t.before[:0], before), metric.observe(t.after[:0], after)
	for len(t.before) > 0 {
		c := t.before[0].class
		t.before, t.costsBefore = take(t.before, c, t.costsBefore[:0])
		t.after, t.costsAfter = take(t.after, c, t.costsAfter[:0])
		if len(t.costsAfter) == 0 {
			continue
		}
		meanBefore, meanAfter := finiteMean(t.costsBefore), finiteMean(t.costsAfter)
		if metric == Time && max(slices.Max(t.costsBefore), slices.Max(t.costsAfter)) <= shortestCost {
			continue // too quick to time, and would water down the rest
		}
		e.strata = append(e.strata, t.ranker.Rank(t.costsBefore, t.costsAfter))
		e.runsBefore, e.runsAfter = e.runsBefore+len(t.costsBefore), e.runsAfter+len(t.costsAfter)
		if !math.IsNaN(meanBefore + meanAfter) {
			e.before, e.after, e.means = e.before+meanBefore, e.after+meanAfter, e.means+1
		}
	}
}

var shortestCost = math.Log(shortestTime)

// take moves the observations of a class from a list to costs.
func take(list []observation, c class, costs []float64) ([]observation, []float64) {
	rest := list[:0]
	for _, o := range list {
		if o.class == c {
			costs = append(costs, o.cost)
		} else {
			rest = append(rest, o)
		}
	}
	return rest, costs
}

// finiteMean is NaN if no cost is finite.
func finiteMean(costs []float64) float64 {
	var sum, count float64
	for _, cost := range costs {
		if !math.IsInf(cost, 0) {
			sum, count = sum+cost, count+1
		}
	}
	return sum / count
}

func (e *evidence) test(pair *Pair, instance string, metric Metric) test {
	result := ranktest.Test(e.strata)
	return test{leastP: result.LeastP, Change: Change{
		Pair: pair, Instance: instance, Metric: metric, Worse: result.Effect > 0, Effect: result.Effect, P: result.P,
		Before: metric.figure(e.before / e.means), After: metric.figure(e.after / e.means),
		RunsBefore: e.runsBefore, RunsAfter: e.runsAfter,
	}}
}
