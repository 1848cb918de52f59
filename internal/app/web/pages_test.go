package web_test

import (
	"html"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"github.com/colorbase/colorbase/internal/testkit/pgtest"
)

var (
	linkPattern = regexp.MustCompile(`(?:href|src|action)="([^"]*)"`)
	lastNumber  = regexp.MustCompile(`\d+$`)
)

// crawl follows the links from a page, and returns each body by URL. All must
// answer, stay below root, and keep users' text out of the markup.
func crawl(t *testing.T, root, start string, follow func(*url.URL) bool) map[string]string {
	bodies := map[string]string{root + start: ""}
	for queue := []string{root + start}; len(queue) > 0; queue = queue[1:] {
		body := fetch(t, queue[0], http.StatusOK)
		bodies[queue[0]] = body
		if !strings.HasPrefix(body, "<!doctype html>") {
			continue
		}
		for _, leak := range []string{script, "ZgotmplZ", "&lt;nil&gt;", "%!", "\a", "\u202e"} {
			// A form must send a tag or a name back as it is.
			if strings.Contains(regexp.MustCompile(`(value|data-record|data-csv)="[^"]*"`).ReplaceAllString(body, ""), leak) {
				t.Errorf("%s shows %q", queue[0], leak)
			}
		}
		for _, match := range linkPattern.FindAllStringSubmatch(body, -1) {
			target := must(must(url.Parse(queue[0]))(t).Parse(html.UnescapeString(match[1])))(t)
			target.Fragment = ""
			if !strings.HasPrefix(target.String(), root) {
				t.Errorf("%s leads away to %s", queue[0], target)
			} else if _, seen := bodies[target.String()]; !seen && follow(target) {
				bodies[target.String()], queue = "", append(queue, target.String())
			}
		}
	}
	return bodies
}

func TestEveryLinkWorks(t *testing.T) {
	r := full(t)
	// The seeded instances and runs are alike, so a few stand for all. One alias has a page too.
	met := map[string]int{}
	bodies := crawl(t, r.url+"/", "", func(u *url.URL) bool {
		kind := lastNumber.ReplaceAllString(u.Path, "")
		met[kind]++
		return met[kind] <= 12 && (u.RawQuery == "" || met[kind] <= 4) && !strings.Contains(u.Path, "g0001")
	})
	pages := 0
	for address := range bodies {
		if rest, ok := strings.CutPrefix(address, r.url+"/instances/"); ok && !strings.Contains(rest, "/") {
			pages++
		}
	}
	if want := len(oddNames) + listed - 2; pages != want {
		t.Errorf("reached %d instances, want %d", pages, want)
	}
}

func TestPagesShowTheirData(t *testing.T) {
	r := full(t)
	run := pgtest.Value[string](t, r.Pool(), `SELECT run_id::text FROM run_history WHERE instance = $1`, script)
	for path, wants := range map[string][]string{
		"/?limit=10&page=2":            {"11–20 of 30 graphs", `rel="prev"`, `rel="next"`},
		"/?limit=10&page=99":           {"21–30 of 30 graphs"},
		"/?q=%25_":                     {"No graph matches"},
		"/?state=archived":             {">retired<", "1 graph<"},
		"/instances/unsolved":          {"colorbase solve unsolved"},
		"/instances/g00001":            {"sorted around the circle by color", "All 100 runs", "From a cold start", "certified by a clique"},
		"/runs/" + run:                 {"&lt;script&gt;alert(1)&lt;/script&gt;=1", "No command can repeat", "set a record", "Convergence", "900 ms"},
		"/runs?instance=none":          {"no instance is named", `name="instance" value="none"`},
		"/runs?algorithm=none":         {"No run matches"},
		"/algorithms?limit=5":          {"on the 12 graphs", "Performance profile: colors", "Performance profile: time", "1–5 of 12 graphs"},
		"/algorithms?tag=family1":      {"on the 2 graphs"},
		"/algorithms?tag=none":         {"Nothing to compare yet"},
		"/algorithms?algorithm=head":   {`value="head" checked`, `value="2sdp">`},
		"/algorithms/regressions":      {`worse</span></td>`, ">tabucol <", "all 12"},
		"/records.csv?tag=board":       {"instance,vertices,edges,", "\nqueen6_6,36,290,3fc4a06f"},
		"/instances/Case/graph.col":    {"p edge 27 "},
		"/instances/case/graph.col":    {"p edge 28 "},
		"/instances/case/coloring.csv": {"vertex,color\n'=" + script + ",1\n"},
		"/instances/g00001/clique.txt": {"1\n2\n3\n4\n5\n"},
		"/instances/Chess": {
			">Chess</h1>", " rounding cuts the circle", `class="cuts equal"`, "the other rounding gives",
			"Sector against piercing", "Record over time", "gc_instances",
		},
	} {
		t.Run(path, func(t *testing.T) { contains(t, fetch(t, r.url+path, http.StatusOK), wants...) })
	}
}

