package regress

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/colorbase/colorbase/internal/app/history"
)

// lab is a made-up benchmark. Each run has some chance of needing a color more, and of failing.
type lab struct {
	versions, instances, seeds int
	spread, failures           float64
}

// simulate judges the newest version, whose runs have a further chance of a color more.
func (l lab) simulate(rng *rand.Rand, t *analysis, loss float64) Report {
	draw := func(loss float64) *history.Sample {
		var s history.Sample
		for range l.seeds {
			colors := 20.0
			for _, chance := range []float64{l.spread, loss} {
				if rng.Float64() < chance {
					colors++
				}
			}
			if rng.Float64() < l.failures {
				s.Failed++
				continue
			}
			s.Colors, s.Seconds = append(s.Colors, colors), append(s.Seconds, rng.ExpFloat64())
			s.Bounds, s.Paces, s.CPUs = append(s.Bounds, math.NaN()), append(s.Paces, 1+rng.Float64()), append(s.CPUs, 0)
		}
		return &s
	}
	*t = analysis{opts: Options{Alpha: DefaultAlpha, Metrics: Metrics()}, ranker: t.ranker}
	newest, c := make([]*history.Sample, l.instances), t.begin("")
	for i := range newest {
		newest[i] = draw(loss)
	}
	for range l.versions - 1 {
		with := c.begin(match{})
		for i, after := range newest {
			with.add(strconv.Itoa(i), draw(0), after)
		}
		with.end()
	}
	c.end()
	return t.judge()
}

func TestFalseAlarmsStayBelowAlpha(t *testing.T) {
	const trials = 400
	for _, l := range []lab{
		{2, 50, 3, 0.5, 0}, {20, 1, 8, 0.5, 0}, {20, 1, 20, 0.3, 0}, {20, 5, 8, 0.5, 0}, {20, 12, 1, 0.5, 0}, {20, 6, 4, 0.1, 0}, {20, 4, 12, 0.5, 0.2},
		{20, 1, 8, 0.5, 0.2}, {20, 1, 8, 0.5, 0.01},
	} {
		rng := rand.New(rand.NewPCG(1, 2))
		var shared analysis
		alarms := 0
		for range trials {
			alarms += min(1, l.simulate(rng, &shared, 0).Regressions())
		}
		t.Logf("%+v: %d false alarms in %d trials", l, alarms, trials)
		if alarms > DefaultAlpha*trials {
			t.Fail()
		}
	}
}

func TestASmallLossEverywhereIsCaught(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	var shared analysis
	caught := 0
	for range 50 {
		caught += min(1, lab{2, 50, 3, 0.5, 0}.simulate(rng, &shared, 1./3).Regressions())
	}
	if caught < 45 {
		t.Errorf("a third of a color on three seeds was caught %d times in 50", caught)
	}
}
