package web_test

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	cdppage "github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/google/go-cmp/cmp"

	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/app/web/staticsite"
	"github.com/colorbase/colorbase/internal/base/text"
	"github.com/colorbase/colorbase/internal/testkit/pgtest"
)

// tab is a page in headless Chromium.
type tab struct {
	*testing.T
	ctx       context.Context
	downloads string
}

func startBrowser(t *testing.T) tab {
	var path string
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if found, err := exec.LookPath(name); err == nil && path == "" {
			path = found
		}
	}
	if path == "" {
		t.Fatal(`no chromium on PATH; "make test" installs it`)
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU, chromedp.WindowSize(1280, 900),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	b := tab{t, ctx, t.TempDir()}
	must(chromedp.Call(ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{
		Behavior: browser.SetDownloadBehaviorBehaviorAllowAndName, DownloadPath: b.downloads, EventsEnabled: new(true),
	}))(t)

	// A script that fails, or whatever the content security policy blocks, shows here.
	listening, stop := context.WithCancel(ctx)
	messages, heard := chromedp.Console(listening), make(chan struct{})
	go func() {
		defer close(heard)
		for message, err := range messages {
			if err == nil && !strings.Contains(fmt.Sprint(message), "status of 50") { // as an outage must give
				t.Errorf("the browser's console: %s", message)
			}
		}
	}()
	t.Cleanup(func() { stop(); <-heard })
	return b
}

func (b tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.Fatal(err)
	}
}

// load does something that leads to another page, and waits for that.
func (b tab) load(step chromedp.Action[chromedp.Void]) {
	b.Helper()
	must(chromedp.Run(b.ctx, chromedp.WaitEvent(cdppage.LoadEventFired, nil, step)))(b)
}

func click(selector string) chromedp.Action[chromedp.Void] {
	return chromedp.Evaluate[chromedp.Void](fmt.Sprintf(`document.querySelector(%q).click()`, selector))
}

func (b tab) texts(selector string) []string {
	b.Helper()
	return must(chromedp.Run(b.ctx, chromedp.Evaluate[[]string](
		fmt.Sprintf(`[...document.querySelectorAll(%q)].map(e => e.textContent)`, selector))))(b)
}

func (b tab) expect(selector string, want ...string) {
	b.Helper()
	if diff := cmp.Diff(want, b.texts(selector)); diff != "" {
		b.Errorf("%s:\n%s", selector, diff)
	}
}

// value returns that of an expression.
func value[T any](b tab, expression string) T {
	b.Helper()
	return must(chromedp.Run(b.ctx, chromedp.Evaluate[T](expression)))(b)
}

// await waits until an expression is true, across reloads.
func (b tab) await(expression string) {
	b.Helper()
	for b.ctx.Err() == nil {
		if holds, err := chromedp.Run(b.ctx, chromedp.Evaluate[bool]("Boolean("+expression+")")); err == nil && holds {
			return
		}
		time.Sleep(50 * time.Millisecond)
	}
	b.Fatalf("gave up waiting for %s", expression)
}

func (b tab) awaitText(selector, want string) {
	b.Helper()
	b.await(fmt.Sprintf(`document.querySelector(%q)?.innerText.includes(%q)`, selector, want))
}

// enter puts text in a field, as pasting it does.
func (b tab) enter(selector, text string) {
	b.Helper()
	value[bool](b, fmt.Sprintf(`Object.assign(document.querySelector(%q), {value: %q}).dispatchEvent(new Event("input"))`, selector, text))
}

// download follows a link to a text file. From a folder, Chromium shows the file
// in place of saving it.
func (b tab) download(selector string) string {
	b.Helper()
	if value[string](b, fmt.Sprintf(`document.querySelector(%q).protocol`, selector)) == "file:" {
		b.load(click(selector))
		return b.texts("body")[0]
	}
	done := must(chromedp.Run(b.ctx, chromedp.WaitEvent(browser.DownloadProgress, func(e browser.EventDownloadProgress) bool {
		return e.State != browser.DownloadProgressStateInProgress
	}, chromedp.Click(chromedp.CSS(selector)))))(b)
	return string(must(os.ReadFile(filepath.Join(b.downloads, done.GUID)))(b))
}

// verify fails the test unless a file holds a proper coloring of an instance with
// so many colors.
func verify(t *testing.T, r registry, name, file string, colors int) {
	t.Helper()
	g := must(r.Graph(t.Context(), must(r.Instance(t.Context(), name))(t)))(t)
	coloring := must(format.ReadColoring(strings.NewReader(file), g, nil, format.ColoringOptions{Layout: format.ListLayout}))(t).Coloring
	if err := g.Verify(coloring); err != nil || coloring.Colors() != colors {
		t.Errorf("the download for %q has %d colors, want %d; verdict: %v", name, coloring.Colors(), colors, err)
	}
}

const names = "#records tbody a.name"

