package solver

import (
	"cmp"
	"slices"
	"time"
)

// Relaxation sums up the rank-two work of a run: the best values seen, and the
// time spent over all threads.
type Relaxation struct {
	Beta                                float64 // smallest angle across an edge, in radians
	SectorColors, PiercingColors        int
	RelaxTime, SectorTime, PiercingTime time.Duration
	SectorBest, PiercingBest            Moment // when each first gave its fewest colors, less the time spent in the other
	// Roundings counts the times that both were applied to the same angles, and
	// PiercingFewer those in which piercing used fewer colors.
	Roundings, PiercingFewer int64
}

// Moment is a point in a run.
type Moment struct {
	Elapsed   time.Duration
	Iteration int64 // from 1
}

// Plus returns the sum of two stretches of work. The zero value stands for none.
func (r Relaxation) Plus(more Relaxation) Relaxation {
	if r == (Relaxation{}) || more == (Relaxation{}) {
		return cmp.Or(r, more)
	}
	if more.SectorColors < r.SectorColors || more.SectorColors == r.SectorColors && more.SectorBest.Elapsed < r.SectorBest.Elapsed {
		r.SectorColors, r.SectorBest = more.SectorColors, more.SectorBest
	}
	if more.PiercingColors < r.PiercingColors || more.PiercingColors == r.PiercingColors && more.PiercingBest.Elapsed < r.PiercingBest.Elapsed {
		r.PiercingColors, r.PiercingBest = more.PiercingColors, more.PiercingBest
	}
	r.Beta = max(r.Beta, more.Beta)
	r.RelaxTime += more.RelaxTime
	r.SectorTime += more.SectorTime
	r.PiercingTime += more.PiercingTime
	r.Roundings += more.Roundings
	r.PiercingFewer += more.PiercingFewer
	return r
}

// AddRelaxation merges a stretch of rank-two work, in which both roundings were
// applied, into the run's totals.
func (s *Search) AddRelaxation(r Relaxation) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if total := s.result.Relaxation; total != nil {
		r = total.Plus(r)
	}
	s.result.Relaxation = &r
}

// StartAngles returns [Options.Angles] in a warm run, and otherwise nil. They must not be changed.
func (s *Search) StartAngles() []uint32 {
	if s.opts.Start == nil {
		return nil
	}
	return s.opts.Angles
}

// OfferAngles hands in an angle for each vertex, whose smallest angle across an edge is beta.
// It copies what it keeps. Those of a delegate are passed over.
func (s *Search) OfferAngles(angles []uint32, beta uint32) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if beta > s.widest && s.loan == nil && s.task == nil {
		s.widest, s.result.Angles = beta, slices.Clone(angles)
	}
}
