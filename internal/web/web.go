// Package web serves the record book: the dashboard's pages, their downloads and
// the JSON API. docs/dashboard.md lists the routes, which are promised for good.
package web

import (
	"context"
	"log/slog"
	"net/http"

	"github.com/klauspost/compress/gzhttp"

	"github.com/colorbase/colorbase/internal/web/book"
	"github.com/colorbase/colorbase/internal/web/memo"
	"github.com/colorbase/colorbase/internal/web/page"
)

type server struct {
	trials *memo.Memo[page.TrialQuery, page.Trial]
	site   *page.Site
	log    *slog.Logger
}

// Handler returns the dashboard and the API, to be mounted at "/". Its work in
// the background ends with ctx.
func Handler(ctx context.Context, b *book.Book, log *slog.Logger) http.Handler {
	s := &server{trials: newTrials(ctx, b), site: &page.Site{Title: page.DefaultTitle}, log: log}
	mux := http.NewServeMux()
	mux.Handle("/{$}", s.page(from(b, recordsPage)))
	mux.Handle("/records.csv", s.answer(from(b, recordsCSV), s.problemPage))
	mux.Handle("/instances/{name}", s.page(from(b, instancePage)))
	mux.Handle("/instances/{name}/{file}", s.answer(from(b, instanceFile), s.problemPage))
	mux.Handle("/runs", s.page(from(b, runsPage)))
	mux.Handle("/runs/{id}", s.page(from(b, runPage)))
	mux.Handle("/algorithms", s.page(from(b, comparisonPage)))
	mux.Handle("/algorithms/regressions", s.page(s.regressionsPage))
	mux.Handle("/activity", s.page(from(b, activityPage)))
	mux.Handle("/assets/{file}", s.assets())
	mux.HandleFunc("/", func(w http.ResponseWriter, r *http.Request) { s.problemPage(w, r, noSuchPage) })

	mux.Handle("/api/v1/records", endpoint(s, from(b, recordsJSON)))
	mux.Handle("/api/v1/instances/{name}", endpoint(s, from(b, instanceJSON)))
	mux.Handle("/api/v1/runs", endpoint(s, from(b, runsJSON)))
	mux.Handle("/api/v1/runs/{id}", endpoint(s, from(b, runJSON)))
	mux.Handle("/api/v1/improvements", endpoint(s, from(b, improvementsJSON)))
	mux.Handle("/api/v1/activity", endpoint(s, from(b, activityJSON)))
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
