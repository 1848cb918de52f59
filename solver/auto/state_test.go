package auto

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/internal/fixture"
)

// rewrite passes a result's state through edit.
func rewrite(t *testing.T, g *graph.Graph, from solver.Result, edit func(*state)) []byte {
	a := Portfolio()
	a.Run = func(s *solver.Search) error {
		kept := solver.Recall[state](s)[0]
		edit(&kept)
		solver.Keep(s, kept, 0)
		return nil
	}
	result, err := solver.Solve(t.Context(), a, g, solver.Options{Resume: true, Start: from.Best.Coloring, States: [][]byte{from.State.Data}})
	if err != nil {
		t.Fatal(err)
	}
	return result.State.Data
}

func stateOf(kept *state, name string) memberState {
	return kept.Members[slices.IndexFunc(kept.Members, func(s memberState) bool { return s.Name == name })]
}

func TestAResumedRunGoesOn(t *testing.T) {
	g := fixture.Random(t, 125, 0.5, 1)
	first := solve(t, g, solver.Options{Seed: 1, Iterations: 1_500_000, Resume: true})
	second := solve(t, g, solver.Options{Seed: 2, Iterations: 1000, Resume: true, Start: first.Best.Coloring, Target: first.Bound.Colors,
		States: [][]byte{[]byte("junk"), first.State.Data}})
	if first.Resumed || !second.Resumed || first.State.Miss == 0 {
		t.Fatalf("resumed %t and then %t, with a miss of %d", first.Resumed, second.Resumed, first.State.Miss)
	}
	var before, after state
	rewrite(t, g, first, func(kept *state) { before = *kept })
	rewrite(t, g, second, func(kept *state) { after = *kept })
	was, is := stateOf(&before, "head").Memories[0], stateOf(&after, "head").Memories[0]
	if was.Population.Generation == 0 || is.Population.Generation < was.Population.Generation || is.Moves < was.Moves {
		t.Errorf("HEAD went from generation %d at depth %d to %d at %d", was.Population.Generation, was.Moves, is.Population.Generation, is.Moves)
	}
	if len(stateOf(&after, "conflict").Memories[0].Weights.Weights) < g.Edges()/10 {
		t.Error("the weights are lost")
	}
	if !stateOf(&after, "tower").Done || stateOf(&after, "sat").Needs == 0 {
		t.Error("what was fruitless is forgotten")
	}
}

// spoil changes a few of the numbers and lengths in a value.
func spoil(v reflect.Value, rng *rand.Rand, odds int) {
	hit := rng.IntN(odds) == 0
	switch wild := []int64{-1, 0, 1, 77, math.MaxInt32, math.MaxInt64, math.MinInt64}[rng.IntN(7)]; {
	case !v.CanSet():
	case v.Kind() == reflect.Struct:
		for _, field := range v.Fields() {
			spoil(field, rng, odds)
		}
	case v.Kind() == reflect.Slice && hit:
		v.SetLen(v.Len() / 2)
	case v.Kind() == reflect.Slice || v.Kind() == reflect.Array:
		for i := range v.Len() {
			spoil(v.Index(i), rng, odds*(1+v.Len()/32))
		}
	case hit && v.Kind() == reflect.Bool:
		v.SetBool(!v.Bool())
	case hit && v.CanInt():
		v.SetInt(wild)
	case hit && v.CanUint():
		v.SetUint(uint64(wild))
	case hit && v.CanFloat():
		v.SetFloat(float64(wild) / float64(rng.IntN(2)))
	}
}

// only returns the parameters that leave out all members but one.
func only(name string) solver.Params {
	params := solver.Params{}
	for _, m := range methods {
		if m.name != name {
			params[m.name] = 0
		}
	}
	return params
}

// runsAlone returns a run that is long enough for a member to use what it has learned, if it has.
func runsAlone(m memberState) []solver.Options {
	switch {
	case len(m.Memories) > 0:
		return []solver.Options{{Iterations: 5000, Params: only(m.Name)}}
	case len(m.Leads) > 0:
		return []solver.Options{{Iterations: 600, Params: only(m.Name)}}
	}
	return nil
}

// Each spoiled state goes to all members together, and then to each that has learned something by itself.
// Only so is every member sure to use its part, whatever the state says of the shares.
func TestNoStateMakesARunFail(t *testing.T) {
	if testing.Short() {
		t.Skip("one thread has no races")
	}
	rng, learners := rand.New(rand.NewPCG(1, 2)), map[string]bool{}
	for _, c := range []struct {
		g          *graph.Graph
		iterations int64
		params     solver.Params
	}{
		{fixture.Random(t, 100, 0.5, 1), 300_000, nil},
		{fixture.Queen(t, 10), 300_000, nil},
		{fixture.Queen(t, 10), 3000, only("symmetry")}, // among the others, its first turn comes late
	} {
		g, first := c.g, solve(t, c.g, solver.Options{Seed: 1, Iterations: c.iterations, Params: c.params, Resume: true})
		for seed := range int64(25) {
			runs := []solver.Options{{Iterations: 3000}}
			spoiled := rewrite(t, g, first, func(kept *state) {
				for i, m := range kept.Members {
					runs = append(runs, runsAlone(m)...)
					learners[m.Name] = learners[m.Name] || len(m.Memories)+len(m.Leads) > 0
					kept.Members[i].Done = m.Done || seed == 0
				}
				if seed > 0 {
					spoil(reflect.ValueOf(kept).Elem(), rng, 8)
				}
			})
			for _, opts := range runs {
				opts.Seed, opts.Resume, opts.States = seed, true, [][]byte{spoiled}
				opts.Start, opts.Target = first.Best.Coloring, first.Bound.Colors
				r := solve(t, g, opts)
				if !r.Resumed || g.Verify(r.Best.Coloring) != nil || r.Best.Colors > first.Best.Colors || r.Bound.Colors > r.Best.Colors {
					t.Fatalf("seed %d with %v: resumed %t, %d colors, bound %d", seed, opts.Params, r.Resumed, r.Best.Colors, r.Bound.Colors)
				}
			}
		}
	}
	for _, name := range []string{"weighting", "noisy-weighting", "conflict", "head", "anneal", "scout", "symmetry"} {
		if !learners[name] {
			t.Errorf("%s had no state to spoil; if its share has shrunk, give the first run more iterations", name)
		}
	}
}
