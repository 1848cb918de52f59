package regress_test

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/colorbase/colorbase/internal/app/history"
	"github.com/colorbase/colorbase/internal/app/history/regress"
	"github.com/colorbase/colorbase/internal/testkit/pgtest"
	"github.com/colorbase/colorbase/internal/testkit/runtest"
)

func TestMain(m *testing.M) { os.Exit(pgtest.Main(m)) }

type run = runtest.Run

func find(t *testing.T, db *runtest.Registry, opts regress.Options) regress.Report {
	t.Helper()
	found, err := regress.Find(t.Context(), db.Pool(), opts)
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func changes(found regress.Report) (list []string) {
	for _, c := range found.Changes {
		list = append(list, fmt.Sprintf("%s>%s %s %s worse=%t", c.Baseline, c.Candidate, c.Instance, c.Metric, c.Worse))
	}
	return list
}

// six returns six seeds with the same colors.
func six(r run, colors int) []run { return r.Seeds(slices.Repeat([]int{colors}, 6)...) }

// timed returns six seeds with the same colors, found at about some time.
func timed(r run, colors int, seconds float64) []run {
	runs := six(r, colors)
	for i := range runs {
		runs[i] = runs[i].Found(colors, seconds*(1+float64(i)/100))
	}
	return runs
}

// everywhere returns a run on each of seven instances.
func everywhere(r run, colors int) (runs []run) {
	for i := range 7 {
		r.Instance = fmt.Sprint("e", i)
		runs = append(runs, r.Seeds(colors)...)
	}
	return runs
}

// slip returns five versions that go from 5 to 6 colors, two seeds of eight at a time.
func slip() (runs [][]run) {
	for version := range 5 {
		colors := slices.Concat(slices.Repeat([]int{6}, 2*version), slices.Repeat([]int{5}, 8-2*version))
		runs = append(runs, run{Version: fmt.Sprint(version + 1)}.Seeds(colors...))
	}
	return runs
}

// Four seeds are just enough, so any further correction would hide the loss.
func TestEditsThatChangeNothingChangeNoVerdict(t *testing.T) {
	db := runtest.New(t)
	for version := range 20 {
		db.Add(timed(run{Version: fmt.Sprint(version + 1)}, 10+version/15, 0.1+float64(version)/5000)[:4]...)
		if got := changes(find(t, db, regress.Options{})); len(got) != version/15 {
			t.Errorf("version %d: %q", version+1, got)
		}
	}
}

func TestAnAcceptedLossIsTheBaseline(t *testing.T) {
	db := runtest.New(t)
	version := func(number string, colors int) {
		db.Add(six(run{Version: number, Revision: "build" + number}, colors)...)
	}
	expect := func(conclusion string, want ...string) {
		t.Helper()
		for _, level := range []history.Level{history.ByVersion, history.ByRevision} {
			found := find(t, db, regress.Options{Level: level})
			if got := strings.ReplaceAll(fmt.Sprint(changes(found)), "build", ""); got != fmt.Sprint(want) || found.Conclusion() != conclusion {
				t.Errorf("by %s: %s, with %s", level, found.Conclusion(), got)
			}
		}
	}
	version("1", 10)
	version("2", 11)
	if _, err := regress.Accept(t.Context(), db.Pool(), history.ByVersion, "a", "meant"); err != nil {
		t.Fatal(err)
	}
	expect("No regression")
	version("3", 11)
	expect("No regression")
	if got := changes(find(t, db, regress.Options{Baseline: "1"})); len(got) != 1 {
		t.Errorf("a named baseline gives %q", got)
	}
	if _, err := regress.Withdraw(t.Context(), db.Pool(), "a", "a slip"); err != nil {
		t.Fatal(err)
	}
	expect("1 regression", "1>3 g colors worse=true")
	if _, err := regress.Accept(t.Context(), db.Pool(), history.ByRevision, "a", "meant after all"); err != nil {
		t.Fatal(err)
	}
	version("4", 12)
	expect("1 regression", "3>4 g colors worse=true")
	pgtest.Expect(t, db.Pool(), `SELECT detail FROM amendment_history ORDER BY amendment_id`,
		`("a@2 of build build2: meant") ("a@2 of build build2: a slip") ("a@3 of build build3: meant after all")`)
}

func TestAnAcceptanceHoldsOnInstancesThatItsVersionLacks(t *testing.T) {
	db := runtest.New(t)
	db.Add(slices.Concat(six(run{}, 10), six(run{Version: "2"}, 11), six(run{Version: "3", Instance: "h"}, 11))...)
	if _, err := regress.Accept(t.Context(), db.Pool(), history.ByVersion, "a", "meant"); err != nil {
		t.Fatal(err)
	}
	if got := changes(find(t, db, regress.Options{InstanceIDs: []int64{db.ID("g")}})); got != nil {
		t.Error(got)
	}
}

func TestAnAcceptanceForgivesNoLaterLoss(t *testing.T) {
	db := runtest.New(t)
	db.Add(slices.Concat(six(run{Fingerprint: "aa"}, 10), six(run{Fingerprint: "bb"}, 11))...)
	if _, err := regress.Accept(t.Context(), db.Pool(), history.ByVersion, "a", "meant"); err != nil {
		t.Fatal(err)
	}
	db.Add(slices.Concat(six(run{Fingerprint: "cc"}, 9), six(run{Fingerprint: "bb"}, 11))...)
	if got := fmt.Sprint(changes(find(t, db, regress.Options{}))); got != "[1+cc>1+bb g colors worse=true]" {
		t.Error(got)
	}
}

func TestWhatIsAChange(t *testing.T) {
	db := runtest.New(t)
	db.Record("g", 5)
	v1, v2, v3 := run{}, run{Version: "2"}, run{Version: "3"}
	aa, bb := run{Fingerprint: "aa"}, run{Fingerprint: "bb"}
	for name, c := range map[string]struct {
		runs [][]run
		opts regress.Options
		want []string
	}{
		"more colors":       {runs: [][]run{six(v1, 10), six(v2, 11)}, want: []string{"1>2 g colors worse=true"}},
		"fewer colors":      {runs: [][]run{six(v1, 10), six(v2, 9)}, want: []string{"1>2 g colors worse=false"}},
		"no coloring":       {runs: [][]run{six(v1, 10), six(v2, 0)}, want: []string{"1>2 g colors worse=true"}},
		"overlap":           {runs: [][]run{v1.Seeds(10, 10, 11, 10, 11, 10), v2.Seeds(11, 10, 11, 11, 10, 11)}},
		"another budget":    {runs: [][]run{six(v1, 10), six(run{Version: "2", Budget: 0.5}, 11)}},
		"other threads":     {runs: [][]run{six(v1, 10), six(run{Version: "2", Threads: 2}, 11)}},
		"other parameters":  {runs: [][]run{six(v1, 10), six(run{Version: "2", Params: `{"k": 3}`}, 11)}},
		"a target":          {runs: [][]run{six(v1, 10), six(run{Version: "2", Target: 11}, 11)}},
		"another instance":  {runs: [][]run{six(v1, 10), six(run{Version: "2", Instance: "h"}, 11)}},
		"warm":              {runs: [][]run{six(v1, 10), six(run{Version: "2", Warm: true}, 11)}},
		"interrupted":       {runs: [][]run{six(v1, 10), six(run{Version: "2", Status: "interrupted"}, 11)}},
		"one seed repeated": {runs: slices.Repeat([][]run{v1.Seeds(10), v2.Seeds(11)}, 10)},
		"a first failure":   {runs: [][]run{v1.Seeds(10, 10), v2.Seeds(10, -1)}, want: []string{"1>2 g failures worse=true"}},
		"as flaky as ever":  {runs: [][]run{v1.Seeds(10, -1, 10), v2.Seeds(-1, 10, -1)}},
		"broken on one more": {
			runs: [][]run{run{Instance: "h"}.Seeds(-1), run{Instance: "h", Version: "2"}.Seeds(-1), v1.Seeds(10, 10), v2.Seeds(-1, -1)},
			want: []string{"1>2 g failures worse=true"},
		},
		"mended":            {runs: [][]run{six(v1, -1), six(v2, 10)}, want: []string{"1>2 g failures worse=false"}},
		"a weaker bound":    {runs: [][]run{six(run{Bound: 5}, 0), six(run{Version: "2", Bound: 4}, 0)}, want: []string{"1>2 g bound worse=true"}},
		"slower":            {runs: [][]run{timed(v1, 10, 0.1), timed(v2, 10, 0.2)}, want: []string{"1>2 g time worse=true"}},
		"a little slower":   {runs: [][]run{timed(v1, 10, 0.1), timed(v2, 10, 0.12)}},
		"too quick to time": {runs: [][]run{timed(v1, 10, 0.001), timed(v2, 10, 0.005)}},
		"a slower machine":  {runs: [][]run{timed(v1, 10, 0.1), timed(run{Version: "2", CPU: "slow"}, 10, 0.9)}},
		"later but better":  {runs: [][]run{timed(v1, 10, 0.1), timed(v2, 9, 0.9)}, want: []string{"1>2 g colors worse=false"}},
		"other metrics":     {runs: [][]run{six(v1, 10), six(v2, 11)}, opts: regress.Options{Metrics: []regress.Metric{regress.Time}}},
		"larger iterations": {runs: [][]run{six(run{Iterations: 900}, 10), six(run{Version: "2", Iterations: 100}, 10)}},
		"a slower build": {
			runs: [][]run{six(run{Revision: "old", Iterations: 900}, 10), six(run{Revision: "new", Iterations: 100}, 10)},
			opts: regress.Options{Level: history.ByRevision}, want: []string{"old>new g pace worse=true"},
		},
		"versions by number": {
			runs: [][]run{six(run{Version: "1.10"}, 11), six(run{Version: "1.9"}, 10), six(v1, 12)},
			want: []string{"1.9>1.10 g colors worse=true"},
		},
		"past a version without like work": {
			runs: [][]run{six(v1, 10), six(run{Version: "2", Instance: "h"}, 10), six(run{Version: "3"}, 11)},
			want: []string{"1>3 g colors worse=true"},
		},
		"an old binary runs again": {runs: [][]run{six(v1, 10), six(v2, 11), six(v1, 10)}, want: []string{"1>2 g colors worse=true"}},
		"a program is put back":    {runs: [][]run{six(aa, 10), six(bb, 11), six(aa, 10)}, want: []string{"1+bb>1+aa g colors worse=false"}},
		"an old program runs once": {
			runs: [][]run{six(aa, 10), six(bb, 11), aa.Seeds(10)}, want: []string{"1+aa>1+bb g colors worse=true", "1+bb>1+aa g colors worse=false"},
		},
		"a baseline made afterwards": {
			runs: [][]run{six(run{Version: "2", Fingerprint: "bb"}, 10), six(aa, 11)}, want: []string{"1>2 g colors worse=false"},
		},
		"a mended version run afterwards": {runs: [][]run{six(v1, 10), six(v3, 10), six(v2, 11)}, want: []string{"2>3 g colors worse=false"}},
		"mended within a build": {
			runs: [][]run{
				six(run{Revision: "A", Fingerprint: "aa"}, 10), six(run{Revision: "B", Version: "2", Fingerprint: "bb"}, 11),
				six(run{Revision: "B", Version: "3", Fingerprint: "cc"}, 10),
			},
			opts: regress.Options{Level: history.ByRevision}, want: []string{"B+bb>B g colors worse=false"},
		},
		"a loss everywhere and then one run": {
			runs: [][]run{everywhere(v1, 10), everywhere(v2, 11), everywhere(v3, 11)[:1]}, want: []string{"1>2  colors worse=true"},
		},
		"mended nearly everywhere": {runs: [][]run{everywhere(v1, 10), everywhere(v2, 11), everywhere(v3, 10)[1:]}},
		"a first failure beside a hopeless instance": {
			runs: [][]run{run{Instance: "h"}.Seeds(-1), run{Instance: "h", Version: "2"}.Seeds(-1), v1.Seeds(10, 10), v2.Seeds(10, -1)},
			want: []string{"1>2 g failures worse=true"},
		},
		"an old program runs warm": {
			runs: [][]run{six(aa, 10), six(bb, 11), six(run{Fingerprint: "aa", Warm: true}, 10)}, want: []string{"1+aa>1+bb g colors worse=true"},
		},
		"slower and then another machine": {
			runs: [][]run{timed(v1, 10, 0.1), timed(v2, 10, 0.2), timed(run{Version: "3", CPU: "other"}, 10, 0.2)}, want: []string{"1>2 g time worse=true"},
		},
		"mended on another machine": {
			runs: [][]run{six(v1, 10), six(v2, 11), six(run{Version: "3", CPU: "other"}, 10)}, want: []string{"2>3 g colors worse=false"},
		},
		"flaky with a lucky version": {runs: [][]run{v1.Seeds(10, -1, 10), v2.Seeds(10, 10, 10), v3.Seeds(-1, 10, 10)}},
		"a first failure after a broken version": {
			runs: [][]run{v1.Seeds(-1, -1, -1), v2.Seeds(10, 10, 10), v3.Seeds(-1, 10, 10)}, want: []string{"2>3 g failures worse=true"},
		},
		"a program that crashes": {
			runs: [][]run{six(aa, 10), six(bb, -1)}, want: []string{"1+aa>1+bb g failures worse=true"},
		},
		"a loss and then an edit": {runs: [][]run{six(v1, 10), six(v2, 11), six(v3, 11)}, want: []string{"1>3 g colors worse=true"}},
		"a failure and then an edit": {
			runs: [][]run{v1.Seeds(10, 10, 10), v2.Seeds(10, -1, 10), v3.Seeds(-1, -1, 10)}, want: []string{"1>3 g failures worse=true"},
		},
		"a loss that is mended": {runs: [][]run{six(v1, 10), six(v2, 11), six(v3, 10)}, want: []string{"2>3 g colors worse=false"}},
		"a loss that is half mended": {
			runs: [][]run{six(v1, 10), six(v2, 12), six(v3, 11)}, want: []string{"1>3 g colors worse=true", "2>3 g colors worse=false"},
		},
		"a loss and then a stray run": {runs: [][]run{six(v1, 10), six(v2, 11), v3.Seeds(11)}, want: []string{"1>2 g colors worse=true"}},
		"a loss and then other work": {
			runs: [][]run{six(v1, 10), six(v2, 11), six(run{Version: "3", Budget: 2}, 11)}, want: []string{"1>2 g colors worse=true"},
		},
		"a gain and then other work": {runs: [][]run{six(v1, 11), six(v2, 10), six(run{Version: "3", Budget: 2}, 11)}},
		"a slow slip":                {runs: slip(), want: []string{"1>5 g colors worse=true"}},
		"a named baseline": {
			runs: [][]run{six(v1, 10), six(v2, 11), six(run{Version: "3"}, 11)},
			opts: regress.Options{Baseline: "1"}, want: []string{"1>3 g colors worse=true"},
		},
		"a baseline that ran last": {
			runs: [][]run{six(run{Revision: "bbb111"}, 11), six(run{Revision: "aaa222"}, 10)},
			opts: regress.Options{Level: history.ByRevision, Baseline: "aaa222ffff"}, want: []string{"aaa222>bbb111 g colors worse=true"},
		},
	} {
		runs := slices.Concat(c.runs...)
		for i := range runs {
			runs[i].Algorithm = name
		}
		db.Add(runs...)
		c.opts.Algorithms = []string{name}
		if diff := cmp.Diff(c.want, changes(find(t, db, c.opts))); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}

	for want, opts := range map[string]regress.Options{
		`"nope" has no cold runs`:      {Algorithms: []string{"nope"}},
		`no cold run has version "7"`:  {Candidate: "7"},
		`revision "b" could be bbb111`: {Level: history.ByRevision, Baseline: "b", Algorithms: []string{"a baseline that ran last", "slower"}},
	} {
		if _, err := regress.Find(t.Context(), db.Pool(), opts); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestFiguresAreCorrectedForTheNumberOfTests(t *testing.T) {
	db := runtest.New(t)
	for instance, colors := range map[string][]int{"g": {12, 12, 12, 12, 12, 12}, "h": {11, 11, 11, 11, 11, 10}, "tied": {10, 10, 10, 10, 10, 10}} {
		db.Add(slices.Concat(six(run{Instance: instance}, 10), run{Instance: instance, Version: "2"}.Seeds(colors...))...)
	}
	got := find(t, db, regress.Options{}).Changes
	if len(got) != 3 || got[1].Instance != "g" || got[1].Before != 10 || got[1].After != 12 || got[1].Effect != 1 || got[1].RunsAfter != 6 {
		t.Fatalf("got %+v", got)
	}
	// Single instances have half of alpha, and two of them can reach it. Of the 924
	// ways to deal out twelve runs, one is as extreme as g, and seven as h.
	for i, want := range []float64{2 * 2 * (1. / 924) * (7. / 924), 2 * 2 * 2. / 924, 2 * 1 * 14. / 924} {
		if math.Abs(got[i].P-want) > 1e-12 {
			t.Errorf("%q has p %g, want %g", got[i].Instance, got[i].P, want)
		}
	}
	if got := changes(find(t, db, regress.Options{Alpha: 0.01})); len(got) != 2 {
		t.Errorf("at alpha 0.01: %q", got)
	}
}

func TestPower(t *testing.T) {
	db := runtest.New(t)
	for _, c := range []struct {
		instances, seeds, needed int
		want                     regress.Power
		says                     string
	}{
		{1, 3, 5, regress.Nothing, "too few seeds"},
		{1, 4, 5, regress.SingleInstance, "2 against 1 on 1 instance (1s, 1 thread)"},
		{4, 1, 6, regress.Nothing, "run both with 6"},
		{8, 1, 7, regress.AllInstances, "one instance alone needs 7"},
	} {
		algorithm := fmt.Sprint(c.instances, "x", c.seeds)
		for i := range c.instances {
			for _, version := range []string{"1", "2"} {
				db.Add(six(run{Algorithm: algorithm, Instance: fmt.Sprint(i), Version: version}, 10)[:c.seeds]...)
			}
		}
		pair := find(t, db, regress.Options{Algorithms: []string{algorithm}}).Pairs[0]
		if pair.Power != c.want || pair.SeedsNeeded != c.needed || !strings.Contains(pair.String(), c.says) {
			t.Errorf("%s: power %d, %d seeds needed: %s", algorithm, pair.Power, pair.SeedsNeeded, pair)
		}
	}
}
