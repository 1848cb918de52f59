// Package symmetry looks among the colorings whose classes a small group of the graph's
// automorphisms permutes. There are far fewer of them, and they are often as good.
package symmetry

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/internal/construct"
	"github.com/colorbase/colorbase/solver/internal/dense"
	"github.com/colorbase/colorbase/solver/internal/meter"
	"github.com/colorbase/colorbase/solver/internal/preprocess"
)

const (
	mostVertices = 1 << 12
	mostOrder    = 48
	mostTrials   = 24
	mostLeads    = 6
	findingWork  = 1 << 28
	// exactGap is how near the bound the best must be, for a complete search at the bound.
	exactGap = 3
	// exactBytes is the most for the formula of a complete search.
	exactBytes = 2 << 20
	stepWork   = 8 * meter.Slice
)

// trial is the search under one group, at one number of colors.
type trial struct {
	colors int
	search interface {
		// run returns a coloring if it finds one, and whether it has ended.
		run(pace *meter.Pace, work int64) (found graph.Coloring, over bool)
	}
	work    int64
	seed    uint64
	best    int
	key     uint64 // in known
	release func() // of a cover
}

func (t *trial) end() {
	if t.release != nil {
		t.release()
	}
}

// debt is the trial's work, and the dearer the further off it is. Conflicts count for
// less where there are more orbits to put them right with.
func (t *trial) debt() float64 {
	if l, ok := t.search.(*local); ok {
		return float64(t.work) * math.Pow((float64(l.least)+1)*math.Pow(float64(l.order), 0.8)/6, 4)
	}
	return float64(t.work) / 8
}

// Lead is a trial that a later run can take up again.
type Lead struct {
	Seed         uint64 // from which it was drawn
	Best         int    // the colors to beat at the time
	Depth, Least int
	Work         int64
}

type search struct {
	*solver.Search
	*preprocess.Prepared
	generators Generators
	random     *rand.Rand
	pace       *meter.Pace
	trials     []*trial
	covers     *int
	cliques    [][]int32       // with as many vertices as the bound has colors
	known      map[uint64]bool // the kinds of group that have had a trial, each with its colors
}

// Generators are automorphisms, whose products are as a rule all of them.
type Generators []permutation

// Find returns the same for each run, so that leads stay good. It returns none for a
// graph without symmetry, or with more than 4,096 vertices.
func Find(s *solver.Search, g *preprocess.Prepared) Generators {
	if g.Vertices() > mostVertices {
		return nil
	}
	return automorphisms(g.Graph, 6, rand.New(rand.NewPCG(0, 0)), preprocess.NewPace(s), min(16*meter.Slice+2000*g.Pass(), findingWork))
}

// Search takes up the leads, draws more groups, and shares its work among them until
// the run ends or they are used up. It returns the best leads. Meanwhile it keeps in covers
// how many of its trials are covers, which may soon close the gap.
func (found Generators) Search(s *solver.Search, g *preprocess.Prepared, random *rand.Rand, leads []Lead, covers *int) ([]Lead, error) {
	if len(found) == 0 {
		return leads, nil
	}
	_, best := s.Best()
	release, err := s.Reserve(mostTrials * (2*int64(g.Arcs) + 25*int64(g.Vertices()*best) + exactBytes))
	if err != nil {
		return leads, err
	}
	defer release()
	sy := &search{Search: s, Prepared: g, generators: found, random: random, pace: preprocess.NewPace(s), known: map[uint64]bool{}, covers: covers}
	defer sy.dropAll(func(*trial) bool { return true })
	for _, lead := range leads[:min(len(leads), mostLeads)] {
		sy.follow(lead, best)
	}
	if sy.pace.Over {
		return leads, nil
	}
	sy.run()
	leads = nil
	for _, t := range slices.SortedFunc(slices.Values(sy.trials), byPromise) {
		if l, ok := t.search.(*local); ok && len(leads) < mostLeads {
			leads = append(leads, Lead{t.seed, t.best, l.depth, l.least, t.work})
		}
	}
	return leads, nil
}

func (s *search) follow(lead Lead, best int) {
	if lead.Best < best || lead.Best > 2*best {
		return
	}
	if t := s.draw(lead.Seed, lead.Best); t != nil {
		if l, ok := t.search.(*local); ok {
			l.depth = min(max(lead.Depth, l.depth), 1<<30)
			l.least = max(1, lead.Least)
			t.work = min(max(1, lead.Work), 1<<50)
			s.trials = append(s.trials, t)
		} else { // the bound has risen since
			t.end()
			delete(s.known, t.key)
		}
	}
}

