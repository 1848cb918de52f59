// Package page turns the record book into HTML, for the server and for the
// static site alike.
package page

import (
	"embed"
	"html/template"
	"io"
	"strings"
	"sync"
	"time"

	"github.com/colorbase/colorbase/internal/base/buildinfo"
)

//go:embed templates
var templates embed.FS

// Assets holds the style sheets, the scripts and the icon, under "assets".
//
//go:embed assets
var Assets embed.FS

// ServedOnly are the assets that a static site has no use for.
var ServedOnly = []string{"forms.js", "live.js"}

// DefaultTitle names a site that has no name of its own.
const DefaultTitle = "Colorbase"

// Page is the content of one page.
type Page interface{ head() head }

type head struct {
	Template string
	Title    string
	Section  string // the entry of the menu that it belongs to
	API      string // the path of the same data as JSON
}

// Site is a set of pages that link to each other. All links are relative, so a
// site works below any path and from a folder. It is safe for concurrent use.
type Site struct {
	Title  string
	About  About
	Static bool // the pages are files, with no server behind them

	mu     sync.Mutex
	parsed map[templateKey]*template.Template
}

type templateKey struct {
	name  string
	links links
}

// Render writes the page that lives at a path below the site's root, escaped as
// in a URL.
func (s *Site) Render(w io.Writer, path string, p Page) error {
	h := p.head()
	t, err := s.template(templateKey{h.Template, links{rootFrom(path), s.Static}})
	if err != nil {
		return err
	}
	return t.Execute(w, struct {
		head
		Page          Page
		Site, Version string
		About         About
		Now           time.Time
	}{h, p, s.Title, buildinfo.Version(), s.About, time.Now()})
}

// rootFrom returns the way back from a path to the root. Only a mistyped address
// lies deeper than the pages do, and it must not cost a template for each depth.
func rootFrom(path string) string {
	const deepest = 3
	switch depth := strings.Count(strings.TrimPrefix(path, "/"), "/"); {
	case depth == 0:
		return "./"
	case depth <= deepest:
		return strings.Repeat("../", depth)
	}
	return "/"
}

func (s *Site) template(key templateKey) (*template.Template, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if t, ok := s.parsed[key]; ok {
		return t, nil
	}
	t, err := template.New("layout.html").Funcs(formats).Funcs(key.links.funcs()).
		ParseFS(templates, "templates/layout.html", "templates/parts.html", "templates/charts.html", "templates/"+key.name+".html")
	if err != nil {
		return nil, err
	}
	if s.parsed == nil {
		s.parsed = map[templateKey]*template.Template{}
	}
	s.parsed[key] = t
	return t, nil
}

// Problem is the page for a request that has no answer.
type Problem struct {
	Status int
	Title  string
	Cause  string
	Since  time.Time // when the database went away, if that is the cause
}

func (p Problem) head() head { return head{Template: "problem", Title: p.Title} }
