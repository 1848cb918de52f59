package ranktest

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/combin"
)

// Beyond these counts of steps, a distribution is taken to be normal. Either is
// a few milliseconds, and by then the approximation is close.
const (
	mostEnumerationSteps = 100_000
	mostConvolutionSteps = 10_000_000
)

// null is the distribution of a stratum's score if it is chance which sample a
// value is in. Its mean is the number of pairs.
type null struct {
	pairs    int
	variance float64
	least    int
	chances  []float64 // of each score from least on; nil if not worked out
}

// newNull takes the sizes of the samples, and of each group of equal values in
// rising order.
func newNull(before, after int, ties []int) *null {
	total, cubes := float64(before+after), 0.0
	for _, size := range ties {
		t := float64(size)
		cubes += t * t * t
	}
	d := &null{pairs: before * after}
	d.variance = float64(d.pairs) * (total*total*total - cubes) / (3 * total * (total - 1))
	d.least, d.chances = enumerate(before, after, ties)
	return d
}

// enumerate deals out one group of ties after another, keeping the chance of
// each count dealt to after with each score.
func enumerate(before, after int, ties []int) (least int, chances []float64) {
	type state struct{ dealt, score int }
	type outcome struct {
		state
		chance float64
	}
	outcomes, seen, steps := []outcome{{chance: 1}}, 0, 0
	for _, size := range ties {
		steps += len(outcomes) * (min(size, before, after) + 1)
		if steps > mostEnumerationSteps {
			return 0, nil
		}
		var next []outcome
		places := map[state]int{}
		rest := before + after - seen - size
		for _, o := range outcomes {
			left := after - o.dealt
			for j := max(0, left-rest); j <= min(size, left); j++ {
				s := state{o.dealt + j, o.score + j*(2*(seen-o.dealt)+size-j)}
				place, known := places[s]
				if !known {
					place = len(next)
					places[s] = place
					next = append(next, outcome{state: s})
				}
				next[place].chance += o.chance * math.Exp(logChoose(size, j)+logChoose(rest, left-j)-logChoose(size+rest, left))
			}
		}
		outcomes = next
		seen += size
	}
	least, most := math.MaxInt, 0
	for _, o := range outcomes {
		least, most = min(least, o.score), max(most, o.score)
	}
	if most-least > mostConvolutionSteps {
		return 0, nil
	}
	chances = make([]float64, most-least+1)
	for _, o := range outcomes {
		chances[o.score-least] = o.chance
	}
	return least, chances
}

func logChoose(n, k int) float64 { return combin.LogGeneralizedBinomial(float64(n), float64(k)) }

// convolve returns the distribution of the sum of the scores, or nil if that is
// too much work.
func convolve(strata []Stratum) (chances []float64, least int) {
	width, steps := 1, 0
	for _, s := range strata {
		if s.null.chances == nil {
			return nil, 0
		}
		if len(s.null.chances) == 1 {
			continue
		}
		for _, chance := range s.null.chances {
			if chance > 0 {
				steps += width
			}
		}
		width += len(s.null.chances) - 1
		if steps > mostConvolutionSteps {
			return nil, 0
		}
	}
	for _, s := range strata {
		least += s.null.least
		switch {
		case len(chances) <= 1:
			chances = s.null.chances
		case len(s.null.chances) > 1:
			chances = sumOf(chances, s.null.chances)
		}
	}
	return chances, least
}

// sumOf returns the distribution of the sum of two independent scores.
func sumOf(a, b []float64) []float64 {
	sum := make([]float64, len(a)+len(b)-1)
	for shift, chance := range b {
		if chance > 0 {
			floats.AddScaled(sum[shift:shift+len(a)], chance, a)
		}
	}
	return sum
}

// Separation returns the natural logarithm of the chance that all of one sample
// lies above all of the other. Twice that chance is the least P for such sizes.
func Separation(before, after int) float64 { return -logChoose(before+after, after) }
