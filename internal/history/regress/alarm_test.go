package regress

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/colorbase/colorbase/internal/history"
)

// simulate judges two versions on 50 instances. Each run of the second has some
// chance of needing a color more.
func simulate(rng *rand.Rand, t *trial, seeds int, loss float64) Report {
	draw := func(loss float64) *history.Sample {
		var s history.Sample
		for range seeds {
			colors := float64(20 + rng.IntN(2))
			if rng.Float64() < loss {
				colors++
			}
			s.Colors, s.Seconds = append(s.Colors, colors), append(s.Seconds, rng.ExpFloat64())
			s.Bounds, s.Paces, s.CPUs = append(s.Bounds, math.NaN()), append(s.Paces, 1+rng.Float64()), append(s.CPUs, 0)
		}
		return &s
	}
	*t = trial{opts: Options{Alpha: DefaultAlpha, Metrics: Metrics()}, ranker: t.ranker}
	c := t.begin(match{})
	for range 50 {
		c.add("g", draw(0), draw(loss))
	}
	c.end()
	return t.judge()
}

func TestFalseAlarmsStayBelowAlpha(t *testing.T) {
	const trials = 200
	rng := rand.New(rand.NewPCG(1, 2))
	var shared trial
	alarms := 0
	for i := range trials {
		if len(simulate(rng, &shared, []int{1, 2, 3, 8}[i%4], 0).Changes) > 0 {
			alarms++
		}
	}
	// That is alpha and two standard deviations.
	if alarms > 16 {
		t.Errorf("%d false alarms in %d trials", alarms, trials)
	}
}

func TestASmallLossEverywhereIsCaught(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	var shared trial
	caught := 0
	for range 50 {
		if simulate(rng, &shared, 3, 1./3).Regressions() > 0 {
			caught++
		}
	}
	if caught < 45 {
		t.Errorf("a third of a color on three seeds was caught %d times in 50", caught)
	}
}
