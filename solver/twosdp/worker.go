package twosdp

import (
	"math"
	"math/rand/v2"
	"sync/atomic"
	"time"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/internal/adjacency"
	"github.com/colorbase/colorbase/solver/internal/construct"
)

// A worker is one thread's circle with its roundings.
//
// Work counts as an iteration only once all that it leads to has been
// offered, and work that is cut short offers nothing. So a run stopped by the
// clock has offered just what a run limited to its iteration count does.
type worker struct {
	run      *solver.Search
	pacer    *pacer
	rng      *rand.Rand
	circle   *circle
	sector   *sectorRounding
	piercing *piercingRounding
	arranger arranger
	start    graph.Coloring // the run's best before any thread began

	iterationsLeft *atomic.Int64 // shared by the run's workers
	// owesResult is set on the first thread until it has applied both roundings.
	// Until then only the context stops it.
	owesResult   bool
	colors       int // of the latest piercing
	totals       solver.Relaxation
	widest       angle // the largest β so far
	widestAngles []angle
	thread       int
	releases     []func() // of the memory that it has reserved
}

// runWorkers gives each of the run's threads a worker.
func runWorkers(s *solver.Search, work func(*worker)) error {
	var iterationsLeft atomic.Int64
	iterationsLeft.Store(s.Allowance(math.MaxInt64) - 1) // the owed one is not claimed
	start, _ := s.Best()
	s.Parallel(func(thread int) error {
		w := newWorker(s, thread, &iterationsLeft)
		w.start = start
		began := time.Now()
		work(w)
		for _, release := range w.releases {
			release()
		}
		if w.totals.Roundings > 0 {
			w.totals.Beta, w.totals.RelaxTime = radians(w.widest), time.Since(began)-w.totals.SectorTime-w.totals.PiercingTime
			s.AddRelaxation(w.totals)
			s.OfferAngles(w.widestAngles, w.widest)
		}
		return nil
	})
	return nil
}

func newWorker(s *solver.Search, thread int, iterationsLeft *atomic.Int64) *worker {
	w := &worker{
		run:            s,
		rng:            s.Rand(thread),
		sector:         newSectorRounding(s.Graph()),
		piercing:       newPiercingRounding(s.Graph()),
		iterationsLeft: iterationsLeft,
		thread:         thread,
		owesResult:     thread == 0,
	}
	w.pacer = &pacer{stopped: w.stopped}
	w.circle = newCircle(s.Graph(), w.pacer)
	return w
}

func (w *worker) stopped() bool {
	if w.owesResult {
		return w.run.Context().Err() != nil
	}
	return w.run.Stopped()
}

// begin rounds a first circle: the best angles so far, the best coloring if that is better, or
// in a cold run the vertices placed one by one, each at the first angle that its neighbors leave free.
// On the first thread those are the classes that dsatur makes of the same seed.
func (w *worker) begin() bool {
	g := w.circle.graph
	classes, colors := w.run.Best()
	if classes == nil {
		classes = construct.DSATUR(adjacency.Of(g), construct.AtRandom, w.rng, w.stopped)
		if classes == nil {
			return false
		}
		colors = classes.Colors()
	}
	if angles := w.run.StartAngles(); angles != nil {
		copy(w.circle.angles, angles)
		if !w.circle.measure() {
			return false
		}
	}
	if uint64(w.circle.beta)*uint64(colors) < fullCircle {
		w.circle.space(classes, colors)
	}
	return w.round()
}

// lay puts the classes, numbered from 0, around the circle in a new order.
func (w *worker) lay(classes graph.Coloring, colors int) {
	w.circle.lay(classes, w.arranger.arrange(classes, colors, w.rng), w.rng)
}

// startAndDescend descends from the run's first coloring, or in a cold run from random angles.
func (w *worker) startAndDescend(patience int) {
	if w.start != nil {
		w.lay(w.start, w.start.Colors())
	} else {
		w.circle.scatter(w.rng)
	}
	w.descend(patience)
}

// descend sweeps and rounds until β has stalled for the given number of sweeps.
// It reports whether the run goes on.
func (w *worker) descend(patience int) bool {
	var mark angle
	for idle := 0; idle < patience; idle++ {
		if !w.sweep(true) {
			return false
		}
		if beta := w.circle.beta; beta > mark+mark/1000 {
			mark, idle = beta, -1
		}
	}
	return true
}

// iterate does the work of one iteration, which reports whether it was completed.
// It reports whether the run goes on.
func (w *worker) iterate(work func() bool) bool {
	if !w.owesResult && (w.run.Stopped() || w.iterationsLeft.Add(-1) < 0) {
		return false
	}
	return work() && w.run.Advance(1)
}

// sweep is an iteration of one sweep, with both roundings after it if asked.
func (w *worker) sweep(round bool) bool {
	return w.iterate(func() bool { return w.circle.sweep() && (!round || w.round()) })
}

// round applies both roundings to the same angles and offers the better; a tie goes to the
// simpler. It reports false if it was cut short.
func (w *worker) round() bool {
	if !w.circle.measure() {
		return false
	}
	ready := w.run.Elapsed()
	sectors := w.sector.round(w.circle)
	sectorTime := w.run.Elapsed() - ready
	pierced, done := w.piercing.round(w.circle)
	piercingTime := w.run.Elapsed() - ready - sectorTime
	if !done {
		return false
	}
	w.pacer.count(8 * len(w.circle.angles))
	w.colors, w.owesResult = pierced, false
	// Each is timed as if the other had never been applied.
	sectorAt, piercingAt := ready-w.totals.PiercingTime+sectorTime, ready-w.totals.SectorTime+piercingTime
	iteration := w.run.Iterations() + 1
	w.totals = w.totals.Plus(solver.Relaxation{
		SectorColors: sectors, SectorTime: sectorTime, SectorBest: solver.Moment{Elapsed: sectorAt, Iteration: iteration},
		PiercingColors: pierced, PiercingTime: piercingTime, PiercingBest: solver.Moment{Elapsed: piercingAt, Iteration: iteration},
		Roundings: 1, PiercingFewer: int64(min(sectors-pierced, 1)),
	})
	if w.circle.beta > w.widest {
		w.widest = w.circle.beta
		w.widestAngles = append(w.widestAngles[:0], w.circle.angles...)
	}
	if best, colors := w.run.Best(); best == nil || pierced < colors {
		w.offer(sectors, pierced)
	}
	return true
}

func (w *worker) offer(sectors, pierced int) {
	origin := solver.Origin{Rounding: solver.Sector, OtherColors: pierced, Angles: inRadians(w.circle.angles), Sectors: w.sector.sectors}
	if w.circle.graph.Edges() > 0 {
		origin.Cuts = inRadians(w.piercing.cuts())
	}
	coloring := w.sector.coloring
	if pierced < sectors {
		origin.Rounding, origin.OtherColors, coloring = solver.Piercing, sectors, w.piercing.coloring
	}
	w.run.Offer(coloring, origin)
}

func inRadians(angles []angle) []float32 {
	converted := make([]float32, len(angles))
	for i, a := range angles {
		// A float32 holds 24 bits; more could round up to a whole turn.
		converted[i] = float32(radians(a &^ 0xff))
	}
	return converted
}