func TestInTheBrowser(t *testing.T) {
	t.Parallel()
	r, dir := full(t), filepath.Join(t.TempDir(), "a lab's page")
	r.publish(t, dir, staticsite.Options{})
	b := startBrowser(t)
	run := func(name string, test func(tab)) {
		t.Run(name, func(t *testing.T) {
			ctx, cancel := context.WithTimeout(b.ctx, time.Minute)
			defer cancel()
			test(tab{t, ctx, b.downloads})
		})
	}
	static := "file://" + dir + "/index.html"
	run("served records", func(b tab) { b.browseRecords(r, r.url, b.load) })
	run("static records", func(b tab) { b.browseRecords(r, static, func(step chromedp.Action[chromedp.Void]) { b.do(step) }) })
	run("served names", func(b tab) { b.openOddNames(r, r.url) })
	run("static names", func(b tab) { b.openOddNames(r, static) })
	run("activity", tab.watchActivity)
	run("served search", func(b tab) { b.search(r.url, func() { b.load(click(".filters button")) }) })
	run("static search", func(b tab) { b.search(static, func() {}) })
	run("back", func(b tab) { b.goBack(r) })
	run("labels", tab.findLabels)
	run("efforts", tab.switchEfforts)
	run("runs", tab.tellRunsApart)
	run("phone", func(b tab) { b.fitAPhone(r) })
}

// browseRecords searches, sorts and filters by keyboard, then opens an instance.
// Submit takes a step that changes the list.
func (b tab) browseRecords(r registry, start string, submit func(chromedp.Action[chromedp.Void])) {
	press := func(selector, keys string) chromedp.Action[chromedp.Void] {
		return chromedp.Steps(chromedp.Focus(chromedp.CSS(selector)), chromedp.KeyEvent(keys))
	}
	b.do(chromedp.Navigate(start))
	submit(press("[name=q]", "G0001"+kb.Enter))
	b.expect(names, "g00010", "g00011", "g00012")
	submit(press("[data-sort=vertices]", kb.Enter))
	submit(press("[data-sort=vertices]", kb.Enter))
	b.expect(names, "g00012", "g00011", "g00010")
	b.expect("[aria-sort=descending]", "Vertices")
	b.do(press("[name=tag]", "family1"))
	submit(press("[name=q]", kb.Enter))
	b.expect(names, "g00011")

	b.do(chromedp.Navigate(start + "?state=closed&sort=-colors"))
	b.expect(names, pgtest.Value[[]string](b, r.Pool(), `SELECT array_agg(instance ORDER BY colors DESC, instance) FROM best_results WHERE optimal`)...)
	b.do(chromedp.Navigate(start + "?q=chess"))
	b.load(press(`#records tbody a[href*="hess"]`, kb.Enter))
	b.do(press("#classes [name=q]", "36"))
	b.expect("#classes tr:not([hidden]) .match", "36")
	if rows := b.texts("#classes tbody tr:not([hidden])"); len(rows) != 1 {
		b.Errorf("the search leaves the classes %q", rows)
	}
	b.checkInstance(r, "Chess")
}

// checkInstance holds the open page and its download against the database.
func (b tab) checkInstance(r registry, name string) {
	b.Helper()
	colors := pgtest.Value[int](b, r.Pool(), `SELECT colors FROM best_results WHERE $1 = ANY (instance || aliases)`, name)
	b.expect("h1", text.Terminal(name))
	b.expect("#best", fmt.Sprint(colors))
	if sectors := len(b.texts(".sectors path")); sectors != colors {
		b.Errorf("the circle of %q has %d sectors for %d colors", name, sectors, colors)
	}
	verify(b.T, r, name, b.download("#coloring"), colors)
}

func (b tab) openOddNames(r registry, start string) {
	b.do(chromedp.Navigate(start + "?tag=odd"))
	links := must(chromedp.Run(b.ctx, chromedp.Evaluate[map[string]string](
		`Object.fromEntries([...document.querySelectorAll("`+names+`")].map(a => [a.textContent, a.href]))`)))(b)
	// The crawls cover the other names; these are the ones that a browser rewrites.
	for _, name := range []string{script, "a/b c", "..", "/", `50% "off"?#&=+\`} {
		b.do(chromedp.Navigate(links[name]))
		b.checkInstance(r, name)
	}
}

func (b tab) watchActivity() {
	r := small(b.T, pgtest.URL(b))
	b.do(chromedp.Navigate(r.url + "/activity"))
	contains(b, b.texts("#live")[0], "No daemon is running")
	startWork(b.T, r.Pool())
	b.do(chromedp.WaitReady(chromedp.CSS("#running")))
	b.expect("#running a.name", "g00001")
	b.do(click("#pause"))
	b.expect("#freshness", "Paused")
	b.do(chromedp.Navigate("about:blank"))
}

func (b tab) fitAPhone(r registry) {
	b.do(chromedp.EmulateViewport(360, 700))
	longest := strings.Repeat("é", 127) + "x"
	paths := []string{"/", "/instances/g00001", "/instances/" + longest, "/runs", "/runs/1", "/algorithms", "/algorithms/regressions", "/activity"}
	for _, path := range paths {
		b.do(chromedp.Navigate(r.url + path))
		if over := must(chromedp.Run(b.ctx, chromedp.Evaluate[int](`document.documentElement.scrollWidth - innerWidth`)))(b); over > 0 {
			b.Errorf("%s is %d pixels wider than the screen", path, over)
		}
	}
	b.do(chromedp.Navigate(r.url + "/algorithms/regressions"))
	b.awaitText("#changes tbody tr", "1 → 2")
	const countCut = `[...document.querySelectorAll("#changes b, #changes .muted")].filter(e => e.getBoundingClientRect().right > innerWidth - 12).length`
	if cut := value[int](b, countCut); cut > 0 {
		b.Errorf("%d figures of the regressions are cut off", cut)
	}
}
