// Package web serves the record book: the dashboard's pages, their downloads and
// the JSON API. docs/dashboard.md lists the routes, which are promised for good.
package web

import (
	"log/slog"
	"net/http"

	"github.com/klauspost/compress/gzhttp"

	"github.com/colorbase/colorbase/internal/web/book"
	"github.com/colorbase/colorbase/internal/web/page"
)

type server struct {
	book *book.Book
	site *page.Site
	log  *slog.Logger
}

// Handler returns the dashboard and the API, to be mounted at "/".
func Handler(b *book.Book, log *slog.Logger) http.Handler {
	s := &server{book: b, site: &page.Site{Title: page.DefaultTitle}, log: log}
	mux := http.NewServeMux()
	mux.Handle("/{$}", s.page(recordsPage))
	mux.Handle("/records.csv", s.answer(recordsCSV, s.problemPage))
	mux.Handle("/instances/{name}", s.page(instancePage))
	mux.Handle("/instances/{name}/{file}", s.answer(instanceFile, s.problemPage))
	mux.Handle("/runs", s.page(runsPage))
	mux.Handle("/runs/{id}", s.page(runPage))
	mux.Handle("/algorithms", s.page(comparisonPage))
	mux.Handle("/algorithms/regressions", s.page(regressionsPage))
	mux.Handle("/activity", s.page(activityPage))
	mux.Handle("/assets/{file}", s.assets())
	mux.HandleFunc("/", func(w http.ResponseWriter, r *http.Request) { s.problemPage(w, r, noSuchPage) })

	mux.Handle("/api/v1/records", endpoint(s, recordsJSON))
	mux.Handle("/api/v1/instances/{name}", endpoint(s, instanceJSON))
	mux.Handle("/api/v1/runs", endpoint(s, runsJSON))
	mux.Handle("/api/v1/runs/{id}", endpoint(s, runJSON))
	mux.Handle("/api/v1/improvements", endpoint(s, improvementsJSON))
	mux.Handle("/api/v1/activity", endpoint(s, activityJSON))
	mux.HandleFunc("/api/", func(w http.ResponseWriter, r *http.Request) { problemJSON(w, r, noSuchEndpoint) })
	return gzhttp.GzipHandler(guard(mux))
}

// policy has the browser refuse whatever does not come from this server, and all
// inline script and style.
const policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"form-action 'self'; base-uri 'none'; frame-ancestors 'none'"

// guard sets the headers of every answer, and turns away methods that write.
func guard(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Security-Policy", policy)
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Referrer-Policy", "same-origin")
		w.Header().Set("Cache-Control", "no-cache")
		if r.Method != http.MethodGet && r.Method != http.MethodHead {
			w.Header().Set("Allow", "GET, HEAD")
			http.Error(w, "the record book is read-only: it answers GET and HEAD", http.StatusMethodNotAllowed)
			return
		}
		next.ServeHTTP(w, r)
	})
}
