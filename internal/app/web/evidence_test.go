package web_test

import (
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/colorbase/colorbase/internal/app/history"
	"github.com/colorbase/colorbase/internal/app/history/regress"
	"github.com/colorbase/colorbase/internal/testkit/pgtest"
	"github.com/colorbase/colorbase/internal/testkit/runtest"
)

// withRuns returns a dashboard on some made-up runs.
func withRuns(tb testing.TB, runs ...[]runtest.Run) registry {
	db := runtest.New(tb)
	db.Add(slices.Concat(runs...)...)
	return open(tb, db.Pool().Config().ConnString())
}

func TestTheRegressionsPageSaysWhatTheEvidenceIs(t *testing.T) {
	v1, v2 := runtest.Run{}, runtest.Run{Version: "2"}
	for _, c := range []struct {
		runs        [][]runtest.Run
		says, never string
	}{
		{[][]runtest.Run{v1.Seeds(5, 5), v2.Seeds(9, 9)}, "<h2>Too few seeds to tell</h2>", "No regression"},
		{[][]runtest.Run{v1.Seeds(5, 5), v2.Seeds(5, -1)}, "1 new failure, listed without a test", "chance does not explain"},
		{[][]runtest.Run{v1.Seeds(5, 5, 5, 5), v2.Seeds(5, 5, 5, 5)}, "<h2>No regression</h2>", "few seeds"},
		{[][]runtest.Run{v1.Seeds(5, 5, 5, 5), v2.Seeds(6, 6, 6, 6)}, "1 change that chance does not explain", "untested"},
	} {
		body := fetch(t, withRuns(t, c.runs...).url+"/algorithms/regressions", http.StatusOK)
		contains(t, body, c.says)
		if strings.Contains(body, c.never) {
			t.Errorf("beside %q it says %q", c.says, c.never)
		}
	}
	r := withRuns(t, v1.Seeds(5, 5, 5, 5), v2.Seeds(6, 6, 6, 6))
	must(regress.Accept(t.Context(), r.Pool(), history.ByVersion, "a", script))(t)
	contains(t, fetch(t, open(t, r.Pool().Config().ConnString()).url+"/algorithms/regressions", http.StatusOK),
		"<h2>No regression</h2>", "a@2 was accepted", "&lt;script&gt;")
}

func TestARunsPageSaysHowToRepeatIt(t *testing.T) {
	r := withRuns(t, runtest.Run{Algorithm: "head", Params: `{"k": 9}`, Bound: 2, Iterations: 5}.Seeds(0),
		runtest.Run{Algorithm: "head", Version: "0"}.Seeds(5), runtest.Run{Algorithm: "head", Threads: 2}.Seeds(5))
	contains(t, fetch(t, r.url+"/runs/1", http.StatusOK), "colorbase replay 1<", "<code>k=9</code></div>", `<code>cycle=10</code> <span class="muted">default`)
	contains(t, fetch(t, r.url+"/runs/2", http.StatusOK), "it ran version 0 of head", "only the program that made the run knows")
	contains(t, fetch(t, r.url+"/runs/3", http.StatusOK), "it had 2 threads")
}

func (b tab) switchEfforts() {
	var runs [][]runtest.Run
	for i, name := range []string{"A", "B", "C", "C", "D", "E"} {
		runs = append(runs, runtest.Run{Algorithm: name, Budget: float64(1 + i/3)}.Seeds(5, 5))
	}
	b.do(chromedp.Navigate(withRuns(b, runs...).url + "/algorithms?effort=1s,+1+thread"))
	b.expect("#ranking tbody th", "A", "B", "C")
	b.enter("[name=effort]", "2s, 1 thread")
	b.load(click(".filters button"))
	b.expect("#ranking tbody th", "C", "D", "E")
	b.expect("#ranking tbody td:last-child", "too few instances to tell", "too few instances to tell", "")
	b.do(click("[value=D]"))
	b.load(click(".filters button"))
	b.expect("#ranking tbody th", "C", "E")

	// They are all equally fast.
	b.awaitText("#time-profile", "Every ratio is 1")
	if width := value[float64](b, `document.querySelector("#time-profile .plot-area .line").getBBox().width`); width < 99 {
		b.Errorf("a line spans %g%% of the plot", width)
	}
}

func (b tab) tellRunsApart() {
	like := runtest.Run{Instance: "DSJC125.5", Algorithm: "tabucol"}
	swept := like
	swept.Params = `{"k": 9}`
	r := withRuns(b, like.Seeds(5, 5), swept.Seeds(5), runtest.Run{Instance: "DSJC125.55"}.Seeds(5))
	pgtest.Exec(b, r.Pool(), failure, "out of cheese", 1)
	if err := r.Retract(b.Context(), []int64{1}, ""); err != nil {
		b.Fatal(err)
	}
	b.do(chromedp.Navigate(r.url + "/runs"))
	b.enter("[name=instance]", "dsjc125.5 ")
	b.load(click(".filters button"))
	rows := value[[]string](b, `[...document.querySelectorAll("#runs tbody tr")].map(row => row.innerText.replace(/\s+/g, " "))`)
	if len(rows) != 4 {
		b.Fatalf("the rows are %q", rows)
	}
	for i, want := range []string{"mine out of cheese 1 cold failed", "tabucol k=9 1 cold", "tabucol 2 cold", "tabucol retracted 1 cold"} {
		contains(b, rows[i], want)
	}
	b.enter("[name=instance]", "125")
	b.load(click(".filters button"))
	b.expect("#runs tbody th", "5", "4", "3", "2", "1")
}
