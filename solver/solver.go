// Package solver is the contract between coloring algorithms and whatever runs
// them. It knows no database.
//
// Callers pass an [Algorithm] to [Solve]; package catalog lists the built-in
// ones. An algorithm sees only a [Search], which holds the graph but not its
// name, and which verifies whatever the algorithm offers.
package solver

import (
	"time"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/bound"
)

// Algorithm is a named way to color a graph or to bound its chromatic number.
type Algorithm struct {
	Name    string
	Summary string
	// Version changes whenever the same seed and iteration count could give
	// another result. A change makes every instance stale.
	Version string
	// Iteration says what one iteration is, such as "sweep".
	Iteration string
	Params    []Param
	// External marks an algorithm that runs outside this process, where an
	// iteration count neither stops nor repeats it.
	External bool
	// TakesStart says that an external algorithm can begin from a warm start.
	TakesStart bool
	// TakesAngles says that a warm run goes on from [Options.Angles].
	TakesAngles bool
	// Fingerprint, if set, returns a digest of an external algorithm's program. Runs with
	// different ones count as runs of different versions. Unless since is zero, it leaves
	// out the files that have changed since then.
	Fingerprint func(since time.Time) string
	// Run searches until the Search says to stop or nothing is left to try.
	//
	// It notices a stop within 100 ms, except that it may overrun the budget
	// for its first result unless the context is cancelled. With one thread,
	// what it offers depends only on the graph, seed, parameters, start and
	// iteration count, never on the clock.
	Run func(s *Search) error
}

// Unsteady starts the recorded fingerprint of a run during which its program changed.
const Unsteady = "unsteady-"

// Warms reports whether the algorithm makes use of [Options.Start].
func (a Algorithm) Warms() bool { return !a.External || a.TakesStart }

// Digest returns the algorithm's present fingerprint, or "" if it has none.
func (a Algorithm) Digest() string {
	if a.Fingerprint == nil {
		return ""
	}
	return a.Fingerprint(time.Time{})
}

// Options describe one run. With neither Budget nor Iterations, a run ends only
// at its target, at a bound, by cancellation, or when the algorithm is done.
type Options struct {
	Seed       int64
	Threads    int           // at least 1 is used
	Budget     time.Duration // wall time; 0 is no limit
	Iterations int64         // over all threads; 0 is no limit
	Target     int           // stop at this many colors or fewer
	Params     Params
	// Start is a proper coloring to begin from, or nil for a cold start. A warm
	// run takes its target as known to be needed, and proves only higher bounds.
	Start graph.Coloring
	// Angles, if set, are the [Result.Angles] of an earlier run, for a warm 2SDP run to go on from.
	Angles []uint32
	// MemoryLimit caps, in bytes, the tables that the algorithm reserves. With
	// 0 it is half of the machine's memory.
	MemoryLimit int64
	// Resume asks for [Result.State], and lets a warm run go on from States: the Data
	// of earlier runs on the same graph, the newest first. It cannot then be repeated.
	Resume bool
	States [][]byte
	// Background gives the run's threads the lowest priority, on Linux.
	Background bool
	// OnImprovement and OnBound hear of each verified result that is the run's
	// best so far, one call at a time. They hold up the search, so they must
	// return quickly, and must not change what they are given.
	OnImprovement func(Improvement)
	OnBound       func(bound.Bound)
}

// Rounding names a way to read a coloring off a rank-two relaxation.
type Rounding string

// The two roundings of 2SDP.
const (
	Sector   Rounding = "sector"
	Piercing Rounding = "piercing"
)

// Origin says how a coloring was found. Every field is optional.
type Origin struct {
	Member   string // the member of a portfolio
	Rounding Rounding
	Angles   []float32 // each vertex's angle in radians, for a rounding
	// These describe both roundings of those angles.
	OtherColors int       // of the one that is not named
	Sectors     int       // into which sector rounding cut the circle, from angle 0; some may be empty
	Cuts        []float32 // the angles at which piercing cut it
}

// Improvement is a verified coloring with fewer colors than any before it in
// its run.
type Improvement struct {
	Origin
	Coloring graph.Coloring // in canonical form
	Colors   int
	Elapsed  time.Duration
}

// Point is a step in the trace of a run.
type Point struct {
	Elapsed time.Duration
	Colors  int
}

// Result is what a run found and what that cost.
type Result struct {
	// Best is the start itself, at no elapsed time, if a warm run did not beat
	// it. Its Coloring is nil if the run found none.
	Best  Improvement
	Bound bound.Bound // Colors is 0 if the run proved none
	Trace []Point
	// Relaxation is nil unless the run applied the 2SDP roundings.
	Relaxation *Relaxation
	// Angles are those with the largest β, for each vertex in units of 2⁻³² turns, or nil.
	Angles []uint32
	// VectorChromatic is the certified value of the full-rank SDP, or 0.
	VectorChromatic float64
	// Shortfall is how near a search at a fixed number of colors came: its fewest
	// conflicting edges or uncolored vertices. It is 0 for any other search, and
	// says nothing once Best has that number.
	Shortfall int
	// Unproven is a number of colors that a search has found too few, but whose proof
	// was too large to keep or to check. It counts for nothing, and is otherwise 0.
	Unproven   int
	Iterations int64
	Wall       time.Duration
	CPU        time.Duration // of the run's own threads
	// Interrupted says that cancellation of the context ended the run.
	Interrupted bool
	// Resumed says that the run went on from one of [Options.States].
	Resumed bool
	State   State
}
