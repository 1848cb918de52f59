package web_test

import (
	"fmt"
	"mime"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/chromedp/chromedp"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/internal/app/web/page"
	"github.com/colorbase/colorbase/internal/app/web/staticsite"
	"github.com/colorbase/colorbase/internal/testkit/pgtest"
	"github.com/colorbase/colorbase/store"
)

// search looks for records as people type them, and downloads the rows that are shown.
func (b tab) search(start string, submit func()) {
	b.do(chromedp.Navigate(start))
	for typed, want := range map[string][]string{
		"ÉÉe": {strings.Repeat("é", 127) + "x"}, "G*1": {"g00001", "g00011"}, "g0001[!01]": {"g00012"}, "3FC4A06": {"queen6_6"}, "ｸﾞﾗﾌ": {"グラフ"},
	} {
		b.enter("[name=q]", " "+typed+" ")
		submit()
		b.expect(names, want...)
	}
	b.enter("[name=q]", "g0001?")
	submit()
	lines := strings.Split(b.download("#csv"), "\n")
	if len(lines) != 5 || !strings.HasPrefix(lines[0], "instance,vertices,") || !strings.HasPrefix(lines[3], "g00012,62,") {
		b.Errorf("the CSV of three rows is %q", lines)
	}
}

func (b tab) goBack(r registry) {
	b.do(chromedp.Navigate(r.url))
	for _, tag := range []string{"family3", "family4"} {
		b.enter("[name=tag]", tag)
		b.load(click(".filters button"))
	}
	b.do(chromedp.Evaluate[chromedp.Void](`history.back()`))
	b.await(`location.search.includes("family3") && document.querySelector("[name=tag]").value === "family3"`)
	b.expect(names, "g00003")
}

// findLabels searches a graph that its page lists and one that it does not, served and static.
func (b tab) findLabels() {
	r, dir := open(b, pgtest.URL(b)), b.TempDir()
	odd := map[string]string{"Art  History": "art history", "Room\u00a07": "room 7", "Cafe\u0301 Math": "café", "Women’s Größe": "women's grosse"}
	for name, vertices := range map[string]int{"Prüfungen": 10, "期末考试": 5001} {
		var labels []string
		for label := range odd {
			labels = append(labels, label)
		}
		slices.Sort(labels)
		for v := len(labels); v < vertices; v++ {
			labels = append(labels, fmt.Sprint("exam ", v))
		}
		entry := store.Entry{Name: name, Graph: must(graph.New(vertices, []graph.Edge{{U: 0, V: 1}}))(b), Labels: labels}
		pgtest.Exec(b, r.Pool(), `INSERT INTO colorings (instance_id, assignment) SELECT $1, array_agg(v % 2 + 1) FROM generate_series(0, $2 - 1) v`,
			must(r.Register(b.Context(), entry))(b).Instance.ID, vertices)
	}
	r.publish(b.T, dir, staticsite.Options{})
	for _, name := range []string{"Prüfungen", "期末考试"} {
		served := r.url + "/instances/" + url.PathEscape(name)
		for _, address := range []string{served, "file://" + dir + "/" + page.InstanceFile(name)} {
			b.do(chromedp.Navigate(address))
			for label, typed := range odd {
				b.enter("#classes [name=q]", typed)
				if address == served && name == "期末考试" {
					b.load(chromedp.Evaluate[chromedp.Void](`document.querySelector("#classes form").submit()`))
					b.expect("#classes li", label)
				} else {
					b.awaitText("#matches", "1 match")
					b.expect("#classes .match", label)
				}
			}
			if saved := value[string](b, `document.getElementById("workbook").download`); saved != name+".2-coloring.xlsx" {
				b.Errorf("%s saves its workbook as %s", address, saved)
			}
		}
		response := must(http.Get(served + "/graph.col"))(b) //nolint:bodyclose // closed below, which the wrapper hides
		response.Body.Close()
		if _, header, _ := mime.ParseMediaType(response.Header.Get("Content-Disposition")); header["filename"] != name+".col" {
			b.Errorf("the graph of %s comes as %v", name, header)
		}
	}
}
