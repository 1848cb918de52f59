package solver_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/internal/fixture"
)

// Colorings of the 5-cycle.
var (
	five     = graph.Coloring{0, 1, 2, 3, 4}
	four     = graph.Coloring{7, 1, 2, 3, 1}
	three    = graph.Coloring{0, 1, 0, 1, 2}
	improper = graph.Coloring{0, 1, 0, 1, 0}
)

func scripted(name string, script func(s *solver.Search)) solver.Algorithm {
	return solver.Algorithm{
		Name:   name,
		Params: []solver.Param{{Name: "depth", Default: 3, Min: 1, Max: 9, Integer: true}},
		Run:    func(s *solver.Search) error { script(s); return nil },
	}
}

func play(t *testing.T, opts solver.Options, script func(s *solver.Search)) (solver.Result, error) {
	return solver.Solve(t.Context(), scripted("script", script), fixture.Cycle(t, 5), opts)
}

func mustPlay(t *testing.T, opts solver.Options, script func(s *solver.Search)) solver.Result {
	t.Helper()
	result, err := play(t, opts, script)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func spin(s *solver.Search) {
	for s.Advance(s.Allowance(7)) {
		continue
	}
}

func TestOnlyImprovementsAreKept(t *testing.T) {
	var heard []int
	result := mustPlay(t, solver.Options{OnImprovement: func(i solver.Improvement) { heard = append(heard, i.Colors) }}, func(s *solver.Search) {
		reused := slices.Clone(four)
		got := []bool{
			s.Offer(five, solver.Origin{}), s.Offer(reused, solver.Origin{Member: "m"}),
			s.Offer(five, solver.Origin{}), s.Offer(four, solver.Origin{}),
		}
		if !slices.Equal(got, []bool{true, true, false, false}) {
			t.Errorf("Offer returned %v", got)
		}
		clear(reused)
	})
	if !slices.Equal(heard, []int{5, 4}) || len(result.Trace) != 2 {
		t.Errorf("heard %v, trace %v", heard, result.Trace)
	}
	if !slices.Equal(result.Best.Coloring, four.Canonical()) || result.Best.Member != "m" {
		t.Errorf("best is %+v", result.Best)
	}
}

func TestFaultsFailTheRunAndKeepWhatWasVerified(t *testing.T) {
	for want, fault := range map[string]func(s *solver.Search){
		"false result": func(s *solver.Search) { s.Offer(improper, solver.Origin{}) },
		"false bound":  func(s *solver.Search) { s.OfferBound(bound.FromClique([]int32{0, 1, 2})) },
		"undeclared":   func(s *solver.Search) { s.Param("width") },
		"panicked: oh": func(s *solver.Search) {
			s.Parallel(func(thread int) error {
				if thread == 1 {
					panic("oh")
				}
				spin(s)
				return nil
			})
		},
	} {
		result, err := play(t, solver.Options{Threads: 2}, func(s *solver.Search) {
			s.Offer(four, solver.Origin{})
			fault(s)
			spin(s)
		})
		if err == nil || !strings.Contains(err.Error(), want) || result.Best.Colors != 4 || result.Bound.Colors != 0 {
			t.Errorf("%s: got %d colors, bound %d and %v", want, result.Best.Colors, result.Bound.Colors, err)
		}
	}
}

func TestEachLimitEndsARun(t *testing.T) {
	script := func(s *solver.Search) {
		s.Offer(three, solver.Origin{})
		spin(s)
	}
	if got := mustPlay(t, solver.Options{Iterations: 30}, script); got.Iterations != 30 || got.Interrupted {
		t.Errorf("iterations: %+v", got)
	}
	if got := mustPlay(t, solver.Options{Target: 3}, script); got.Iterations != 0 || got.Interrupted {
		t.Errorf("target: %+v", got)
	}
	if got := mustPlay(t, solver.Options{Budget: time.Millisecond}, script); got.Wall < time.Millisecond || got.Interrupted {
		t.Errorf("budget: %+v", got)
	}

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	got, err := solver.Solve(ctx, scripted("script", script), fixture.Cycle(t, 5), solver.Options{OnImprovement: func(solver.Improvement) { cancel() }})
	if err != nil || !got.Interrupted || got.Best.Colors != 3 {
		t.Errorf("cancellation: %+v, %v", got, err)
	}

	got, err = solver.Solve(t.Context(), scripted("script", func(s *solver.Search) {
		s.Offer(graph.Coloring{0, 1, 2}, solver.Origin{})
		s.OfferBound(bound.FromClique([]int32{0, 1, 2}))
		spin(s)
	}), fixture.Complete(t, 3), solver.Options{})
	if err != nil || got.Iterations != 0 || got.Bound.Colors != 3 {
		t.Errorf("bound: %+v, %v", got, err)
	}
}

func TestWarmStart(t *testing.T) {
	result := mustPlay(t, solver.Options{Start: four}, func(s *solver.Search) {
		if _, colors := s.Best(); colors != 4 || s.Offer(five, solver.Origin{}) {
			t.Error("the start is not the best")
		}
	})
	if result.Best.Colors != 4 || result.Best.Elapsed != 0 {
		t.Errorf("best is %+v", result.Best)
	}
	if _, err := play(t, solver.Options{Start: improper}, spin); !errors.As(err, new(*graph.ConflictError)) {
		t.Errorf("an improper start gave %v", err)
	}
}

func TestParams(t *testing.T) {
	for want, params := range map[float64]solver.Params{3: nil, 9: {"depth": 9}} {
		mustPlay(t, solver.Options{Params: params}, func(s *solver.Search) {
			if got := s.Param("depth"); got != want {
				t.Errorf("got %v from %v", got, params)
			}
		})
	}
	for _, params := range []solver.Params{{"width": 1}, {"depth": 0}, {"depth": 10}, {"depth": 1.5}, {"depth": math.NaN()}} {
		if _, err := play(t, solver.Options{Params: params}, func(*solver.Search) {}); err == nil || !strings.Contains(err.Error(), "depth") {
			t.Errorf("%v gave %v", params, err)
		}
	}
}

func TestReserve(t *testing.T) {
	mustPlay(t, solver.Options{MemoryLimit: 100}, func(s *solver.Search) {
		release, first := s.Reserve(60)
		var refused *solver.MemoryError
		if _, err := s.Reserve(60); first != nil || !errors.As(err, &refused) || refused.Needed != 120 {
			t.Errorf("got %v and then %v", first, err)
			return
		}
		release()
		if _, err := s.Reserve(100); err != nil {
			t.Errorf("after a release: %v", err)
		}
	})
}

func TestStreamsDependOnSeedAndNumberAlone(t *testing.T) {
	draw := func(seed int64, stream int) (x uint64) {
		mustPlay(t, solver.Options{Seed: seed}, func(s *solver.Search) { x = s.Rand(stream).Uint64() })
		return x
	}
	if x := draw(1, 2); x != draw(1, 2) || x == draw(2, 2) || x == draw(1, 3) {
		t.Error("streams repeat where they should differ, or the reverse")
	}
}

func TestShortfallIsTheLeastMiss(t *testing.T) {
	result := mustPlay(t, solver.Options{}, func(s *solver.Search) {
		for _, miss := range []int{9, 4, 0, 6} {
			s.NoteShortfall(miss)
		}
	})
	if result.Shortfall != 4 {
		t.Errorf("got %d, want 4", result.Shortfall)
	}
}

func TestDelegateSharesTheRun(t *testing.T) {
	member := scripted("member", func(s *solver.Search) {
		if _, colors := s.Best(); colors > 4 || s.Threads() != 1 || s.Seed() != 8 || s.Param("depth") != 3 {
			t.Error("the delegate lacks the run's best, or has its settings")
		}
		s.Offer(three, solver.Origin{Rounding: solver.Piercing})
		spin(s)
	})
	result := mustPlay(t, solver.Options{Threads: 2, Iterations: 25, Params: solver.Params{"depth": 5}}, func(s *solver.Search) {
		s.Offer(four, solver.Origin{})
		for _, left := range []int64{15, 5, 0} {
			if err := s.Delegate(member, 8, 10); err != nil || s.Allowance(100) != left {
				t.Errorf("%d iterations left, want %d: %v", s.Allowance(100), left, err)
			}
		}
	})
	if result.Iterations != 25 || result.Best.Member != "member" || result.Best.Rounding != solver.Piercing {
		t.Errorf("got %+v", result)
	}
}

func TestTheBudgetEndsTheContextOfADelegateOnly(t *testing.T) {
	mustPlay(t, solver.Options{Budget: 5 * time.Millisecond}, func(s *solver.Search) {
		err := s.Delegate(scripted("member", func(s *solver.Search) { <-s.Context().Done() }), 1, 1)
		if err != nil || !s.Stopped() || s.Context().Err() != nil {
			t.Errorf("stopped: %v, context: %v, error: %v", s.Stopped(), s.Context().Err(), err)
		}
	})
}

func TestARunThatReturnsOnCancellationIsInterrupted(t *testing.T) {
	g, err := graph.New(3, nil)
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	hasty := solver.Algorithm{Name: "hasty", Run: func(s *solver.Search) error {
		s.Offer(graph.Coloring{0, 1, 2}, solver.Origin{})
		cancel()
		return nil
	}}
	if result, err := solver.Solve(ctx, hasty, g, solver.Options{}); err != nil || !result.Interrupted {
		t.Errorf("interrupted: %t, error: %v", result.Interrupted, err)
	}
}
