package web_test

import (
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/jackc/pgx/v5/pgconn"

	"github.com/colorbase/colorbase/internal/testkit/pgtest"
)

// failure adds some failed runs with an error.
const failure = `INSERT INTO runs (instance_id, algorithm, solver_version, seed, threads, build_revision, host, cpu_model, status, error, ended_at)
	SELECT 1, 'mine', '1', seed, 1, '', '', '', 'failed', replace($1, '#', seed::text), now() FROM generate_series(1, $2::int) seed`

// gate is a way to a database that passes nothing on while it is locked.
type gate struct {
	sync.RWMutex
	url string
}

type gated struct {
	*gate
	to io.Writer
}

func (g gated) Write(p []byte) (int, error) {
	g.RLock()
	defer g.RUnlock()
	return g.to.Write(p)
}

func newGate(t *testing.T, databaseURL string) *gate {
	config, listener := must(pgconn.ParseConfig(databaseURL))(t), must(net.Listen("tcp", "127.0.0.1:0"))(t)
	t.Cleanup(func() { listener.Close() })
	g := &gate{url: fmt.Sprintf("postgres://%s@%s/%s?sslmode=disable", url.UserPassword(config.User, config.Password), listener.Addr(), config.Database)}
	go func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			network, address := pgconn.NetworkAddress(config.Host, config.Port)
			server, err := net.Dial(network, address)
			if err != nil {
				client.Close()
				continue
			}
			pass := func(from, to net.Conn) {
				_, _ = io.Copy(gated{g, to}, from)
				to.Close()
			}
			go pass(client, server)
			go pass(server, client)
		}
	}()
	return g
}

// behindProxy returns an address with a path at which a dashboard answers, unless down is set.
func behindProxy(t *testing.T, r registry, down *atomic.Bool) string {
	proxy := httputil.NewSingleHostReverseProxy(must(url.Parse(r.url))(t))
	server := httptest.NewServer(http.StripPrefix("/lab/colors", http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if down.Load() {
			http.Error(w, "bad gateway", http.StatusBadGateway)
			return
		}
		r.Header.Set("X-Forwarded-Prefix", "/lab/colors")
		proxy.ServeHTTP(w, r)
	})))
	t.Cleanup(server.Close)
	return server.URL + "/lab/colors/"
}

func TestLinksStayBelowAProxysPrefix(t *testing.T) {
	r := small(t, pgtest.URL(t))
	pgtest.Exec(t, r.Pool(), failure, "out of cheese", 1)
	root := behindProxy(t, r, new(atomic.Bool))
	bodies := crawl(t, root, "", func(u *url.URL) bool { return len(u.RawQuery) < 30 })
	for _, path := range []string{"activity", "runs/1", "instances/g00001/graph.col", "algorithms/regressions", "assets/live.js", "api/v1/activity"} {
		if bodies[root+path] == "" {
			t.Errorf("no link leads to %s", path)
		}
	}
	// The next page of a list is found by the same path.
	next := fetchJSON[struct{ Next string }](t, root+"api/v1/runs?limit=1").Next
	contains(t, fetch(t, must(must(url.Parse(root+"api/v1/runs"))(t).Parse(next))(t).String(), http.StatusOK), `"run_id":60,`)
}

func TestTheActivityPageSaysWhatHasStopped(t *testing.T) {
	t.Parallel()
	databaseURL, down := pgtest.URL(t), new(atomic.Bool)
	db, way := small(t, databaseURL), newGate(t, databaseURL)
	startWork(t, db.Pool())
	root, b := behindProxy(t, open(t, way.url), down), startBrowser(t)
	b.do(chromedp.Navigate(root + "activity"))
	b.awaitText("#live h2", "Running now")

	func() {
		way.Lock()
		defer way.Unlock()
		b.awaitText("#notice", "The database has not answered since 20")
		b.expect("[data-stale]", "Last seen running")
		b.do(chromedp.Reload())
		b.awaitText("#cause", "The database has not answered since 20")
	}()
	b.awaitText("#live h2", "Running now")

	down.Store(true)
	b.awaitText("#notice", "The server of this page")
	pgtest.Exec(t, db.Pool(), `UPDATE workers SET heartbeat_at = now() - interval '1 hour'`)
	down.Store(false)
	b.awaitText("#live .notice", "The daemon on busy-host, pid 7, has been silent since 20")
	b.await(`document.getElementById("notice").hidden`)
	pgtest.Exec(t, db.Pool(), `DELETE FROM workers`)
	b.awaitText("#stopped", "The last daemon stopped at 20")
	b.expect("#failure-totals a", "0 runs failed", "2 lost")
}

func TestPagesRefreshInPlace(t *testing.T) {
	t.Parallel()
	r, b := small(t, pgtest.URL(t)), startBrowser(t)
	startWork(t, r.Pool())
	pgtest.Exec(t, r.Pool(), failure, "mine crashed (exit status 1); its stderr ends: Traceback (most recent call last):\n"+
		"  File \"/a/long/way/to/a/solver/that/fills/well/over/a/hundred/and/twenty/characters.py\", line 3\nKeyError: 'colors'", 1)
	b.do(chromedp.Navigate(r.url + "/activity"))
	b.do(click("#failures summary"), chromedp.Evaluate[chromedp.Void](`window.link = document.querySelector("#failures a"); link.focus();
		getSelection().selectAllChildren(document.querySelector("#running tbody tr")); window.chosen = String(getSelection())`))

	pgtest.Exec(t, r.Pool(), failure, "mine ran out of memory after # MB", 40)
	b.awaitText("#failure-totals", "41 runs failed and 1 lost, of 3 causes")
	b.expect("#failures b", "40", "1", "1")
	b.expect("#failures div.name", "mine ran out of memory after 40 MB", "mine crashed (exit status 1): KeyError: 'colors'", "its process died or fell silent")
	const undisturbed = `document.activeElement === link && chosen.includes("g00001") && String(getSelection()) === chosen &&
		document.querySelector("details").open`
	if !value[bool](b, undisturbed) {
		t.Error("a refresh has lost the focus, the selection or what was unfolded")
	}
	b.load(click(`#failures tr:nth-child(2) a[href*="runs/"]`))
	b.awaitText("pre.failure", "last):\n  File")

	running := pgtest.Value[string](t, r.Pool(), `SELECT id::text FROM runs WHERE worker_id = 'alive'`)
	b.do(chromedp.Navigate(r.url + "/runs/" + running))
	b.awaitText("#replay", "it is still running")
	pgtest.Exec(t, r.Pool(), `UPDATE runs SET status = 'interrupted', ended_at = now() WHERE worker_id = 'alive'`)
	b.awaitText(".lede", "interrupted")
	b.await(`document.querySelector(".refresh").hidden`)
}
