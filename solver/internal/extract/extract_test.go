package extract

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver/internal/adjacency"
	"github.com/colorbase/colorbase/solver/internal/construct"
	"github.com/colorbase/colorbase/solver/internal/descent"
	"github.com/colorbase/colorbase/solver/internal/fixture"
	"github.com/colorbase/colorbase/solver/internal/meter"
)

func TestEachKernelWalksTheSameIndependentSets(t *testing.T) {
	for _, n := range []int{9, 64, 130, 577} {
		g := fixture.Random(t, n, 0.4, 1)
		job := New(adjacency.Of(g))
		var want [][]int32
		for kernel := portableKernel; kernel <= fastestKernel(); kernel++ {
			w := newWalk(job.g.Bits(), job.g.Words(), 7)
			w.kernel = kernel
			w.restart(job.uncovered([][]int32{{0, 3}}))
			var sets [][]int32
			for range 500 {
				_, found := w.grow(meter.Never)
				sets = append(sets, slices.Clone(w.members))
				w.swap(found)
			}
			if want == nil {
				want = sets
			} else if !slices.EqualFunc(sets, want, slices.Equal) {
				t.Errorf("%d vertices: kernel %d walks another way", n, kernel)
			}
		}
		for _, set := range want {
			for i, v := range set {
				if v == 0 || v == 3 || slices.ContainsFunc(set[:i], func(u int32) bool { return u == v || g.Adjacent(u, v) }) {
					t.Fatalf("%d vertices: %v is not an independent set of the region", n, set)
				}
			}
		}
	}
}

