package twosdp

import (
	"math"
	"math/rand/v2"
	"sync/atomic"
	"time"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver"
)

// A worker is one thread's circle with its roundings.
//
// A sweep counts as an iteration only once all that it leads to has been
// offered, and a sweep that is cut short offers nothing. So a run stopped by the
// clock has offered just what a run limited to its iteration count does.
type worker struct {
	search   *solver.Search
	rng      *rand.Rand
	circle   *circle
	sector   *sectorRounding
	piercing *piercingRounding
	arranger arranger

	sweepsLeft *atomic.Int64 // shared by the run's workers
	// owesResult is set on the first thread until it has applied both roundings.
	// Until then only the context stops it.
	owesResult bool
	colors     int // of the latest piercing
	totals     solver.Relaxation
	lapBegan   time.Time
}

// runWorkers gives each of the run's threads a worker that is at its start.
func runWorkers(s *solver.Search, work func(*worker)) error {
	var sweepsLeft atomic.Int64
	sweepsLeft.Store(s.Allowance(math.MaxInt64) - 1) // the owed sweep is not claimed
	start, colors := s.Best()
	s.Parallel(func(thread int) error {
		w := newWorker(s, thread, &sweepsLeft)
		if start != nil {
			w.lay(start, colors)
		} else {
			w.circle.scatter(w.rng)
		}
		work(w)
		if w.totals.SectorColors != math.MaxInt {
			s.AddRelaxation(w.totals)
		}
		return nil
	})
	return nil
}

func newWorker(s *solver.Search, thread int, sweepsLeft *atomic.Int64) *worker {
	w := &worker{
		search:     s,
		rng:        s.Rand(thread),
		sector:     newSectorRounding(s.Graph()),
		piercing:   newPiercingRounding(s.Graph()),
		sweepsLeft: sweepsLeft,
		owesResult: thread == 0,
		totals:     solver.Relaxation{SectorColors: math.MaxInt, PiercingColors: math.MaxInt},
		lapBegan:   time.Now(),
	}
	w.circle = newCircle(s.Graph(), &pacer{stopped: w.stopped})
	return w
}

func (w *worker) stopped() bool {
	if w.owesResult {
		return w.search.Context().Err() != nil
	}
	return w.search.Stopped()
}

// lay puts the classes, numbered from 0, around the circle in a new order.
func (w *worker) lay(classes graph.Coloring, colors int) {
	w.circle.lay(classes, w.arranger.arrange(classes, colors, w.rng), w.rng)
}

// descend sweeps and rounds until β has stalled for the given number of sweeps.
// It reports whether the run goes on.
func (w *worker) descend(patience int) bool {
	var mark angle
	for idle := 0; idle < patience; idle++ {
		if !w.iterate(true) {
			return false
		}
		if beta := w.circle.beta; beta > mark+mark/1000 {
			mark, idle = beta, -1
		}
	}
	return true
}

// iterate makes one sweep, with both roundings after it if asked. It reports
// whether the run goes on.
func (w *worker) iterate(round bool) bool {
	if !w.owesResult && (w.search.Stopped() || w.sweepsLeft.Add(-1) < 0) {
		return false
	}
	if !w.circle.sweep() || round && !w.round() {
		return false
	}
	return w.search.Advance(1)
}

// round applies both roundings and offers the better; a tie goes to the simpler.
// It reports false if it was cut short.
func (w *worker) round() bool {
	measured := w.circle.measure()
	w.totals.RelaxTime += w.lap()
	if !measured {
		return false
	}
	sectors := w.sector.round(w.circle)
	w.totals.SectorTime += w.lap()
	pierced, done := w.piercing.round(w.circle)
	w.totals.PiercingTime += w.lap()
	if !done {
		return false
	}
	w.colors, w.owesResult = pierced, false
	w.totals.Beta = max(w.totals.Beta, radians(w.circle.beta))
	w.totals.SectorColors = min(w.totals.SectorColors, sectors)
	w.totals.PiercingColors = min(w.totals.PiercingColors, pierced)
	if best, colors := w.search.Best(); best != nil && colors <= pierced {
		return true
	}
	if pierced < sectors {
		w.offer(w.piercing.coloring, solver.Piercing)
	} else {
		w.offer(w.sector.coloring, solver.Sector)
	}
	w.lap()
	return true
}

func (w *worker) offer(c graph.Coloring, rounding solver.Rounding) {
	angles := make([]float32, len(c))
	for v, a := range w.circle.angles {
		// A float32 holds 24 bits; more could round up to a whole turn.
		angles[v] = float32(radians(a &^ 0xff))
	}
	w.search.Offer(c, solver.Origin{Rounding: rounding, Angles: angles})
}

// lap returns the time since it was last called.
func (w *worker) lap() time.Duration {
	began := w.lapBegan
	w.lapBegan = time.Now()
	return w.lapBegan.Sub(began)
}
