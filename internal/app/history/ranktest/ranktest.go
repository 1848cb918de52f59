// Package ranktest holds rank tests for samples that are small and full of ties:
// [SignedRank] for pairs, and the Wilcoxon–Mann–Whitney [Test], in one stratum or
// summed over many.
//
// The latter's p-values are those of the permutation distribution given the ties. Only
// where that is too large to work out does it use the normal approximation, with
// the variance corrected for ties.
package ranktest

import (
	"encoding/binary"
	"math"
	"slices"
)

// Ranker turns samples into strata, and remembers the distributions that it has
// worked out. The zero value is ready, and is not safe for concurrent use.
type Ranker struct {
	known map[string]*null
	key   []byte
	ties  []int
}

// Stratum is two samples that are ranked against each other and nothing else.
type Stratum struct {
	null *null
	// score is 2 for each pair whose value from after is the larger, and 1 for
	// each tie: twice the U of Mann and Whitney.
	score int
}

// Rank compares two samples, which it sorts. Neither may be empty or hold a NaN.
func (r *Ranker) Rank(before, after []float64) Stratum {
	slices.Sort(before)
	slices.Sort(after)
	r.ties = r.ties[:0]
	r.key = binary.AppendUvarint(r.key[:0], uint64(len(after)))
	score := 0
	for i, j := 0, 0; i < len(before) || j < len(after); {
		value := math.Inf(1)
		if i < len(before) {
			value = before[i]
		}
		if j < len(after) {
			value = min(value, after[j])
		}
		belowBefore, belowAfter := i, j
		for i < len(before) && before[i] == value {
			i++
		}
		for j < len(after) && after[j] == value {
			j++
		}
		score += (j - belowAfter) * (belowBefore + i)
		size := i - belowBefore + j - belowAfter
		r.ties = append(r.ties, size)
		r.key = binary.AppendUvarint(r.key, uint64(size))
	}
	distribution := r.known[string(r.key)]
	if distribution == nil {
		if r.known == nil {
			r.known = map[string]*null{}
		}
		distribution = newNull(len(before), len(after), r.ties)
		r.known[string(r.key)] = distribution
	}
	return Stratum{distribution, score}
}

// Result is the outcome of a two-sided test.
type Result struct {
	P float64
	// LeastP is the smallest P that any arrangement of the same values could give.
	LeastP float64
	// Effect is Cliff's delta: the share of pairs in which the later value is the
	// larger, less the share in which it is the smaller.
	Effect float64
}

// Test sums the scores of independent strata.
func Test(strata []Stratum) Result {
	var pairs, score int
	var variance float64
	for _, s := range strata {
		pairs += s.null.pairs
		score += s.score
		variance += s.null.variance
	}
	if variance == 0 {
		return Result{P: 1, LeastP: 1}
	}
	result := Result{Effect: float64(score-pairs) / float64(pairs)}
	chances, least := convolve(strata)
	if chances == nil {
		// One is the continuity correction, in doubled units.
		result.P = math.Erfc(max(0, math.Abs(float64(score-pairs))-1) / math.Sqrt(2*variance))
		return result
	}
	var below, above float64
	for i, chance := range chances {
		if least+i <= score {
			below += chance
		}
		if least+i >= score {
			above += chance
		}
	}
	result.P = min(1, 2*below, 2*above)
	result.LeastP = min(1, 2*chances[0], 2*chances[len(chances)-1])
	return result
}
