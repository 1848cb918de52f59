package regress

import (
	"hash/maphash"
	"math"
	"slices"

	"github.com/colorbase/colorbase/internal/app/history"
	"github.com/colorbase/colorbase/internal/app/history/ranktest"
)

// analysis gathers the tests of all pairs, which are corrected together.
type analysis struct {
	opts       Options
	ranker     ranktest.Ranker
	candidates []*candidate
	// The tests against the last baselines have alpha, and being two-sided spend half of it on
	// losses. Those against the best earlier ones list only losses, and so spend the other half.
	last, best families

	before, after           []observation
	costsBefore, costsAfter []float64
}

// evidence is what some strata say about one metric.
type evidence struct {
	strata                []ranktest.Stratum
	runsBefore, runsAfter int
	// before and after sum the mean costs of the strata that have both.
	before, after, means float64
	digests              digests
}

// digests are hashes of the two samples. Equal runs give equal hashes, in whatever order.
type digests struct{ before, after uint64 }

var digestSeed = maphash.MakeSeed()

func digest(observations []observation, salt uint64) (sum uint64) {
	for _, o := range observations {
		sum += maphash.Comparable(digestSeed, [4]uint64{salt, math.Float64bits(o.colors), math.Float64bits(o.cpu), math.Float64bits(o.cost)})
	}
	return sum
}

func (e *evidence) merge(other *evidence) {
	e.strata = append(e.strata, other.strata...)
	e.runsBefore += other.runsBefore
	e.runsAfter += other.runsAfter
	e.before += other.before
	e.after += other.after
	e.means += other.means
	e.digests = digests{e.digests.before + other.digests.before, e.digests.after + other.digests.after}
}

// gather adds a stratum for each class of runs that both samples have.
func (a *analysis) gather(e *evidence, metric Metric, salt uint64, before, after *history.Sample) {
	a.before, a.after = metric.observe(a.before[:0], before), metric.observe(a.after[:0], after)
	e.digests = digests{digest(a.before, salt), digest(a.after, salt)}
	for len(a.before) > 0 {
		c := a.before[0].class
		a.before, a.costsBefore = take(a.before, c, a.costsBefore[:0])
		a.after, a.costsAfter = take(a.after, c, a.costsAfter[:0])
		if len(a.costsAfter) == 0 {
			continue
		}
		meanBefore, meanAfter := finiteMean(a.costsBefore), finiteMean(a.costsAfter)
		if metric == Time && max(slices.Max(a.costsBefore), slices.Max(a.costsAfter)) <= shortestCost {
			continue // too quick to time, and would water down the rest
		}
		e.strata = append(e.strata, a.ranker.Rank(a.costsBefore, a.costsAfter))
		e.runsBefore += len(a.costsBefore)
		e.runsAfter += len(a.costsAfter)
		if !math.IsNaN(meanBefore + meanAfter) {
			e.before += meanBefore
			e.after += meanAfter
			e.means++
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
			sum += cost
			count++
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
