package web_test

import (
	"io/fs"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/colorbase/colorbase/internal/app/web/staticsite"
)

// crawlSite serves a site's parent folder, so that the site lies below a path.
func crawlSite(t *testing.T, dir string) map[string]string {
	server := httptest.NewServer(http.FileServer(http.Dir(filepath.Dir(dir))))
	defer server.Close()
	return crawl(t, server.URL+"/"+filepath.Base(dir)+"/", "index.html", func(u *url.URL) bool { return u.RawQuery == "" })
}

func TestTheStaticSiteIsWholeAndCanBeNarrowed(t *testing.T) {
	r, dir := full(t), filepath.Join(t.TempDir(), "book")
	outcome := r.publish(t, dir, staticsite.Options{Title: script})
	if outcome.Instances != listed+len(oddNames) {
		t.Errorf("published %d instances", outcome.Instances)
	}
	if reached := len(crawlSite(t, dir)); reached != outcome.Written {
		t.Errorf("links reach %d of %d files", reached, outcome.Written)
	}
	portable := regexp.MustCompile(`^[a-z0-9_/-]{1,100}(\.[a-z]+)?$`)
	err := fs.WalkDir(os.DirFS(dir), ".", func(path string, _ fs.DirEntry, err error) error {
		if path != "." && path != ".colorbase-manifest" && !portable.MatchString(path) {
			t.Errorf("%q is not a name for every file system", path)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}

	narrowed := r.publish(t, dir, staticsite.Options{Tag: "board", NoGraphs: true})
	if narrowed.Instances != 1 || narrowed.Removed != outcome.Written-narrowed.Written {
		t.Errorf("after %+v came %+v", outcome, narrowed)
	}
	for address, body := range crawlSite(t, dir) {
		for _, private := range []string{"private", "g00001", "family1", "p edge", "The chords"} {
			if strings.Contains(body, private) {
				t.Errorf("%s gives away %q", address, private)
			}
		}
	}

	if _, err := staticsite.Publish(t.Context(), r.db, dir, staticsite.Options{Tag: "typo"}); err == nil {
		t.Error("a mistyped tag emptied the site")
	}
}