// run gives a quarter of the work to new trials.
func (s *search) run() {
	var drawn int64
	for failures := 0; !s.pace.Over && !s.Stopped() && (failures < 300 || len(s.trials) > 0); {
		_, best := s.Best()
		s.dropAll(func(t *trial) bool { return t.colors >= best || t.colors < s.Floor() })
		before := s.pace.Work
		if len(s.trials) > 0 && 4*drawn > before {
			s.advance(slices.MinFunc(s.trials, byDebt))
			continue
		}
		if t := s.draw(s.random.Uint64(), best); t == nil {
			failures++
			drawn += int64(failures) << 12 // a small group soon has no more to give
		} else {
			failures = 0
			if len(s.trials) == mostTrials {
				worst := slices.MaxFunc(s.trials, byPromise)
				s.drop(worst)
				delete(s.known, worst.key) // it may only have had a bad start
			}
			s.trials = append(s.trials, t)
			s.advance(t)
		}
		drawn += s.pace.Work - before
	}
}

func (s *search) drop(t *trial) {
	s.dropAll(func(other *trial) bool { return other == t })
}

func (s *search) dropAll(unwanted func(*trial) bool) {
	s.trials = slices.DeleteFunc(s.trials, func(t *trial) bool {
		gone := unwanted(t)
		if gone {
			t.end()
		}
		return gone
	})
}

func byDebt(a, b *trial) int { return cmp.Compare(a.debt(), b.debt()) }

func byPromise(a, b *trial) int {
	return cmp.Compare(a.debt()/math.Sqrt(float64(a.work)), b.debt()/math.Sqrt(float64(b.work)))
}

func (s *search) advance(t *trial) {
	before := s.pace.Work
	found, over := t.search.run(s.pace, stepWork)
	t.work += s.pace.Work - before + 1
	if over {
		s.drop(t)
	}
	if c, ok := t.search.(*cover); ok && c.overflowed() {
		s.trials = append(s.trials, &trial{colors: t.colors, search: s.newExact(c.quotient), work: t.work, key: t.key})
	}
	if found != nil && !s.pace.Over && s.Search.Graph().Verify(found) == nil {
		s.Offer(found, solver.Origin{})
		s.Advance(1)
	}
}

// draw returns a new trial, or nil if the group that it drew is of no use.
func (s *search) draw(seed uint64, best int) *trial {
	lowerBound, choices := s.Floor(), rand.New(rand.NewPCG(seed, 0))
	h := newSampler(s.generators, choices, s.pace).subgroup(min(mostOrder, best-1))
	if h == nil {
		return nil
	}
	order := len(h)
	if best-lowerBound <= exactGap && lowerBound >= order && choices.IntN(4) > 0 {
		return s.drawExact(h, lowerBound)
	}
	// Fixed colors are seldom filled as well as the others, so mostly there are none.
	blocks, fixed := (best-1)/order, 0
	if blocks*order < lowerBound || choices.IntN(4) == 0 {
		fixed = (best - 1) % order
	}
	q := newQuotient(s.Prepared.Graph, h, blocks, fixed, s.pace)
	if q == nil && fixed == 0 && best > order+1 { // a vertex that the group fixes needs one
		q = newQuotient(s.Prepared.Graph, h, (best-2)/order, 1+(best-2)%order, s.pace)
	}
	if q == nil {
		return nil
	}
	t := s.admit(h, int(q.colors), 1)
	if t != nil {
		t.search = newLocal(newTabu(q, s.random, s.pace))
		t.seed = seed
		t.best = best
	}
	return t
}

// drawExact is draw for a complete search: a cover where that suits the graph, or else clause learning.
func (s *search) drawExact(h group, colors int) *trial {
	q := newQuotient(s.Prepared.Graph, h, colors/len(h), colors%len(h), s.pace)
	if q == nil || len(q.open)*(160+4*(colors+q.Arcs/q.Vertices())) > exactBytes/2 {
		return nil
	}
	t := s.admit(h, colors, 0)
	if t == nil {
		return nil
	}
	if c := newCover(q, h, s.fullCliques(colors), s.pace); c != nil && *s.covers < mostCovers {
		if release, err := s.Reserve(coverBytes); err == nil {
			*s.covers++
			t.search, t.release = c, func() {
				*s.covers--
				release()
			}
			return t
		}
	}
	t.search = s.newExact(q)
	return t
}

func (s *search) newExact(q *quotient) *exact {
	colors := int(q.colors)
	cliques := s.fullCliques(colors)
	return newExact(q, cliques[:min(len(cliques), len(q.images)*exactBytes/(24*colors*colors))], s.random, s.pace)
}

// admit returns a trial that has no search yet, or nil if a group of h's kind has had one
// of the same sort with these colors.
func (s *search) admit(h group, colors int, sort uint64) *trial {
	key := mix(mix(h.kind(s.Prepared.Graph, s.pace)+uint64(colors)) + sort)
	if s.known[key] || s.pace.Over {
		return nil
	}
	s.known[key] = true
	return &trial{colors: colors, key: key}
}

func (s *search) fullCliques(size int) [][]int32 {
	if size != len(s.Clique()) {
		return nil
	}
	if len(s.cliques) == 0 || len(s.cliques[0]) != size {
		s.cliques = nil
		if g := dense.Induce(s.Rows, construct.Ascending(s.Vertices()), s.pace); g != nil {
			s.cliques = g.Cliques(size, s.pace)
		}
	}
	return s.cliques
}
