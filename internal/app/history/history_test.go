package history_test

import (
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/colorbase/colorbase/internal/app/history"
	"github.com/colorbase/colorbase/internal/app/present/figure"
	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/internal/testkit/pgtest"
	"github.com/colorbase/colorbase/internal/testkit/runtest"
)

func TestMain(m *testing.M) { os.Exit(pgtest.Main(m)) }

type run = runtest.Run

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(1e-12, 0)); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

// steps takes x and y by turns.
func steps(name string, xy ...float64) figure.Series {
	s := figure.Series{Name: name, Steps: true}
	for point := range slices.Chunk(xy, 2) {
		s.Points = append(s.Points, figure.Point{X: point[0], Y: point[1]})
	}
	return s
}

func TestComparisonRankingAndProfiles(t *testing.T) {
	ctx, db := t.Context(), runtest.New(t)
	db.Record("g", 10)
	db.Add(slices.Concat(
		run{}.Seeds(10, 10, 11), run{Algorithm: "b"}.Seeds(12, 12, -1),
		[]run{run{Instance: "h"}.Found(20, 0.8), run{Instance: "h", Algorithm: "b"}.Found(20, 0.2)},
		run{Instance: "I"}.Seeds(0), run{Instance: "I", Algorithm: "b"}.Seeds(7),
		run{Instance: "j"}.Seeds(5), run{Instance: "j", Algorithm: "b", CPU: "other"}.Seeds(5),
		run{Instance: "only a"}.Seeds(3), run{Instance: "archived"}.Seeds(3),
	)...)
	db.Exec(`UPDATE instances SET archived_at = now() WHERE name = 'archived'`)
	setups := must(history.Setups(ctx, db.Pool(), history.ByVersion, nil))

	var markdown strings.Builder
	comparison := must(history.Compare(ctx, db.Pool(), setups, nil))
	if err := comparison.Table(history.Layout{
		Leads: []history.Lead{"vertices", "edges", "bound", "record", "published"},
		Stats: []history.Stat{history.Min, history.Mean, history.Hits, history.Seconds},
	}).Write(&markdown, table.Markdown); err != nil {
		t.Fatal(err)
	}
	equal(t, "the table", strings.Split(markdown.String(), "\n")[2:], []string{
		"| g | 100 | 1 | – | 10 | **10** | **10.33** | 2/3 | 0.500 | 12 | 12.00 | 2/2 (1 failed) | 0.500 |",
		"| h | 101 | 1 | – | – | **20** | **20.00** | 1/1 | 0.800 | **20** | **20.00** | 1/1 | 0.200 |",
		"| I | 102 | 1 | – | – | – | – | 0/1 | – | **7** | **7.00** | 1/1 | 0.500 |",
		"| j | 103 | 1 | – | – | **5** | **5.00** | 1/1 | 0.500 | **5** | **5.00** | 1/1 | 0.500 |",
		"| only a | 104 | 1 | – | – | **3** | **3.00** | 1/1 | 0.500 | – | – | – | – |",
		"",
		"Colors by instance. Cold runs (1s, 1 thread) of a version 1, b version 1. Hits are the runs that reached the minimum. " +
			"Time is the median seconds to the minimum, on unlike processors: cpu, other.",
		"",
	})
	archived := []int64{db.ID("archived")}
	equal(t, "rows of an instance named", len(must(history.Results(ctx, db.Pool(), setups, archived)).Rows), 1)
	equal(t, "setups on it", len(must(history.Setups(ctx, db.Pool(), history.ByVersion, archived))), 1)

	scores := must(history.LoadScores(ctx, db.Pool(), history.Choice{Setups: setups}, nil))
	equal(t, "common and partial instances", []int{scores.Instances(), scores.Partial}, []int{4, 1})
	equal(t, "the ranking", scores.Ranking(), []history.Performance{
		{
			Setup: setups[0], Label: "a", Colored: 3, Best: 3, Wins: 1, MeanRank: 1.5, MeanColors: 35. / 3,
			FewestSeeds: 1, MostSeeds: 3, OverNext: "too few instances to tell",
		},
		{Setup: setups[1], Label: "b", Colored: 4, Best: 3, Wins: 1, MeanRank: 1.5, MeanExcess: 0.05, MeanColors: 11, FewestSeeds: 1, MostSeeds: 3, Failed: 1},
	})
	end := math.Pow(1.2, 1.05)
	equal(t, "the color profile", scores.ColorProfile().Series, []figure.Series{
		steps("a", 1, 0.75, end, 0.75), steps("b", 1, 0.75, 1.2, 1, end, 1),
	})
	// j is out, for its two processors.
	end = 10
	equal(t, "the time profile", scores.TimeProfile().Series, []figure.Series{
		steps("a", 1, 1./3, 4, 2./3, end, 2./3), steps("b", 1, 2./3, end, 2./3),
	})
}

func TestPlotsOfTraces(t *testing.T) {
	ctx, db := t.Context(), runtest.New(t)
	db.Add(
		run{Seed: 1, Colors: []int{12, 10}, Seconds: []float64{0.1, 0.5}},
		run{Seed: 2, Colors: []int{14, 11, 9}, Seconds: []float64{0.2, 0.3, 0.7}},
		run{Seed: 3},
		run{Seed: 4, CPU: "other"}.Found(3, 0.01),
		run{Algorithm: "b"}.Found(11, 0.4),
	)
	traces := must(history.LoadTraces(ctx, db.Pool(), must(history.Setups(ctx, db.Pool(), history.ByVersion, nil)), db.ID("g")))
	equal(t, "runs elsewhere, and the target", []int{traces.Elsewhere, traces.MiddleTarget()}, []int{1, 11})
	a := steps("a (3 runs)", 0.2, 14, 0.3, 12, 0.5, 11, 0.7, 10, 1, 10)
	a.Band = make([]figure.Spread, 5) // one run has no coloring
	equal(t, "convergence", traces.Convergence().Series, []figure.Series{a, steps("b", 0.4, 11, 1, 11)})
	equal(t, "time to 10", traces.TimeToTarget(10).Series, []figure.Series{
		steps("a (3 runs)", 0.25, 0, 0.5, 1./3, 0.7, 2./3, 1, 2./3), steps("b", 0.25, 0, 1, 0),
	})
	equal(t, "whether time to 8 is empty", traces.TimeToTarget(8).Empty(), true)
	equal(t, "one run", must(history.LoadRunTrace(ctx, db.Pool(), 1)).Convergence().Series, []figure.Series{steps("run 1", 0.1, 12, 0.5, 10, 1, 10)})

	equal(t, "whether the record is empty", must(history.RecordOverTime(ctx, db.Pool(), db.ID("g"))).Empty(), true)
	db.Record("g", 6)
	db.Exec(`INSERT INTO bounds (instance_id, clique) VALUES ($1, '{1,2}')`, db.ID("g"))
	db.Record("g", 4)
	var colors []float64
	for _, s := range must(history.RecordOverTime(ctx, db.Pool(), db.ID("g"))).Series {
		for _, point := range s.Points {
			colors = append(colors, point.Y)
		}
	}
	equal(t, "records, then bounds", colors, []float64{6, 4, 4, 2, 2})
}
