package web_test

import (
	"fmt"
	"html"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/internal/app/web/page"
	"github.com/colorbase/colorbase/internal/app/web/staticsite"
	"github.com/colorbase/colorbase/internal/testkit/pgtest"
	"github.com/colorbase/colorbase/store"
)

func TestTheInstancePageLeadsWithTheAnswer(t *testing.T) {
	r := open(t, pgtest.URL(t))
	revise := func(vertices int) store.Instance {
		labels := make([]string, vertices)
		for v := range labels {
			labels[v] = fmt.Sprint(script, "Épreuve ", v)
		}
		g := must(graph.New(vertices, []graph.Edge{{U: 0, V: 1}, {U: 1, V: 2}}))(t)
		instance := must(r.Register(t.Context(), store.Entry{Name: "exams", Graph: g, Labels: labels, Replace: true}))(t).Instance
		pgtest.Exec(t, r.Pool(), `INSERT INTO colorings (instance_id, assignment)
			SELECT $1, array_agg(v % 2 + 1) FROM generate_series(0, $2 - 1) v`, instance.ID, vertices)
		return instance
	}
	item := func(v int) string {
		return `<li class="name">` + html.EscapeString(fmt.Sprint(script, "Épreuve ", v)) + "</li>"
	}

	if err := r.Cite(t.Context(), revise(4), store.Citation{Colors: 2, Optimal: true, Source: "us"}); err != nil {
		t.Fatal(err)
	}
	contains(t, fetch(t, r.url+"/instances/exams", http.StatusOK), item(0)+item(2), item(1)+item(3), "(from 0 to 2, median&nbsp;1; 1&nbsp;isolated)")
	contains(t, fetch(t, r.url, http.StatusOK), `title="Reported optimal"`)

	revise(6000)
	contains(t, fetch(t, r.url+"/instances/exams", http.StatusOK), "too many vertices to list", `href="../instances/exams@1"`)
	contains(t, fetch(t, r.url+"/instances/exams?q=%C3%A9preuve+599", http.StatusOK), "11 matches", item(599)+item(5991))
	if front := fetch(t, r.url, http.StatusOK); strings.Contains(front, `title="Reported optimal"`) {
		t.Error("a graph without a citation is marked")
	}
}

func TestASiteSaysWhoseItIs(t *testing.T) {
	r, dir := open(t, pgtest.URL(t)), t.TempDir()
	for contact, want := range map[string]string{
		"Lab <lab@example.org>": `<a href="mailto:lab@example.org">`,
		"https://example.org/a": `<a href="https://example.org/a">`,
		"javascript:alert(1)":   "Contact: javascript:alert(1)</p>",
	} {
		r.publish(t, dir, staticsite.Options{About: page.About{Description: "about" + script, Contact: contact, Cite: "@misc" + script}})
		contains(t, string(must(os.ReadFile(filepath.Join(dir, "index.html")))(t)), want, html.EscapeString("about"+script), html.EscapeString("@misc"+script))
	}
}
