package ranktest

import (
	"cmp"
	"math"
	"slices"
)

// Paired is the outcome of Wilcoxon's two-sided signed-rank test.
type Paired struct {
	Below, Equal, Above int     // the differences by sign
	W                   float64 // the smaller of the two sums of ranks
	Lower               bool    // the differences below 0 have the larger one
	// P is exact for up to 50 pairs, or 13 if any tie. Beyond that it is the normal
	// approximation with the variance corrected for ties, as in SciPy's default.
	P float64
	// ExactP is that of the permutation distribution, or 0 if that is too large to work
	// out. It is the safer where few of many pairs differ.
	ExactP float64
}

// SignedRank tests whether differences, which hold no NaN, are centered on 0. It
// leaves out those that are 0, and gives ties their mean rank.
func SignedRank(differences []float64) Paired {
	const mostExact = 400
	signed := slices.DeleteFunc(slices.Clone(differences), func(d float64) bool { return d == 0 })
	slices.SortFunc(signed, func(a, b float64) int { return cmp.Compare(math.Abs(a), math.Abs(b)) })
	result := Paired{Equal: len(differences) - len(signed), P: 1, ExactP: 1}
	if len(signed) == 0 {
		return result
	}
	ranks := make([]int, len(signed)) // doubled, so that they are whole
	above := 0
	variance := 0.0
	tied := result.Equal > 0
	for first, end := 0, 0; first < len(signed); first = end {
		for end < len(signed) && math.Abs(signed[end]) == math.Abs(signed[first]) {
			end++
		}
		tied = tied || end-first > 1
		for i := first; i < end; i++ {
			ranks[i] = first + end + 1
			variance += float64(ranks[i]*ranks[i]) / 4
			if signed[i] > 0 {
				above += ranks[i]
				result.Above++
			}
		}
	}
	total := len(signed) * (len(signed) + 1)
	least := min(above, total-above)
	result.Below = len(signed) - result.Above
	result.W = float64(least) / 2
	result.ExactP = 0
	result.Lower = 2*above < total
	if len(signed) <= mostExact {
		result.ExactP = min(1, 2*chanceOfAtMost(least, ranks))
	}
	result.P = result.ExactP
	if len(differences) > 50 || tied && len(differences) > 13 {
		result.P = math.Erfc((float64(total)/2 - float64(least)) / math.Sqrt(2*variance))
	}
	return result
}

// chanceOfAtMost is for the sum of the ranks that a fair coin picks.
func chanceOfAtMost(sum int, ranks []int) (chance float64) {
	chances := make([]float64, sum+1)
	chances[0] = 1
	for _, rank := range ranks {
		for s := sum; s >= 0; s-- {
			chances[s] /= 2
			if s >= rank {
				chances[s] += chances[s-rank] / 2
			}
		}
	}
	for _, c := range chances {
		chance += c
	}
	return chance
}

// Holm corrects p-values by Holm's method. They are the smallest of some number of tests.
func Holm(p []float64, tests int) []float64 {
	order := make([]int, len(p))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(p[a], p[b]) })
	corrected, highest := make([]float64, len(p)), 0.0
	for place, i := range order {
		highest = max(highest, min(1, p[i]*float64(max(1, tests-place))))
		corrected[i] = highest
	}
	return corrected
}
