// Package extract colors a large dense graph by taking large independent sets out of it, until
// what is left is small enough for HEAD (Wu and Hao, "Coloring large graphs based on independent
// set extraction", 2012; Hao and Wu, "Improving the extraction and expansion method", 2012).
//
// A round has stages. In each, all threads collect sets among the vertices that are left, and
// then one anneals the choice of all sets so far. Each round has more work than the one before.
package extract

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver/internal/adjacency"
	"github.com/colorbase/colorbase/solver/internal/construct"
	"github.com/colorbase/colorbase/solver/internal/dense"
	"github.com/colorbase/colorbase/solver/internal/descent"
	"github.com/colorbase/colorbase/solver/internal/meter"
)

const (
	firstEffort = 1 << 28 // the work of the first round's stages
	stages      = 12
	// The remainder has room for so many classes, and at least so many vertices. It then grows by a quarter.
	classesLeft, verticesLeft = 40, 350
	// Bytes is about the most that a thread needs for the sets and for the tables of HEAD.
	Bytes = 48 << 20
	// mostHarvested is the number of vertices in all sets of a harvest, which keeps large sets within Bytes.
	mostHarvested = 1 << 21
)

// Fits reports whether a graph has the rows of bits that a job needs.
func Fits(g *adjacency.Graph) bool { return g.Vertices() <= 1<<15 && g.Bits() != nil }

// Pays reports whether a graph is like those on which extraction beats a search of the whole:
// large, dense, and of about one degree.
func Pays(g *adjacency.Graph) bool {
	n, density := g.Vertices(), g.Density()
	if density < 0.25 || n < 800 || n < 1200 && density < 0.8 || n > 1<<15 {
		return false
	}
	mean, spread := g.Arcs/n, 0
	for _, row := range g.Rows {
		spread += max(len(row)-mean, mean-len(row))
	}
	return 10*spread < min(g.Arcs, 2*(n*n-g.Arcs))
}

type phase int

const (
	collecting phase = iota
	packing
	coloring
	expanding
)

// Job is the state that the threads of a run share.
type Job struct {
	g *adjacency.Graph

	mu     sync.Mutex
	effort int64   // the work of a round's stages
	size   float64 // of a usual set, as far as that is known
	phase  phase
	left   int64 // of the phase's work
	busy   bool  // a thread is packing
	// progressed says that this run has ended a stage or begun a round, so that its memory differs from the one it recalled.
	progressed bool

	chosen, spare [][]int32
	region        *dense.Set // in which the sets are sought
	harvest       *harvest
	cover         *cover
	last          bool // stage
	rest          *remainder
}

// New returns the job for a graph that [Fits].
func New(g *adjacency.Graph) *Job { return &Job{g: g, phase: expanding, size: 10} }

type search struct {
	descent.Env
	job    *Job
	walk   *walk
	region *dense.Set // of the walk
	head   descent.Search
	rest   *remainder // of head
}

// Search returns one thread's part in the job. Its phases end where a slice does, so what it finds depends on the slices.
func (j *Job) Search(env descent.Env) descent.Search {
	return &search{Env: env, job: j, walk: newWalk(j.g.Bits(), j.g.Words(), env.Rand.Uint64())}
}

func (*search) Miss() int { return 0 }

func (s *search) Run(best descent.Incumbent, m *meter.Meter) graph.Coloring {
	j := s.job
	j.mu.Lock()
	defer j.mu.Unlock()
	unlocked := func(work func()) {
		j.mu.Unlock()
		defer j.mu.Lock()
		work()
	}
	phase, rest := j.phase, j.rest
	switch {
	case j.left <= 0 && !j.busy:
		j.advance(s.Env, m)
	case phase == packing && !j.busy:
		j.busy = true
		cover := j.cover
		heat := int32(unit * (0.07 + float64(0.01*min(j.size, 15))) * (0.4 + float64(0.6*float64(j.left)/j.packWork())))
		unlocked(func() {
			for m.Open() {
				m.Count(int64(cover.anneal(256, heat)))
			}
		})
		j.busy = false
		j.left -= m.Work
	case phase == collecting || rest == nil:
		var sets [][]int32
		region, least := j.region, j.harvest.least
		unlocked(func() { sets = s.collect(region, least, m) })
		for _, set := range sets {
			j.harvest.add(set)
		}
		if j.phase == collecting {
			j.left -= m.Work
		}
	default:
		var found graph.Coloring
		incumbent := rest.best
		unlocked(func() { found = s.color(rest, incumbent, m) })
		rest.improve(found)
		if phase != packing && j.phase == phase {
			j.left -= m.Work
		}
	}
	if j.rest != nil && j.rest.colors() < best.Colors {
		return j.rest.whole()
	}
	return nil
}

// collect walks on, and returns the sets of some size that it meets.
func (s *search) collect(region *dense.Set, least int, m *meter.Meter) (sets [][]int32) {
	if region != s.region {
		s.region = region
		s.walk.restart(*region)
	}
	for m.Open() {
		work, found := s.walk.grow(s.Stop)
		if found&1 != 0 {
			return nil
		}
		if len(s.walk.members) >= least {
			sets = append(sets, slices.Clone(s.walk.members))
			work += 200
		}
		s.walk.swap(found)
		m.Count(work + 30)
	}
	return sets
}

func (s *search) color(rest *remainder, incumbent descent.Incumbent, m *meter.Meter) graph.Coloring {
	if incumbent.Colors <= 2 {
		m.Count(meter.Slice)
		return nil
	}
	if rest != s.rest {
		s.turnTo(rest)
	}
	return s.head.Run(incumbent, m)
}

