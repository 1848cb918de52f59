package runner

import (
	"context"
	"sync"
	"time"

	"github.com/colorbase/colorbase/daemon/internal/runstore"
	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/solver"
)

const (
	// A solver's first colorings come in a burst, and only the last of a burst
	// is written. The pause before a write is at least minPause.
	minPause = 250 * time.Millisecond
	// Checking a large coloring is real work for the database, so the pause is
	// also this many times as long as the last write, up to maxPause.
	pausePerWrite = 50
	maxPause      = 10 * time.Second
)

// recorder commits a run's results while it goes on, off the solver's threads.
type recorder struct {
	*Runner
	job        runstore.Job
	runID      int64
	start      startState
	onProgress func(colors, bound int)

	unwritten chan struct{} // holds a value while something is unwritten
	closing   chan struct{}
	done      chan error

	mu        sync.Mutex
	best      solver.Improvement
	bestBound bound.Bound
	trace     runstore.Trace
}

func (r *Runner) newRecorder(ctx context.Context, job runstore.Job, runID int64, start startState, onProgress func(colors, bound int)) *recorder {
	rec := &recorder{
		Runner: r, job: job, runID: runID, start: start, onProgress: onProgress,
		unwritten: make(chan struct{}, 1), closing: make(chan struct{}), done: make(chan error, 1),
	}
	if start.record.Colors > 0 {
		rec.improvement(solver.Improvement{Coloring: start.record.Coloring, Colors: start.record.Colors})
	}
	go func() { rec.done <- rec.keepWriting(ctx) }()
	return rec
}

func (rec *recorder) improvement(found solver.Improvement) {
	rec.mu.Lock()
	defer rec.mu.Unlock()
	if rec.best.Colors == 0 || found.Colors < rec.best.Colors {
		rec.best = found
		rec.trace.Seconds = append(rec.trace.Seconds, found.Elapsed.Seconds())
		rec.trace.Colors = append(rec.trace.Colors, int32(found.Colors))
		rec.announce()
	}
}

func (rec *recorder) bound(found bound.Bound) {
	rec.mu.Lock()
	defer rec.mu.Unlock()
	if found.Colors > rec.bestBound.Colors {
		rec.bestBound = found
		rec.announce()
	}
}

func (rec *recorder) announce() {
	if rec.onProgress != nil {
		rec.onProgress(rec.best.Colors, rec.bestBound.Colors)
	}
	select {
	case rec.unwritten <- struct{}{}:
	default:
	}
}

// close writes what is left, and returns any error that made writing stop.
func (rec *recorder) close() error {
	close(rec.closing)
	return <-rec.done
}

// keepAngles stores the run's best angles. If that fails, its other results still count.
func (rec *recorder) keepAngles(ctx context.Context, result solver.Result) {
	if result.Angles == nil || result.Relaxation == nil || rec.job.Edges == 0 {
		return
	}
	err := rec.Watch.Retry(ctx, statementTimeout(rec.start.instance), func(ctx context.Context) error {
		return rec.runs().AddCircle(ctx, rec.runID, result.Angles, result.Relaxation.Beta)
	})
	if err != nil && !rec.Removed(ctx, rec.job) {
		rec.Watch.Log.Warn("the run's angles could not be stored", "run", rec.runID, "error", err)
	}
}

func (rec *recorder) keepWriting(ctx context.Context) error {
	timeout := statementTimeout(rec.start.instance)
	for pause := minPause; ; {
		select {
		case <-rec.closing:
			return rec.Watch.Retry(ctx, timeout, rec.writeRecords)
		case <-rec.unwritten:
		}
		select {
		case <-rec.closing:
			continue
		case <-time.After(pause):
		}
		began := time.Now()
		if err := rec.Watch.Retry(ctx, timeout, rec.writeProgress); err != nil {
			return err
		}
		pause = min(max(minPause, pausePerWrite*time.Since(began)), maxPause)
	}
}

func (rec *recorder) snapshot() (solver.Improvement, bound.Bound, runstore.Trace) {
	rec.mu.Lock()
	defer rec.mu.Unlock()
	return rec.best, rec.bestBound, rec.trace
}

func (rec *recorder) writeProgress(ctx context.Context) error {
	_, proven, trace := rec.snapshot()
	if err := rec.writeRecords(ctx); err != nil {
		return err
	}
	return rec.runs().Progress(ctx, rec.runID, trace, proven.Colors)
}

// writeRecords stores the run's bests where they beat what it knows the registry
// to have, and logs those that the database took.
func (rec *recorder) writeRecords(ctx context.Context) error {
	best, proven, _ := rec.snapshot()
	known := &rec.start.known
	if best.Colors > 0 && (known.Colors == 0 || best.Colors < known.Colors) {
		stored, previous, err := rec.runs().AddColoring(ctx, rec.runID, best)
		if err != nil {
			return err
		}
		known.Colors = best.Colors
		if stored {
			rec.Watch.Log.Info("new record", "instance", rec.start.instance.Name, "colors", best.Colors, "previous", previous,
				"algorithm", rec.job.Algorithm, "run", rec.runID)
			if rec.OnRecord != nil {
				rec.OnRecord(rec.job)
			}
		}
	}
	if proven.Colors > known.LowerBound {
		stored, err := rec.runs().AddBound(ctx, rec.runID, proven)
		if err != nil {
			return err
		}
		known.LowerBound = proven.Colors
		if stored {
			rec.Watch.Log.Info("new lower bound", "instance", rec.start.instance.Name, "lower_bound", proven.Colors, "run", rec.runID)
		}
	}
	return nil
}

// ending describes the run for the run store.
func (rec *recorder) ending(result solver.Result, failure error) runstore.Ending {
	best, proven, trace := rec.snapshot()
	end := runstore.Ending{
		Status: runstore.Finished, Trace: trace, LowerBound: proven.Colors, Member: best.Member,
		VectorChromatic: result.VectorChromatic, Iterations: result.Iterations,
		WallSeconds: result.Wall.Seconds(), CPUSeconds: result.CPU.Seconds(), Resumed: result.Resumed, Relaxation: result.Relaxation,
	}
	if best.Coloring != nil {
		end.ColoringHash = best.Coloring.Hash()
	}
	switch {
	case failure != nil:
		end.Status, end.Error = runstore.Failed, failure.Error()
	case result.Interrupted:
		end.Status = runstore.Interrupted
	}
	return end
}
