package ranktest

import (
	"math"
	"slices"
	"testing"
)

// The figures are SciPy's: from wilcoxon, and where it permutes, from permutation_test.
func TestSignedRankAgreesWithSciPy(t *testing.T) {
	long := make([]float64, 60)
	for i := range long {
		long[i] = float64(i*37%101-40) + 0.25
	}
	for name, c := range map[string]struct {
		differences []float64
		w, p, exact float64
		lower       bool
	}{
		"no ties":    {[]float64{6, 8, 14, 16, 23, 24, 28, 29, 41, -48, 49, 56, 60, -67, 75}, 24, 0.041259765625, 0.041259765625, false},
		"ties":       {[]float64{-1, -1, 1, -2, -2, -3, 2, -1, math.Inf(-1), -1}, 10, 0.08984375, 0.08984375, true},
		"zeros":      {[]float64{0, 0, 1, -1, 2, 0, 1, 1, 0.5, 3, 0, 2}, 3.5, 0.046875, 0.046875, false},
		"many ties":  {[]float64{1, 0, 0, 2, -1, 1, 1, 0, 3, 1, -2, 1, 0, 1, 2, 1, 0, -1, 1, 2}, 23.5, 0.03153018589467683, 0.03790283203125, false},
		"one":        {[]float64{2}, 0, 1, 1, false},
		"balanced":   {[]float64{1, -1, 2, -2}, 5, 1, 1, false},
		"long":       {long, 602, 0.02121244381192546, 0.020652701520027014, false},
		"few differ": {append(make([]float64, 114), 1, 1, 1, 1), 0, 0.04550026389635839, 0.125, false},
		"all equal":  {make([]float64, 20), 0, 1, 1, false},
	} {
		got := SignedRank(c.differences)
		wrongP := math.Abs(got.P-c.p) > 1e-12 || math.Abs(got.ExactP-c.exact) > 1e-12
		if got.W != c.w || wrongP || got.Lower != c.lower || got.Below+got.Equal+got.Above != len(c.differences) {
			t.Errorf("%s: got %+v, want W = %g, p = %g and exactly %g", name, got, c.w, c.p, c.exact)
		}
	}
}

func TestHolm(t *testing.T) {
	if got, want := Holm([]float64{0.75, 0.125, 0.0625, 0.14}, 4), []float64{0.75, 0.375, 0.25, 0.375}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
