package regress

import (
	"github.com/colorbase/colorbase/internal/app/history"
)

// Report is the outcome of [Find].
type Report struct {
	Pairs   []*Pair
	Changes []Change // regressions first
	// Accepted has the candidates that are compared with nothing, being accepted baselines.
	Accepted []Baseline
}

// Pair is two setups that differ only in version or build, and share instances.
type Pair struct {
	Algorithm           string
	Params              string
	Effort              history.Effort
	Baseline, Candidate string // the versions or builds
	Instances           int
	Power               Power
	// SeedsNeeded on each side would let a change on one instance be detected.
	SeedsNeeded int
	// OlderBaseline says that the baseline is not the last one, but from before that.
	OlderBaseline bool
	// Earlier counts such baselines for a pair with the last one, and EarlierPower is their best.
	Earlier      int
	EarlierPower Power
	// Newest, if set, is the version that has followed the candidate, but has too few runs on
	// these instances to take its place.
	Newest string
}

// Main reports whether a pair is the newest version with the one before. A report has any other
// pair only for its regressions.
func (p *Pair) Main() bool { return !p.OlderBaseline && p.Newest == "" }

// Power says what the seeds of a pair are enough to detect.
type Power int

// The powers, from least to most.
const (
	Nothing        Power = iota // not even a loss in every run
	AllInstances                // only a change over all instances together
	SingleInstance              // also a change on one instance
)

// Change is a difference that chance does not explain, or a new failure.
type Change struct {
	*Pair
	Instance string // "" for all of the pair's instances together
	Metric   Metric
	Worse    bool
	// Before and After are means, geometric for times, and NaN without a value.
	Before, After         float64
	RunsBefore, RunsAfter int
	// Effect is Cliff's delta, from -1 when each new run beats each old one to 1
	// when each is worse.
	Effect float64
	P      float64 // corrected for the number of tests
	// Untested marks failures where there were none. They are listed though P exceeds alpha.
	Untested bool
}

// Evidence counts the main pairs, and those of them with too few seeds to show any change.
func (r Report) Evidence() (pairs, blind int) {
	for _, p := range r.Pairs {
		if p.Main() {
			pairs++
		}
		if p.Main() && max(p.Power, p.EarlierPower) == Nothing {
			blind++
		}
	}
	return pairs, blind
}

// Regressions counts the changes for the worse.
func (r Report) Regressions() int {
	count := 0
	for _, c := range r.Changes {
		if c.Worse {
			count++
		}
	}
	return count
}
