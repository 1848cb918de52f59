package regress_test

import (
	"fmt"
	"testing"

	"github.com/colorbase/colorbase/graph/generate"
	"github.com/colorbase/colorbase/internal/app/history/regress"
	"github.com/colorbase/colorbase/internal/testkit/runtest"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/greedy"
)

// Version 2 is the same search on other random numbers. Version 3 gives up after
// a quarter of its iterations.
func TestAWeakenedSolverIsFlaggedAndAnUnchangedOneIsNot(t *testing.T) {
	const instances, seeds, iterations = 50, 3, 40
	db := runtest.New(t)
	search := greedy.Iterated()
	delegating := func(offset, iterations int64) func(*solver.Search) error {
		return func(s *solver.Search) error { return s.Delegate(search, s.Seed()+offset, iterations) }
	}
	versions := []solver.Algorithm{
		{Version: "1", Run: delegating(0, iterations)},
		{Version: "2", Run: delegating(1000, iterations)},
		{Version: "3", Run: delegating(2000, iterations/4)},
	}
	var runs []run
	for i := range instances {
		g, err := generate.Random(60+i, 0.5, int64(i))
		if err != nil {
			t.Fatal(err)
		}
		db.Register(fmt.Sprint("g", i), g)
		for _, algorithm := range versions {
			for seed := range seeds {
				result, err := solver.Solve(t.Context(), algorithm, g, solver.Options{Seed: int64(seed), Iterations: iterations})
				if err != nil {
					t.Fatal(err)
				}
				// Steps of the trace stand in for the clock, which a test cannot rely on.
				runs = append(runs, run{Instance: fmt.Sprint("g", i), Version: algorithm.Version, Seed: seed}.
					Found(result.Best.Colors, float64(len(result.Trace))))
			}
		}
	}
	db.Add(runs...)

	unchanged := find(t, db, regress.Options{Candidate: "2"})
	if len(unchanged.Changes) > 0 || len(unchanged.Pairs) != 1 || unchanged.Pairs[0].Instances != instances {
		t.Errorf("the unchanged version: %q in %v", changes(unchanged), unchanged.Pairs)
	}
	weakened := find(t, db, regress.Options{})
	if got := changes(weakened); len(got) == 0 || got[0] != "2>3  colors worse=true" {
		t.Fatalf("the weakened version: %q", got)
	}
	if c := weakened.Changes[0]; c.Power != regress.AllInstances || c.After-c.Before > 1 || c.P > 0.001 {
		t.Errorf("a loss of under a color should be clear over all instances, and only there: %+v", c)
	}
}
