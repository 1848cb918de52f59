package solver_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/internal/fixture"
)

func TestStateComesBackOnlyWholeAndToItsOwnKind(t *testing.T) {
	kept := mustPlay(t, solver.Options{Resume: true}, func(s *solver.Search) { solver.Keep(s, []int{4, 5}, 3) }).State
	if kept.Miss != 3 {
		t.Fatalf("kept %+v", kept)
	}
	recall := func(opts solver.Options, version string) (states [][]int) {
		a := scripted("script", func(s *solver.Search) { states = solver.Recall[[]int](s) })
		a.Version += version
		result, err := solver.Solve(t.Context(), a, fixture.Cycle(t, 5), opts)
		if err != nil || result.Resumed != (states != nil) {
			t.Fatalf("recalled %v, resumed %t: %v", states, result.Resumed, err)
		}
		return states
	}
	warm := solver.Options{Resume: true, Start: five, States: [][]byte{nil, kept.Data}}
	if got := recall(warm, ""); len(got) != 1 || !slices.Equal(got[0], []int{4, 5}) {
		t.Errorf("recalled %v", got)
	}
	cold, unasked := warm, warm
	cold.Start, unasked.Resume = nil, false
	if got := slices.Concat(recall(cold, ""), recall(unasked, ""), recall(warm, "b")); got != nil {
		t.Errorf("a cold run, a plain warm one or another version recalled %v", got)
	}
	for at := range kept.Data {
		flipped := slices.Clone(kept.Data)
		flipped[at] ^= 4
		warm.States = [][]byte{flipped, kept.Data[:at]}
		for _, got := range recall(warm, "") {
			if !slices.Equal(got, []int{4, 5}) { // some bytes of the header mean nothing
				t.Errorf("damage at byte %d gave %v", at, got)
			}
		}
	}
}

func TestStateIsBoundedAndOnlyTheRunsOwn(t *testing.T) {
	noise := make([]byte, solver.MaxState)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise)
	result := mustPlay(t, solver.Options{Resume: true}, func(s *solver.Search) {
		solver.Keep(s, noise, 1)
		_ = s.Delegate(scripted("inner", func(s *solver.Search) { solver.Keep(s, 1, 1) }), 1, 1)
	})
	if result.State.Data != nil {
		t.Errorf("kept %d bytes", len(result.State.Data))
	}
}

func TestATaskGoesOnWhereItPaused(t *testing.T) {
	var steps []int
	mustPlay(t, solver.Options{}, func(s *solver.Search) {
		count := 0
		task := s.Start(scripted("counter", func(s *solver.Search) {
			for count++; s.Advance(1); {
				count++
			}
		}), 1)
		for _, turn := range []int64{3, 4} {
			if made, done, err := task.Run(turn); made != turn || done || err != nil {
				t.Errorf("a turn of %d made %d, done %t: %v", turn, made, done, err)
			}
			steps = append(steps, count)
		}
		task.Close()
		steps = append(steps, count)
		if s.Stopped() {
			t.Error("closing the task ended the run")
		}
	})
	if !slices.Equal(steps, []int{3, 7, 7}) {
		t.Errorf("counted %v", steps)
	}
}
