package ranktest

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
)

type samples struct{ before, after []float64 }

func run(all ...samples) Result {
	var r Ranker
	var strata []Stratum
	for _, s := range all {
		strata = append(strata, r.Rank(slices.Clone(s.before), slices.Clone(s.after)))
	}
	return Test(strata)
}

func near(a, b, tolerance float64) bool { return math.Abs(a-b) <= tolerance }

func TestKnownValues(t *testing.T) {
	worse := samples{[]float64{5}, []float64{6}}
	for name, c := range map[string]struct {
		strata []samples
		want   Result
	}{
		"separated":        {[]samples{{[]float64{1, 2, 3, 4, 5}, []float64{6, 7, 8, 9, 10}}}, Result{2. / 252, 2. / 252, 1}},
		"separated ties":   {[]samples{{[]float64{9, 9, 9}, []float64{8, 8, 8}}}, Result{0.1, 0.1, -1}},
		"all tied":         {[]samples{{[]float64{7, 7}, []float64{7, 7, 7}}}, Result{1, 1, 0}},
		"Fisher's tea":     {[]samples{{[]float64{0, 0, 0, 1}, []float64{0, 1, 1, 1}}}, Result{34. / 70, 2. / 70, 0.5}},
		"infinity is last": {[]samples{{[]float64{3, 4}, []float64{math.Inf(1), math.Inf(1)}}}, Result{1. / 3, 1. / 3, 1}},
		"sign test":        {slices.Repeat([]samples{worse}, 6), Result{2. / 64, 2. / 64, 1}},
		"no strata":        {nil, Result{1, 1, 0}},
	} {
		got := run(c.strata...)
		if !near(got.P, c.want.P, 1e-12) || !near(got.LeastP, c.want.LeastP, 1e-12) || got.Effect != c.want.Effect {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}

func pairScore(s samples) (score int) {
	for _, b := range s.before {
		for _, a := range s.after {
			if a > b {
				score += 2
			} else if a == b {
				score++
			}
		}
	}
	return score
}

// everyScore deals the values out to the two samples in every way.
func everyScore(s samples) (scores []int) {
	values := slices.Concat(s.before, s.after)
	for mask := range uint(1) << len(values) {
		if bits.OnesCount(mask) != len(s.after) {
			continue
		}
		var dealt samples
		for i, value := range values {
			if mask>>i&1 == 1 {
				dealt.after = append(dealt.after, value)
			} else {
				dealt.before = append(dealt.before, value)
			}
		}
		scores = append(scores, pairScore(dealt))
	}
	return scores
}

func draw(rng *rand.Rand, n, levels int) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = float64(rng.IntN(levels))
	}
	return values
}

func TestAgainstEveryPermutation(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		var two [2]samples
		for i := range two {
			levels := 1 + rng.IntN(6)
			two[i] = samples{draw(rng, 1+rng.IntN(4), levels), draw(rng, 1+rng.IntN(5), levels)}
		}
		observed := pairScore(two[0]) + pairScore(two[1])
		var below, above, all float64
		others := everyScore(two[1])
		for _, a := range everyScore(two[0]) {
			for _, b := range others {
				all++
				if a+b <= observed {
					below++
				}
				if a+b >= observed {
					above++
				}
			}
		}
		if got, want := run(two[:]...).P, min(1, 2*below/all, 2*above/all); !near(got, want, 1e-9) {
			t.Fatalf("%v: p is %g, want %g", two, got, want)
		}
	}
}

func TestTheApproximationAgreesWithTheExactValue(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	var r Ranker
	var exact, approximate []Stratum
	for range 60 {
		s := r.Rank(draw(rng, 4, 3), append(draw(rng, 3, 3), 1.5))
		blurred := *s.null
		blurred.chances = nil
		exact, approximate = append(exact, s), append(approximate, Stratum{&blurred, s.score})
	}
	got, want := Test(approximate), Test(exact)
	if want.LeastP == 0 || want.P > 0.5 || !near(got.P, want.P, want.P/10) {
		t.Errorf("the approximation gives %+v, and the exact test %+v", got, want)
	}
}

func TestLargeSamplesAreApproximated(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	before, after := draw(rng, 2000, 1000), draw(rng, 2000, 1000)
	if got := run(samples{before, after}); got.P < 0.05 {
		t.Errorf("like samples give %+v", got)
	}
	if got := run(samples{before, draw(rng, 2000, 1200)}); got.P > 1e-9 || got.Effect < 0.1 {
		t.Errorf("unlike samples give %+v", got)
	}
}