func TestAHarvestKeepsTheLargestSetsOnce(t *testing.T) {
	h := newHarvest(3)
	for _, set := range [][]int32{{1}, {1, 2}, {2, 1}, {3, 4}, {5, 6, 7}, {8, 9}, {1, 2, 3}, {2}} {
		h.add(set)
	}
	if got, want := h.sets(), [][]int32{{5, 6, 7}, {1, 2, 3}, {8, 9}}; !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAnnealingCoversMoreAndKeepsCount(t *testing.T) {
	const slots, size = 12, 5
	rng := rand.New(rand.NewPCG(1, 2))
	var sets [][]int32
	for range 100 {
		order := construct.Ascending(slots * size)
		construct.Shuffle(order, rng)
		sets = append(sets, order[:size])
	}
	c := newCover(sets, slots, slices.Repeat([]int32{unit}, slots*size), 3)
	before := c.open
	for range 2000 {
		c.anneal(256, unit/3)
	}
	c.finish(0) // again after a stop, if another thread was waiting
	chosen, _ := c.finish(0)
	if covered := slices.Compact(slices.Sorted(slices.Values(slices.Concat(chosen...)))); len(covered)+c.open != slots*size || c.open > before/2 {
		t.Errorf("%d vertices are covered, and the cover counts %d as open, of %d at first", len(covered), c.open, before)
	}
	for i, set := range sets {
		if open := slices.DeleteFunc(slices.Clone(set), func(v int32) bool { return c.times[v] > 0 }); int(c.gains[i]) != unit*len(open) {
			t.Fatalf("set %d has %d open vertices and the gain %d", i, len(open), c.gains[i])
		}
	}
}

func newSearch(g *adjacency.Graph) *search {
	return New(g).Search(descent.Env{Graph: g, Rand: rand.New(rand.NewPCG(1, 2)), Stop: meter.Never}).(*search)
}

func TestAJobGoesOnFromItsMemory(t *testing.T) {
	g := fixture.Random(t, 600, 0.5, 1)
	lists := adjacency.Of(g)
	best := descent.Incumbent{Coloring: graph.Coloring(construct.Ascending(600)), Colors: 600}
	s := newSearch(lists)
	for _, goal := range []func(j *Job) bool{
		func(j *Job) bool { return len(j.chosen) > 3 && j.phase == collecting },
		func(j *Job) bool { return j.phase == coloring && j.rest.colors() <= 60 },
		func(j *Job) bool { return j.phase == expanding },
	} {
		for !goal(s.job) {
			if found := s.Run(best, meter.New(1<<30)); found != nil && g.Verify(found) != nil {
				t.Fatal(g.Verify(found))
			}
		}
		was, memory := s.job, s.Keep()
		s = newSearch(lists)
		s.Recall(memory)
		if !goal(s.job) || s.job.effort != was.effort {
			t.Fatalf("phase %d came back as %d", was.phase, s.job.phase)
		}
		u, v := int32(0), g.Neighbors(0)[0]
		memory.Extraction.Sets[u], memory.Extraction.Sets[v] = 0, 0
		spoiled := newSearch(lists)
		spoiled.Recall(memory)
		if spoiled.job.effort != 0 {
			t.Error("a memory with a conflict was taken")
		}
	}
}

func TestAPhaseThatIsAtItsEndComesBackAsItself(t *testing.T) {
	lists := adjacency.Of(fixture.Random(t, 500, 0.5, 1))
	for _, want := range []phase{coloring, expanding} {
		s := newSearch(lists)
		for s.job.rest == nil || s.job.phase != want || s.job.left > 0 {
			s.Run(descent.Incumbent{}, meter.New(1<<30))
		}
		next := newSearch(lists)
		next.Recall(s.Keep())
		if next.job.phase != want {
			t.Errorf("phase %d came back as %d", want, next.job.phase)
		}
	}
}

func TestStagesShrinkUntilOneFitsIntoARun(t *testing.T) {
	lists := adjacency.Of(fixture.Random(t, 500, 0.5, 1))
	memory := descent.Memory{Extraction: descent.Extraction{Effort: 1 << 36, Sets: construct.Blank(500)}}
	for range 9 {
		s := newSearch(lists)
		s.Recall(memory)
		for range 60 {
			s.Run(descent.Incumbent{}, meter.New(1<<30))
		}
		memory = s.Keep()
	}
	if slices.Max(memory.Extraction.Sets) < 0 {
		t.Errorf("no set was chosen in nine runs, and the effort is %d", memory.Extraction.Effort)
	}
}

func TestTheNewestMemoryDecides(t *testing.T) {
	newer, older := descent.Memory{Extraction: descent.Extraction{Effort: 2}}, descent.Memory{Extraction: descent.Extraction{Effort: 1}}
	older.Population.Colors = 40
	if best := (descent.Pool{newer, older}).Best(1); best[0].Extraction.Effort != 2 {
		t.Error("an older round's population was preferred")
	}
}

func TestAStopEndsTheGrowthOfALargeSet(t *testing.T) {
	job := New(adjacency.Of(fixture.Planted(t, 600, 2, 0.5, 1)))
	w := newWalk(job.g.Bits(), job.g.Words(), 7)
	w.restart(job.uncovered([][]int32{job.g.Rows[0]}))
	for range 1000 {
		_, found := w.grow(func() bool { return true })
		if found&1 != 0 {
			return
		}
		w.swap(found)
	}
	t.Errorf("the set has %d vertices, and its growth never stopped", len(w.members))
}

func TestExtractionPaysOnlyOnLargeEvenGraphs(t *testing.T) {
	for name, c := range map[string]struct {
		g    *graph.Graph
		want bool
	}{
		"large": {fixture.Random(t, 1200, 0.5, 1), true}, "very dense": {fixture.Random(t, 800, 0.9, 1), true},
		"small": {fixture.Random(t, 1000, 0.5, 1), false}, "sparse": {fixture.Random(t, 1500, 0.1, 1), false},
		"uneven": {fixture.Geometric(t, 1500, 0.5, 1), false},
	} {
		if Pays(adjacency.Of(c.g)) != c.want {
			t.Errorf("%s: want %t", name, c.want)
		}
	}
}
