package web_test

import (
	"html"
	"net/http"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/internal/app/web/page"
	"github.com/colorbase/colorbase/internal/app/web/staticsite"
	"github.com/colorbase/colorbase/internal/testkit/pgtest"
	"github.com/colorbase/colorbase/internal/testkit/prooftest"
	"github.com/colorbase/colorbase/store"
)

func TestThePageSaysWhyByLabel(t *testing.T) {
	for _, claim := range prooftest.True(t) {
		r := open(t, pgtest.URL(t))
		labels := make([]string, claim.Graph.Vertices())
		for v := range labels {
			labels[v] = script + strings.Repeat("!", v)
		}
		instance := must(r.Register(t.Context(), store.Entry{Name: "g", Graph: claim.Graph, Labels: labels}))(t).Instance
		contains(t, fetch(t, r.url+"/instances/g/proof.txt", http.StatusNotFound), "has no lower bound")
		must(r.SubmitBound(t.Context(), instance, claim.Bound))(t)

		vertices := claim.Vertices()
		var listed strings.Builder
		for _, v := range vertices {
			listed.WriteString(`<li class="name">` + html.EscapeString(labels[v]) + "</li>")
		}
		contains(t, fetch(t, r.url+"/instances/g", http.StatusOK),
			bound.Reason(claim.Kind(), claim.Colors, len(vertices)), `<ul class="labels">`+listed.String()+"</ul>")
		file := fetch(t, r.url+"/instances/g/proof.txt", http.StatusOK)
		if back := must(bound.Read(strings.NewReader(file)))(t); !reflect.DeepEqual(back, claim.Bound) {
			t.Errorf("%s: got %+v", claim.Name, back)
		}

		// The vertices of a certificate give away edges.
		dir := t.TempDir()
		r.publish(t, dir, staticsite.Options{NoGraphs: true})
		published := string(must(os.ReadFile(filepath.Join(dir, page.InstanceFile("g"))))(t))
		if !strings.Contains(published, "colors are needed") || strings.Contains(published, `class="labels"`) || strings.Contains(published, "proof.txt") {
			t.Errorf("%s, without graphs:\n%s", claim.Name, published)
		}
	}
}
