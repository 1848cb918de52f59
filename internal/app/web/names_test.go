package web_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io/fs"
	"net/http"
	"os"
	"strings"
	"testing"

	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/graph/generate"
	"github.com/colorbase/colorbase/internal/app/web/staticsite"
	"github.com/colorbase/colorbase/internal/testkit/pgtest"
	"github.com/colorbase/colorbase/internal/testkit/runtest"
	"github.com/colorbase/colorbase/store"
)

// twoTerms has one graph under the names autumn and spring, the latter in two revisions, and another
// under winter and a revision of summer. Each label starts with a word for its sheet.
func twoTerms(t *testing.T) registry {
	db := runtest.New(t)
	r := open(t, db.Pool().Config().ConnString())
	register := func(name, sheet, tag string, side int) store.Instance {
		g := must(generate.Queen(side, side))(t)
		labels := make([]string, g.Vertices())
		for v := range labels {
			labels[v] = fmt.Sprint(sheet, "-exam-", v)
		}
		return must(r.Register(t.Context(), store.Entry{Name: name, Graph: g, Labels: labels, Tags: []string{tag}, Replace: true}))(t).Instance
	}
	instance := register("autumn", "autumn", "private", 5)
	register("spring", "misspelt", "public", 5)
	register("spring", "spring", "public", 5)
	register("winter", "winter", "secret", 4)
	register("summer", "misspelt", "public", 4)
	register("summer", "summer", "public", 3)
	r.solve(t, instance, "2sdp")
	pgtest.Exec(t, r.Pool(), `INSERT INTO bounds (instance_id, clique) VALUES (1, '{1,2,3,4,5}')`)
	for _, name := range []string{"autumn", "winter"} {
		db.Register(name, must(r.Graph(t.Context(), must(r.Instance(t.Context(), name))(t)))(t))
		for _, algorithm := range []string{"a", "b"} {
			db.Add(runtest.Run{Instance: name, Algorithm: algorithm}.Seeds(9, 9, 9, 9, 9, 9, 9, 9)...)
			db.Add(runtest.Run{Instance: name, Algorithm: algorithm, Version: "2"}.Seeds(10, 10, 10, 10, 10, 10, 10, 10)...)
		}
	}
	return r
}

// everyByte returns the names and contents of all files, with those inside workbooks.
func everyByte(t *testing.T, files fs.FS) string {
	var all strings.Builder
	err := fs.WalkDir(files, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content := must(fs.ReadFile(files, path))(t)
		fmt.Fprintf(&all, "\n%s\n%s", path, content)
		if strings.HasSuffix(path, ".xlsx") {
			all.WriteString(everyByte(t, must(zip.NewReader(bytes.NewReader(content), int64(len(content))))(t)))
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return all.String()
}

func lacks(t *testing.T, text string, secrets ...string) {
	t.Helper()
	for _, secret := range secrets {
		if i := strings.Index(text, secret); i >= 0 {
			t.Errorf("%q shows in %q", secret, text[max(0, i-100):min(len(text), i+100)])
		}
	}
}

func TestASiteRevealsOnlyTheNamesThatWereSelected(t *testing.T) {
	r, dir := twoTerms(t), t.TempDir()
	r.publish(t, dir, staticsite.Options{})
	site := everyByte(t, os.DirFS(dir))
	contains(t, site, "autumn-exam-0", "spring-exam-0", "winter-exam-0", "summer-exam-0", ">private<")
	lacks(t, site, "misspelt", "spring@1", "summer@1")

	if outcome := r.publish(t, dir, staticsite.Options{Tag: "public"}); outcome.Instances != 2 || outcome.Withheld != nil {
		t.Errorf("published %+v", outcome)
	}
	site = everyByte(t, os.DirFS(dir))
	contains(t, site, "spring-exam-0", "summer-exam-0", "Record of spring", "Convergence on spring", ">worse<")
	lacks(t, site, "autumn", "private", "winter", "secret", "misspelt", "spring@1", "summer@1", "spring-1-", "summer-1-")
	crawlSite(t, dir)

	if err := r.Rename(t.Context(), "spring", "easter"); err != nil {
		t.Fatal(err)
	}
	r.publish(t, dir, staticsite.Options{Tag: "public"})
	lacks(t, everyByte(t, os.DirFS(dir)), "misspelt", "spring@1")

	// This is how an earlier release leaves its tags.
	pgtest.Exec(t, r.Pool(), `DELETE FROM name_tags`)
	if outcome := r.publish(t, dir, staticsite.Options{Tag: "public"}); fmt.Sprint(outcome.Withheld) != "[autumn winter]" {
		t.Errorf("published %+v", outcome)
	}
	lacks(t, everyByte(t, os.DirFS(dir)), "autumn-exam", "winter-exam", "spring", "easter", "private", "secret", "misspelt")
}

func TestAnOldTagRevealsNothingThatMayBeAnothers(t *testing.T) {
	db, dir := runtest.New(t), t.TempDir()
	r, g := open(t, db.Pool().Config().ConnString()), must(generate.Queen(1, 2))(t)
	register := func(name string, labels ...string) {
		must(r.Register(t.Context(), store.Entry{Name: name, Graph: g, Labels: labels, Relabel: true}))(t)
	}
	expect := func(withheld string) {
		t.Helper()
		if outcome := r.publish(t, dir, staticsite.Options{Tag: "public"}); fmt.Sprint(outcome.Withheld) != withheld {
			t.Errorf("published %+v", outcome)
		}
		lacks(t, everyByte(t, os.DirFS(dir)), "private", "Algebra")
	}
	register("autumn")
	register("spring")
	pgtest.Exec(t, r.Pool(), `UPDATE instances SET tags = '{private,public}'`)
	expect("[]")
	must(r.RetagName(t.Context(), "spring", []string{"new"}, nil))(t)
	register("autumn", "Algebra", "Biology")
	expect("[autumn]")
	if err := r.RemoveAlias(t.Context(), "spring"); err != nil {
		t.Fatal(err)
	}
	expect("[autumn]")
	register("spring")
	pgtest.Exec(t, r.Pool(), `DELETE FROM name_tags`)
	expect("[autumn]")

	register("spring", "Algebra", "Biology")
	must(r.Register(t.Context(), store.Entry{Name: "autumn", Graph: must(generate.Queen(1, 3))(t), Labels: []string{"a", "b", "private"}, Replace: true}))(t)
	r.publish(t, dir, staticsite.Options{Tag: "public"})
	lacks(t, everyByte(t, os.DirFS(dir)), "private")
}

func TestEverythingUnderANameHasItsLabels(t *testing.T) {
	r := twoTerms(t)
	for _, path := range []string{"/instances/spring", "/instances/spring/coloring.csv", "/instances/spring/graph.col", "/api/v1/instances/spring"} {
		body := fetch(t, r.url+path, http.StatusOK)
		contains(t, body, "spring-exam-0")
		lacks(t, body, "autumn-exam", "misspelt", "/autumn/", ">private<")
	}
	for _, query := range []string{"q=SPRING", "tag=public"} {
		contains(t, fetch(t, r.url+"/?"+query, http.StatusOK), `<a class="name" href="./instances/spring">`)
	}
	g := must(r.Graph(t.Context(), must(r.Instance(t.Context(), "spring"))(t)))(t)
	workbook := strings.NewReader(fetch(t, r.url+"/instances/spring/coloring.xlsx", http.StatusOK))
	if err := g.Verify(must(format.ReadColoring(workbook, g, must(r.Labels(t.Context(), "spring"))(t), format.ColoringOptions{}))(t).Coloring); err != nil {
		t.Error(err)
	}
}