func (s *search) turnTo(rest *remainder) {
	s.rest, s.head = rest, descent.HEAD(descent.Env{Graph: rest.Graph, Rand: s.Rand, Stop: s.Stop}, 0, descent.DefaultCycle)
}

// packing returns the share of a round's stages that goes to the choice of sets. Small ones are
// easy to find and hard to fit together.
func (j *Job) packing() float64 { return min(max(1-float64(0.05*j.size), 0.12), 0.8) }

func (j *Job) packWork() float64 {
	work := float64(j.effort) * j.packing() / 3
	if j.last {
		return work
	}
	return work * 2 / stages
}

// advance begins the next phase, which is an iteration.
func (j *Job) advance(env descent.Env, m *meter.Meter) {
	n, work := j.g.Vertices(), int64(0)
	j.progressed = j.progressed || j.phase != collecting
	switch j.phase {
	case expanding:
		j.effort = max(firstEffort, min(j.effort*5/2, 1<<50))
		j.spare = slices.Concat(j.chosen, j.spare)
		j.chosen = nil
		j.last = false
		j.beginCollecting(env.Rand)
	case collecting:
		work = j.beginPacking(env.Rand)
	case packing:
		work = int64(100 * len(j.cover.sets))
		j.chosen, j.spare = j.cover.finish(2 * j.harvest.quota)
		if !j.last {
			j.beginCollecting(env.Rand)
		} else if c := construct.Complete(j.g, construct.Partial(n, j.chosen), env.Stop); c != nil {
			j.beginColoring(coloring, split(j.g, c, j.cover.open, env.Rand))
			work += j.g.Pass()
		} else {
			return
		}
	case coloring:
		j.beginColoring(expanding, split(j.g, j.rest.whole(), j.rest.Vertices()*5/4, env.Rand))
		work = j.g.Pass()
	}
	m.Count(work + int64(10*n))
}

// beginColoring gives a remainder its share of the work.
func (j *Job) beginColoring(next phase, rest *remainder) {
	share := float64(rest.Vertices()) / float64(j.g.Vertices())
	j.phase = next
	j.rest = rest
	j.left = int64(float64(j.effort) * (0.15 + float64(4*share*share)))
}

// uncovered returns the vertices that some sets leave.
func (j *Job) uncovered(sets [][]int32) dense.Set {
	open := make(dense.Set, j.g.Words())
	for v := range int32(j.g.Vertices()) {
		open.Add(v)
	}
	for _, set := range sets {
		for _, v := range set {
			open.Remove(v)
		}
	}
	return open
}

// beginCollecting gives some sets back to the region, so that others can be found to take their place.
func (j *Job) beginCollecting(rng *rand.Rand) {
	open := float64(j.uncovered(j.chosen).Len())
	share := 0.05 * open / max(1, float64(j.g.Vertices())-open)
	kept := slices.DeleteFunc(slices.Clone(j.chosen), func([]int32) bool { return rng.Float64() < share })
	j.region = new(j.uncovered(kept))
	j.harvest = newHarvest(int(min(max(float64(j.effort)/stages/16000, 1024), 1<<15, mostHarvested/max(1, j.size))))
	j.phase, j.left = collecting, int64(float64(j.effort)*(1-j.packing())/stages)
}

// beginPacking adds a stage's share of sets, and returns the work.
func (j *Job) beginPacking(rng *rand.Rand) (work int64) {
	n, known := j.g.Vertices(), map[uint64]bool{}
	pool := slices.Clone(j.chosen)
	for _, set := range pool {
		known[keyOf(set)] = true
	}
	for _, set := range slices.Concat(j.spare, j.harvest.sets()) {
		if key := keyOf(set); !known[key] {
			known[key] = true
			pool = append(pool, set)
			work += int64(60 + 10*len(set))
		}
	}
	c := newCover(pool, len(j.chosen), j.weights(), rng.Uint64())
	for goal, least := 0, 0; ; {
		set := c.richest()
		if goal == 0 {
			j.size = float64(n-c.open+len(c.sets[set])) / float64(len(c.chosen)+1)
			least = min(max(verticesLeft, int(classesLeft*j.size)), n*4/5)
			goal = max(1, least, c.open-(n-least)/stages)
		}
		c.extend(set)
		work += int64(len(pool))
		j.last = c.open <= least
		if c.open <= goal || c.gains[c.richest()] == 0 {
			break
		}
	}
	j.cover, j.phase = c, packing
	j.left = int64(j.packWork())
	return work + int64(n*j.g.Words())
}

// weights makes a vertex count for more if it has many neighbors among those that are left. The
// slope is what the rest of a random graph gains in colors by being so much sparser.
func (j *Job) weights() []int32 {
	open, words := j.uncovered(j.chosen), j.g.Words()
	degrees, total, n := make([]float64, j.g.Vertices()), 0.0, float64(max(open.Len(), 1))
	for v := range degrees {
		degrees[v] = float64(open.Shared(j.g.Bits()[v*words:]))
		total += degrees[v]
	}
	mean := total / float64(len(degrees))
	density := min(max(mean/n, 0.01), 0.99)
	weights := make([]int32, len(degrees))
	for v, degree := range degrees {
		weights[v] = unit + int32(min(max(2*unit*(degree-mean)/(n*density*math.Sqrt(1-density)), -unit/2), unit))
	}
	return weights
}
