package history_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/colorbase/colorbase/internal/app/history"
	"github.com/colorbase/colorbase/internal/app/present/figure"
	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/internal/testkit/runtest"
)

// on returns a run with some colors, or for -1 a failed one, on each of a range of instances.
func on(like run, from, to, colors int) (runs []run) {
	for i := from; i < to; i++ {
		like.Instance = fmt.Sprint("g", i)
		runs = append(runs, like.Seeds(colors)...)
	}
	return runs
}

func score(t *testing.T, db *runtest.Registry, names ...string) history.Scores {
	choice := must(history.Selection{Common: true, Algorithms: names}.Choose(must(history.Setups(t.Context(), db.Pool(), history.ByVersion, nil))))
	return must(history.LoadScores(t.Context(), db.Pool(), choice, nil))
}

func TestTheLargestFairComparison(t *testing.T) {
	db := runtest.New(t)
	expect := func(want string, names ...string) {
		t.Helper()
		s := score(t, db, names...)
		equal(t, "the comparison", strings.TrimSpace(fmt.Sprint(history.Labels(s.Setups), " on ", s.Instances(), ". ", s.Omissions())), want)
	}
	db.Add(slices.Concat(on(run{}, 0, 8, 5), on(run{Algorithm: "crash"}, 0, 1, -1))...)
	expect("[a] on 8. Left out: crash (every run failed).")
	expect("[a crash] on 1. Left out: 7 instances that not all have been run on.", "a", "crash")

	// Neither strays at another effort, nor a stray of a new version, take its place.
	db.Add(slices.Concat(on(run{Algorithm: "x", Budget: 2}, 0, 1, 5), on(run{Algorithm: "y", Budget: 2}, 0, 1, 5), on(run{Version: "2"}, 0, 1, 4))...)
	expect("[a] on 8. Left out: a@2 (run on 1 instance); crash (every run failed).")

	db.Add(slices.Concat(on(run{Algorithm: "b"}, 1, 8, 6), on(run{Algorithm: "b"}, 7, 8, -1), on(run{Algorithm: "elsewhere"}, 8, 17, 6))...)
	expect("[a b] on 7. Left out: a@2 (run on 1 instance); crash (every run failed); elsewhere (run on 9 instances); " +
		"10 instances that not all have been run on.")
	expect("[elsewhere] on 9.", "elsewhere")
}

func TestProgramsAreNeverPooled(t *testing.T) {
	db := runtest.New(t)
	db.Add(slices.Concat(on(run{Fingerprint: "aa"}, 0, 7, 6), on(run{Fingerprint: "bb"}, 0, 7, 5))...)
	newest := score(t, db)
	equal(t, "by default", []string{newest.Setups[0].Fingerprint, newest.Omissions()}, []string{"bb", "Left out: a@1+aa (the program has changed since)."})
	equal(t, "by version", len(score(t, db, "a@1").Setups), 1)

	var csv strings.Builder
	if err := score(t, db, "a@1+aa", "a@1+bb").PairedRows().Write(&csv, table.CSV); err != nil {
		t.Fatal(err)
	}
	equal(t, "the test", strings.Fields(csv.String())[1], "a@1+aa,a@1+bb,7,0,0,7,0,0.015625,0.015625,0.015625,a@1+bb")
}

func TestSummaryAndSpread(t *testing.T) {
	ctx, db := t.Context(), runtest.New(t)
	db.Add(slices.Concat(run{}.Seeds(9, 10, 11, 12, 18), run{Algorithm: "b", Fingerprint: "aa"}.Seeds(11, 11),
		run{Instance: "h"}.Seeds(20), run{Instance: "h", Algorithm: "b", Fingerprint: "aa"}.Seeds(18), run{Instance: "i"}.Seeds(3))...)
	setups := must(history.Setups(ctx, db.Pool(), history.ByVersion, nil))
	var markdown strings.Builder
	layout := history.Layout{Leads: []history.Lead{"edges"}, Stats: []history.Stat{history.Min, history.StdDev}, Summary: true}
	if err := must(history.Compare(ctx, db.Pool(), setups, nil)).Table(layout).Write(&markdown, table.Markdown); err != nil {
		t.Fatal(err)
	}
	equal(t, "the table", strings.Split(markdown.String(), "\n")[2:7], []string{
		"| g | 1 | **9** | 3.54 | 11 | 0.00 |",
		"| h | 1 | 20 | – | **18** | – |",
		"| i | 1 | **3** | – | – | – |",
		"| mean | – | 14.50 | – | 14.50 | – |",
		"| best on | – | 1 | – | 1 | – |",
	})
	plot := must(history.LoadTraces(ctx, db.Pool(), setups, db.ID("g"))).Convergence()
	equal(t, "the band", plot.Series[0].Band, []figure.Spread{{Low: 10, High: 12}, {Low: 10, High: 12}})
	equal(t, "the note", plot.Note, "Times of b include start-up and reading the graph.")
}

func TestStraysAndSweepsShrinkNothing(t *testing.T) {
	db := runtest.New(t)
	db.Add(slices.Concat(on(run{}, 0, 4, 5), on(run{Version: "2"}, 0, 1, 5), on(run{Algorithm: "b"}, 0, 9, 6))...)
	equal(t, "instances, with a stray version", score(t, db, "a", "b").Instances(), 4)
	for k := range 6 {
		db.Add(on(run{Algorithm: "b", Params: fmt.Sprintf(`{"k": %d}`, k)}, 0, 3, 6)...)
	}
	equal(t, "instances, with a sweep", score(t, db).Instances(), 9)
}

func TestASettingThatLacksAnInstanceStays(t *testing.T) {
	db := runtest.New(t)
	db.Add(slices.Concat(on(run{}, 0, 11, 5), on(run{Params: `{"k": 1}`}, 0, 10, 5))...)
	equal(t, "the setups", history.Labels(score(t, db).Setups), []string{"a", "a k=1"})
}

func TestARankingSaysWhatItsEvidenceIs(t *testing.T) {
	db := runtest.New(t)
	evidence := func() (list []string) {
		for _, s := range score(t, db).Ranking() {
			list = append(list, fmt.Sprintf("%s: %s seeds, %d failed, %s", s.Label, s.Seeds(), s.Failed, s.OverNext))
		}
		return list
	}
	b, c := run{Algorithm: "b"}, run{Algorithm: "c"}
	db.Add(slices.Concat(on(c, 0, 3, 5), on(run{}, 0, 3, 6), on(b, 0, 3, 7), run{Algorithm: "b", Instance: "g0"}.Seeds(7, 7, -1))...)
	equal(t, "on three", evidence(), []string{
		"c: 1 seeds, 0 failed, too few instances to tell", "a: 1 seeds, 0 failed, too few instances to tell", "b: 1–3 seeds, 1 failed, ",
	})
	db.Add(slices.Concat(on(c, 3, 9, 5), on(run{}, 3, 9, 6), on(b, 3, 9, 6))...)
	equal(t, "on nine", evidence()[:2], []string{"c: 1 seeds, 0 failed, better", "a: 1 seeds, 0 failed, cannot be told apart"})
}
