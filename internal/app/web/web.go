// Package web serves the record book: the dashboard's pages, their downloads and
// the JSON API. docs/dashboard.md lists the routes, which are promised for good.
package web

import (
	"context"
	"log/slog"
	"net/http"

	"github.com/klauspost/compress/gzhttp"

	"github.com/colorbase/colorbase/internal/app/queries"
	"github.com/colorbase/colorbase/internal/app/web/memo"
	"github.com/colorbase/colorbase/internal/app/web/page"
	"github.com/colorbase/colorbase/solver/catalog"
)

type server struct {
	db         *queries.Reader
	algorithms catalog.Catalog
	outage     outage
	outlook    *memo.Memo[struct{}, queries.Outlook]
	findings   *memo.Memo[page.RegressionQuery, page.Findings]
	site       *page.Site
	log        *slog.Logger
}

// Handler returns the dashboard and the API, to be mounted at "/". Its work in
// the background ends with ctx. The algorithms tell which runs can be replayed.
func Handler(ctx context.Context, db *queries.Reader, algorithms catalog.Catalog, log *slog.Logger) http.Handler {
	s := &server{db: db, algorithms: algorithms, site: &page.Site{Title: page.DefaultTitle}, log: log}
	s.outlook = inBackground(ctx, db, func(ctx context.Context, s queries.Snapshot, _ struct{}) (queries.Outlook, error) {
		return s.Outlook(ctx)
	})
	s.findings = inBackground(ctx, db, page.LoadFindings)
	s.findings.Start(page.RegressionQuery{})
	mux := http.NewServeMux()
	mux.Handle("/{$}", s.page(from(s, recordsPage)))
	mux.Handle("/records.csv", s.answer(from(s, recordsFile), s.problemPage))
	mux.Handle("/records.xlsx", s.answer(from(s, recordsFile), s.problemPage))
	mux.Handle("/instances/{name}", s.page(from(s, instancePage)))
	mux.Handle("/instances/{name}/{file}", s.answer(from(s, instanceFile), s.problemPage))
	mux.Handle("/runs", s.page(from(s, runsPage)))
	mux.Handle("/runs/{id}", s.page(live(from(s, s.runPage))))
	mux.Handle("/algorithms", s.page(from(s, comparisonPage)))
	mux.Handle("/algorithms/regressions", s.page(s.regressionsPage))
	mux.Handle("/activity", s.page(live(s.activityPage)))
	mux.Handle("/assets/{file}", s.assets())
	mux.HandleFunc("/", func(w http.ResponseWriter, r *http.Request) { s.problemPage(w, r, noSuchPage) })

	mux.Handle("/api/v1/records", endpoint(s, from(s, recordsJSON)))
	mux.Handle("/api/v1/instances/{name}", endpoint(s, from(s, instanceJSON)))
	mux.Handle("/api/v1/runs", endpoint(s, from(s, runsJSON)))
	mux.Handle("/api/v1/runs/{id}", endpoint(s, from(s, runJSON)))
	mux.Handle("/api/v1/improvements", endpoint(s, from(s, improvementsJSON)))
	mux.Handle("/api/v1/activity", endpoint(s, from(s, activityJSON)))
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
