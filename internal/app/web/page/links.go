package page

import (
	"crypto/sha256"
	"fmt"
	"html/template"
	"net/url"
	"regexp"
	"strconv"
	"strings"

	"github.com/colorbase/colorbase/internal/app/queries"
	"github.com/colorbase/colorbase/internal/app/web/download"
)

// Segment returns an instance's name as one segment of a URL's path. Browsers
// and routers take ".", ".." and "/" for directions however they are escaped,
// so those get a "~" in front, as does a name that starts with one.
func Segment(name string) string {
	if name == "." || name == ".." || name == "/" || strings.HasPrefix(name, "~") {
		name = "~" + name
	}
	return url.PathEscape(name)
}

// Name returns the name that an unescaped [Segment] stands for.
func Name(segment string) string { return strings.TrimPrefix(segment, "~") }

var notInFileName = regexp.MustCompile(`[^a-z0-9_]+`)

// stem returns the start of an instance's file names. The hash keeps apart names
// that look alike or differ only in case. Dots go, since a web server may run a
// file that has ".php" anywhere in its name.
func stem(name string) string {
	const longest = 48
	readable := notInFileName.ReplaceAllString(strings.ToLower(name), "-")
	hash := sha256.Sum256([]byte(name))
	return strings.TrimPrefix(fmt.Sprintf("%s-%x", strings.Trim(readable[:min(len(readable), longest)], "-"), hash[:8]), "-")
}

// InstanceFile returns the path of an instance's page in a static site.
func InstanceFile(name string) string { return "instances/" + stem(name) + ".html" }

// DownloadFile returns the path of an instance's download in a static site.
func DownloadFile(name string, file download.File) string {
	return "files/" + stem(name) + "-" + string(file)
}

// RunFile returns the path of a run's page in a static site.
func RunFile(id int64) string { return fmt.Sprintf("runs/%d.html", id) }

// links makes the addresses on one page.
type links struct {
	root   string
	static bool
}

func (l links) funcs() template.FuncMap {
	return template.FuncMap{
		"static":      func() bool { return l.static },
		"at":          func(path string) string { return l.root + path },
		"sectionURL":  l.section,
		"instanceURL": l.instance,
		"fileURL":     l.file,
		"runURL":      l.run,
		"tagURL":      func(tag string) string { return l.section("records") + query("tag", tag) },
		"failuresURL": func(status queries.Status, algorithm string) string {
			return l.section("runs") + query("algorithm", algorithm, "status", string(status), "turns", "all")
		},
		"runsURL": func(instance, algorithm string) string {
			return l.section("runs") + query("instance", instance, "algorithm", algorithm, "turns", "all")
		},
	}
}

func (l links) section(name string) string {
	switch {
	case l.static && name == "records":
		return l.root + "index.html"
	case l.static:
		return l.root + name + ".html"
	case name == "records":
		return l.root
	}
	return l.root + name
}

func (l links) instance(name string) string {
	if l.static {
		return l.root + InstanceFile(name)
	}
	return l.root + "instances/" + Segment(name)
}

// file pins a coloring to the colors that the page shows, so that a record which
// falls meanwhile does not change the download.
func (l links) file(name string, file download.File, colors int) string {
	if l.static {
		return l.root + DownloadFile(name, file)
	}
	return l.instance(name) + "/" + string(file) + query("colors", unless(colors, 0))
}

func (l links) run(id int64) string {
	if l.static {
		return l.root + RunFile(id)
	}
	return fmt.Sprintf("%sruns/%d", l.root, id)
}

// query returns a query string of keys and values, without the empty values.
func query(pairs ...string) string {
	var parts []string
	for i := 0; i < len(pairs); i += 2 {
		if pairs[i+1] != "" {
			parts = append(parts, pairs[i]+"="+url.QueryEscape(pairs[i+1]))
		}
	}
	if parts == nil {
		return ""
	}
	return "?" + strings.Join(parts, "&")
}

// unless returns a number for a query string, or "" if it is the default.
func unless[T int | int64](n, usual T) string {
	if n == usual {
		return ""
	}
	return strconv.FormatInt(int64(n), 10)
}