func TestEmptyPagesSayWhatToDo(t *testing.T) {
	r := open(t, pgtest.URL(t))
	for path, want := range map[string]string{
		"/": "colorbase demo", "/runs": "colorbase daemon --once", "/activity": "No daemon is running",
		"/algorithms": "colorbase bench", "/algorithms/regressions": "colorbase bench",
		"/api/v1/records": `{"items":[],"next":null,"total":0}`, "/api/v1/runs": `{"items":[],"next":null}`,
		"/api/v1/activity": `"workers":[],"running":[],"schedules":[]`,
	} {
		contains(t, fetch(t, r.url+path, http.StatusOK), want)
	}
}

func TestBadRequestsNameTheCause(t *testing.T) {
	r := full(t)
	for _, c := range []struct {
		path   string
		status int
		cause  string
	}{
		{"/?sort=seed", 400, "sort is one of [instance vertices"},
		{"/?state=shut", 400, "state is one of [open closed archived]"},
		{"/?page=0", 400, "page is a whole number from 1"},
		{"/?page=99999999999999999999", 400, "page is a whole number from 1"},
		{"/?q=%00", 400, "q holds a NUL"},
		{"/?q=%zz", 400, "the query string is not valid"},
		{"/algorithms?tag=%ff", 400, "tag holds a NUL or is not UTF-8"},
		{"/algorithms/regressions?by=day", 400, "by is one of [version revision]"},
		{"/instances/%ff", 400, "not UTF-8"},
		{"/instances/nothing", 404, "no instance is named"},
		{"/instances/unsolved/coloring.txt", 404, "has no coloring yet"},
		{"/instances/unsolved/clique.txt", 404, "has no clique"},
		{"/instances/queen6_6/coloring.txt?colors=2", 404, "never stood at 2 colors"},
		{"/instances/queen6_6/other", 404, "choose from [coloring.txt"},
		{"/runs/0", 404, "no run has the number 0"},
		{"/runs/first", 404, "runs go by number"},
		{"/assets/none.css", 404, "no page has this address"},
		{"/a/b/c/d/e/f", 404, `href="/assets/style.css"`},
		{"/api/v1/runs?limit=1001", 400, `{"error":"limit is a whole number from 1 to 1000`},
		{"/api/v1/runs?algoritm=ig", 400, "takes [instance algorithm status before limit turns]"},
		{"/api/v1/improvements?instance=nothing", 404, `{"error":"no instance is named`},
		{"/api/v2/records", 404, `{"error":"no such endpoint`},
	} {
		contains(t, fetch(t, r.url+c.path, c.status), c.cause)
	}
	response := must(http.Post(r.url+"/api/v1/records", "", nil))(t) //nolint:bodyclose // closed below, which the wrapper hides
	response.Body.Close()
	if response.StatusCode != http.StatusMethodNotAllowed {
		t.Errorf("a POST got status %d", response.StatusCode)
	}
	contains(t, response.Header.Get("Content-Security-Policy"), "default-src 'none'")
}

func TestAnEarlierRecordCanBeDownloaded(t *testing.T) {
	r := full(t)
	verify(t, r, "g00001", fetch(t, r.url+"/instances/g00001/coloring.txt?colors=25", http.StatusOK), 25)
}

func TestPagesDoNotFlatter(t *testing.T) {
	r := small(t, pgtest.URL(t))
	pgtest.Exec(t, r.Pool(), `INSERT INTO citations (sha256, colors, citation)
			SELECT sha256, colors + worse, 'a paper' FROM best_results, unnest('{-1,2}'::int[]) worse WHERE instance_id = 1 ORDER BY worse;
		INSERT INTO runs (instance_id, schedule, algorithm, solver_version, seed, threads, build_revision, host, cpu_model, status, error)
		VALUES (1, 'auto', 'auto', '1', 1, 1, '', '', '', 'failed', 'no such program')`)
	if err := r.Retract(t.Context(), []int64{1}, ""); err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]string{
		"/":                 "Better than published</dt><dd>0<",
		"/instances/g00001": "another citation has",
		"/activity":         "failing on 1<",
		"/api/v1/activity":  `"last_error":"no such program"`,
		"/runs/1":           ">retracted<",
	} {
		contains(t, fetch(t, r.url+path, http.StatusOK), want)
	}
}
